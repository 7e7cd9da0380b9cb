import { childrenOf, listOf, release, type Kin } from '@adaptree/tree/internal';
import { expected } from '../errors.js';
import { asArray } from '../format.js';
import type { Parts } from './codec.js';

/** Replaces the children that the constructor made. */
export function loadItems(node: object, parts: Parts, check: (child: object) => void): object[] {
  const list = listOf(node);
  for (const child of childrenOf<object>(node)) (node as Kin)[release]!(child);
  const items = asArray<object>(parts.items ?? [], 'items');
  for (const child of items) {
    check(Object(child));
    if (list.has(child)) expected('each of the items once');
    list.insert(list.size, child);
  }
  return items;
}
