// The operations of `adaptree/tree`, with the loading that they need.
import { describe } from '@adaptree/interface/internal';
import type { LocationLike } from '@adaptree/location';
import { placeOf, storedChildrenOf, type Entry, type Place, type StoredChildren } from '@adaptree/serializer/contract';
import { copyAllTo, copyTo, IOrder, KeyError, moveTo, UnsupportedOperationError, type Mapping } from '@adaptree/tree';
import { settleSpan } from '../commit/order.js';
import { rowOf } from '../nodes/row.js';
import { getChild, loading } from './calls.js';
import type { Session } from './session.js';

/** Looks up the names that copies will get: each try that failed for one of them would copy all in vain. */
async function lookUpFreeNames(session: Session, target: Mapping, wanted: readonly unknown[]): Promise<void> {
  const children = storedChildrenOf(target);
  if (!children) return;
  const promised = new Set<string>();
  for (const name of wanted) {
    if (typeof name === 'string') promised.add(await loading(session, () => children.freeName(name, promised)));
  }
}

export async function copyOne(session: Session, node: LocationLike, target: Mapping, name?: string): Promise<string> {
  await session.loader.below([node], Infinity);
  await lookUpFreeNames(session, target, [name ?? node.__name__]);
  return loading(session, () => copyTo(node, target, name));
}

export async function copyAll(session: Session, nodes: readonly LocationLike[], target: Mapping): Promise<string[]> {
  const names = nodes.map((node) => node.__name__);
  await session.loader.below(nodes, Infinity);
  await lookUpFreeNames(session, target, names);
  return loading(session, () => copyAllTo(nodes, target));
}

function placeFor(node: object, verb: string): Place {
  const place = placeOf(node);
  if (place) return place;
  throw new UnsupportedOperationError(`Cannot ${verb} ${describe(node)}: no node holds it by name.`, node);
}

export function takeOut(node: object): void {
  const { parent, name } = placeFor(node, 'remove');
  if (parent.delete(name) || !placeOf(node)) return;
  throw new UnsupportedOperationError(`Cannot remove ${describe(node)}: its parent does not give it up.`, node);
}

export function remove(session: Session, node: object): Promise<void> {
  return loading(session, () => takeOut(node));
}

function markAsCleared(node: unknown, isOn: boolean): void {
  const row = rowOf(node);
  if (row?.isStored) row.isBeingCleared = isOn;
}

/** The child and those below it are loaded as far as handlers need them, and what cannot be is a placeholder. */
export async function removeChild(session: Session, parent: Mapping, name: string): Promise<boolean> {
  const above = rowOf(parent);
  const wasBeingCleared = above?.isStored === true && above.isBeingCleared;
  markAsCleared(parent, true);
  const child = await getChild(session, parent, name).finally(() => markAsCleared(parent, wasBeingCleared));
  if (child === undefined) return false;
  markAsCleared(child, true);
  return loading(session, () => parent.delete(name));
}

/** A node among the children of a stored one. */
function standingOf(node: object): { children: StoredChildren; entry: Entry } | undefined {
  const place = placeOf(node);
  const children = storedChildrenOf(place?.parent);
  const entry = children?.entries.get(place!.key!);
  return children && entry && { children, entry };
}

/** So that a node which stands before a sibling already is left there. */
async function lookAhead(session: Session, node: object): Promise<void> {
  const standing = standingOf(node);
  if (!standing) return;
  const { children, entry } = standing;
  const next = children.entryAt(children.entries.indexOf(entry.key) + 1);
  await settleSpan(session, children, entry.slot, next?.slot ?? Infinity);
}

/** `tx.changes()` cannot ask the database whether a node that is back in its stored parent has passed a sibling. */
async function lookBack(session: Session, node: object): Promise<void> {
  const [row, standing] = [rowOf(node), standingOf(node)];
  if (!row?.isStored || !standing || standing.children.owner !== row.storedParent) return;
  await settleSpan(session, standing.children, row.stored.position, standing.entry.slot);
}

export async function move(session: Session, node: LocationLike, target: Mapping, name?: string): Promise<string> {
  const given = await loading(session, () => moveTo(node, target, name));
  await lookBack(session, node);
  return given;
}

function reorder(node: object, sibling: object | null): void {
  const { parent, name, key } = placeFor(node, 'place');
  if (key === undefined || !IOrder.providedBy(parent)) {
    const problem = `Cannot place ${describe(node)}: ${describe(parent)} gives it no position.`;
    throw new UnsupportedOperationError(`${problem} Stack Order on it.`, parent);
  }
  const follower = sibling ? placeOf(sibling) : undefined;
  if (sibling && (follower?.parent !== parent || follower.key === undefined)) {
    throw new KeyError(`${describe(sibling)} is not a child of ${describe(parent)}.`, parent, sibling);
  }
  const children = storedChildrenOf(parent);
  if (children) children.placeBefore(key, follower?.key);
  else if (sibling) parent.moveBefore(name, sibling);
  else parent.moveLast(name);
}

export async function placeBefore(session: Session, node: object, sibling: object | null): Promise<void> {
  await lookAhead(session, node);
  await loading(session, () => reorder(node, sibling));
  await lookBack(session, node);
}
