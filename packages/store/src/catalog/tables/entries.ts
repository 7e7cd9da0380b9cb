// The rows of `adaptree_index_entries`.
import { createHash } from 'node:crypto';
import { LIMIT_GIVEN, type Sql } from '../../engines/dialect.js';
import { inBatches, repeated } from '../../tables/batches.js';
import type { Span } from '../model/tests.js';
import type { Entry } from '../values/entries.js';
import { selectMany } from './selecting.js';

const TABLE = 'adaptree_index_entries';
const COLUMNS = 'node, value, rest, weight';

export interface EntryRow extends Entry {
  readonly node: string;
}

export interface FiledEntry extends EntryRow {
  readonly idx: number;
}

/** An index that is unique in a site also marks the nodes that are sites, under a number of its own. */
export function siteMarksOf(number: number): number {
  return -number;
}

export const SITE_MARK: Entry = { value: '', rest: '', weight: 0 };

function entryOf([node, value, rest, weight]: [string, string, string, number]): EntryRow {
  return { node, value, rest, weight };
}

function markOf([node, value]: [string, string]): Mark {
  return { node, value };
}

/** Of some nodes, in one span of one index. */
export function selectEntries(sql: Sql, idx: number, nodes: readonly string[], span: Span): Promise<EntryRow[]> {
  const { dialect } = sql;
  const text = dialect.forEachGiven(COLUMNS, TABLE, dialect.entriesOfGiven);
  return selectMany(sql, text, [dialect.givenList(nodes), idx, span.low, idx, span.high], entryOf);
}

/** Of some nodes, in some indexes. */
export function selectAllEntries(
  sql: Sql,
  numbers: readonly number[],
  nodes: readonly string[],
): Promise<FiledEntry[]> {
  const { dialect } = sql;
  // The sum keeps the engine from the index by value.
  const where = `node = given AND idx + 0 IN (${repeated('?', numbers.length)})`;
  return sql.query(dialect.forEachGiven(`idx, ${COLUMNS}`, TABLE, where), [dialect.givenList(nodes), ...numbers]);
}

/** With one of some values, in any order. */
export function selectHolders(sql: Sql, idx: number, values: readonly string[], limit: number): Promise<EntryRow[]> {
  const { dialect } = sql;
  const text = `${dialect.forEachGiven(COLUMNS, TABLE, 'idx = ? AND value = given', 'node')} ${LIMIT_GIVEN}`;
  return sql.query(text, [dialect.givenList(values), idx, limit]);
}

/** What a scan of an index gives, and where it stands. It needs no more than the index by value has. */
export type Mark = Pick<EntryRow, 'value' | 'node'>;

/** By value and then by id, after a mark and below `high`. */
export function selectUpwards(sql: Sql, idx: number, after: Mark, high: string, limit: number): Promise<Mark[]> {
  const where = 'idx = ? AND (value, node) > (?, ?) AND value < ?';
  const text = `SELECT node, value FROM ${TABLE} WHERE ${where} ORDER BY value, node ${sql.dialect.limitOfScan}`;
  return selectMany(sql, text, [idx, after.value, after.node, high, limit], markOf);
}

/** The greatest value first, and among equals the greatest id. */
export function selectDownwards(sql: Sql, idx: number, { low, high }: Span, limit: number): Promise<Mark[]> {
  const where = 'idx = ? AND value >= ? AND value < ?';
  const text = `SELECT node, value FROM ${TABLE} WHERE ${where} ORDER BY value DESC, node DESC ${sql.dialect.limitOfScan}`;
  return selectMany(sql, text, [idx, low, high, limit], markOf);
}

/** It keeps apart the long strings of one node that begin alike. */
function digestOf(rest: string): string {
  return rest && createHash('sha256').update(rest).digest('base64url');
}

export async function insertEntries(sql: Sql, entries: readonly FiledEntry[]): Promise<void> {
  for (const batch of inBatches(entries, ({ rest }) => rest.length)) {
    const values = repeated('(?, ?, ?, ?, ?, ?)', batch.length);
    const params: (string | number)[] = [];
    for (const { node, idx, value, rest, weight } of batch) params.push(node, idx, value, digestOf(rest), rest, weight);
    const into = `INTO ${TABLE} (node, idx, value, digest, rest, weight)`;
    await sql.query(`${sql.dialect.bulkInsert} ${into} VALUES ${values}`, params);
  }
}

export async function deleteEntries(sql: Sql, node: string, idx: number, values: readonly string[]): Promise<void> {
  for (const batch of inBatches(values)) {
    const where = `node = ? AND idx = ? AND value IN (${repeated('?', batch.length)})`;
    await sql.query(`DELETE FROM ${TABLE} WHERE ${where}`, [node, idx, ...batch]);
  }
}

/** Deletes the first rows of an index, and tells whether there were any. */
export async function deleteSomeEntries(sql: Sql, idx: number, limit: number): Promise<boolean> {
  const first = `SELECT value, node FROM ${TABLE} WHERE idx = ? ORDER BY value, node ${sql.dialect.limitOfScan}`;
  const last = (await sql.query<Mark>(first, [idx, limit])).at(-1);
  if (!last) return false;
  await sql.query(`DELETE FROM ${TABLE} WHERE idx = ? AND (value, node) <= (?, ?)`, [idx, last.value, last.node]);
  return true;
}
