// From the changes of a tree to those of the tables. It only reads.
import { getOrCreate } from '@adaptree/interface/internal';
import { storedChildrenOf } from '@adaptree/serializer/contract';
import { nameTaken } from '../nodes/refusals.js';
import type { Row } from '../nodes/row.js';
import { writeAcls } from '../permissions/acl-text.js';
import type { NodeRow } from '../tables/format.js';
import { encodeName } from '../tables/keys.js';
import type { StoreSql } from '../tables/layout.js';
import { isNameStored } from '../tables/reads.js';
import type { NodeUpdate } from '../tables/writes.js';
import type { Child, Draft } from './draft.js';
import { findPositions } from './positions.js';

/** By id, the columns that a row is to have. For a stored row, only those that differ. */
export type Plan = Map<string, NodeUpdate>;

/** A new row finds out by being inserted, which conflicts with fewer transactions than a look does. */
async function refuseTakenNames(sql: StoreSql, parent: Row, children: readonly Child[]): Promise<void> {
  const storage = storedChildrenOf(parent.node);
  for (const { key, row } of children) {
    if (!storage || storage.wasLookedUp(key) || (row && !row.isStored)) continue;
    if (await isNameStored(sql, parent.id, key)) throw nameTaken(parent.node, key);
  }
}

function differing(row: Row, columns: NodeUpdate): NodeUpdate {
  if (!row.isStored) return columns;
  const entries = Object.entries(columns).filter(([column, value]) => row.stored[column as keyof NodeRow] !== value);
  return Object.fromEntries(entries);
}

export async function makePlan(sql: StoreSql, { edits, listings, acls }: Draft): Promise<Plan> {
  const plan: Plan = new Map();
  const want = (id: string, columns: NodeUpdate): void => {
    if (Object.keys(columns).length === 0) return;
    const update = getOrCreate(plan, id, () => ({}));
    Object.assign(update, columns);
  };

  for (const [parent, children] of listings) {
    await refuseTakenNames(sql, parent, children);
    const positions = await findPositions(sql, parent, children);
    for (const [placed, position] of positions) {
      if (typeof placed === 'string') {
        want(placed, { position });
      } else if (placed.row) {
        want(placed.row.id, differing(placed.row, { parent: parent.id, name: encodeName(placed.key), position }));
      }
    }
    // A record that was not read has not shown its children.
    if (parent.isStored && parent.isUnreadable) continue;
    const ofValues = children.filter(({ row }) => !row).map((child) => positions.get(child) ?? child.slot);
    want(parent.id, differing(parent, { value_positions: ofValues.length > 0 ? JSON.stringify(ofValues) : null }));
  }
  for (const [row, { record }] of edits) want(row.id, { revision: row.isStored ? row.stored.revision + 1 : 1, record });
  for (const [row, lists] of acls) {
    sql.layout.requireFormat(2, 'A list of permissions');
    want(row.id, { acls: writeAcls(lists, row.node).column });
  }
  return plan;
}
