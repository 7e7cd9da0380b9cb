import type { Sql } from '../engines/engine.js';
import { inBatches, repeated } from './batches.js';
import type { NodeRow } from './format.js';
import type { StoreSql } from './layout.js';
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
export async function insertNodes<Row extends NodeRow>(
  sql: StoreSql,
  rows: readonly Row[],
  clash: 'name' | 'name or id' = 'name',
): Promise<Row | undefined> {
  const onConflict = clash === 'name' ? 'ON CONFLICT (parent, name)' : 'ON CONFLICT';
  const columns = sql.layout.nodeColumnNames as (keyof NodeRow)[];
  for (const batch of inBatches(rows, ({ record }) => record.length)) {
    const values = repeated(`(${repeated('?', columns.length)})`, batch.length);
    const inserted = await sql.query<{ id: string }>(
      `INSERT INTO adaptree_nodes (${sql.layout.nodeColumns}) VALUES ${values} ${onConflict} DO NOTHING RETURNING id`,
      batch.flatMap((row) => columns.map((column) => row[column] ?? null)),
    );
    if (inserted.length === batch.length) continue;
    const unclaimed = new Set(inserted.map(({ id }) => id));
    return batch.find(({ id }) => !unclaimed.delete(id));
  }
  return undefined;
}

/** Inserts the rows whose uuids are free, and gives the others. */
export async function insertFreeUuids<Row extends UuidRow>(sql: Sql, rows: readonly Row[]): Promise<Row[]> {
  const refused: Row[] = [];
  for (const batch of inBatches(rows)) {
    const values = repeated('(?, ?)', batch.length);
    const inserted = await sql.query<UuidRow>(
      `INSERT INTO adaptree_uuids (uuid, node) VALUES ${values} ON CONFLICT DO NOTHING RETURNING uuid`,
      batch.flatMap(({ uuid, node }) => [uuid, node]),
    );
    if (inserted.length === batch.length) continue;
    // Of two in the batch with one uuid, the second is the one that failed.
    const unclaimed = new Set(inserted.map(({ uuid }) => uuid));
    refused.push(...batch.filter(({ uuid }) => !unclaimed.delete(uuid)));
  }
  return refused;
}

/** Inserts rows, and gives the first whose uuid is taken. */
export async function insertUuids<Row extends UuidRow>(sql: Sql, rows: readonly Row[]): Promise<Row | undefined> {
  return (await insertFreeUuids(sql, rows))[0];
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

/** Deletes rows with all below them and the trash of all those, none of which leaves the database for it. */
export async function deleteSubtrees(sql: StoreSql, ids: readonly string[]): Promise<void> {
  for (const batch of inBatches(ids)) {
    const tops = `SELECT id FROM adaptree_nodes WHERE id IN (${repeated('?', batch.length)})`;
    const { dependents, format } = sql.layout;
    const statements = sql.dialect.deletingSubtrees(tops, dependents, { hasTrash: format > 1 });
    for (const statement of statements) await sql.query(statement, batch);
  }
}

/** Deletes the rows of plugins' tables that belong to nodes. */
export async function deletePluginRows(sql: StoreSql, ids: readonly string[]): Promise<void> {
  for (const { table, column } of sql.layout.pluginDependents) {
    for (const batch of inBatches(ids)) {
      await sql.query(`DELETE FROM ${table} WHERE ${column} IN (${repeated('?', batch.length)})`, batch);
    }
  }
}

/** Rising positions after all of a parent's children, and after `floor`. They are multiples of `GAP`. */
export function positionsAtEnd(sql: Sql, parent: string, floor: number, count: number): Promise<number[]> {
  const findLast = async (): Promise<number> => Math.max(0, floor, await selectPositionBefore(sql, parent, Infinity));
  return sql.dialect.positionsAtEnd(sql, count, findLast);
}
