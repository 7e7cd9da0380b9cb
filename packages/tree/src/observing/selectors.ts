import { badArgument, checkString, describe, unwrap } from '@adaptree/interface/internal';
import { listOf } from '../structure/list-node.js';
import { checkInteger, fromStart } from '../structure/positions.js';
import { SelectorError } from './errors.js';
import { namesakesIn } from './namesakes.js';
import { label } from './nouns.js';
import { Observed } from './observed.js';
import type { Observer } from './observer.js';
import { breach, StrictIndex } from './rules.js';

/** The base class of selectors of your own. */
export abstract class Selector {
  /** The children of `parent` that it selects, in any order. */
  abstract select(parent: Observer): Iterable<Observed>;

  /** How messages show it. */
  toString(): string {
    return 'the selector';
  }
}

/** A position (negative from the end), a name, the child itself, or a `Selector`. */
export type AnySelector = number | string | Observed | Selector;

/** The i-th child of a name, from 0, in the order in which they came by it. A negative index counts from the last. */
export class NameIndex extends Selector {
  constructor(
    private readonly name: string,
    private readonly index: number,
  ) {
    super();
    checkString(name, 'NameIndex: the name');
    checkInteger(index, 'NameIndex: the index');
  }

  select(parent: Observer): Observed[] {
    const namesakes = namesakesIn<Observed>(parent, this.name);
    const child = namesakes?.keyAt(fromStart(this.index, namesakes.size));
    return child ? [child] : [];
  }

  override toString(): string {
    return `NameIndex(${describe(this.name)}, ${this.index})`;
  }
}

/** The children that themselves have a child that a selector finds. */
export class HasChild extends Selector {
  constructor(private readonly selector: AnySelector) {
    super();
    checkSelector(selector);
  }

  select(parent: Observer): Observed[] {
    return [...parent].filter((child) => (child as unknown as Partial<Observer>).hasItem?.(this.selector));
  }

  override toString(): string {
    return `HasChild(${describeSelector(this.selector)})`;
  }
}

function checkSelector(selector: unknown): void {
  if (Number.isInteger(selector) || typeof selector === 'string') return;
  if (selector instanceof Observed || selector instanceof Selector) return;
  throw badArgument('A selector', 'an integer, a name, a child or a Selector', selector);
}

function describeSelector(selector: AnySelector): string {
  if (selector instanceof Selector) return selector.toString();
  return typeof selector === 'object' ? label(selector) : describe(selector);
}

/** Children, each once, in the order of their parent. */
function inOrder<T extends object>(parent: object, children: Iterable<T>): T[] {
  const list = listOf<T>(parent);
  const placed = Array.from(new Set(children), (child) => ({ child, index: list.indexOf(child) }));
  return placed.sort((a, b) => a.index - b.index).map(({ child }) => child);
}

export function select(parent: Observer, selector: AnySelector): Observed[] {
  checkSelector(selector);
  const list = listOf<Observed>(parent);
  if (typeof selector === 'string') return inOrder(parent, namesakesIn<Observed>(parent, selector)?.keys() ?? []);
  if (!(selector instanceof Selector)) {
    const child = typeof selector === 'number' ? list.at(fromStart(selector, list.size)) : unwrap(selector);
    return child && list.has(child) ? [child] : [];
  }
  const selected = Array.from(selector.select(parent), (child) => unwrap(child));
  const stranger = selected.findIndex((child) => !list.has(child));
  if (stranger >= 0) throw badArgument('What a Selector selects', `in ${label(parent)}`, selected[stranger]);
  return inOrder(parent, selected);
}

export function asList(selectors: AnySelector | readonly AnySelector[]): readonly AnySelector[] {
  return Array.isArray(selectors) ? selectors : [selectors as AnySelector];
}

function nothingFound(parent: Observer, selector: AnySelector): SelectorError {
  return new SelectorError(`No ${parent.childType} in ${label(parent)} matches ${describeSelector(selector)}.`, parent);
}

export function selectOrThrow(parent: Observer, selector: AnySelector): Observed[] {
  const children = select(parent, selector);
  if (children.length === 0) throw nothingFound(parent, selector);
  return children;
}

export function selectAll(parent: Observer, selectors: readonly AnySelector[]): Observed[] {
  const found = selectors.flatMap((selector) => {
    const children = select(parent, selector);
    if (children.length === 0) breach(parent, StrictIndex, () => nothingFound(parent, selector));
    return children;
  });
  return selectors.length > 1 ? inOrder(parent, found) : found;
}
