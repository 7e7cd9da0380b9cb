// From the changes of a tree to those of the tables. It only reads.
import { getOrCreate } from '@adaptree/interface/internal';
import type { MappingBase } from '@adaptree/tree/internal';
import type { Sql } from '../engines/engine.js';
import { nameTaken } from '../nodes/children.js';
import { storedChildrenOf, type Row } from '../nodes/row.js';
import type { NodeRow } from '../tables/format.js';
import { encodeName } from '../tables/keys.js';
import { isNameStored } from '../tables/reads.js';
import type { NodeUpdate } from '../tables/writes.js';
import type { Changes, Child } from './changes.js';
import { findPositions } from './positions.js';

/** By id, the columns that a row is to have. For a stored row, only those that differ. */
export type Plan = Map<string, NodeUpdate>;

/** A new row finds out by being inserted, which conflicts with fewer transactions than a look does. */
async function refuseTakenNames(sql: Sql, parent: Row, children: readonly Child[]): Promise<void> {
  const storage = storedChildrenOf(parent.node);
  for (const { key, row } of children) {
    if (!storage || storage.wasLookedUp(key) || (row && !row.stored)) continue;
    if (await isNameStored(sql, parent.id, key)) throw nameTaken(parent.node as MappingBase, key);
  }
}

export async function makePlan(sql: Sql, { edits, listings }: Changes): Promise<Plan> {
  const plan: Plan = new Map();
  const want = (id: string, stored: NodeRow | undefined, columns: NodeUpdate): void => {
    const differing = Object.entries(columns).filter(([column, value]) => stored?.[column as keyof NodeRow] !== value);
    if (differing.length > 0)
      Object.assign(
        getOrCreate(plan, id, () => ({})),
        Object.fromEntries(differing),
      );
  };

  for (const [parent, children] of listings) {
    if (children.length === 0 && !parent.stored) continue;
    await refuseTakenNames(sql, parent, children);
    const positions = await findPositions(sql, parent, children);
    for (const [placed, position] of positions) {
      if (typeof placed === 'string') want(placed, undefined, { position });
      else if (placed.row)
        want(placed.row.id, placed.row.stored, { parent: parent.id, name: encodeName(placed.key), position });
    }
    const ofValues = children.filter(({ row }) => !row).map((child) => positions.get(child) ?? child.slot);
    want(parent.id, parent.stored, { value_positions: ofValues.length > 0 ? JSON.stringify(ofValues) : null });
  }
  for (const [{ id, stored }, { record }] of edits)
    want(id, undefined, { revision: (stored?.revision ?? 0) + 1, record });
  return plan;
}
