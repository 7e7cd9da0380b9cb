// The step of a commit that writes the rows of nodes and uuids.
import { describe } from '@adaptree/interface/internal';
import type { LocationLike } from '@adaptree/location';
import { UuidClashError } from '@adaptree/tree';
import { nameTaken } from '../nodes/refusals.js';
import type { LoadedRow, Row } from '../nodes/row.js';
import type { NodeRow } from '../tables/format.js';
import { decodeName, encodeName, encodeUuid } from '../tables/keys.js';
import type { StoreSql } from '../tables/layout.js';
import { deleteSubtrees, deleteUuidsOf, insertNodes, insertUuids, updateNode, updateRecord } from '../tables/writes.js';
import type { ChangeSet } from './change-set.js';
import type { Draft, Edit } from './draft.js';
import { makePlan, type Plan } from './plan.js';
import { planTrash, writeTrashEntries } from './trash.js';

function placeOf({ parent, name }: Pick<NodeRow, 'parent' | 'name'>): string {
  return `${parent}/${name}`;
}

/** The rows that have a name which a moved row is to get. They step aside first, as the index allows no overlap. */
function rowsInTheWay({ tree, removed }: Draft, plan: Plan): LoadedRow[] {
  const moves = [...plan].flatMap(([id, update]) => {
    const row = tree.rows.get(id);
    return row?.isStored && (update.parent !== undefined || update.name !== undefined) ? { row, update } : [];
  });
  const wanted = new Set(moves.map(({ row, update }) => placeOf({ ...row.stored, ...update })));
  // The former children of a removed row are not in the way of anything, as nothing moves there.
  const leaving = [...moves.map(({ row }) => row), ...removed];
  return leaving.filter(({ stored, trashEntry }) => !trashEntry && wanted.has(placeOf(stored)));
}

async function updateRows(sql: StoreSql, draft: Draft, plan: Plan): Promise<void> {
  for (const { id, stored } of rowsInTheWay(draft, plan)) {
    await updateNode(sql, id, { parent: null });
    const update = plan.get(id);
    if (update && update.parent === undefined) update.parent = stored.parent;
  }
  const isNew = (id: string): boolean => draft.tree.rows.get(id)?.isStored === false;
  // In one order for all transactions, so that two do not wait for each other.
  const ids = [...plan.keys()].filter((id) => !isNew(id)).sort();
  for (const id of ids) await updateNode(sql, id, plan.get(id)!);
}

async function insertRows(sql: StoreSql, { tree, edits }: Draft, plan: Plan): Promise<void> {
  const rootName = encodeName((tree.root!.node as LocationLike).__name__ ?? '');
  const blank = { parent: null, name: rootName, position: 0, value_positions: null };
  const rows = [...edits.keys()].flatMap(({ id, isStored }) =>
    isStored ? [] : ({ id, ...blank, ...plan.get(id) } as NodeRow),
  );
  const refused = await insertNodes(sql, rows);
  if (refused) throw nameTaken(tree.rows.get(refused.parent!)!.node, decodeName(refused.name));
}

/** After a migration, the uuids that a node had once loaded may not be those that are filed. */
function keepsItsUuids(row: Row, { uuids }: Edit): boolean {
  if (!row.isStored || uuids.length !== row.uuids.length) return false;
  return uuids.every((uuid, index) => uuid === row.uuids[index] && row.stored.record.includes(JSON.stringify(uuid)));
}

async function fileUuids(sql: StoreSql, { edits }: Draft): Promise<void> {
  const changed = [...edits].filter(([row, edit]) => !keepsItsUuids(row, edit));
  for (const [{ id, isStored }] of changed) if (isStored) await deleteUuidsOf(sql, id);
  const rows = changed.flatMap(([row, { uuids }]) =>
    uuids.map((given) => ({ uuid: encodeUuid(given), node: row.id, given, row })),
  );
  const refused = await insertUuids(sql, rows);
  if (!refused) return;
  const problem = `${describe(refused.row.node)} cannot be stored, as another node has the uuid ${describe(refused.given)}.`;
  throw new UuidClashError(`${problem} Use deepCopy() for a subtree with new uuids.`, refused.row.node);
}

/** Most commits are: no row comes, goes or moves, and so none needs a plan. */
function isOfRecordsAlone({ edits, acls, listings, trash, removed }: Draft): boolean {
  if (acls.size > 0 || listings.size > 0 || trash.size > 0 || removed.length > 0) return false;
  for (const [row, edit] of edits) if (!keepsItsUuids(row, edit)) return false;
  return true;
}

async function updateRecords(sql: StoreSql, { edits }: Draft): Promise<void> {
  // In the order of `updateRows`.
  const rows = [...edits.keys()].filter((row) => row.isStored).sort((a, b) => (a.id < b.id ? -1 : 1));
  for (const row of rows) await updateRecord(sql, row.id, row.stored.revision + 1, edits.get(row)!.record);
}

/** Rows leave a subtree, and its trash, before it is deleted, and that frees its names and uuids before new rows take them. */
async function writeByPlan(sql: StoreSql, draft: Draft): Promise<void> {
  const plan = await makePlan(sql, draft);
  planTrash(plan, draft);
  await updateRows(sql, draft, plan);
  if (draft.trash.size > 0) await writeTrashEntries(sql, draft);
  const removedIds = draft.removed.map(({ id }) => id);
  await deleteSubtrees(sql, removedIds);
  await insertRows(sql, draft, plan);
  await fileUuids(sql, draft);
}

export function writeRows(sql: StoreSql, { after }: ChangeSet): Promise<void> | undefined {
  if (after.isEmpty) return undefined;
  return isOfRecordsAlone(after) ? updateRecords(sql, after) : writeByPlan(sql, after);
}
