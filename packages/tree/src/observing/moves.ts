import { badArgument } from '@adaptree/interface/internal';
import { IndexError } from '../errors.js';
import type { ChildList } from '../structure/child-list.js';
import { listOf } from '../structure/list-node.js';
import { checkInteger, fromStart } from '../structure/positions.js';
import { SelectorError } from './errors.js';
import { label } from './nouns.js';
import type { Child, Parent } from './roles.js';
import { selectAll, selectOrThrow, type Selection } from './selecting.js';

export function gapAt(parent: Parent, position: unknown): number {
  const gap = fromStart(position, parent.size);
  if (gap >= 0 && gap <= parent.size) return gap;
  throw new IndexError(`There is no position ${position} in ${label(parent)}, whose size is ${parent.size}.`, parent);
}

/** Gathers children, which come in their present order, in the gap that is before position `gap` now. */
function moveIntoGap<T extends object>(list: ChildList<T>, children: readonly T[], gap: number): void {
  let index = gap;
  for (const child of children) {
    if (list.indexOf(child) < index) index--;
    list.place(child, index++);
  }
}

/** Moves each child by a distance. They stop at the ends, and never pass each other. */
function moveBy<T extends object>(list: ChildList<T>, children: readonly T[], distance: number): void {
  const isForward = distance > 0;
  let limit = isForward ? list.size - 1 : 0;
  for (const child of isForward ? children.toReversed() : children) {
    const wanted = list.indexOf(child) + distance;
    const index = isForward ? Math.min(wanted, limit) : Math.max(wanted, limit);
    list.place(child, index);
    limit = isForward ? index - 1 : index + 1;
  }
}

export function move(parent: Parent, selectors: readonly Selection[], to: unknown): void {
  const { before, after, position, distance } = Object(to) as Record<string, Selection | undefined>;
  if ([before, after, position, distance].filter((each) => each !== undefined).length !== 1) {
    throw badArgument('moveItems: the destination', 'exactly one of before, after, position and distance', to);
  }
  const list = listOf<Child>(parent);
  const children = selectAll(parent, selectors);
  const indexOf = (selector: Selection): number => list.indexOf(selectOrThrow(parent, selector)[0]!);
  if (distance !== undefined) moveBy(list, children, checkInteger(distance, 'The distance'));
  else if (position !== undefined) moveIntoGap(list, children, gapAt(parent, position));
  else if (before !== undefined) moveIntoGap(list, children, indexOf(before));
  else moveIntoGap(list, children, indexOf(after!) + 1);
}

export function reorder(parent: Parent, selectors: readonly Selection[]): void {
  const children = selectors.flatMap((selector) => selectOrThrow(parent, selector));
  const distinct = new Set(children).size;
  if (distinct !== children.length || distinct !== parent.size) {
    const found = distinct < children.length ? 'one twice' : `${distinct} of ${parent.size}`;
    const demand = `To reorder ${label(parent)}, the selectors must find each ${parent.childType} once`;
    throw new SelectorError(`${demand}, but find ${found}.`, parent);
  }
  children.forEach((child, index) => listOf(parent).place(child, index));
}
