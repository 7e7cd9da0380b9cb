import type { Dialect, SqlValue } from '../types.js';
import { Deadline } from './deadline.js';

/** `setUp` makes a store's tables and fills them, which one connection does at a time. */
export type Mode = 'read' | 'write' | 'setUp';

/** Runs the store's own statements. They are prepared once, and give whole numbers as numbers. */
export interface Sql {
  readonly dialect: Dialect;
  /** With `asArrays`, SQLite gives each row as a list, which takes far less time for a wide one. */
  query<Row>(sql: string, params?: readonly (SqlValue | readonly string[])[], asArrays?: boolean): Promise<Row[]>;
}

/** One open transaction of the database. Whatever may pass on a second try is thrown as a `ConflictError`. */
export interface Connection extends Sql {
  /** The rows of the statement that it was begun with. */
  readonly firstRows: readonly unknown[];
  /** Runs a plugin's statement, whose placeholders are the engine's own already. */
  queryForPlugin(sql: string, params: readonly SqlValue[]): Promise<object[]>;
  /** The names of the tables in the store's schema. */
  tableNames(): Promise<string[]>;
  commit(): Promise<void>;
  /** Rolls back what is not committed, and gives the connection up. It never fails, and may be called again. */
  release(): void;
}

export interface Engine {
  readonly dialect: Dialect;
  /** What messages call the database. It holds no password. */
  readonly label: string;
  /**
   * Begins a transaction, at once if it need not wait for anything. `first` is a statement that goes along without a
   * further round trip.
   */
  begin(mode: Mode, deadline: Deadline, first?: string): Connection | Promise<Connection>;
  close(): Promise<void>;
}

/** A whole number as a `number` where that is exact. */
export function narrow(value: bigint): number | bigint {
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : value;
}

/** Runs work that has no time limit in one transaction, which is rolled back unless the work commits it. */
export async function within<T>(engine: Engine, mode: Mode, work: (connection: Connection) => Promise<T>): Promise<T> {
  const connection = await engine.begin(mode, new Deadline(Infinity));
  try {
    return await work(connection);
  } finally {
    connection.release();
  }
}
