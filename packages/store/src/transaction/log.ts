// The calls of a transaction that deal with the log.
import { InvalidArgumentError } from '@adaptree/interface';
import { badArgument, checkOptions, checkString, describe } from '@adaptree/interface/internal';
import { ReadOnlyError, StoreError } from '../errors.js';
import { requireLog, selectCommitsBefore } from '../tables/commits.js';
import type { FeedOptions, LatestCommitsOptions, RecentCommit } from '../types.js';
import { checkCount } from './arguments.js';
import { Feed, recentCommit } from './feed.js';
import type { Session } from './session.js';
import { placeWithin } from './within.js';

const PAGE_SIZE = 100;

function isPlain(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  return Array.isArray(value) || prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** For `JSON.stringify`, which by itself would turn a date into text, a map into `{}` and `NaN` into `null`. */
function refuseLoss(this: Record<string, unknown>, key: string, converted: unknown): unknown {
  const value = this[key];
  if (value === undefined && !Array.isArray(this)) return undefined;
  if (value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) return value;
  if (typeof value === 'object' && isPlain(value)) return converted;
  throw new TypeError(`it has ${describe(value)} under ${describe(key)}`);
}

export function emit({ callers, isRead, layout, journal }: Session, topic: string, data: unknown): void {
  callers.check();
  if (isRead) throw new ReadOnlyError('store.read() cannot emit a message. Use store.transaction().');
  requireLog(layout, 'tx.emit()');
  checkString(topic, 'tx.emit: the topic');
  try {
    journal.messages.push(JSON.stringify({ topic, data }, refuseLoss));
  } catch (cause) {
    const problem = `tx.emit: the data of ${describe(topic)} is no JSON, as ${(cause as Error).message}.`;
    const advice = 'Give plain objects, arrays, strings, finite numbers, booleans and null, and for a node its id.';
    throw new InvalidArgumentError(`${problem} ${advice}`, { cause });
  }
}

function ticketIn(cursor: string | undefined): number {
  if (cursor === undefined) return Number.MAX_SAFE_INTEGER;
  if (typeof cursor === 'string' && /^c\d{1,16}$/.test(cursor)) return Number(cursor.slice(1));
  throw badArgument('tx.latestCommits: before', 'the cursor of a commit', cursor);
}

/** It goes by tickets, which stay as they are while commits get their numbers. */
export async function latestCommits(session: Session, options: LatestCommitsOptions): Promise<RecentCommit[]> {
  requireLog(session.layout, 'tx.latestCommits()');
  if (!session.isRead) {
    const problem = 'A transaction that reads the latest commits would conflict with every other writer.';
    throw new StoreError(`${problem} Call tx.latestCommits() in store.read().`);
  }
  checkOptions(options, 'tx.latestCommits: the options', ['before', 'limit', 'within']);
  const limit = checkCount(options.limit ?? PAGE_SIZE, 'tx.latestCommits: limit');
  const ticket = ticketIn(options.before);
  if (!('within' in options)) return (await selectCommitsBefore(session, ticket, limit)).map(recentCommit);
  const within = await placeWithin(session, options as FeedOptions, 'tx.latestCommits');
  return within ? new Feed(session, within).pageBefore(ticket, limit) : [];
}
