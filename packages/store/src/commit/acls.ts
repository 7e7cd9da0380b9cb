// The step of a commit that writes what the store keeps of lists besides the column `acls`.
import { isDigest, NO_ACLS, writeAcls } from '../permissions/acl-text.js';
import { principalKeysIn } from '../permissions/principals.js';
import { deleteLongAcls, deletePrincipals, insertLongAcls, insertPrincipals, type NodeText } from '../tables/acls.js';
import type { StoreSql } from '../tables/layout.js';
import type { ChangeSet } from './change-set.js';
import type { Draft } from './draft.js';

async function writeLongAcls(sql: StoreSql, draft: Draft): Promise<void> {
  const rows: NodeText[] = [];
  const noLongerLong: string[] = [];
  for (const [row, acls] of draft.acls) {
    const { long } = writeAcls(acls, row.node);
    if (long !== undefined) rows.push([row.id, long]);
    else if (row.isStored && isDigest(row.stored.acls)) noLongerLong.push(row.id);
  }
  await deleteLongAcls(sql, noLongerLong);
  await insertLongAcls(sql, rows);
}

/** It writes only those that come or go, so one more entry in a long list is one more row. */
async function filePrincipals(sql: StoreSql, draft: Draft): Promise<void> {
  const added: NodeText[] = [];
  for (const [row, acls] of draft.acls) {
    const gone = principalKeysIn(row.isStored && row.stored.acls ? row.acls : NO_ACLS, row.node);
    for (const key of principalKeysIn(acls, row.node)) if (!gone.delete(key)) added.push([row.id, key]);
    await deletePrincipals(sql, row.id, [...gone]);
  }
  await insertPrincipals(sql, added);
}

export function writeAclTables(sql: StoreSql, { after }: ChangeSet): Promise<void> | undefined {
  if (after.acls.size === 0) return undefined;
  return writeLongAcls(sql, after).then(() => filePrincipals(sql, after));
}
