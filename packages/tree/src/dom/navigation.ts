import { describe } from '@adaptree/interface/internal';
import { IndexError } from '../errors.js';
import { childLists } from '../structure/child-list.js';
import { listOf } from '../structure/list-node.js';
import type { Element } from './element.js';
import { isOfKind, kinds } from './kinds.js';
import type { Node } from './node.js';

export type Side = 'before' | 'after';

export function childOrThrow(parent: Node, index: number): Node {
  const child = parent.at(index);
  if (child) return child;
  throw new IndexError(`${describe(parent)} has no child at ${index}: its length is ${parent.length}.`, parent);
}

export function siblingOf(node: Node, side: Side): Node | null {
  if (!node.parentNode) return null;
  const siblings = listOf<Node>(node.parentNode);
  return siblings.at(siblings.indexOf(node) + (side === 'after' ? 1 : -1)) ?? null;
}

function groupOf(node: object): string {
  return kinds.get(node)!;
}

function countElementsBefore(node: Node, parent: Node): number {
  const grouping = listOf<Node>(parent).groupedBy(groupOf);
  const elements = grouping.get('element');
  return elements ? grouping.countBefore(node, elements) : 0;
}

export function elementIndexOf(node: Node): number | null {
  return node.parentNode && isOfKind(node, 'element') ? countElementsBefore(node, node.parentNode) : null;
}

export function elementBeside(node: Node, side: Side): Element | null {
  if (!node.parentNode) return null;
  const before = countElementsBefore(node, node.parentNode);
  const after = isOfKind(node, 'element') ? before + 1 : before;
  const elements = listOf<Element>(node.parentNode).groupedBy(groupOf).get('element');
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
