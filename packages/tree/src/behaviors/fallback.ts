import { defineInterface, type Interface } from '@adaptree/interface';
import { LocationIterator } from '@adaptree/location';
import { fallback, MappingBase, ownChild } from '../mapping/base.js';
import { membersOf } from '../mapping/members.js';
import { builtIn } from '../mapping/plumbing.js';
import type { Behavior } from '../mapping/types.js';

/** The members that `Fallback` adds. */
export interface FallbackMembers {
  /** The child in which misses below this node are looked up. Any ancestor may have one, with `Fallback` or without. */
  fallbackKey: string | null;
}

/** A node with `Fallback`. */
export const IFallback: Interface<FallbackMembers> = defineInterface<FallbackMembers>('adaptree.tree.IFallback', {
  members: membersOf<FallbackMembers>({ attributes: ['fallbackKey'] }),
});

function childOf(node: unknown, name: string | null): unknown {
  return node instanceof MappingBase && name !== null ? ownChild(node, name) : undefined;
}

function search(start: MappingBase, key: string): unknown {
  // The nodes from the top down to where the search stands, and the path that it is after.
  const way: unknown[] = [...LocationIterator(start)].reverse();
  const names = [...way.map((node) => (node as MappingBase).__name__), key];
  const tried = new Set<unknown>();
  way.pop();
  while (way.length > 0) {
    const ancestor = way.at(-1);
    const { fallbackKey } = ancestor as Partial<FallbackMembers>;
    if (typeof fallbackKey !== 'string' || tried.has(ancestor)) {
      way.pop();
      continue;
    }
    tried.add(ancestor);
    const depth = way.length;
    for (let here = childOf(ancestor, fallbackKey); here !== undefined; here = childOf(here, names[way.length]!)) {
      if (way.length === names.length - 1) return here;
      way.push(here);
    }
    // As at the start, a node's own fallback key serves only misses further down.
    if (way.length > depth) way.pop();
  }
  return undefined;
}

/**
 * A miss climbs to an ancestor with a `fallbackKey`, and follows the rest of the path in that child; if that fails, it
 * climbs on. What is found stays where it is, and `has` and `keys` know only the node's own children.
 */
export const Fallback: Behavior<FallbackMembers> = builtIn('Fallback', { provides: [IFallback] }, (Base) => {
  class FallingBack extends Base {
    override [fallback](key: string): unknown {
      return search(this, key);
    }
  }
  Object.assign(FallingBack.prototype, { fallbackKey: null });
  return FallingBack;
});
