import { LIMIT_GIVEN, type Sql } from '../engines/dialect.js';
import { inBatches, repeated } from './batches.js';
import type { NodeRow } from './format.js';
import { encodeName, encodeUuid, isTooLong } from './keys.js';
import type { StoreSql } from './layout.js';

/** Stands for "from the start" in a query. */
export const BEFORE_ALL = Number.MIN_SAFE_INTEGER;

/**
 * A column for a row of `adaptree_nodes own`, which tells whether it has children. `max` is answered by the index. For
 * `EXISTS`, a planner may scan the table in the hope of an early hit.
 */
export const LAST_CHILD = '(SELECT max(position) FROM adaptree_nodes child WHERE child.parent = own.id) AS last_child';

export type WithLastChild<Row> = Row & { readonly last_child: number | null };

/** The rows along a path below a row, as far as it leads. */
export function selectPath(sql: StoreSql, start: string, names: readonly string[]): Promise<NodeRow[]> {
  const tooLong = names.findIndex(isTooLong);
  const keys = (tooLong < 0 ? names : names.slice(0, tooLong)).map(encodeName);
  if (keys.length === 0) return Promise.resolve([]);
  if (keys.length > 1) return sql.dialect.selectPath(sql, sql.layout.nodeColumns, start, keys);
  return sql.query(`SELECT ${sql.layout.nodeColumns} ${sql.dialect.fromChildByName}`, [start, keys[0]!]);
}

/** A row and its ancestors, from the top down, without those that are known. Empty if it leads to none that is. */
export async function selectAncestry(sql: StoreSql, id: string, isKnown: (id: string) => boolean): Promise<NodeRow[]> {
  const ancestors = await sql.dialect.selectAncestors<NodeRow>(sql, sql.layout.nodeColumns, id, isKnown);
  const fetched = new Map(ancestors.map((row) => [row.id, row]));
  const way = new Map<string, NodeRow>();
  for (let next = id; !isKnown(next);) {
    const row = fetched.get(next);
    if (!row || row.parent === null || way.has(next)) return [];
    way.set(next, row);
    next = row.parent;
  }
  return [...way.values()].reverse();
}

export function selectPage(sql: StoreSql, parent: string, after: number, limit: number): Promise<NodeRow[]> {
  return sql.query(`${sql.layout.selectNodes} WHERE parent = ? AND position > ? ORDER BY position ${LIMIT_GIVEN}`, [
    parent,
    after,
    limit,
  ]);
}

export function selectChildren(sql: StoreSql, parents: readonly string[]): Promise<NodeRow[]> {
  return sql.query(
    `${sql.layout.selectNodes} WHERE parent IN (${repeated('?', parents.length)}) ORDER BY parent, position`,
    parents,
  );
}

export async function selectByIds(sql: StoreSql, ids: readonly string[]): Promise<NodeRow[]> {
  const rows: NodeRow[] = [];
  for (const batch of inBatches(ids)) {
    rows.push(
      ...(await sql.query<NodeRow>(`${sql.layout.selectNodes} WHERE id IN (${repeated('?', batch.length)})`, batch)),
    );
  }
  return rows;
}

export async function countChildren(sql: Sql, parent: string): Promise<number> {
  const [row] = await sql.query<{ n: number }>('SELECT count(*) AS n FROM adaptree_nodes WHERE parent = ?', [parent]);
  return row!.n;
}

export async function isNameStored(sql: Sql, parent: string, name: string): Promise<boolean> {
  if (isTooLong(name)) return false;
  const rows = await sql.query(`SELECT 1 ${sql.dialect.fromChildByName}`, [parent, encodeName(name)]);
  return rows.length > 0;
}

/** The id of the row in whose record the node of a uuid is. */
export async function selectIdOfUuid(sql: Sql, uuid: string): Promise<string | undefined> {
  const [row] = await sql.query<{ node: string }>('SELECT node FROM adaptree_uuids WHERE uuid = ?', [encodeUuid(uuid)]);
  return row?.node;
}

export type Positioned = Pick<NodeRow, 'id' | 'position'>;

export function selectPositions(sql: Sql, parent: string, after: number, limit: number): Promise<Positioned[]> {
  const text = `SELECT id, position FROM adaptree_nodes WHERE parent = ? AND position > ? ORDER BY position ${LIMIT_GIVEN}`;
  return sql.query(text, [parent, after, limit]);
}

/** The greatest position below a bound, or `-Infinity`. */
export async function selectPositionBefore(sql: Sql, parent: string, bound: number): Promise<number> {
  const text = 'SELECT position FROM adaptree_nodes WHERE parent = ? AND position < ? ORDER BY position DESC LIMIT 1';
  const [row] = await sql.query<Positioned>(text, [parent, Math.min(bound, Number.MAX_SAFE_INTEGER)]);
  return row?.position ?? -Infinity;
}
