import type { ChildList } from '../structure/child-list.js';

/** Gathers children, which come in their present order, in the gap that is before position `gap` now. */
export function moveIntoGap<T extends object>(list: ChildList<T>, children: readonly T[], gap: number): void {
  let index = gap;
  for (const child of children) {
    if (list.indexOf(child) < index) index--;
    list.place(child, index++);
  }
}

/** Moves each child by a distance. They stop at the ends, and never pass each other. */
export function moveBy<T extends object>(list: ChildList<T>, children: readonly T[], distance: number): void {
  const isForward = distance > 0;
  let limit = isForward ? list.size - 1 : 0;
  for (const child of isForward ? children.toReversed() : children) {
    const index = (isForward ? Math.min : Math.max)(list.indexOf(child) + distance, limit);
    list.place(child, index);
    limit = isForward ? index - 1 : index + 1;
  }
}
