// The operations of `adaptree/tree`, with the loading that they need.
import { parentOf } from '@adaptree/component/internal';
import { describe } from '@adaptree/interface/internal';
import { IOrder, KeyError, UnsupportedOperationError, type OrderMembers } from '@adaptree/tree';
import { changed, freeName, keyOf, MappingBase, reordered } from '@adaptree/tree/internal';
import { storageKeyOf, storedChildrenOf } from '../nodes/row.js';
import type { Attempt } from './attempt.js';
import { loading } from './calls.js';

/** Loads the subtrees, and looks the names up, beforehand: each try that failed for them would copy in vain. */
export async function prepareCopies(
  attempt: Attempt,
  nodes: readonly object[],
  target: MappingBase,
  name?: string,
): Promise<void> {
  for (const node of nodes) {
    await attempt.loader.below(node, Infinity);
    const wanted = name ?? (node as MappingBase).__name__;
    if (typeof wanted === 'string') await loading(attempt, () => freeName(target, wanted));
  }
}

function holderOf(node: object, verb: string): { parent: MappingBase; name: string } {
  const parent = parentOf(node);
  const name = parent instanceof MappingBase ? parent[keyOf](node) : undefined;
  if (name !== undefined) return { parent: parent as MappingBase, name };
  throw new UnsupportedOperationError(`Cannot ${verb} ${describe(node)}: no node holds it by name.`, node);
}

export function remove(node: object): void {
  const { parent, name } = holderOf(node, 'remove');
  parent.delete(name);
}

/** The child right after a stored node's, if what is loaded or one more row tells. */
export async function loadFollower(attempt: Attempt, node: object): Promise<void> {
  const children = storedChildrenOf(parentOf(node));
  const entry = children?.entries.get(storageKeyOf(node)!);
  if (!children || !entry) return;
  const { entries } = children;
  let reached = Math.max(entry.slot, children.loadedUpTo);
  while (reached < (children.entryAt(entries.indexOf(entry.key) + 1)?.slot ?? Infinity)) {
    reached = await attempt.loader.page(children, reached, 1);
  }
}

/** Its follower must be loaded, to tell whether it stands there already. */
export function placeBefore(node: object, sibling: object | null): void {
  const { parent, name } = holderOf(node, 'place');
  const key = storageKeyOf(node);
  if (key === undefined || !IOrder.providedBy(parent)) {
    throw new UnsupportedOperationError(
      `Cannot place ${describe(node)}: ${describe(parent)} gives it no position. Stack Order on it.`,
      parent,
    );
  }
  const follower = sibling && parentOf(sibling) === parent ? storageKeyOf(sibling) : undefined;
  if (sibling && follower === undefined) {
    throw new KeyError(`${describe(sibling)} is not a child of ${describe(parent)}.`, parent, sibling);
  }
  const children = storedChildrenOf(parent);
  if (!children) {
    const order: OrderMembers = parent;
    return sibling ? order.moveBefore(name, sibling) : order.moveLast(name);
  }
  const { entries } = children;
  if (key === follower || entries.keyAt(entries.indexOf(key) + 1) === follower) return;
  children.placeBefore(key, follower);
  parent[changed]();
  parent[reordered]();
}
