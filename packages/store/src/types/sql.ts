/** The engine behind a store. */
export type Dialect = 'sqlite' | 'postgres';

/** What can stand for a `?` in `tx.query`. */
export type SqlValue = string | number | bigint | Uint8Array | null;

/** A `Pool` of the package `pg`. */
export interface PostgresPool {
  /** Takes a client from the pool. */
  connect(): Promise<unknown>;
  /** How many clients it has. A single `Client`, which will not do, lacks this. */
  readonly totalCount: number;
}

/** Where in PostgreSQL a store is. */
export interface PostgresOptions {
  /** The schema of the store's tables and of its plugins' tables. It is made if it is missing. */
  schema?: string;
  /** A pool of your own, which the store uses in place of the URL's server, and does not end. */
  pool?: PostgresPool;
}
