import { badArgument, checkString, isObject, unwrap } from '@adaptree/interface/internal';
import { IndexError } from '../errors.js';
import { change } from '../structure/change.js';
import { release } from '../structure/kinship.js';
import { baseNameOf, baseNames, childAtSegment, childrenOf, ListNode } from '../structure/list-node.js';
import { listOf, numbersOnlyNamesakes, prepareToJoin } from '../structure/list-node.js';
import { checkInteger, fromStart } from '../structure/positions.js';
import { MultiParentError, RedundantAddError, SelectorError } from './errors.js';
import { moveBy, moveIntoGap } from './moves.js';
import { file, namesakesIn, unfile } from './namesakes.js';
import { checkNameIsFree, label, Observed, type ChildChange, type ObservedOptions } from './observed.js';
import { breach, checkLevel, levelOf, MultiParent, ownLevels, RedundantAdd, rules, StrictIndex } from './rules.js';
import type { Level, Rule } from './rules.js';
import { describeSelector, inOrder, select, type AnySelector } from './selectors.js';

/** What an observer takes among its children. A level that is left out follows the rule's default. */
export interface ObserverOptions extends ObservedOptions {
  /** Its level of `StrictIndex`. */
  strictIndex?: Level | boolean;
  /** Its level of `MultiParent`. */
  multiParent?: Exclude<Level, 'warn'> | boolean;
  /** Its level of `NameConflict`. */
  nameConflict?: Exclude<Level, 'warn'> | boolean;
  /** Its level of `RedundantAdd`. */
  redundantAdd?: Level | boolean;
}

/** Where `moveItems` puts children: exactly one of these. */
export type Destination =
  | { before: AnySelector; after?: never; position?: never; distance?: never }
  | { before?: never; after: AnySelector; position?: never; distance?: never }
  | { before?: never; after?: never; position: number; distance?: never }
  | { before?: never; after?: never; position?: never; distance: number };

/** Holds children by position and by name, and has a say in their changes. A refused call changes nothing. */
export class Observer<Child extends Observed = Observed> extends ListNode {
  /** What messages call it. */
  declare type: string;
  /** What messages call its children. */
  declare childType: string;

  /** Takes its children, and anywhere among them an object of options. */
  constructor(...children: (Child | ObserverOptions)[]) {
    super();
    const isOptions = (each: unknown): boolean =>
      isObject(each) && Object.getPrototypeOf(Object.getPrototypeOf(each) ?? {}) === null;
    for (const [option, value] of children.filter(isOptions).flatMap(Object.entries)) {
      const rule = rules.get(option);
      if (option === 'name') baseNames.set(this, checkString(value ?? '', 'The name'));
      else if (rule) this.setLevel(rule, value);
      else throw badArgument('An option of an observer', `one of name, ${[...rules.keys()].join(', ')}`, option);
    }
    const items = children.filter((each) => !isOptions(each));
    if (items.length > 0) this.addItems(...(items as Child[]));
  }

  /** How many children it has. */
  get size(): number {
    return listOf(this).size;
  }

  /** The children as they are now. They may be moved or removed while they are read. */
  [Symbol.iterator](): IterableIterator<Child> {
    return childrenOf<Child>(this);
  }

  override sublocations(): IterableIterator<Child> {
    return childrenOf<Child>(this);
  }

  /** The child at a position, or `undefined`. A negative one counts from the end. */
  at(index: number): Child | undefined {
    return listOf<Child>(this).at(fromStart(index, this.size));
  }

  /** The position of a child, or -1. */
  indexOf(child: Child): number {
    return listOf(this).indexOf(child);
  }

  /** The child that a segment of a path leads to: `a`, or `a[2]` for the second that is named `a`. */
  get(name: string): Child | undefined {
    return childAtSegment(this, name);
  }

  /** Its level of a rule: its own, or else the default. */
  getLevel<L extends Level>(rule: Rule<L>): L {
    return levelOf(this, rule) as L;
  }

  /** Gives it a level of its own or, with `undefined`, has it follow the default again. It holds from now on. */
  setLevel<L extends Level>(rule: Rule<L>, level: NoInfer<L> | boolean | undefined): void {
    const checked = checkLevel(rule, level ?? false);
    const levels = ownLevels.get(this) ?? ownLevels.set(this, new Map<string, Level>());
    if (level === undefined) levels.delete(rule.name);
    else levels.set(rule.name, checked);
  }

  /** Adds children at the end or, with a last argument `{ position }`, before the child that is there. */
  addItems(...items: Child[] | [...Child[], { position: number }]): void {
    const last: unknown = items.at(-1);
    const isPlaced = isObject(last) && !(last instanceof ListNode) && 'position' in last;
    let index = isPlaced ? gapAt(this, last.position) : this.size;
    change(() => {
      for (const item of isPlaced ? items.slice(0, -1) : items) if (add(this, unwrap(item), index)) index++;
    });
  }

  /** The children that any of the selectors finds, in their order and each once. Without selectors, all of them. */
  getItems(...selectors: AnySelector[]): Child[] {
    return selectors.length === 0 ? [...this] : (selectAll(this, selectors) as Child[]);
  }

  /** The first child that a selector finds, or `undefined`. */
  getItem(selector: AnySelector): Child | undefined {
    return selectAll(this, [selector])[0] as Child | undefined;
  }

  /** Whether a selector finds a child, whatever the level of `StrictIndex`. */
  hasItem(selector: AnySelector): boolean {
    return typeof selector === 'string' ? !!namesakesIn(this, selector) : select(this, selector).length > 0;
  }

  /** Removes the children that `getItems` would give, and gives them. */
  popItems(...selectors: AnySelector[]): Child[] {
    const children = this.getItems(...selectors);
    for (const child of children) remove(this, child);
    return children;
  }

  /** Puts the children in the order of the selectors, which together must find each child exactly once. */
  reorderAllItems(selectors: readonly AnySelector[]): void {
    const children = asList(selectors).flatMap((selector) => selectOrThrow(this, selector));
    const distinct = new Set(children).size;
    if (distinct !== children.length || distinct !== this.size) {
      const found = distinct < children.length ? 'one twice' : `${distinct} of ${this.size}`;
      const message = `To reorder ${label(this)}, the selectors must find each ${this.childType} once, but find ${found}.`;
      throw new SelectorError(message, this);
    }
    children.forEach((child, index) => listOf(this).place(child, index));
  }

  /**
   * Moves children, which keep their order: `before` or `after` a child, before the one now at `position` (`size` is the
   * end), or each by `distance`, as far as the ends allow.
   */
  moveItems(selectors: AnySelector | readonly AnySelector[], to: Destination): void {
    const { before, after, position, distance } = Object(to) as Destination;
    if ([before, after, position, distance].filter((each) => each !== undefined).length !== 1) {
      throw badArgument('moveItems: the destination', 'exactly one of before, after, position and distance', to);
    }
    const list = listOf<Observed>(this);
    const children = selectAll(this, asList(selectors));
    if (distance !== undefined) moveBy(list, children, checkInteger(distance, 'The distance'));
    else if (position !== undefined) moveIntoGap(list, children, gapAt(this, position));
    else {
      const [reference] = selectOrThrow(this, (before ?? after)!);
      moveIntoGap(list, children, list.indexOf(reference!) + (before === undefined ? 1 : 0));
    }
  }

  /** Is asked before a child changes. Override it, and return `false` or throw to refuse. */
  childOptions(_child: Child, _change: ChildChange): boolean | void {}

  /** Is told after a child has changed. Override it to react. */
  childUpdate(_child: Child, _change: ChildChange): void {}
}
Object.assign(Observer.prototype, { type: 'observer', childType: 'item' });
numbersOnlyNamesakes.set(Observer.prototype, true);
Object.defineProperty(Observer.prototype, release, {
  value(this: Observer, child: Observed): boolean {
    return listOf(this).has(child) && this.popItems(child).length > 0;
  },
});

function asList(selectors: AnySelector | readonly AnySelector[]): readonly AnySelector[] {
  return Array.isArray(selectors) ? selectors : [selectors as AnySelector];
}

function gapAt(parent: Observer, position: unknown): number {
  const gap = fromStart(position, parent.size);
  if (gap >= 0 && gap <= parent.size) return gap;
  throw new IndexError(`There is no position ${position} in ${label(parent)}, whose size is ${parent.size}.`, parent);
}

function nothingFound(parent: Observer, selector: AnySelector): SelectorError {
  return new SelectorError(`No ${parent.childType} in ${label(parent)} matches ${describeSelector(selector)}.`, parent);
}

function selectOrThrow(parent: Observer, selector: AnySelector): Observed[] {
  const children = select(parent, selector);
  if (children.length === 0) throw nothingFound(parent, selector);
  return children;
}

function selectAll(parent: Observer, selectors: readonly AnySelector[]): Observed[] {
  const found = selectors.flatMap((selector) => {
    const children = select(parent, selector);
    if (children.length === 0) breach(parent, StrictIndex, () => nothingFound(parent, selector));
    return children;
  });
  return selectors.length > 1 ? inOrder(parent, found) : found;
}

function add(parent: Observer, child: unknown, index: number): boolean {
  if (!(child instanceof Observed)) {
    throw badArgument(`Each ${parent.childType} of ${label(parent)}`, 'an Observed or an Item', child);
  }
  const cannotAdd = (): string => `${label(child, parent.childType)} to ${label(parent)}`;
  if (listOf(parent).has(child)) {
    breach(
      parent,
      RedundantAdd,
      () => new RedundantAddError(`Did not add ${cannotAdd()}: it is there already.`, parent),
    );
    return false;
  }
  prepareToJoin(parent, child);
  const others = child.getParents();
  for (const each of others.length > 0 ? [parent, ...others] : []) {
    breach(each, MultiParent, () => {
      const advice = 'Pop it there first, or set MultiParent to IGNORE for both.';
      return new MultiParentError(`Cannot add ${cannotAdd()}: it is in ${label(others[0]!)}. ${advice}`, parent);
    });
  }
  checkNameIsFree(parent, baseNameOf(child));
  listOf(parent).insert(index, child);
  file(parent, baseNameOf(child), child);
  return true;
}

function remove(parent: Observer, child: Observed): void {
  listOf(parent).delete(child);
  unfile(parent, baseNameOf(child), child);
}
