import type { StoreSql } from '../tables/layout.js';
import { deletePluginRows } from '../tables/writes.js';
import type { ChangeSet } from './change-set.js';

/** A new node has an id at once, so a plugin may have written rows for one that the commit does not store. */
export function deleteRowsOfUnstored(sql: StoreSql, { after }: ChangeSet): Promise<void> | undefined {
  if (after.discarded.length === 0 || sql.layout.pluginDependents.length === 0) return undefined;
  const ids = after.discarded.map(({ id }) => id);
  return deletePluginRows(sql, ids);
}
