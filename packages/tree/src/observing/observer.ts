// Children, observers and selectors name each other in their members, and so stand together.
import { checkObject, checkString, isObject, noteNodeClasses, unwrap } from '@adaptree/interface/internal';
import { addShownState } from '../structure/appearance.js';
import { listParentsOf } from '../structure/child-list.js';
import { release } from '../structure/kinship.js';
import { baseNameOf, baseNames, childAtSegment, childrenOf, ListNode, listOf } from '../structure/list-node.js';
import { numbersOnlyNamesakes } from '../structure/list-node.js';
import { fromStart } from '../structure/positions.js';
import { observeChange, renameChild } from './changes.js';
import { addAll, remove } from './membership.js';
import { gapAt, move, reorder } from './moves.js';
import { namesakesIn } from './namesakes.js';
import { underConstruction } from './nouns.js';
import { applyOptions, isPlainObject, type ObservedOptions, type ObserverOptions } from './options.js';
import { canBeChild, canSelect, isChild, type ChildChange } from './roles.js';
import { checkLevel, levelOf, ownLevels, type Level, type Rule } from './rules.js';
import { asList, select, selectAll } from './selecting.js';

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
    if (this === Observed) return isChild(value);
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

/** The base class of selectors of your own. */
export abstract class Selector {
  /** The children of `parent` that it selects, in any order. */
  abstract select(parent: Observer): Iterable<Observed>;

  /** How messages show it. */
  toString(): string {
    return 'the selector';
  }
}
canSelect.set(Selector.prototype, true);

/** A position (negative from the end), a name, the child itself, or a `Selector`. */
export type AnySelector = number | string | Observed | Selector;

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
    for (const options of children.filter(isPlainObject)) applyOptions(this, options);
    const items = children.filter((each) => !isPlainObject(each)) as Child[];
    if (items.length === 0) return;
    underConstruction.add(this);
    try {
      this.addItems(...items);
    } finally {
      underConstruction.delete(this);
    }
  }

  /** How many children it has. */
  get size(): number {
    return listOf(unwrap(this)).size;
  }

  /** The children as they are now. They may be moved or removed while they are read. */
  [Symbol.iterator](): IterableIterator<Child> {
    return childrenOf<Child>(unwrap(this));
  }

  override sublocations(): IterableIterator<Child> {
    return childrenOf<Child>(unwrap(this));
  }

  /** The child at a position, or `undefined`. A negative one counts from the end. */
  at(index: number): Child | undefined {
    return listOf<Child>(unwrap(this)).at(fromStart(index, this.size));
  }

  /** The position of a child, or -1. */
  indexOf(child: Child): number {
    return listOf(unwrap(this)).indexOf(unwrap(child));
  }

  /** The child that a segment of a path leads to: `a`, or `a[2]` for the second that is named `a`. */
  get(name: string): Child | undefined {
    return childAtSegment(unwrap(this), name);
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
    if (isPlaced) addAll(unwrap(this), items.slice(0, -1), gapAt(this, last.position));
    else addAll(unwrap(this), items, this.size);
  }

  /** The children that any of the selectors finds, in their order and each once. Without selectors, all of them. */
  getItems(...selectors: AnySelector[]): Child[] {
    return selectors.length === 0 ? [...this] : (selectAll(unwrap(this), selectors) as Child[]);
  }

  /** The first child that a selector finds, or `undefined`. */
  getItem(selector: AnySelector): Child | undefined {
    return selectAll(unwrap(this), [selector])[0] as Child | undefined;
  }

  /** Whether a selector finds a child, whatever the level of `StrictIndex`. */
  hasItem(selector: AnySelector): boolean {
    if (typeof selector === 'string') return namesakesIn(unwrap(this), selector) !== undefined;
    return select(unwrap(this), selector).length > 0;
  }

  /** Removes the children that `getItems` would give, and gives them. */
  popItems(...selectors: AnySelector[]): Child[] {
    const children = this.getItems(...selectors);
    for (const child of children) remove(unwrap(this), unwrap(child));
    return children;
  }

  /** Puts the children in the order of the selectors, which together must find each child exactly once. */
  reorderAllItems(selectors: readonly AnySelector[]): void {
    reorder(unwrap(this), asList(selectors));
  }

  /**
   * Moves children, which keep their order: `before` or `after` a child, before the one now at `position` (`size` is the
   * end), or each by `distance`, as far as the ends allow. The selectors come one by one, or in an array.
   */
  moveItems(
    ...args:
      | [selectors: AnySelector | readonly AnySelector[], to: Destination]
      | [first: AnySelector, second: AnySelector, ...others: AnySelector[], to: Destination]
  ): void {
    const selectors = args.slice(0, -1) as (AnySelector | readonly AnySelector[])[];
    move(unwrap(this), selectors.flatMap(asList), args.at(-1));
  }

  /** Is asked before a child changes. Override it, and return `false` or throw to refuse. */
  childOptions(_child: Child, _change: ChildChange): boolean | void {}

  /** Is told after a child has changed. Override it to react. */
  childUpdate(_child: Child, _change: ChildChange): void {}
}
noteNodeClasses(Observed, Observer);
Object.assign(Observer.prototype, { type: 'observer', childType: 'item' });
numbersOnlyNamesakes.set(Observer.prototype, true);
Object.defineProperty(Observer.prototype, release, {
  value(this: Observer, child: Observed): boolean {
    return listOf(this).has(child) && this.popItems(child).length > 0;
  },
});
addShownState(Observer.prototype, (observer: Observer) => {
  const levels = ownLevels.get(observer);
  return { levels: levels?.size ? Object.fromEntries(levels) : undefined };
});
