// What indexes have yet to take in: the rest of a build, and the rows that a process without them has noted.
import type { Sql } from '../../engines/dialect.js';
import { inBatches, repeated } from '../../tables/batches.js';

/** A row of `adaptree_index_builds`. It goes when the build ends. */
export interface Build {
  readonly idx: number;
  /** The nodes up to this id are done. */
  readonly reached: string;
}

export function selectBuilds(sql: Sql): Promise<Build[]> {
  return sql.query('SELECT idx, reached FROM adaptree_index_builds');
}

export async function insertBuild(sql: Sql, idx: number): Promise<void> {
  await sql.query("INSERT INTO adaptree_index_builds (idx, reached) VALUES (?, '')", [idx]);
}

export async function advanceBuild(sql: Sql, idx: number, reached: string): Promise<void> {
  await sql.query('UPDATE adaptree_index_builds SET reached = ? WHERE idx = ?', [reached, idx]);
}

export async function deleteBuild(sql: Sql, idx: number): Promise<void> {
  await sql.query('DELETE FROM adaptree_index_builds WHERE idx = ?', [idx]);
}

export interface Backlog {
  readonly isBuilt: boolean;
  /** The ids of the noted rows. */
  readonly noted: string[];
}

/** In one round trip. An index that has more notes than the limit gives that many. */
export async function selectBacklogs(sql: Sql, numbers: readonly number[], limit: number): Promise<Backlog[]> {
  const notes = `SELECT idx, node FROM adaptree_index_notes WHERE idx = ? ORDER BY node ${sql.dialect.limitOfScan}`;
  const parts = numbers.map((_, at) => `SELECT * FROM (${notes}) notes_${at}`);
  // It reads no `reached` of another index, or on PostgreSQL each batch of that build could be a conflict.
  parts.push(`SELECT idx, NULL FROM adaptree_index_builds WHERE idx IN (${repeated('?', numbers.length)})`);
  const params = [...numbers.flatMap((idx) => [idx, limit]), ...numbers];
  const rows = await sql.query<{ idx: number; node: string | null }>(parts.join(' UNION ALL '), params);
  return numbers.map((number) => {
    const nodes = rows.filter(({ idx }) => idx === number).map(({ node }) => node);
    return { isBuilt: !nodes.includes(null), noted: nodes.filter((node) => node !== null) };
  });
}

/**
 * A note that is there already is written again. On PostgreSQL that makes a conflict with a transaction that takes it
 * away, and has read the record as it was.
 */
export async function insertNotes(sql: Sql, numbers: readonly number[], nodes: readonly string[]): Promise<void> {
  const notes = numbers.flatMap((idx) => nodes.map((node) => [idx, node]));
  for (const batch of inBatches(notes)) {
    const inserting = `INSERT INTO adaptree_index_notes (idx, node) VALUES ${repeated('(?, ?)', batch.length)}`;
    await sql.query(`${inserting} ON CONFLICT (idx, node) DO UPDATE SET idx = excluded.idx`, batch.flat());
  }
}

export async function deleteNotes(sql: Sql, idx: number, nodes: readonly string[]): Promise<void> {
  for (const batch of inBatches(nodes)) {
    const where = `idx = ? AND node IN (${repeated('?', batch.length)})`;
    await sql.query(`DELETE FROM adaptree_index_notes WHERE ${where}`, [idx, ...batch]);
  }
}

export function selectNotesOf(sql: Sql, nodes: readonly string[]): Promise<{ idx: number; node: string }[]> {
  const { dialect } = sql;
  return sql.query(dialect.forEachGiven('idx, node', 'adaptree_index_notes', 'node = given'), [
    dialect.givenList(nodes),
  ]);
}
