import { numberSome, requireLog, selectLogState } from '../tables/commits.js';
import { insertConsumer, selectConsumer } from '../tables/consumers.js';
import type { StoreSql } from '../tables/layout.js';
import type { TransactionHost } from '../transaction/host.js';
import { upkeep } from '../transaction/upkeep.js';
import { TIMEOUT } from './lease.js';

/** Under the log's lock, so that nothing is pruned between finding the place and saving it. */
async function tryToRegister(sql: StoreSql, name: string, from: 'now' | 'start'): Promise<boolean> {
  requireLog(sql.layout, 'store.consume()');
  const isAllNumbered = await numberSome(sql);
  if (await selectConsumer(sql, name)) return true;
  if (from === 'now' && !isAllNumbered) return false;
  const { expired, last } = await selectLogState(sql);
  await insertConsumer(sql, name, from === 'now' ? last : expired);
  return true;
}

/** Gives a new name its place. */
export async function register(host: TransactionHost, name: string, from: 'now' | 'start'): Promise<void> {
  let isDone = false;
  while (!isDone) isDone = await upkeep(host, (sql) => tryToRegister(sql, name, from), TIMEOUT);
}
