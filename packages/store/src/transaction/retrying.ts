// A transaction from its first attempt to its last hook.
import { sleep } from '../engines/deadline.js';
import type { Connection } from '../engines/engine.js';
import { ConflictError } from '../errors.js';
import { SiteLoans } from '../sites/site-loans.js';
import { Activity } from './activity.js';
import { Attempt, type Work } from './attempt.js';
import { begin } from './beginning.js';
import type { TransactionHost } from './host.js';
import { PausableConnection } from './pausing.js';
import type { Terms } from './terms.js';

const LONGEST_BACK_OFF = 100;

export async function runAfterCommit({ host, hooks }: Attempt): Promise<void> {
  for (const hook of hooks.afterCommit) await new Activity(host, 'afterCommit').run(hook).catch(host.report);
}

export async function runTransaction<T>(host: TransactionHost, fn: Work<T>, terms: Terms): Promise<T> {
  const loans = new SiteLoans(host.sites);
  try {
    return await runAttempts(host, fn, terms, loans);
  } finally {
    loans.giveBack();
  }
}

async function runAttempts<T>(host: TransactionHost, fn: Work<T>, terms: Terms, loans: SiteLoans): Promise<T> {
  const { isRead, deadline } = terms;
  const connect = (): Connection | Promise<Connection> => begin(host, isRead ? 'read' : 'write', deadline);
  for (let conflicts = 0; ; conflicts++) {
    let connection = await connect();
    if (host.sites.hasPlugins) connection = new PausableConnection(connection, isRead, connect);
    const attempt = new Attempt(host, connection, terms, loans);
    try {
      const result = await attempt.run(fn);
      if (attempt.hooks.afterCommit.length > 0) await runAfterCommit(attempt);
      return result;
    } catch (error) {
      // A `ConflictError` that the function threw by itself is another store's.
      if (!(error instanceof ConflictError) || error !== attempt.failure?.error) throw error;
      // A read's function may do what cannot be done twice.
      if (isRead) throw error;
      deadline.noteConflict(error);
    } finally {
      attempt.hooks.releaseSites();
    }
    // Nobody was in its way, and it may have many more sites to wait for.
    if (connection instanceof PausableConnection && connection.wasUnrepeatable) continue;
    const backOff = Math.random() * Math.min(2 ** (conflicts + 1), LONGEST_BACK_OFF);
    await sleep(Math.min(backOff, deadline.remaining));
    deadline.check();
  }
}
