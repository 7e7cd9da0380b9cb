import type { Sql } from '../engines/engine.js';
import { inBatches, repeated } from './batches.js';
import { GAP, NODE_COLUMNS, type NodeRow } from './format.js';
import { selectPositionBefore } from './reads.js';

/** A row of `adaptree_uuids`. */
export interface UuidRow {
  readonly uuid: string;
  readonly node: string;
}

/**
 * Inserts rows, and gives the first whose name is taken. Unlike a look beforehand, `ON CONFLICT` lets writers of one
 * folder pass each other in PostgreSQL, where it reports a clash with a running transaction as a conflict.
 */
export async function insertNodes<Row extends NodeRow>(sql: Sql, rows: readonly Row[]): Promise<Row | undefined> {
  for (const batch of inBatches(rows, ({ record }) => record.length)) {
    const values = repeated('(?, ?, ?, ?, ?, ?, ?)', batch.length);
    const inserted = await sql.query<{ id: string }>(
      `INSERT INTO adaptree_nodes (${NODE_COLUMNS}) VALUES ${values} ON CONFLICT (parent, name) DO NOTHING RETURNING id`,
      batch.flatMap((row) => [
        row.id,
        row.parent,
        row.name,
        row.position,
        row.revision,
        row.value_positions,
        row.record,
      ]),
    );
    if (inserted.length < batch.length) return batch.find((row) => !inserted.some(({ id }) => id === row.id));
  }
  return undefined;
}

/** Inserts rows, and gives the first whose uuid is taken. */
export async function insertUuids<Row extends UuidRow>(sql: Sql, rows: readonly Row[]): Promise<Row | undefined> {
  for (const batch of inBatches(rows)) {
    const values = repeated('(?, ?)', batch.length);
    const inserted = await sql.query<UuidRow>(
      `INSERT INTO adaptree_uuids (uuid, node) VALUES ${values} ON CONFLICT DO NOTHING RETURNING uuid`,
      batch.flatMap(({ uuid, node }) => [uuid, node]),
    );
    if (inserted.length === batch.length) continue;
    // Of two in the batch with one uuid, the second is the one that failed.
    const unclaimed = new Set(inserted.map(({ uuid }) => uuid));
    return batch.find(({ uuid }) => !unclaimed.delete(uuid));
  }
  return undefined;
}

export type NodeUpdate = { -readonly [Column in Exclude<keyof NodeRow, 'id'>]?: NodeRow[Column] };

export async function updateNode(sql: Sql, id: string, update: NodeUpdate): Promise<void> {
  const assignments = Object.keys(update).map((column) => `${column} = ?`);
  await sql.query(`UPDATE adaptree_nodes SET ${assignments.join(', ')} WHERE id = ?`, [...Object.values(update), id]);
}

export function updateRecord(sql: Sql, id: string, revision: number, record: string): Promise<unknown> {
  return sql.query('UPDATE adaptree_nodes SET revision = ?, record = ? WHERE id = ?', [revision, record, id]);
}

export async function deleteUuidsOf(sql: Sql, id: string): Promise<void> {
  await sql.query('DELETE FROM adaptree_uuids WHERE node = ?', [id]);
}

/** Deletes rows with all below them, none of which leaves the database for it. */
export async function deleteSubtrees(sql: Sql, ids: readonly string[]): Promise<void> {
  for (const batch of inBatches(ids)) {
    const tops = `SELECT id FROM adaptree_nodes WHERE id IN (${repeated('?', batch.length)})`;
    if (sql.dialect === 'postgres') {
      // `OFFSET 0` and the arrays keep the planner to the indexes, though it cannot know how large a subtree is.
      const below =
        'SELECT step.id FROM doomed, LATERAL (SELECT id FROM adaptree_nodes WHERE parent = doomed.id OFFSET 0) step';
      const all = 'ANY (ARRAY(SELECT id FROM doomed))';
      const uuids = `uuids AS (DELETE FROM adaptree_uuids WHERE node = ${all})`;
      await sql.query(
        `WITH RECURSIVE doomed AS (${tops} UNION ${below}), ${uuids} DELETE FROM adaptree_nodes WHERE id = ${all}`,
        batch,
      );
    } else {
      const below = 'SELECT child.id FROM doomed JOIN adaptree_nodes child ON child.parent = doomed.id';
      const doomed = `WITH RECURSIVE doomed AS (${tops} UNION ${below})`;
      await sql.query(`${doomed} DELETE FROM adaptree_uuids WHERE node IN doomed`, batch);
      await sql.query(`${doomed} DELETE FROM adaptree_nodes WHERE id IN doomed`, batch);
    }
  }
}

/**
 * Rising positions after all of a parent's children, and after `floor`. They are multiples of `GAP`.
 * PostgreSQL draws them from a sequence, as writers who all read the last position would all conflict.
 */
export async function positionsAtEnd(sql: Sql, parent: string, floor: number, count: number): Promise<number[]> {
  if (sql.dialect === 'postgres') {
    const text = "SELECT nextval('adaptree_positions') AS position FROM generate_series(1, ?::integer) ORDER BY 1";
    return (await sql.query<{ position: number }>(text, [count])).map(({ position }) => position);
  }
  const last = Math.max(0, floor, await selectPositionBefore(sql, parent, Infinity));
  return Array.from({ length: count }, (_, index) => (Math.floor(last / GAP) + index + 1) * GAP);
}

/** Has later positions at the end come after one that was copied in. */
export async function reservePositionsUpTo(sql: Sql, position: number): Promise<void> {
  if (sql.dialect !== 'postgres') return;
  await sql.query("SELECT setval('adaptree_positions', ?)", [Math.max(1, Math.ceil(position / GAP)) * GAP]);
}
