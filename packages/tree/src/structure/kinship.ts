import { parentOf } from '@adaptree/component/internal';
import { describe, isObject } from '@adaptree/interface/internal';
import { TreeCycleError } from '../errors.js';

export const held = Symbol('adaptree.tree.held');
export const allParents = Symbol('adaptree.tree.allParents');
export const release = Symbol('adaptree.tree.release');

/** What the styles of tree know of each other, so that a node can move between them. */
export interface Kin {
  /** All that it holds in memory, in any order. Nothing is loaded or made for this. */
  [held]?(): Iterable<unknown>;
  /** Its parents, if it can have several. */
  [allParents]?(): readonly object[];
  /** Gives up a child, and tells whether it had it. */
  [release]?(child: object): boolean;
}

export function parentsOf(node: object): readonly object[] {
  const several = (node as Kin)[allParents]?.();
  if (several?.length) return several;
  const parent = parentOf(node);
  return isObject(parent) ? [parent] : [];
}

/** The children in memory that have this node as a parent. */
export function* ownChildrenOf(node: object): Generator<object> {
  for (const child of (node as Kin)[held]?.() ?? []) {
    if (isObject(child) && parentsOf(child).includes(node)) yield child;
  }
}

/** `start` and all that `neighbours` leads to, each once, the nearest first. It does no work ahead of its reader. */
export function* reach<T>(start: T, neighbours: (node: T) => Iterable<T>): Generator<T, void> {
  yield start;
  const seen = new Set([start]);
  for (const node of seen) {
    for (const next of neighbours(node)) {
      if (seen.has(next)) continue;
      seen.add(next);
      yield next;
    }
  }
}

/** Catches a short loop through a parent that was only named, and so does not list its child. */
const ALWAYS_CLIMBED = 8;

/** Whether a few steps up reach the top without meeting `child`. That settles most cases, and allocates nothing. */
function isPlainlyOutside(container: object, child: object): boolean {
  let above: unknown = container;
  for (let climbed = 0; climbed < ALWAYS_CLIMBED; climbed++) {
    if (!isObject(above)) return true;
    if (above === child || ((above as Kin)[allParents]?.().length ?? 0) > 1) return false;
    above = parentOf(above);
  }
  return false;
}

/**
 * Refuses to put a node inside itself. It climbs from the container and counts the child's subtree in step, and stops
 * with the shorter of the two, so that a deep tree is built in linear time from either end.
 */
export function refuseCycle(container: object, child: object): void {
  if (isPlainlyOutside(container, child)) return;
  const below = reach(child, ownChildrenOf);
  let climbed = 0;
  for (const above of reach(container, parentsOf)) {
    if (above === child) {
      const where = container === child ? 'itself' : `${describe(container)}, which is inside it`;
      throw new TreeCycleError(`Cannot put ${describe(child)} into ${where}.`, container);
    }
    climbed++;
    if (climbed > ALWAYS_CLIMBED && below.next().done) return;
  }
}

/** Takes a node out of whatever holds it, and tells whether anything did. */
export function leaveParents(child: object): boolean {
  let wasHeld = false;
  for (const parent of parentsOf(child)) {
    if ((parent as Kin)[release]?.(child)) wasHeld = true;
  }
  return wasHeld;
}
