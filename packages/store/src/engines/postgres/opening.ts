// The statements with which a transaction begins. Every setting is local, as others use the session afterwards.
import type { Mode } from '../engine.js';
import type { SearchPath } from './schema.js';
import { quoted } from '../table-access.js';

/** The most that the setting takes, in milliseconds. */
const LONGEST_STATEMENT_TIMEOUT = 2 ** 31 - 1;

const BEGIN: Record<Mode, string> = {
  read: 'BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY',
  write: 'BEGIN ISOLATION LEVEL SERIALIZABLE',
  upkeep: 'BEGIN ISOLATION LEVEL READ COMMITTED',
  // It must see what was committed while it waited for the lock.
  setUp: 'BEGIN ISOLATION LEVEL READ COMMITTED',
};

/** This takes no snapshot, so a writer that has waited for a set-up sees what that did. */
const AFTER_SET_UP = 'LOCK TABLE adaptree_nodes IN ROW EXCLUSIVE MODE';

const LOCKS: Record<Mode, string[]> = {
  read: [],
  write: [AFTER_SET_UP],
  upkeep: [AFTER_SET_UP],
  // The numbers are "adap" and "tree" in ASCII. A set-up is not run again, so it waits for as long as it takes.
  setUp: ['SET LOCAL lock_timeout = 0', 'SELECT pg_advisory_xact_lock(1633968496, 1953654117)'],
};

/**
 * The server does not notice that we have left while a statement runs or waits, so it gets a limit a little after ours.
 * 0 is none. It is set too, or the server's own would make the longest timeout the strictest.
 */
function statementTimeout(remaining: number): number {
  const timeout = Math.ceil(remaining) + 100;
  return timeout > LONGEST_STATEMENT_TIMEOUT ? 0 : timeout;
}

export function openingOf(mode: Mode, path: SearchPath, remaining: number): string {
  return [
    BEGIN[mode],
    `SET LOCAL statement_timeout = ${statementTimeout(remaining)}`,
    `SET LOCAL search_path = ${path.map(quoted).join(', ')}`,
    ...LOCKS[mode],
  ].join('; ');
}
