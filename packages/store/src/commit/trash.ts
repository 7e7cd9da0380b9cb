// The trash's part in a draft, and in the writing of one.
import { getOrCreate } from '@adaptree/interface/internal';
import type { LoadedTrash, TrashTop } from '../nodes/loaded-trash.js';
import type { Row } from '../nodes/row.js';
import { encodeName } from '../tables/keys.js';
import type { StoreSql } from '../tables/layout.js';
import { deleteTrashEntries, insertTrashEntries } from '../tables/trash.js';
import type { Draft } from './draft.js';
import type { Plan } from './plan.js';

/**
 * Lists the tops that were in the trash and have stayed there. It gives a function that lists those which this attempt
 * has put there from a row: call it for each listed one. So the trash of a row that goes for good is left out too.
 */
export function listTrash(draft: Draft, trash: LoadedTrash): (parent: Row) => void {
  const byParent = new Map<string, [Row, TrashTop][]>();
  for (const [row, top] of trash) {
    if (row.isStored && top.entry === row.trashEntry) draft.listAsStoredInTrash(row);
    else getOrCreate(byParent, top.entry.parent, () => []).push([row, top]);
  }
  return (parent) => {
    for (const [row, { entry, key }] of byParent.get(parent.id) ?? []) {
      draft.list(row, draft.listed.get(parent), true);
      draft.trash.set(row, entry);
      draft.places.set(row, { parent, key, name: entry.name });
    }
  };
}

/** A top that is put back gets its parent even if that is its `storedParent`, which the table does not show. */
export function planTrash(plan: Plan, { trash, places }: Draft): void {
  for (const [row, entry] of trash) {
    const { parent, key } = places.get(row)!;
    plan.set(row.id, { ...plan.get(row.id), parent: entry ? null : parent.id, name: encodeName(key) });
  }
}

export async function writeTrashEntries(sql: StoreSql, { trash }: Draft): Promise<void> {
  const outdated = [...trash.keys()].filter((row) => row.isStored && row.trashEntry).map(({ id }) => id);
  const entries = [...trash.values()].filter((entry) => entry !== undefined);
  await deleteTrashEntries(sql, outdated.sort());
  await insertTrashEntries(sql, entries);
}
