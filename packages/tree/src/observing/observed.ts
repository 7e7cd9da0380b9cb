import { badArgument, checkObject, checkString, describe } from '@adaptree/interface/internal';
import { afterChange, change } from '../structure/change.js';
import { listParentsOf } from '../structure/child-list.js';
import { baseNameOf, baseNames, ListNode, listOf, numbersOnlyNamesakes } from '../structure/list-node.js';
import { Slot } from '../structure/slot.js';
import { NameConflictError, VetoError } from './errors.js';
import { file, namesakesIn, unfile } from './namesakes.js';
import type { Observer } from './observer.js';
import { breach, NameConflict } from './rules.js';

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

/** Names an observer or a child in a message, by the noun that its class chose. */
export function label(node: object, noun: string = (node as Observed).type): string {
  const name = baseNameOf(node);
  return name === '' ? `an unnamed ${noun}` : `${noun} ${describe(name)}`;
}

export function checkNameIsFree(parent: Observer, name: string): void {
  if (name === '' || !namesakesIn(parent, name)) return;
  breach(parent, NameConflict, () => {
    const message = `There is already a ${parent.childType} named ${describe(name)} in ${label(parent)}.`;
    return new NameConflictError(`${message} Choose another name, or set NameConflict to IGNORE.`, parent);
  });
}

export function offerAndApply(child: Observed, offer: ChildChange, apply: () => void): void {
  if (Object.is(offer.oldValue, offer.newValue)) return;
  Object.freeze(offer);
  change(() => {
    for (const parent of child.getParents()) {
      if (parent.childOptions(child, offer) !== false) continue;
      const what = `${offer.variable} of ${label(child, parent.childType)} to ${describe(offer.newValue)}`;
      throw new VetoError(`Cannot change the ${what}: ${label(parent)} refuses.`, parent);
    }
    apply();
    for (const parent of child.getParents()) afterChange(() => parent.childUpdate(child, offer));
  });
}

export function renameChild(child: Observed, newName: string): void {
  checkString(newName, 'The name');
  offerAndApply(child, { variable: 'name', oldValue: baseNameOf(child), newValue: newName }, () => {
    const oldName = baseNameOf(child);
    baseNames.assign(child, newName);
    for (const parent of child.getParents()) {
      checkNameIsFree(parent, newName);
      unfile(parent, oldName, child);
      file(parent, newName, child);
      listOf(parent).place(child, listOf(parent).indexOf(child));
    }
  });
}

export function observeChange(child: Observed, offer: ChildChange, apply: () => void): void {
  checkString(offer.variable, 'observe: the variable');
  if (typeof apply !== 'function') throw badArgument('observe: the last argument', 'a function', apply);
  offerAndApply(child, offer, apply);
}

/** A child of observers. Its changes are offered to every parent, and then applied and announced. */
export class Observed extends ListNode {
  /** What messages call it. */
  declare type: string;

  constructor(options: ObservedOptions = {}) {
    super();
    checkObject(options, 'The options of an Observed');
    baseNames.set(this, checkString(options.name ?? '', 'The name'));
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
    renameChild(this, name);
  }

  /** The observers that hold it. The first is its `__parent__`. */
  getParents(): Observer[] {
    return [...listParentsOf(this)] as Observer[];
  }

  /**
   * For a subclass's setter: offers a change to every parent, calls `apply` unless one refuses, and announces it.
   * Nothing happens if the two values are the same.
   */
  observe<T>(variable: string, oldValue: T, newValue: T, apply: () => void): void {
    observeChange(this, { variable, oldValue, newValue }, apply);
  }
}
Observed.prototype.type = 'item';
canBeChild.set(Observed.prototype, true);
numbersOnlyNamesakes.set(Observed.prototype, true);
