// The rows of consumers. Whoever has the lease of one is its `owner` until it `expires`, by the database's clock.
import type { Sql } from '../engines/dialect.js';
import { decodeName, encodeName } from './keys.js';

/** In milliseconds. */
export const LEASE = 15_000;

export interface ConsumerRow {
  /** The number of the last commit that its handler has finished. */
  readonly place: number;
  readonly owner: string | null;
  /** The milliseconds that are left of the lease. */
  readonly remaining: number;
}

export async function selectConsumer(sql: Sql, name: string): Promise<ConsumerRow | undefined> {
  const columns = `place, owner, expires - ${sql.dialect.log.now} AS remaining`;
  const text = `SELECT ${columns} FROM adaptree_consumers WHERE name = ?`;
  return (await sql.query<ConsumerRow>(text, [encodeName(name)]))[0];
}

/** The one that is furthest behind comes first. */
export async function selectConsumers(sql: Sql): Promise<{ name: string; place: number }[]> {
  const text = 'SELECT name, place FROM adaptree_consumers ORDER BY place, name';
  const rows = await sql.query<{ name: string; place: number }>(text);
  return rows.map(({ name, place }) => ({ name: decodeName(name), place }));
}

/** A name that is known keeps its place. */
export async function insertConsumer(sql: Sql, name: string, place: number): Promise<void> {
  const text = 'INSERT INTO adaptree_consumers (name, place, expires) VALUES (?, ?, 0) ON CONFLICT DO NOTHING';
  await sql.query(text, [encodeName(name), place]);
}

export async function deleteConsumer(sql: Sql, name: string): Promise<boolean> {
  const rows = await sql.query('DELETE FROM adaptree_consumers WHERE name = ? RETURNING place', [encodeName(name)]);
  return rows.length > 0;
}

/** Takes a lease that is free, or the owner's own again, and gives the place. */
export async function takeLease(sql: Sql, name: string, owner: string): Promise<number | undefined> {
  const { now } = sql.dialect.log;
  const rows = await sql.query<{ place: number }>(
    `UPDATE adaptree_consumers SET owner = ?, expires = ${now} + ${LEASE}
      WHERE name = ? AND (owner = ? OR expires <= ${now}) RETURNING place`,
    [owner, encodeName(name), owner],
  );
  return rows[0]?.place;
}

/** Extends the lease and moves the place forward, unless another has taken over. */
export async function renewLease(sql: Sql, name: string, owner: string, place: number): Promise<boolean> {
  const rows = await sql.query(
    `UPDATE adaptree_consumers
      SET expires = ${sql.dialect.log.now} + ${LEASE}, place = CASE WHEN place < ? THEN ? ELSE place END
      WHERE name = ? AND owner = ? RETURNING place`,
    [place, place, encodeName(name), owner],
  );
  return rows.length > 0;
}

export async function endLease(sql: Sql, name: string, owner: string): Promise<void> {
  const text = 'UPDATE adaptree_consumers SET owner = NULL, expires = 0 WHERE name = ? AND owner = ?';
  await sql.query(text, [encodeName(name), owner]);
}
