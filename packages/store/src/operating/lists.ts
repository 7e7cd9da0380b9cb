import type { NodeAcls } from '@adaptree/serializer/contract';
import type { Sql } from '../engines/dialect.js';
import { isDigest, NO_ACLS, readAcls } from '../permissions/acl-text.js';
import { selectLongAcls, type RowWithAcls } from '../tables/acls.js';

/**
 * A row's lists of permissions. Long ones are fetched one at a time, as each may have 10,000 entries.
 * @throws StoreFormatError if they are damaged.
 */
export async function listsOfRow(sql: Sql, { id, acls }: RowWithAcls): Promise<NodeAcls> {
  if (!acls) return NO_ACLS;
  return readAcls(isDigest(acls) ? (await selectLongAcls(sql, [id])).get(id) : acls, id);
}
