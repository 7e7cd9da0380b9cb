// In PostgreSQL's recursive queries, each step is a subquery with a LIMIT. That keeps the planner to the index, whatever
// it believes of the table: a scan would be slow, and would conflict with every writer.
import { getOrCreate } from '@adaptree/interface/internal';
import type { Sql } from '../engines/engine.js';
import { repeated } from './batches.js';
import { NODE_COLUMNS, type NodeRow } from './format.js';
import { encodeName, encodeUuid, isTooLong, ROOT_ID } from './keys.js';

const SELECT = `SELECT ${NODE_COLUMNS} FROM adaptree_nodes`;
const BY_NAME = `${SELECT} WHERE parent = ? AND name = ?`;
const BY_ID = `${SELECT} WHERE id = ?`;

export const SELECT_ROOT = `${SELECT} WHERE id = '${ROOT_ID}'`;

/** Stands for "from the start" in a query. */
export const BEFORE_ALL = Number.MIN_SAFE_INTEGER;

const DOWN_A_PATH = `WITH RECURSIVE given AS (SELECT ?::text AS start, ?::text[] AS names), way AS (
  SELECT step.*, 1 AS depth FROM given, LATERAL (${SELECT} WHERE parent = start AND name = names[1] LIMIT 1) step
  UNION ALL
  SELECT step.*, depth + 1 FROM given, way, LATERAL (${SELECT} WHERE parent = way.id AND name = names[depth + 1] LIMIT 1) step
) SELECT ${NODE_COLUMNS} FROM way ORDER BY depth`;

/** `UNION` ends the walk even if a damaged table has a cycle. */
const UP_TO_THE_ROOT = `WITH RECURSIVE way AS (
  SELECT id, parent FROM adaptree_nodes WHERE id = ?
  UNION
  SELECT step.* FROM way, LATERAL (SELECT id, parent FROM adaptree_nodes WHERE id = way.parent LIMIT 1) step
) SELECT step.* FROM way, LATERAL (${SELECT} WHERE id = way.id LIMIT 1) step`;

/** The rows along a path below a row, as far as it leads. */
export function selectPath(sql: Sql, start: string, names: readonly string[]): Promise<NodeRow[]> {
  const tooLong = names.findIndex(isTooLong);
  const keys = (tooLong < 0 ? names : names.slice(0, tooLong)).map(encodeName);
  if (keys.length < 2) return keys.length === 0 ? Promise.resolve([]) : sql.query(BY_NAME, [start, keys[0]!]);
  return sql.dialect === 'postgres' ? sql.query(DOWN_A_PATH, [start, keys]) : joinDownAPath(sql, start, keys);
}

const MOST_JOINED = 8;
const UNKNOWN_COLUMNS = ['id', 'position', 'revision', 'value_positions', 'record'];
type Step = [string | null, number, number, string | null, string];

/** By the number of steps, a statement that gives them all side by side. In SQLite that is faster than recursion. */
const JOINS = new Map<number, string>();

function joinOf(length: number): string {
  const steps = Array.from({ length }, (_, index) => index + 1);
  const columns = steps.flatMap((step) => UNKNOWN_COLUMNS.map((column) => `n${step}.${column} AS ${column}${step}`));
  const joins = steps.map(
    (step) => `LEFT JOIN adaptree_nodes n${step} ON n${step}.parent = n${step - 1}.id AND n${step}.name = ?`,
  );
  return `SELECT ${columns.join(', ')} FROM (SELECT ? AS id) n0 ${joins.join(' ')}`;
}

async function joinDownAPath(sql: Sql, start: string, keys: readonly string[]): Promise<NodeRow[]> {
  const rows: NodeRow[] = [];
  for (let parent = start; rows.length < keys.length;) {
    const names = keys.slice(rows.length, rows.length + MOST_JOINED);
    const text = getOrCreate(JOINS, names.length, () => joinOf(names.length));
    const [values] = await sql.query<unknown[]>(text, [parent, ...names], true);
    for (const name of names) {
      const [id, position, revision, value_positions, record] = values!.splice(0, UNKNOWN_COLUMNS.length) as Step;
      if (id === null) return rows;
      rows.push({ id, parent, name, position, revision, value_positions, record });
      parent = id;
    }
  }
  return rows;
}

/** A row and its ancestors, from the top down, without those that are known. Empty if it leads to none that is. */
export async function selectAncestry(sql: Sql, id: string, isKnown: (id: string) => boolean): Promise<NodeRow[]> {
  const found = sql.dialect === 'postgres' ? await sql.query<NodeRow>(UP_TO_THE_ROOT, [id]) : undefined;
  const fetched = found && new Map(found.map((row) => [row.id, row]));
  const way = new Map<string, NodeRow>();
  for (let next = id; !isKnown(next);) {
    const row: NodeRow | undefined = fetched ? fetched.get(next) : (await sql.query<NodeRow>(BY_ID, [next]))[0];
    if (!row || row.parent === null || way.has(next)) return [];
    way.set(next, row);
    next = row.parent;
  }
  return [...way.values()].reverse();
}

export function selectPage(sql: Sql, parent: string, after: number, limit: number): Promise<NodeRow[]> {
  return sql.query(`${SELECT} WHERE parent = ? AND position > ? ORDER BY position LIMIT ?`, [parent, after, limit]);
}

export function selectChildren(sql: Sql, parents: readonly string[]): Promise<NodeRow[]> {
  return sql.query(`${SELECT} WHERE parent IN (${repeated('?', parents.length)}) ORDER BY parent, position`, parents);
}

export async function countChildren(sql: Sql, parent: string): Promise<number> {
  const [row] = await sql.query<{ n: number }>('SELECT count(*) AS n FROM adaptree_nodes WHERE parent = ?', [parent]);
  return row!.n;
}

export async function isNameStored(sql: Sql, parent: string, name: string): Promise<boolean> {
  if (isTooLong(name)) return false;
  const rows = await sql.query('SELECT 1 FROM adaptree_nodes WHERE parent = ? AND name = ?', [
    parent,
    encodeName(name),
  ]);
  return rows.length > 0;
}

/** The id of the row in whose record the node of a uuid is. */
export async function selectHolderOfUuid(sql: Sql, uuid: string): Promise<string | undefined> {
  const [row] = await sql.query<{ node: string }>('SELECT node FROM adaptree_uuids WHERE uuid = ?', [encodeUuid(uuid)]);
  return row?.node;
}

export type Positioned = Pick<NodeRow, 'id' | 'position'>;

export function selectPositions(sql: Sql, parent: string, after: number, limit: number): Promise<Positioned[]> {
  const text = 'SELECT id, position FROM adaptree_nodes WHERE parent = ? AND position > ? ORDER BY position LIMIT ?';
  return sql.query(text, [parent, after, limit]);
}

/** The greatest position below a bound, or `-Infinity`. */
export async function selectPositionBefore(sql: Sql, parent: string, bound: number): Promise<number> {
  const text = 'SELECT position FROM adaptree_nodes WHERE parent = ? AND position < ? ORDER BY position DESC LIMIT 1';
  const [row] = await sql.query<Positioned>(text, [parent, Math.min(bound, Number.MAX_SAFE_INTEGER)]);
  return row?.position ?? -Infinity;
}
