// What loading needs of the stored sites. `sites/` implements it.
import type { LoadedRow } from './row.js';

/** Hears what the database does not have, which tells that another process has removed a site. */
export interface Misses {
  noteNoChild(parentId: string, key: string): void;
  noteNoRow(id: string): void;
  noteNoUuid(uuid: string): void;
  /** `rows` are all the children of these parents whose position is above `after`, and `upTo` at most. */
  noteListing(parentIds: readonly string[], rows: readonly { id: string }[], after: number, upTo: number): void;
}

export interface RowSites {
  readonly sightings: Misses;
  /**
   * Called for every row that is built, before its parent lists it. It gives the sites in the record their registries,
   * and gives a promise if those have yet to start.
   */
  equip(row: LoadedRow): Promise<void> | undefined;
  /** For a node that has come to a place in the tree, and for each one in memory below it. */
  followMove(node: object): void;
}
