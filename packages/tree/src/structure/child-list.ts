import { copyHook, ResumeCopy, type CopyOf, type RegisterCallback } from '@adaptree/copy';
import { includeInCopy } from '@adaptree/copy/internal';
import { getOrCreate } from '@adaptree/interface/internal';
import { assign, onRefusal } from './change.js';
import { noteDeparture } from './departures.js';
import { Grouping } from './grouping.js';
import { checkChange } from './owners.js';
import { OrderedMap } from './ordered-map.js';
import { Slot } from './slot.js';

/** The parents whose lists hold a child. */
class Membership {
  parents: readonly object[] = [];

  constructor(private readonly child: object) {}

  /** A copy belongs to the copies of its parents, and not to those that stay outside. */
  [copyHook](_toplevel: unknown, register: RegisterCallback, copyOf: CopyOf): Membership {
    const copy = new Membership(copyOf(this.child));
    register((translate) => {
      copy.parents = this.parents.map(translate).filter((parent) => childLists.get(parent)?.has(copy.child));
    });
    return copy;
  }
}

const memberships = new Slot<Membership>('membership');
export const childLists = new Slot<ChildList<object>>('items');
const NONE: readonly object[] = [];

export function listParentsOf(child: object): readonly object[] {
  return memberships.get(child)?.parents ?? NONE;
}

export function setListParents(child: object, parents: readonly object[]): void {
  const membership = memberships.get(child) ?? memberships.set(child, new Membership(child));
  assign(membership, 'parents', parents);
}

/** Children that are known by position, as those of DOM nodes and observers are. A refusal takes back every step. */
export class ChildList<T extends object> {
  private readonly order = new OrderedMap<T, null>();
  private groupings: Map<(child: T) => string, Grouping<T>> | undefined = undefined;

  constructor(private readonly owner: object) {}

  get size(): number {
    return this.order.size;
  }

  has(child: T): boolean {
    return this.order.has(child);
  }

  at(index: number): T | undefined {
    return this.order.keyAt(index);
  }

  indexOf(child: T): number {
    return this.order.indexOf(child);
  }

  toArray(): T[] {
    return this.order.keys();
  }

  unordered(): Iterable<T> {
    return this.order.unorderedKeys();
  }

  groupedBy(groupOf: (child: T) => string): Grouping<T> {
    this.groupings ??= new Map();
    return getOrCreate(this.groupings, groupOf, () => new Grouping(this.order, groupOf));
  }

  insert(index: number, child: T): void {
    this.place(child, index);
    setListParents(child, [...listParentsOf(child), this.owner]);
  }

  delete(child: T): void {
    this.place(child, -1);
    const others = listParentsOf(child).filter((parent) => parent !== this.owner);
    setListParents(child, others.length > 0 ? others : NONE);
    noteDeparture(child);
  }

  /** Gives a child the index that it is to have afterwards, or none for -1, and has it grouped afresh. */
  place(child: T, index: number): void {
    checkChange(this.owner);
    const before = this.order.indexOf(child);
    if (before >= 0) {
      this.order.delete(child);
      this.groupings?.forEach((grouping) => grouping.delete(child));
    }
    if (index >= 0) {
      this.order.insert(index, child, null);
      this.groupings?.forEach((grouping) => grouping.add(child));
    }
    onRefusal(() => this.place(child, before));
  }

  /** A child whose first parent is elsewhere is part of this subtree all the same. */
  [copyHook](_toplevel: unknown, _register: RegisterCallback, copyOf: CopyOf): unknown {
    for (const child of this.unordered()) {
      if (listParentsOf(child)[0] !== this.owner) includeInCopy(copyOf, child);
    }
    return ResumeCopy;
  }
}
