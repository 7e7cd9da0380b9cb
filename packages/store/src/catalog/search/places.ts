// Rows keep only their parent, so where a node stands is found out for each query, and remembered for the folders.
import type { Level } from '@adaptree/security/internal';
import { aclsOf, placeOf, type NodeAcls } from '@adaptree/serializer/contract';
import type { Sql } from '../../engines/dialect.js';
import type { LoadedTree } from '../../nodes/loaded-tree.js';
import { rowOf, type Row } from '../../nodes/row.js';
import type { AclReader } from '../../permissions/acl-reader.js';
import { levelBelow } from '../../permissions/levels.js';
import { ROOT_ID } from '../../tables/keys.js';
import { selectPlaces, type PlaceRow } from '../tables/nodes.js';

/** Of a node that the root leads to. */
export interface Place {
  readonly id: string;
  readonly parent: Place | undefined;
  /** Whether it is at or below the top of the search. */
  readonly isInside: boolean;
  readonly acls: NodeAcls;
  readonly level: Level | undefined;
}

/** `null` stands for a node that is not in the tree. */
export class Places {
  private readonly ofParents = new Map<string, Place | null>();

  constructor(
    private readonly sql: Sql,
    private readonly acls: AclReader,
    readonly top: string,
    /** Its rows are taken as they are in memory. Without it, all is as the tables have it. */
    private readonly tree: LoadedTree | undefined,
  ) {}

  ofRow(row: Row): Place | null {
    const way = [row];
    let above: Place | null | undefined;
    while (above === undefined && way.at(-1) !== this.tree!.root) {
      const parent = this.parentOf(way.at(-1)!);
      above = parent ? this.ofParents.get(parent.id) : null;
      if (above === undefined) way.push(parent!);
    }
    for (let at = way.length - 1; at >= 0; at--) {
      const { id, node } = way[at]!;
      above = above === null ? null : this.make(id, above, aclsOf(node));
      if (at > 0) this.ofParents.set(id, above);
    }
    return above!;
  }

  /** For rows whose parents' places are known. Call `prepare` first. */
  below(parent: Place | undefined, row: PlaceRow): Place {
    return this.make(row.id, parent, this.acls.of(row));
  }

  prepare(rows: readonly PlaceRow[]): Promise<void> | undefined {
    return this.acls.fetch(rows);
  }

  async ofStored(rows: readonly PlaceRow[]): Promise<(Place | null)[]> {
    const ancestors = await this.fetchAncestors(rows);
    await this.prepare([...rows, ...ancestors.values()]);
    return rows.map((row) => this.resolve(row, ancestors));
  }

  /** It leaves out the ids that have no row. */
  async ofIds(ids: readonly string[]): Promise<Map<string, Place | null>> {
    const rows = await selectPlaces(this.sql, ids);
    const places = await this.ofStored(rows);
    return new Map(rows.map(({ id }, at) => [id, places[at]!]));
  }

  private make(id: string, parent: Place | undefined, acls: NodeAcls): Place {
    const isInside = parent?.isInside === true || id === this.top;
    return { id, parent, isInside, acls, level: levelBelow(parent?.level, acls, id) };
  }

  private parentOf(row: Row): Row | undefined {
    if (row.isStored && !this.tree!.isRearranged) return row.storedParent;
    const place = placeOf(row.node);
    return place?.key === undefined ? undefined : rowOf(place.parent);
  }

  /** Those whose places are not known, a level at a time. */
  private async fetchAncestors(rows: readonly PlaceRow[]): Promise<Map<string, PlaceRow>> {
    const ancestors = new Map<string, PlaceRow>();
    for (let level = rows; level.length > 0;) {
      const wanted = new Set<string>();
      for (const { parent } of level) {
        if (parent === null || this.ofParents.has(parent) || ancestors.has(parent)) continue;
        const loaded = this.tree?.rows.get(parent);
        if (loaded) this.ofParents.set(parent, this.ofRow(loaded));
        else wanted.add(parent);
      }
      level = wanted.size > 0 ? await selectPlaces(this.sql, [...wanted]) : [];
      for (const row of level) ancestors.set(row.id, row);
    }
    return ancestors;
  }

  private resolve(row: PlaceRow, ancestors: ReadonlyMap<string, PlaceRow>): Place | null {
    const way = [row];
    let above: Place | null | undefined;
    for (let { id, parent } = row; id !== ROOT_ID; { id, parent } = way.at(-1)!) {
      above = this.ofParents.get(parent!);
      if (above !== undefined) break;
      const next = ancestors.get(parent!);
      // Only a damaged table has a way that is longer than all ancestors: it is a cycle.
      if (!next || way.length > ancestors.size) {
        above = null;
        break;
      }
      way.push(next);
    }
    for (let at = way.length - 1; at >= 0; at--) {
      above = above === null ? null : this.below(above, way[at]!);
      if (at > 0) this.ofParents.set(way[at]!.id, above);
    }
    return above!;
  }
}
