// The rows of the log. A writer draws a `ticket`, which is higher than that of every commit it saw. But tickets become
// visible in any order, so readers go by `number`, which is given only to what has been committed.
import { LIMIT_GIVEN, type Sql, type Statement } from '../engines/dialect.js';
import { StoreError } from '../errors.js';
import type { CommitEntry, LoggedChange, Message } from '../types.js';
import { authorshipColumns, authorshipIn, type Authorship, type AuthorshipRow } from './authorship.js';
import type { Layout } from './layout.js';

const MOST_NUMBERED_AT_ONCE = 5000;
const COLUMNS = 'ticket, number, time, caller, note, changes, messages';

/** No commit up to this number is given out any more. */
const EXPIRED = '(SELECT coalesce(max(expired), 0) FROM adaptree_log)';
/** The highest number that has been used. It outlasts its row. */
const LAST_NUMBER = `coalesce((SELECT max(number) FROM adaptree_commits WHERE number > ${EXPIRED}), ${EXPIRED})`;

export interface CommitRow extends AuthorshipRow {
  readonly ticket: number;
  readonly number: number | null;
  readonly time: number;
  readonly changes: string;
  readonly messages: string;
}

export interface NewCommit extends Authorship {
  readonly time: number;
  readonly changes: readonly LoggedChange[];
  /** Each is a `Message` as JSON. */
  readonly messages: readonly string[];
}

export function requireLog(layout: Layout, call: string): void {
  layout.requireFormat(2, call);
  if (layout.settings.log) return;
  throw new StoreError(`${call} needs the log, and ${layout.label} keeps none. Open it with { log: true }.`);
}

export function insertingCommit({ dialect }: Sql, commit: NewCommit): Statement {
  const ticketAndNumber = dialect.log.ticketAndNumber(LAST_NUMBER);
  const messages = `[${commit.messages.join(',')}]`;
  return {
    text: `INSERT INTO adaptree_commits (${COLUMNS}) VALUES (${ticketAndNumber}, ?, ?, ?, ?, ?)`,
    params: [commit.time, ...authorshipColumns(commit), JSON.stringify(commit.changes), messages],
  };
}

/** Adds a commit to the log, in the transaction that makes its changes. The caller has seen that there is a log. */
export async function insertCommit(sql: Sql, commit: NewCommit): Promise<void> {
  const { text, params } = insertingCommit(sql, commit);
  await sql.query(text, params);
}

export function entryIn(row: CommitRow): CommitEntry {
  const changes: LoggedChange[] = JSON.parse(row.changes);
  const messages: Message[] = JSON.parse(row.messages);
  return { time: new Date(row.time), ...authorshipIn(row), messages, changes };
}

/** The numbers that have not expired have no gaps. A range, unlike a `LIMIT`, keeps the planner to the index. */
export function selectCommitsBetween(sql: Sql, first: number, last: number): Promise<CommitRow[]> {
  const text = `SELECT ${COLUMNS} FROM adaptree_commits WHERE number BETWEEN ? AND ? ORDER BY number`;
  return sql.query(text, [first, last]);
}

export function selectCommitsBefore(sql: Sql, ticket: number, limit: number): Promise<CommitRow[]> {
  const text = `SELECT ${COLUMNS} FROM adaptree_commits WHERE ticket < ? ORDER BY ticket DESC ${LIMIT_GIVEN}`;
  return sql.query(text, [ticket, Math.min(limit, Number.MAX_SAFE_INTEGER)]);
}

export interface LogState {
  readonly expired: number;
  readonly last: number;
  readonly hasUnnumbered: boolean;
}

/** The order keeps the planner to the index, also if it believes that most rows are among them. */
const UNNUMBERED = 'SELECT ticket FROM adaptree_commits WHERE number IS NULL ORDER BY number, ticket';

export async function selectLogState(sql: Sql): Promise<LogState> {
  const [row] = await sql.query<{ expired: number; last: number; waiting: number | null }>(
    `SELECT ${EXPIRED} AS expired, ${LAST_NUMBER} AS last, (${UNNUMBERED} LIMIT 1) AS waiting`,
  );
  return { expired: row!.expired, last: row!.last, hasUnnumbered: row!.waiting !== null };
}

/** Numbers the oldest commits that have no number, and tells whether that was all. It takes the log's lock. */
export async function numberSome(sql: Sql): Promise<boolean> {
  return (await sql.dialect.log.lockAndNumber(sql, UNNUMBERED, LAST_NUMBER, MOST_NUMBERED_AT_ONCE)) === 'all';
}

export async function numberAll(sql: Sql): Promise<void> {
  let isDone = false;
  while (!isDone) isDone = await numberSome(sql);
}

/** The caller has the log's lock. */
export async function expireUpTo(sql: Sql, number: number): Promise<void> {
  await sql.query('INSERT INTO adaptree_log (expired) VALUES (?) ON CONFLICT DO NOTHING', [number]);
  await sql.query(`DELETE FROM adaptree_log WHERE expired < ${EXPIRED}`);
}
