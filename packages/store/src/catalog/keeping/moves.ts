// The stored nodes whose unique values come among other nodes, though they stay the same.
import type { Draft } from '../../commit/draft.js';
import type { LoadedRow, Row } from '../../nodes/row.js';

function hasOtherParent({ places }: Draft, row: LoadedRow): boolean {
  return places.has(row) && places.get(row)!.parent !== row.storedParent;
}

export function withOtherParent(draft: Draft): string[] {
  return [...draft.places.keys()].filter((row) => row.isStored && hasOtherParent(draft, row)).map(({ id }) => id);
}

/** The tops of the subtrees that have come out of the trash, where their values were free for others. */
export function outOfTheTrash(before: Draft, after: Draft): string[] {
  const hasComeOut = (row: Row): boolean => row.isStored && !before.isInTree(row) && after.isInTree(row);
  return [...after.places.keys()].filter(hasComeOut).map(({ id }) => id);
}

function wasSite({ record, node }: LoadedRow): boolean {
  return record.sites.includes(node);
}

/** The tops of the subtrees that have come under another site: by a move, or as their top has ceased to be one. */
export function withOtherSite(draft: Draft): string[] {
  const formerSites = new Map<Row | undefined, object | undefined>();
  for (const row of draft.tree.loaded)
    formerSites.set(row, wasSite(row) ? row.node : formerSites.get(row.storedParent));
  const tops: string[] = [];
  for (const [row, { site, isInTrash }] of draft.listed) {
    if (!row.isStored || isInTrash || site?.subject === row.node || site?.subject === formerSites.get(row)) continue;
    if (wasSite(row) || hasOtherParent(draft, row)) tops.push(row.id);
  }
  return tops;
}
