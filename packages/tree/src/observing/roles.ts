// What the files beside `observer.ts` need of its classes.
import { isObject } from '@adaptree/interface/internal';
import { ListNode } from '../structure/list-node.js';
import { Slot } from '../structure/slot.js';

/** A change to a child, as its parents are told of it. */
export interface ChildChange {
  /** `'name'`, or what the child passed to `observe`. */
  readonly variable: string;
  /** The value before the change. */
  readonly oldValue: unknown;
  /** The value after it. */
  readonly newValue: unknown;
}

export interface Parent {
  readonly size: number;
  readonly childType: string;
  childOptions(child: Child, change: ChildChange): boolean | void;
  childUpdate(child: Child, change: ChildChange): void;
}

export interface Child {
  getParents(): Parent[];
}

export interface CustomSelector {
  select(parent: Parent): Iterable<Child>;
}

/** Set on the prototypes of `Observed` and `Item`. */
export const canBeChild = new Slot<true>('canBeChild');
/** Set on the prototype of `Selector`. */
export const canSelect = new Slot<true>('canSelect');

export function isChild(value: unknown): value is Child {
  return value instanceof ListNode && canBeChild.get(value) === true;
}

export function isCustomSelector(value: unknown): value is CustomSelector {
  return isObject(value) && canSelect.get(value) === true;
}
