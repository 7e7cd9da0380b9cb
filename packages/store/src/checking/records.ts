// Whether a record agrees with what is filed beside it. None of this needs a class.
import { describe, getOrCreate } from '@adaptree/interface/internal';
import { RawRecord } from '@adaptree/serializer/contract';
import type { Sql } from '../engines/dialect.js';
import type { Ancestry } from '../operating/ancestry.js';
import { listsOfRow } from '../operating/lists.js';
import { isOfTheDatabase, messageOf } from '../operating/reading.js';
import { principalKeysIn } from '../permissions/principals.js';
import { valuePositionsOf, type NodeRow } from '../tables/format.js';
import { encodeUuid } from '../tables/keys.js';
import type { StoreSql } from '../tables/layout.js';
import { RESTORE, type Tell } from './findings.js';

export interface ParsedRow extends NodeRow {
  readonly raw: RawRecord;
}

export function parseRow(row: NodeRow, tell: Tell): ParsedRow | undefined {
  try {
    if (!valuePositionsOf(row).every(Number.isSafeInteger)) throw new TypeError('Its value_positions are no numbers.');
    return { ...row, raw: new RawRecord(row.record) };
  } catch (error) {
    tell('unreadable', row.id, `has a damaged record. ${messageOf(error)}`);
    return undefined;
  }
}

/** The values that a table has for each of some rows. */
async function filedFor(sql: Sql, table: string, column: string, rows: readonly NodeRow[]) {
  const text = sql.dialect.forEachGiven(`node, ${column} AS filed`, table, 'node = given');
  const ids = sql.dialect.givenList(rows.map(({ id }) => id));
  const byNode = new Map<string, Set<string>>();
  for (const { node, filed } of await sql.query<{ node: string; filed: string }>(text, [ids])) {
    getOrCreate(byNode, node, () => new Set()).add(filed);
  }
  return (id: string): Set<string> => byNode.get(id) ?? new Set();
}

export async function checkUuids(sql: Sql, rows: readonly ParsedRow[], tell: Tell): Promise<void> {
  const filedOf = await filedFor(sql, 'adaptree_uuids', 'uuid', rows);
  const advice = 'Mend the table adaptree_uuids.';
  for (const { id, raw } of rows) {
    const filed = filedOf(id);
    for (const uuid of raw.uuids) {
      if (filed.delete(encodeUuid(uuid))) continue;
      tell('uuid', id, `has the uuid ${describe(uuid)}, which is not filed for it. ${advice}`);
    }
    for (const uuid of filed) tell('uuid', id, `is filed under the uuid ${describe(uuid)}, which it lacks. ${advice}`);
  }
}

export async function checkLists(sql: StoreSql, rows: readonly NodeRow[], tell: Tell): Promise<void> {
  if (sql.layout.format < 2) return;
  const filedOf = await filedFor(sql, 'adaptree_principals', 'principal', rows);
  for (const row of rows) {
    const filed = filedOf(row.id);
    if (!row.acls && filed.size === 0) continue;
    try {
      const named = principalKeysIn(await listsOfRow(sql, row), row);
      if (named.size === filed.size && [...named].every((key) => filed.has(key))) continue;
      tell('acl', row.id, `has lists of permissions with other principals than adaptree_principals has. ${RESTORE}`);
    } catch (error) {
      if (isOfTheDatabase(error)) throw error;
      tell('acl', row.id, `has lists of permissions that cannot be read. ${messageOf(error)}`);
    }
  }
}

/** The rows are in the tree. `targets` is an ancestry of its own, which may forget. */
export async function checkLinks(targets: Ancestry, rows: readonly ParsedRow[], tell: Tell): Promise<void> {
  const links = rows.flatMap(({ id, raw }) => Array.from(new Set(raw.links), (target) => ({ id, target })));
  await targets.fetch(links.map(({ target }) => target));
  for (const { id, target } of links) {
    const { kind } = targets.endOf(target);
    if (kind === 'top') continue;
    const fate = kind === 'trash' ? 'is in the trash' : 'has gone';
    tell('dead-link', id, `has a link to ${target}, which ${fate}. Give the link another target, or none.`);
  }
}
