// A top in the trash keeps its row of `adaptree_nodes`, with no parent, so that the root leads to nothing of its subtree.
import { LIMIT_GIVEN, type Sql } from '../engines/dialect.js';
import { inBatches, repeated } from './batches.js';
import type { NodeRow } from './format.js';
import { decodeName, encodeName, ROOT_ID } from './keys.js';
import type { OwnTable } from './own-table.js';

export const TRASH: OwnTable = {
  name: 'adaptree_trash',
  since: 2,
  columns: [
    { name: 'node', type: 'key' },
    { name: 'parent', type: 'key' },
    { name: 'name', type: 'text' },
    { name: 'path', type: 'text' },
    { name: 'time', type: 'bigint' },
    { name: 'turn', type: 'bigint' },
    { name: 'caller', type: 'text', isNullable: true },
  ],
  primaryKey: ['node'],
  indexes: [
    { name: 'adaptree_trash_by_parent', columns: ['parent'] },
    { name: 'adaptree_trash_by_time', columns: ['time', 'turn', 'node'] },
  ],
  node: 'node',
};

const COLUMNS = 'node, parent, name, path, time, turn, caller';

/** What orders the trash. */
export interface TrashRank {
  readonly time: number;
  /** Counts the tops that one process has put there in one millisecond. */
  readonly turn: number;
  readonly node: string;
}

/** How a top came into the trash. */
export interface TrashEntry extends TrashRank {
  /** The id of its former parent. That has a row, in the tree or in the trash, as its removal takes this top along. */
  readonly parent: string;
  /** What paths called it. */
  readonly name: string;
  readonly path: string;
  readonly caller: string | undefined;
}

type TrashRow = Omit<TrashEntry, 'caller'> & { readonly caller: string | null };

function entryIn(row: TrashRow): TrashEntry {
  const caller = row.caller === null ? undefined : decodeName(row.caller);
  return { ...row, name: decodeName(row.name), path: decodeName(row.path), caller };
}

function columnsOf({ node, parent, name, path, time, turn, caller }: TrashEntry): (string | number | null)[] {
  const author = caller === undefined ? null : encodeName(caller);
  return [node, parent, encodeName(name), encodeName(path), time, turn, author];
}

async function selectIn<Row>(sql: Sql, start: string, ids: readonly string[]): Promise<Row[]> {
  const rows: Row[] = [];
  for (const batch of inBatches(ids)) {
    rows.push(...(await sql.query<Row>(`${start} IN (${repeated('?', batch.length)})`, batch)));
  }
  return rows;
}

/** Of those of the nodes that are tops in the trash. */
export async function selectTrashEntries(sql: Sql, ids: readonly string[]): Promise<TrashEntry[]> {
  return (await selectIn<TrashRow>(sql, `SELECT ${COLUMNS} FROM adaptree_trash WHERE node`, ids)).map(entryIn);
}

/** A row, which for a top of the trash has its former parent. */
export interface RowInFormerPlace extends NodeRow {
  readonly trashEntry?: TrashEntry;
}

export async function inFormerPlaces<Row extends Pick<NodeRow, 'id' | 'parent'>>(
  sql: Sql,
  rows: readonly Row[],
): Promise<(Row & Pick<RowInFormerPlace, 'trashEntry'>)[]> {
  const ids = rows.filter(({ id, parent }) => parent === null && id !== ROOT_ID).map(({ id }) => id);
  const entries = new Map((await selectTrashEntries(sql, ids)).map((entry) => [entry.node, entry]));
  return rows.map((row) => {
    const trashEntry = entries.get(row.id);
    return trashEntry ? { ...row, parent: trashEntry.parent, trashEntry } : row;
  });
}

/** The latest first. */
export async function selectTrashBefore(sql: Sql, rank: TrashRank, limit: number): Promise<TrashEntry[]> {
  const text = `SELECT ${COLUMNS} FROM adaptree_trash WHERE (time, turn, node) < (?, ?, ?)
    ORDER BY time DESC, turn DESC, node DESC ${LIMIT_GIVEN}`;
  return (await sql.query<TrashRow>(text, [rank.time, rank.turn, rank.node, limit])).map(entryIn);
}

/** The ids of the oldest tops, up to a time. */
export async function selectOldestTrash(sql: Sql, upTo: number, limit: number): Promise<string[]> {
  const text = `SELECT node FROM adaptree_trash WHERE time <= ? ORDER BY time, turn, node ${LIMIT_GIVEN}`;
  return (await sql.query<{ node: string }>(text, [upTo, limit])).map(({ node }) => node);
}

type RowWithParent = Pick<NodeRow, 'id' | 'parent' | 'acls'>;

export function selectParents(sql: Sql, ids: readonly string[]): Promise<RowWithParent[]> {
  return selectIn(sql, 'SELECT id, parent, acls FROM adaptree_nodes WHERE id', ids);
}

export async function insertTrashEntries(sql: Sql, entries: readonly TrashEntry[]): Promise<void> {
  for (const batch of inBatches(entries, ({ path }) => path.length)) {
    const values = repeated('(?, ?, ?, ?, ?, ?, ?)', batch.length);
    await sql.query(`INSERT INTO adaptree_trash (${COLUMNS}) VALUES ${values}`, batch.flatMap(columnsOf));
  }
}

export async function deleteTrashEntries(sql: Sql, ids: readonly string[]): Promise<void> {
  for (const batch of inBatches(ids)) {
    await sql.query(`DELETE FROM adaptree_trash WHERE node IN (${repeated('?', batch.length)})`, batch);
  }
}
