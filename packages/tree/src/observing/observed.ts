import { checkObject, checkString, unwrap } from '@adaptree/interface/internal';
import { listParentsOf } from '../structure/child-list.js';
import { baseNameOf, baseNames, ListNode, numbersOnlyNamesakes } from '../structure/list-node.js';
import { Slot } from '../structure/slot.js';
import { observeChange, renameChild } from './changes.js';
import type { Observer } from './observer.js';

/** A change to a child, as its parents are told of it. */
export interface ChildChange {
  /** `'name'`, or what the child passed to `observe`. */
  readonly variable: string;
  /** The value before the change. */
  readonly oldValue: unknown;
  /** The value after it. */
  readonly newValue: unknown;
}

/** What `Observed` takes. */
export interface ObservedOptions {
  /** Its name. By default it has none, which is `''`. */
  name?: string;
}

/** Set on the prototypes of `Observed` and `Item`. */
export const canBeChild = new Slot<true>('canBeChild');

/** A child of observers. Its changes are offered to every parent, and then applied and announced. */
export class Observed extends ListNode {
  /** What messages call it. */
  declare type: string;

  /** Takes its name, or an object of options. */
  constructor(options: ObservedOptions | string = {}) {
    super();
    if (typeof options !== 'string') checkObject(options, 'The options of an Observed');
    const name = typeof options === 'string' ? options : options.name;
    baseNames.set(this, checkString(name ?? '', 'The name'));
  }

  /** An `Item` is an `Observed` too. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (this === Observed) return value instanceof ListNode && canBeChild.get(value) === true;
    return Function.prototype[Symbol.hasInstance].call(this, value);
  }

  /** Its name, which siblings may share. `__name__` tells those apart. */
  getName(): string {
    return baseNameOf(this);
  }

  /** Changes its name, unless a parent refuses. */
  setName(name: string): void {
    renameChild(unwrap(this), name);
  }

  /** The observers that hold it. The first is its `__parent__`. */
  getParents(): Observer[] {
    return [...listParentsOf(unwrap(this))] as Observer[];
  }

  /**
   * For a subclass's setter: offers a change to every parent, calls `apply` unless one refuses, and announces it.
   * Nothing happens if the two values are the same.
   */
  observe<T>(variable: string, oldValue: T, newValue: T, apply: () => void): void {
    observeChange(unwrap(this), { variable, oldValue, newValue }, apply);
  }
}
Observed.prototype.type = 'item';
canBeChild.set(Observed.prototype, true);
numbersOnlyNamesakes.set(Observed.prototype, true);
