import { badArgument, describe, unwrap } from '@adaptree/interface/internal';
import { listOf } from '../structure/list-node.js';
import { fromStart } from '../structure/positions.js';
import { SelectorError } from './errors.js';
import { namesakesIn } from './namesakes.js';
import { label } from './nouns.js';
import { isChild, isCustomSelector, type Child, type CustomSelector, type Parent } from './roles.js';
import { breach, StrictIndex } from './rules.js';

export type Selection = number | string | Child | CustomSelector;

export function checkSelector(selector: unknown): void {
  if (Number.isInteger(selector) || typeof selector === 'string') return;
  if (isChild(selector) || isCustomSelector(selector)) return;
  throw badArgument('A selector', 'an integer, a name, a child or a Selector', selector);
}

export function describeSelector(selector: Selection): string {
  if (isCustomSelector(selector)) return selector.toString();
  return typeof selector === 'object' ? label(selector) : describe(selector);
}

/** Children, each once, in the order of their parent. */
function inOrder<T extends object>(parent: object, children: Iterable<T>): T[] {
  const list = listOf<T>(parent);
  const placed = Array.from(new Set(children), (child) => ({ child, index: list.indexOf(child) }));
  return placed.sort((a, b) => a.index - b.index).map(({ child }) => child);
}

export function select(parent: Parent, selector: Selection): Child[] {
  checkSelector(selector);
  const list = listOf<Child>(parent);
  if (typeof selector === 'string') return inOrder(parent, namesakesIn<Child>(parent, selector)?.keys() ?? []);
  if (!isCustomSelector(selector)) {
    const child = typeof selector === 'number' ? list.at(fromStart(selector, list.size)) : unwrap(selector);
    return child && list.has(child) ? [child] : [];
  }
  const selected = Array.from(selector.select(parent), (child) => unwrap(child));
  const stranger = selected.findIndex((child) => !list.has(child));
  if (stranger >= 0) throw badArgument('What a Selector selects', `in ${label(parent)}`, selected[stranger]);
  return inOrder(parent, selected);
}

export function asList(selectors: Selection | readonly Selection[]): readonly Selection[] {
  return Array.isArray(selectors) ? selectors : [selectors as Selection];
}

function nothingFound(parent: Parent, selector: Selection): SelectorError {
  return new SelectorError(`No ${parent.childType} in ${label(parent)} matches ${describeSelector(selector)}.`, parent);
}

export function selectOrThrow(parent: Parent, selector: Selection): Child[] {
  const children = select(parent, selector);
  if (children.length === 0) throw nothingFound(parent, selector);
  return children;
}

export function selectAll(parent: Parent, selectors: readonly Selection[]): Child[] {
  const found = selectors.flatMap((selector) => {
    const children = select(parent, selector);
    if (children.length === 0) breach(parent, StrictIndex, () => nothingFound(parent, selector));
    return children;
  });
  return selectors.length > 1 ? inOrder(parent, found) : found;
}
