// The statements about lists of permissions. None of them decides anything: `adaptree/security` does.
import { LIMIT_GIVEN, type Sql } from '../engines/dialect.js';
import { inBatches, repeated } from './batches.js';
import type { NodeRow } from './format.js';

export type RowWithAcls = Pick<NodeRow, 'id' | 'acls'>;

/** A row of `adaptree_long_acls` or of `adaptree_principals`. */
export type NodeText = readonly [node: string, text: string];

export async function selectLongAcls(sql: Sql, ids: readonly string[]): Promise<Map<string, string>> {
  const texts = new Map<string, string>();
  for (const batch of inBatches(ids)) {
    const text = `SELECT node, acls FROM adaptree_long_acls WHERE node IN (${repeated('?', batch.length)})`;
    for (const { node, acls } of await sql.query<{ node: string; acls: string }>(text, batch)) texts.set(node, acls);
  }
  return texts;
}

/** The next children after a position, without their records. */
export function selectAclsOfPage(
  sql: Sql,
  page: { parent: string; after: number; limit: number; onlyWithAcls: boolean },
): Promise<(RowWithAcls & Pick<NodeRow, 'position'>)[]> {
  const condition = `parent = ? AND position > ?${page.onlyWithAcls ? ' AND acls IS NOT NULL' : ''}`;
  const text = `SELECT id, position, acls FROM adaptree_nodes WHERE ${condition} ORDER BY position ${LIMIT_GIVEN}`;
  return sql.query(text, [page.parent, page.after, page.limit]);
}

/** For each set of lists among a row's children, how many have it, and one of those. */
export function countChildrenByAcls(sql: Sql, parent: string): Promise<(RowWithAcls & { n: number })[]> {
  return sql.query('SELECT min(id) AS id, acls, count(*) AS n FROM adaptree_nodes WHERE parent = ? GROUP BY acls', [
    parent,
  ]);
}

export async function deleteLongAcls(sql: Sql, ids: readonly string[]): Promise<void> {
  for (const batch of inBatches(ids)) {
    await sql.query(`DELETE FROM adaptree_long_acls WHERE node IN (${repeated('?', batch.length)})`, batch);
  }
}

export async function insertLongAcls(sql: Sql, rows: readonly NodeText[]): Promise<void> {
  for (const batch of inBatches(rows, ([, text]) => text.length)) {
    const inserting = `INSERT INTO adaptree_long_acls (node, acls) VALUES ${repeated('(?, ?)', batch.length)}`;
    await sql.query(`${inserting} ON CONFLICT (node) DO UPDATE SET acls = excluded.acls`, batch.flat());
  }
}

export async function deletePrincipals(sql: Sql, id: string, keys: readonly string[]): Promise<void> {
  for (const batch of inBatches(keys)) {
    const text = `DELETE FROM adaptree_principals WHERE node = ? AND principal IN (${repeated('?', batch.length)})`;
    await sql.query(text, [id, ...batch]);
  }
}

export async function insertPrincipals(sql: Sql, rows: readonly NodeText[]): Promise<void> {
  for (const batch of inBatches(rows)) {
    const values = repeated('(?, ?)', batch.length);
    const text = `INSERT INTO adaptree_principals (node, principal) VALUES ${values} ON CONFLICT DO NOTHING`;
    await sql.query(text, batch.flat());
  }
}
