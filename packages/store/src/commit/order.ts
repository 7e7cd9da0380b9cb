// Whether the children that stay in a node have another order, where most of them may not be loaded.
import { storedChildrenOf, type StoredChildren } from '@adaptree/serializer/contract';
import type { Sql } from '../engines/dialect.js';
import type { LoadedRow, Row } from '../nodes/row.js';
import { selectPositions } from '../tables/reads.js';
import type { Child, Draft } from './draft.js';

const POSITIONS_AT_ONCE = 256;

/** A child's slot, and its turn among those that share that slot. */
type Rank = readonly [slot: number, index: number];

/** The stored positions that a child has passed on its way, both ends left out. */
type Span = readonly [low: number, high: number];

/** A row is the same child under any name. A value is known by its key. */
function identityOf({ row, key }: Child): Row | string {
  return row ?? key;
}

/** Gives the rank that a child had in a parent, or `undefined` if it was not there. */
function ranksIn(draft: Draft, parent: Row): (child: Child) => Rank | undefined {
  const listing = draft.listings.get(parent);
  const ranks = new Map(listing?.map((child, index) => [identityOf(child), [child.slot, index] as const]));
  return (child) => {
    const { row, key } = child;
    const rank = ranks.get(identityOf(child));
    if (rank || (listing && !row)) return rank;
    const isChild = row?.isStored && draft.listed.has(row) && !draft.trashEntryOf(row);
    const isThere = isChild && draft.placeOf(row)?.parent === parent;
    const position = isThere ? row.stored.position : row ? undefined : valuePositionOf(parent, key);
    return position === undefined ? undefined : [position, Infinity];
  };
}

function valuePositionOf(parent: Row, key: string): number | undefined {
  return storedChildrenOf(parent.node)?.valuePositions?.get(key);
}

/** `true` if the children in memory show another order. Otherwise the spans in which a further child would show one. */
function compare(before: Draft, after: Draft, parent: Row): true | Span[] {
  const rankOf = ranksIn(before, parent);
  const spans: Span[] = [];
  let last: Rank | undefined;
  for (const child of after.listings.get(parent) ?? []) {
    const rank = rankOf(child);
    if (!rank) continue;
    if (last && (rank[0] < last[0] || (rank[0] === last[0] && rank[1] < last[1]))) return true;
    if (rank[0] !== child.slot) spans.push([Math.min(rank[0], child.slot), Math.max(rank[0], child.slot)]);
    last = rank;
  }
  const children = storedChildrenOf(parent.node);
  return children ? spans.filter(([low, high]) => !children.hasLoadedBetween(low, high)) : [];
}

/** A child that has passed positions of which nothing is known counts as having passed a sibling. */
export function isReordered(before: Draft, after: Draft, parent: Row): boolean {
  const found = compare(before, after, parent);
  return found === true || found.length > 0;
}

/** Tells the children if every row in a span is loaded, and whether that is so. */
async function inspect(sql: Sql, parent: Row, children: StoredChildren, [low, high]: Span): Promise<boolean> {
  for (let reached = low; reached < high;) {
    const rows = await selectPositions(sql, parent.id, reached, POSITIONS_AT_ONCE);
    if (rows.some(({ id, position }) => position < high && !parent.tree.rows.has(id))) return false;
    reached = rows.length < POSITIONS_AT_ONCE ? Infinity : rows.at(-1)!.position;
  }
  // The row at the upper end is a loaded one, or there is none.
  children.noteLoaded(low, high);
  return true;
}

/** Tells the children whether all rows between two positions are loaded. It builds no node, which might be hidden. */
export async function settleSpan(sql: Sql, children: StoredChildren, from: number, to: number): Promise<void> {
  const span: Span = [Math.min(from, to), Math.max(from, to)];
  if (!children.hasLoadedBetween(...span)) await inspect(sql, children.owner as LoadedRow, children, span);
}

/** Makes `isReordered` exact. It seldom has to ask the database, and then reads positions alone. */
export async function settleOrders(sql: Sql, before: Draft, after: Draft): Promise<void> {
  before.catchUp();
  for (const parent of after.listings.keys()) {
    const children = storedChildrenOf(parent.node);
    const found = children && !children.isComplete ? compare(before, after, parent) : true;
    if (found === true) continue;
    for (const span of found) if (!(await inspect(sql, parent, children!, span))) break;
  }
}
