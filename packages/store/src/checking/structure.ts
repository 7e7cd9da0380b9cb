// Whether every row is in the tree or in the trash, and every row of another table has its node.
import type { Ancestry } from '../operating/ancestry.js';
import type { NodeRow } from '../tables/format.js';
import { ROOT_ID } from '../tables/keys.js';
import type { StoreSql } from '../tables/layout.js';
import type { FindingKind } from '../types.js';
import { RESTORE, type Tell } from './findings.js';

const KINDS_BY_TABLE = new Map<string, FindingKind>([
  ['adaptree_uuids', 'uuid'],
  ['adaptree_long_acls', 'acl'],
  ['adaptree_principals', 'acl'],
  ['adaptree_index_entries', 'index'],
  ['adaptree_index_notes', 'index'],
]);

/** Of a subtree that is cut off, it tells only of the top. */
export function checkPlace(ancestry: Ancestry, { id, parent }: NodeRow, tell: Tell): void {
  const end = ancestry.endOf(id);
  if (id === ROOT_ID && parent !== null) {
    tell('cycle', id, `is the root, and has the parent ${parent}. ${RESTORE}`);
  } else if (end.kind === 'cycle' && end.members.has(id)) {
    tell('cycle', id, `is its own ancestor. ${RESTORE}`);
  } else if (end.kind === 'nowhere' && end.id === id) {
    const problem = parent === null ? 'has no parent, and is not in the trash' : `has lost its parent ${parent}`;
    tell('orphan', id, `${problem}. ${RESTORE}`);
  } else if (end.kind === 'trash' && end.id === id && !ancestry.placeOf(end.formerParent)) {
    tell('orphan', id, `is in the trash, and has lost its former parent ${end.formerParent}. ${RESTORE}`);
  }
}

export async function checkOtherTables(sql: StoreSql, ancestry: Ancestry, tell: Tell): Promise<void> {
  const find = async (text: string): Promise<string[]> => (await sql.query<{ id: string }>(text)).map(({ id }) => id);
  for (const { table, column } of sql.layout.dependents) {
    const ids = await find(`SELECT DISTINCT other.${column} AS id FROM ${table} other WHERE other.${column} IS NOT NULL
      AND NOT EXISTS (SELECT 1 FROM adaptree_nodes own WHERE own.id = other.${column}) ORDER BY 1`);
    const kind = KINDS_BY_TABLE.get(table) ?? 'orphan';
    for (const id of ids) tell(kind, id, `has gone, and has left rows in the table ${table}. Delete them.`);
  }
  if (sql.layout.format < 2) return;
  const listed = await find(`SELECT own.id FROM adaptree_trash trash JOIN adaptree_nodes own ON own.id = trash.node
    WHERE own.parent IS NOT NULL`);
  await ancestry.fetch(listed);
  for (const id of listed) tell('orphan', id, 'has a parent, and also a row in the table adaptree_trash. Delete that.');
}
