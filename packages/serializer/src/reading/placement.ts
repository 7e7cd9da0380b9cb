import type { Location } from '@adaptree/location';
import { ListNode, listParentsOf, setListParents } from '@adaptree/tree/internal';
import { expected } from '../errors.js';
import { asString, type Json } from '../format.js';

/** The indexes of the nodes, parents before their children, or `undefined` if their parents form a cycle. */
export function sortDownwards(parentsByNode: readonly (readonly number[])[]): number[] | undefined {
  const childrenLeft = new Uint32Array(parentsByNode.length);
  for (const parents of parentsByNode) for (const parent of parents) childrenLeft[parent]!++;
  const upwards: number[] = [];
  for (let index = parentsByNode.length - 1; index >= 0; index--) if (childrenLeft[index] === 0) upwards.push(index);
  for (const index of upwards) {
    for (const parent of parentsByNode[index]!) if (--childrenLeft[parent]! === 0) upwards.push(parent);
  }
  return upwards.length === parentsByNode.length ? upwards.reverse() : undefined;
}

/** Gives a node its parents and its name. One that is known by position must be among its parents' items by now. */
export function place(node: object, parents: readonly object[], name: Json | undefined): void {
  const lists = node instanceof ListNode ? listParentsOf(node) : undefined;
  if (lists?.length) {
    const listed = new Set(parents);
    const agree = lists.length === parents.length && lists.every((list) => listed.has(list));
    if (!agree || name !== undefined) expected('no name, and as its parents the nodes that have it among their items');
    return setListParents(node, parents);
  }
  if (parents.length > 1) expected('one parent only');
  const location = node as Location;
  if (parents.length > 0 || location.__parent__ != null) location.__parent__ = parents[0] ?? null;
  if (name !== undefined) location.__name__ = asString(name, 'the name');
  else if (location.__name__ != null && !(node instanceof ListNode)) location.__name__ = null;
}
