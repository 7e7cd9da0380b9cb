import { TransactionEndedError } from '../errors.js';
import type { SqlValue } from '../types.js';
import { Deadline } from './deadline.js';
import type { Sql } from './dialect.js';

export type { Sql };

/**
 * `setUp` makes a store's tables and fills them, which one connection does at a time. `upkeep` writes beside the
 * writers, without their isolation: each statement sees what has been committed by then.
 */
export type Mode = 'read' | 'write' | 'upkeep' | 'setUp';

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
  /** What messages call the database. It holds no password. */
  readonly label: string;
  /** How many reads could begin without waiting. It is negative by the number that wait. */
  readonly freeConnections: number;
  /** Whether the reads that are open are a burden on writers, so that one which is idle should end. */
  readonly isBurdenedByReads: boolean;
  /**
   * Begins a transaction, at once if it need not wait for anything. `first` is a statement that goes along without a
   * further round trip.
   */
  begin(mode: Mode, deadline: Deadline, first?: string): Connection | Promise<Connection>;
  /** The database is taken as a store, so the engine may set it up to its needs. Reading alone leaves it as it is. */
  adopt(): Promise<void>;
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

export function connectionReleased(): Error {
  return new TransactionEndedError('This transaction has ended, or its time is up. Nothing more is run in it.');
}
