import { LIMIT_GIVEN } from '../engines/dialect.js';
import { numberCommits } from '../log/reading.js';
import { expireUpTo, numberSome } from '../tables/commits.js';
import { selectConsumers } from '../tables/consumers.js';
import type { StoreSql } from '../tables/layout.js';
import type { TransactionHost } from '../transaction/host.js';
import { readTables, upkeep } from '../transaction/upkeep.js';

const BATCH = 1000;

function selectTimesAfter(sql: StoreSql, number: number, limit: number): Promise<{ number: number; time: number }[]> {
  return sql.query(`SELECT number, time FROM adaptree_commits WHERE number > ? ORDER BY number ${LIMIT_GIVEN}`, [
    number,
    limit,
  ]);
}

/** It stops at the first commit that must stay, so that what is left has no holes. Gives how many it removed. */
async function pruneBatch(sql: StoreSql, cutOff: number): Promise<number> {
  // For the lock, under which no consumer is added.
  await numberSome(sql);
  const [slowest] = await selectConsumers(sql);
  const oldest = await selectTimesAfter(sql, 0, BATCH);
  const kept = oldest.findIndex(({ number, time }) => time > cutOff || number > (slowest?.place ?? Infinity));
  const count = kept < 0 ? oldest.length : kept;
  if (count === 0) return 0;
  const { number } = oldest[count - 1]!;
  await sql.query('DELETE FROM adaptree_commits WHERE number BETWEEN ? AND ?', [oldest[0]!.number, number]);
  await expireUpTo(sql, number);
  return count;
}

async function findHolders(sql: StoreSql, cutOff: number): Promise<string[]> {
  const names: string[] = [];
  for (const { name, place } of await selectConsumers(sql)) {
    const [next] = await selectTimesAfter(sql, place, 1);
    if (next && next.time <= cutOff) names.push(name);
  }
  return names;
}

export async function pruneLog(host: TransactionHost, cutOff: number): Promise<{ log: number; heldBy: string[] }> {
  await numberCommits(host);
  let log = 0;
  for (let count = BATCH; count === BATCH; log += count) count = await upkeep(host, (sql) => pruneBatch(sql, cutOff));
  return { log, heldBy: await readTables(host, (sql) => findHolders(sql, cutOff)) };
}
