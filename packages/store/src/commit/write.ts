import { describe } from '@adaptree/interface/internal';
import { UuidClashError } from '@adaptree/tree';
import type { MappingBase } from '@adaptree/tree/internal';
import type { Sql } from '../engines/engine.js';
import { nameTaken } from '../nodes/children.js';
import type { LoadedTree } from '../nodes/loaded-tree.js';
import type { Row } from '../nodes/row.js';
import type { NodeRow } from '../tables/format.js';
import { decodeName, encodeName, encodeUuid } from '../tables/keys.js';
import { deleteSubtrees, deleteUuidsOf, insertNodes, insertUuids, updateNode, updateRecord } from '../tables/writes.js';
import type { Changes, Edit } from './changes.js';
import { makePlan, type Plan } from './plan.js';

function placeOf({ parent, name }: Pick<NodeRow, 'parent' | 'name'>): string {
  return `${parent}/${name}`;
}

/** The rows that have a name which a moved row is to get. They step aside first, as the index allows no overlap. */
function rowsInTheWay(tree: LoadedTree, plan: Plan, removed: readonly Row[]): Row[] {
  const moves = [...plan].flatMap(([id, update]) => {
    const row = tree.rows.get(id);
    return row?.stored && (update.parent !== undefined || update.name !== undefined) ? { row, update } : [];
  });
  const wanted = new Set(moves.map(({ row, update }) => placeOf({ ...row.stored!, ...update })));
  // The former children of a removed row are not in the way of anything, as nothing moves there.
  return [...moves.map(({ row }) => row), ...removed].filter(({ stored }) => wanted.has(placeOf(stored!)));
}

async function updateRows(sql: Sql, tree: LoadedTree, plan: Plan, removed: readonly Row[]): Promise<void> {
  for (const { id, stored } of rowsInTheWay(tree, plan, removed)) {
    await updateNode(sql, id, { parent: null });
    const update = plan.get(id);
    if (update) update.parent ??= stored!.parent;
  }
  const isNew = (id: string): boolean => tree.rows.has(id) && !tree.rows.get(id)!.stored;
  // In one order for all transactions, so that two do not wait for each other.
  const ids = [...plan.keys()].filter((id) => !isNew(id)).sort();
  for (const id of ids) await updateNode(sql, id, plan.get(id)!);
}

async function insertRows(sql: Sql, tree: LoadedTree, plan: Plan, { edits }: Changes): Promise<void> {
  const rootName = encodeName((tree.root!.node as MappingBase).__name__ ?? '');
  const blank = { parent: null, name: rootName, position: 0, value_positions: null };
  const rows = [...edits.keys()].flatMap(({ id, stored }) =>
    stored ? [] : ({ id, ...blank, ...plan.get(id) } as NodeRow),
  );
  const refused = await insertNodes(sql, rows);
  if (refused) throw nameTaken(tree.rows.get(refused.parent!)!.node as MappingBase, decodeName(refused.name));
}

/** After a migration, the uuids that a node had once loaded may not be those that are filed. */
function keepsItsUuids({ stored, uuids: before }: Row, { uuids }: Edit): boolean {
  const isFiled = (uuid: string, index: number): boolean =>
    uuid === before[index] && stored!.record.includes(JSON.stringify(uuid));
  return stored !== undefined && uuids.length === before.length && uuids.every(isFiled);
}

async function fileUuids(sql: Sql, { edits }: Changes): Promise<void> {
  const changed = [...edits].filter(([row, edit]) => !keepsItsUuids(row, edit));
  for (const [{ id, stored }] of changed) if (stored) await deleteUuidsOf(sql, id);
  const rows = changed.flatMap(([row, { uuids }]) =>
    uuids.map((given) => ({ uuid: encodeUuid(given), node: row.id, given, row })),
  );
  const refused = await insertUuids(sql, rows);
  if (!refused) return;
  const problem = `${describe(refused.row.node)} cannot be stored, as another node has the uuid ${describe(refused.given)}.`;
  throw new UuidClashError(`${problem} Use deepCopy() for a subtree with new uuids.`, refused.row.node);
}

/** Most commits are: no row comes, goes or moves, and so none needs a plan. */
function isOfRecordsAlone({ edits, listings, removed }: Changes): boolean {
  if (listings.size > 0 || removed.length > 0) return false;
  for (const [row, edit] of edits) if (!keepsItsUuids(row, edit)) return false;
  return true;
}

async function updateRecords(sql: Sql, { edits }: Changes): Promise<void> {
  // In the order of `updateRows`.
  const rows = [...edits.keys()].sort((a, b) => (a.id < b.id ? -1 : 1));
  for (const row of rows) await updateRecord(sql, row.id, row.stored!.revision + 1, edits.get(row)!.record);
}

/** Rows move out of a subtree before it is deleted, and that frees its names and uuids before new rows take them. */
async function writeByPlan(sql: Sql, tree: LoadedTree, changes: Changes): Promise<void> {
  const plan = await makePlan(sql, changes);
  await updateRows(sql, tree, plan, changes.removed);
  await deleteSubtrees(
    sql,
    changes.removed.map(({ id }) => id),
  );
  await insertRows(sql, tree, plan, changes);
  await fileUuids(sql, changes);
}

export function writeChanges(sql: Sql, tree: LoadedTree, changes: Changes): Promise<void> {
  return isOfRecordsAlone(changes) ? updateRecords(sql, changes) : writeByPlan(sql, tree, changes);
}
