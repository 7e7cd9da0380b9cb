// The rows of nodes. `own-tables.ts` says which format has which columns.
export { GAP } from '../engines/dialect.js';

/** A row of `adaptree_nodes`. */
export interface NodeRow {
  readonly id: string;
  readonly parent: string | null;
  /** As `encodeName` writes it. */
  readonly name: string;
  readonly position: number;
  readonly revision: number;
  /** A JSON array: the positions of the children that are in the record, if there are any. */
  readonly value_positions: string | null;
  readonly record: string;
  /** Its lists of permissions, or the digest of long ones. Format 1 lacks the column. */
  readonly acls?: string | null;
}

export function valuePositionsOf(row: NodeRow): number[] {
  return row.value_positions === null ? [] : JSON.parse(row.value_positions);
}
