// Transactions of the store's own, which load no node.
import { Deadline } from '../engines/deadline.js';
import type { Mode } from '../engines/engine.js';
import { ConflictError } from '../errors.js';
import { withLayout, type StoreSql } from '../tables/layout.js';
import { begin } from './beginning.js';
import type { TransactionHost } from './host.js';

type Work<T> = (sql: StoreSql) => Promise<T>;

async function runOnce<T>(host: TransactionHost, mode: Mode, work: Work<T>, deadline: Deadline): Promise<T> {
  const connection = await begin(host, mode, deadline);
  try {
    const { layout } = await host.layouts.begin(connection, connection.firstRows);
    const result = await deadline.race(work(withLayout(connection, layout)));
    if (mode !== 'read') await connection.commit();
    return result;
  } finally {
    connection.release();
  }
}

async function run<T>(host: TransactionHost, mode: Mode, work: Work<T>, timeout: number): Promise<T> {
  const deadline = new Deadline(timeout);
  for (;;) {
    try {
      return await runOnce(host, mode, work, deadline);
    } catch (error) {
      if (!(error instanceof ConflictError)) throw error;
      deadline.noteConflict(error);
      deadline.check();
    }
  }
}

/** Reads tables on one snapshot. */
export function readTables<T>(host: TransactionHost, work: Work<T>, timeout = Infinity): Promise<T> {
  return run(host, 'read', work, timeout);
}

/**
 * Writes tables, all or nothing, and may run again. Each statement sees what has been committed by then, and what it
 * reads makes no other transaction conflict.
 */
export function upkeep<T>(host: TransactionHost, work: Work<T>, timeout = Infinity): Promise<T> {
  return run(host, 'upkeep', work, timeout);
}

/** Writes tables as a transaction of the tree does, so that the two are serializable. It may run again. */
export function writeTables<T>(host: TransactionHost, work: Work<T>): Promise<T> {
  return run(host, 'write', work, Infinity);
}
