import { badArgument, checkOptions } from '@adaptree/interface/internal';
import { LogExpiredError } from '../errors.js';
import { entryIn, numberSome, requireLog, selectCommitsBetween, selectLogState } from '../tables/commits.js';
import type { StoreSql } from '../tables/layout.js';
import { checkCount } from '../transaction/arguments.js';
import type { TransactionHost } from '../transaction/host.js';
import { readTables, upkeep } from '../transaction/upkeep.js';
import type { Commit, CommitsOptions } from '../types.js';

export const PAGE_SIZE = 100;

export interface Page {
  readonly commits: Commit[];
  /** Whether numbering would make it longer. */
  readonly wantsNumbering: boolean;
}

/** The numbered commits of one snapshot. */
export async function pageAfter(sql: StoreSql, after: number | undefined, limit: number): Promise<Page> {
  const call = 'store.commits()';
  sql.layout.requireFormat(2, call);
  const { expired, last, hasUnnumbered } = await selectLogState(sql);
  if (after !== undefined && after < expired) {
    const problem = `Some commits after number ${after} have been pruned, or were made while the log was off.`;
    const first = sql.layout.settings.log ? 'Read' : 'Open the store with { log: true }, read';
    throw new LogExpiredError(`${problem} ${first} the tree afresh, and call ${call} without \`after\`.`);
  }
  requireLog(sql.layout, call);
  const start = after ?? expired;
  const rows = start < last ? await selectCommitsBetween(sql, start + 1, Math.min(start + limit, last)) : [];
  const commits = rows.map((row) => ({ number: row.number!, ...entryIn(row) }));
  return { commits, wantsNumbering: hasUnnumbered && commits.length < limit };
}

/** Numbers all that was committed before the call, in batches that let other readers through. */
export async function numberCommits(host: TransactionHost): Promise<void> {
  let isDone = false;
  while (!isDone) isDone = await upkeep(host, numberSome);
}

export async function readCommits(host: TransactionHost, options: CommitsOptions): Promise<Commit[]> {
  checkOptions(options, 'store.commits: the options', ['after', 'limit']);
  const { after } = options;
  if (after !== undefined && !(Number.isSafeInteger(after) && after >= 0)) {
    throw badArgument('store.commits: after', 'the number of a commit, or 0', after);
  }
  const limit = checkCount(options.limit ?? PAGE_SIZE, 'store.commits: limit');
  for (let isAllNumbered = false; ; isAllNumbered = await upkeep(host, numberSome)) {
    const { commits, wantsNumbering } = await readTables(host, (sql) => pageAfter(sql, after, limit));
    if (!wantsNumbering || isAllNumbered) return commits;
  }
}
