import { parentOf } from '@adaptree/component/internal';
import { defineInterface, type Interface } from '@adaptree/interface';
import { badArgument, describe, isObject, realLocation } from '@adaptree/interface/internal';
import { KeyError } from '../errors.js';
import { changed, fill, innerKey, keyOf, outerKey, reordered, type MappingBase } from '../mapping/base.js';
import { checkNameIsFree } from '../mapping/names.js';
import { membersOf } from '../mapping/members.js';
import { builtIn } from '../mapping/plumbing.js';
import { moveChild, type OrderedStorage } from '../mapping/store.js';
import type { Behavior } from '../mapping/types.js';
import { change } from '../structure/change.js';
import { checkChange } from '../structure/owners.js';
import { fromStart } from '../structure/positions.js';
import { missingKey } from './nodify.js';
import { OdictStorage } from './storage.js';

/** The members that `Order` adds. A child is given by its key or by itself; one that is not there is a `KeyError`. */
export interface OrderMembers<Child = unknown> {
  /** The first key, if there is one. */
  readonly firstKey: string | undefined;
  /** The last key, if there is one. */
  readonly lastKey: string | undefined;
  /** The key after a child's, if there is one. */
  nextKey(child: string | Child): string | undefined;
  /** The key before a child's, if there is one. */
  prevKey(child: string | Child): string | undefined;
  /** The child at a position. A negative one counts from the end. */
  at(index: number): Child | undefined;
  /** The position of a child, or -1. */
  indexOf(child: string | Child): number;
  /** Exchanges the positions of two children. */
  swap(a: string | Child, b: string | Child): void;
  /** Stores a new child before another, under `name` or else its own name, which must be free. */
  insertBefore(child: Child, reference: string | Child, name?: string): void;
  /** Stores a new child after another. */
  insertAfter(child: Child, reference: string | Child, name?: string): void;
  /** Stores a new child before all others. */
  insertFirst(child: Child, name?: string): void;
  /** Stores a new child after all others. */
  insertLast(child: Child, name?: string): void;
  /** Moves a child before another. */
  moveBefore(child: string | Child, reference: string | Child): void;
  /** Moves a child after another. */
  moveAfter(child: string | Child, reference: string | Child): void;
  /** Moves a child before all others. */
  moveFirst(child: string | Child): void;
  /** Moves a child after all others. */
  moveLast(child: string | Child): void;
}

/** The type of `Order`. */
export interface OrderBehavior extends Behavior {
  readonly '~members': OrderMembers<this['~child']>;
}

/** A node with `Order`. */
export const IOrder: Interface<OrderMembers> = defineInterface<OrderMembers>('adaptree.tree.IOrder', {
  members: membersOf<OrderMembers>({
    attributes: ['firstKey', 'lastKey'],
    methods: [
      'nextKey',
      'prevKey',
      'at',
      'indexOf',
      'swap',
      'insertBefore',
      'insertAfter',
      'insertFirst',
      'insertLast',
      'moveBefore',
      'moveAfter',
      'moveFirst',
      'moveLast',
    ],
  }),
});

function orderOf(node: MappingBase): OrderedStorage {
  const real = realLocation(node);
  real[fill]();
  return real.storage as OrderedStorage;
}

function positionOf(givenNode: MappingBase, givenChild: unknown): number {
  const node = realLocation(givenNode);
  const child = realLocation(givenChild);
  const order = orderOf(node);
  // Without `Adopt`, a child does not know its parent, but may still be stored under its name.
  const name = isObject(child) ? (node[keyOf](child) ?? (child as MappingBase).__name__) : child;
  const key = typeof name === 'string' ? node[innerKey](name) : undefined;
  if (key !== undefined && (!isObject(child) || order.get(key) === child)) return order.indexOf(key);
  if (!isObject(child) || parentOf(child) !== null) return -1;
  return [...order.keys()].findIndex((each) => order.get(each) === child);
}

function positionOrThrow(node: MappingBase, child: unknown): number {
  const index = positionOf(node, child);
  if (index >= 0) return index;
  if (!isObject(child)) throw missingKey(node, child);
  throw new KeyError(`${describe(child)} is not a child of ${describe(node)}.`, node, child);
}

/** The first key from a position on that an aliaser does not hide. */
function shownKey(node: MappingBase, from: number, step: 1 | -1): string | undefined {
  const order = orderOf(node);
  // It does not ask for the size, which a node that is loaded in part may not know.
  for (let index = from; index >= 0; index += step) {
    const inner = order.keyAt(index);
    if (inner === undefined) break;
    const key = node[outerKey](inner);
    if (key !== undefined) return key;
  }
  return undefined;
}

/** Moves the child at `from` into the gap that is before position `gap` now, and tells whether that changes anything. */
function shift(node: MappingBase, from: number, gap: number): boolean {
  const order = orderOf(node);
  const to = gap > from ? gap - 1 : gap;
  if (to !== from) moveChild(order, order.keyAt(from)!, to);
  return to !== from;
}

function move(node: MappingBase, from: number, gap: number): void {
  checkChange(realLocation(node));
  change(() => {
    if (!shift(node, from, gap)) return;
    const real = realLocation(node);
    real[changed]();
    real[reordered]();
  });
}

function insert(node: MappingBase, child: unknown, given: string | undefined, findGap: () => number): void {
  const name = given ?? (child as Partial<MappingBase> | null | undefined)?.__name__;
  if (typeof name !== 'string') throw badArgument('The name of a new child', 'given, or be its __name__', name);
  checkNameIsFree(node, name);
  const gap = findGap();
  const oldPosition = parentOf(realLocation(child)) === realLocation(node) ? positionOf(node, child) : -1;
  const oldSize = orderOf(node).size;
  change(() => {
    node.set(name, child);
    const hasLeftEarlierPlace = oldPosition >= 0 && oldPosition < gap && orderOf(node).size === oldSize;
    shift(node, positionOrThrow(node, name), hasLeftEarlierPlace ? gap - 1 : gap);
  });
}

/** Reads and changes the order of the children. Each operation takes O(log n). */
export const Order: OrderBehavior = builtIn(
  'Order',
  { requires: [OdictStorage], provides: [IOrder] },
  (Base) =>
    class extends Base {
      get firstKey(): string | undefined {
        return shownKey(this, 0, 1);
      }

      get lastKey(): string | undefined {
        return shownKey(this, orderOf(this).size - 1, -1);
      }

      nextKey(child: unknown): string | undefined {
        return shownKey(this, positionOrThrow(this, child) + 1, 1);
      }

      prevKey(child: unknown): string | undefined {
        return shownKey(this, positionOrThrow(this, child) - 1, -1);
      }

      at(index: number): unknown {
        const order = orderOf(this);
        const inner = order.keyAt(fromStart(index, index < 0 ? order.size : Infinity));
        const key = inner === undefined ? undefined : this[outerKey](inner);
        return key === undefined ? undefined : this.get(key);
      }

      indexOf(child: unknown): number {
        return positionOf(this, child);
      }

      swap(a: unknown, b: unknown): void {
        const [first, second] = [positionOrThrow(this, a), positionOrThrow(this, b)].sort((x, y) => x - y);
        if (first === second) return;
        change(() => {
          move(this, second!, first!);
          move(this, first! + 1, second! + 1);
        });
      }

      insertBefore(child: unknown, reference: unknown, name?: string): void {
        insert(this, child, name, () => positionOrThrow(this, reference));
      }

      insertAfter(child: unknown, reference: unknown, name?: string): void {
        insert(this, child, name, () => positionOrThrow(this, reference) + 1);
      }

      insertFirst(child: unknown, name?: string): void {
        insert(this, child, name, () => 0);
      }

      insertLast(child: unknown, name?: string): void {
        insert(this, child, name, () => orderOf(this).size);
      }

      moveBefore(child: unknown, reference: unknown): void {
        move(this, positionOrThrow(this, child), positionOrThrow(this, reference));
      }

      moveAfter(child: unknown, reference: unknown): void {
        move(this, positionOrThrow(this, child), positionOrThrow(this, reference) + 1);
      }

      moveFirst(child: unknown): void {
        move(this, positionOrThrow(this, child), 0);
      }

      moveLast(child: unknown): void {
        move(this, positionOrThrow(this, child), orderOf(this).size);
      }
    },
);
