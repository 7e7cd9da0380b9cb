// Loads nodes inside a transaction that a task holds. Each session has a tree of its own, so memory does not grow.
import { Deadline } from '../engines/deadline.js';
import type { Connection } from '../engines/engine.js';
import { SiteLoans } from '../sites/site-loans.js';
import { Attempt } from '../transaction/attempt.js';
import type { TransactionHost } from '../transaction/host.js';
import type { Tables } from './task.js';

/** The task ends the transaction, and no session does. */
function lent(connection: Connection): Connection {
  return {
    dialect: connection.dialect,
    firstRows: connection.firstRows,
    query: (...statement) => connection.query(...statement),
    queryForPlugin: (...statement) => connection.queryForPlugin(...statement),
    tableNames: () => connection.tableNames(),
    async commit() {},
    release() {},
  };
}

/** Its nodes are only read, and one that cannot be is a placeholder. Its statements may write. */
export async function inSession<T>(
  host: TransactionHost,
  { connection }: Tables,
  work: (session: Attempt) => Promise<T>,
): Promise<T> {
  const loans = new SiteLoans(host.sites);
  const terms = { isRead: true, deadline: new Deadline(Infinity) };
  const session = new Attempt({ ...host, hasPlaceholders: true }, lent(connection), terms, loans);
  try {
    return await host.registry.run(() => session.run(() => work(session)));
  } finally {
    session.hooks.releaseSites();
    loans.giveBack();
  }
}
