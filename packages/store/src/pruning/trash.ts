// It goes by the rows alone, so it needs no class and starts no plugin.
import { outlineOf } from '@adaptree/serializer/contract';
import { insertCommit } from '../tables/commits.js';
import type { StoreSql } from '../tables/layout.js';
import { selectByIds } from '../tables/reads.js';
import { selectOldestTrash } from '../tables/trash.js';
import { deleteSubtrees } from '../tables/writes.js';
import type { TransactionHost } from '../transaction/host.js';
import { writeTables } from '../transaction/upkeep.js';
import type { LoggedChange } from '../types.js';

const BATCH = 32;

async function logRemovals(sql: StoreSql, ids: readonly string[]): Promise<void> {
  const records = new Map((await selectByIds(sql, ids)).map(({ id, record }) => [id, record]));
  const nothing = { path: undefined, previousPath: undefined, fields: [], annotations: [], acls: [] };
  const changes = ids.map((id): LoggedChange => {
    const { type = '' } = outlineOf(records.get(id) ?? '');
    return { kind: 'removed', id, type, ...nothing };
  });
  await insertCommit(sql, { caller: undefined, note: undefined, time: Date.now(), changes, messages: [] });
}

async function purgeBatch(sql: StoreSql, cutOff: number): Promise<number> {
  const ids = await selectOldestTrash(sql, cutOff, BATCH);
  if (ids.length > 0 && sql.layout.settings.log) await logRemovals(sql, ids);
  await deleteSubtrees(sql, ids);
  return ids.length;
}

/** Purges the tops that went into the trash at `cutOff` or before, and gives their number. */
export async function pruneTrash(host: TransactionHost, cutOff: number): Promise<number> {
  let purged = 0;
  for (let count = BATCH; count === BATCH; purged += count) {
    count = await writeTables(host, (sql) => purgeBatch(sql, cutOff));
    if (count > 0) host.noteLogged();
  }
  return purged;
}
