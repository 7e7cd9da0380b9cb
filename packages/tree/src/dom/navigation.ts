import { describe } from '@adaptree/interface/internal';
import { IndexError } from '../errors.js';
import { childLists, listParentsOf } from '../structure/child-list.js';
import { listOf } from '../structure/list-node.js';
import { isOfKind, kinds } from './kinds.js';

export type Side = 'before' | 'after';

export function childOrThrow<Node>(
  parent: { length: number; at(index: number): Node | undefined },
  index: number,
): Node {
  const child = parent.at(index);
  if (child) return child;
  throw new IndexError(`${describe(parent)} has no child at ${index}: its length is ${parent.length}.`, parent);
}

export function siblingOf<Node extends object>(node: Node, side: Side): Node | null {
  const [parent] = listParentsOf(node);
  if (!parent) return null;
  const siblings = listOf<Node>(parent);
  return siblings.at(siblings.indexOf(node) + (side === 'after' ? 1 : -1)) ?? null;
}

function groupOf(node: object): string {
  return kinds.get(node)!;
}

function countElementsBefore(node: object, parent: object): number {
  const grouping = listOf(parent).groupedBy(groupOf);
  const elements = grouping.get('element');
  return elements ? grouping.countBefore(node, elements) : 0;
}

export function elementIndexOf(node: object): number | null {
  const [parent] = listParentsOf(node);
  return parent && isOfKind(node, 'element') ? countElementsBefore(node, parent) : null;
}

export function elementBeside<Element extends object>(node: object, side: Side): Element | null {
  const [parent] = listParentsOf(node);
  if (!parent) return null;
  const before = countElementsBefore(node, parent);
  const after = isOfKind(node, 'element') ? before + 1 : before;
  const elements = listOf<Element>(parent).groupedBy(groupOf).get('element');
  return elements?.keyAt(side === 'after' ? after : before - 1) ?? null;
}

/** A node and its descendants in document order. The children of each are read after it has been visited. */
export function* inDocumentOrder<T extends object>(top: T): Generator<T> {
  for (const pending = [top]; pending.length > 0;) {
    const node = pending.pop()!;
    yield node;
    for (const child of childLists.get(node)?.toArray().reverse() ?? []) pending.push(child as T);
  }
}
