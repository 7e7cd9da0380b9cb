import { getOrCreate } from '@adaptree/interface/internal';
import { inFormerPlaces, type RowInFormerPlace } from '../../tables/trash.js';
import type { CatalogSession } from '../model/session.js';
import { selectRows } from '../tables/nodes.js';

/**
 * The rows that it takes to load some nodes, each after its parent: theirs and their ancestors', but for those that are
 * loaded or that the root does not lead to. It takes one statement if the ancestors are among the ids.
 * `withTrash` takes each top of the trash to be below its former parent.
 */
export async function rowsToLoad(
  session: CatalogSession,
  ids: Iterable<string>,
  { withTrash = false } = {},
): Promise<RowInFormerPlace[]> {
  const { rows: loaded } = session.tree;
  const asked = new Set<string>();
  const isNew = (id: string): boolean => !loaded.has(id) && asked.size < asked.add(id).size;
  const childrenOf = new Map<string | null, RowInFormerPlace[]>();
  for (let wanted = [...ids].filter(isNew); wanted.length > 0;) {
    const stored = await selectRows(session, wanted);
    const rows = withTrash ? await inFormerPlaces(session, stored) : stored;
    for (const row of rows) getOrCreate(childrenOf, row.parent, () => []).push(row);
    wanted = rows.flatMap(({ parent }) => parent ?? []).filter(isNew);
  }
  const inOrder = [...childrenOf].flatMap(([parent, rows]) => (loaded.has(parent!) ? rows : []));
  for (const { id } of inOrder) for (const child of childrenOf.get(id) ?? []) inOrder.push(child);
  return inOrder;
}
