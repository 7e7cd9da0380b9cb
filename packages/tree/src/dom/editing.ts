import { describe } from '@adaptree/interface/internal';
import { ChildConstraintError } from '../errors.js';
import { change } from '../structure/change.js';
import { childLists, listParentsOf } from '../structure/child-list.js';
import { listOf, prepareToJoin } from '../structure/list-node.js';
import { Slot } from '../structure/slot.js';
import { forgetAncestry } from './ancestry.js';

/** Set on each class's prototype, so that the base class can tell its subclasses apart without importing them. */
export const kinds = new Slot<'node' | 'element' | 'text' | 'document' | 'fragment'>('kind');

export function checkPlacement(parent: object, child: object): void {
  const kind = kinds.get(child);
  let problem: string | undefined;
  if (kinds.get(parent) === 'text') problem = 'a Text has no children';
  else if (kind === 'document') problem = 'a Document is always a root. Insert its children instead';
  else if (kind === undefined || kind === 'fragment') problem = 'it is no node that can be a child';
  if (problem)
    throw new ChildConstraintError(`Cannot put ${describe(child)} into ${describe(parent)}: ${problem}.`, parent);
}

export function remove(child: object): void {
  const [parent] = listParentsOf(child);
  if (!parent) return;
  listOf(parent).delete(child);
  forgetAncestry(child);
}

/** Inserts nodes into the gap before the child that is at `index` now. Of a node given twice, the last place counts. */
export function insertAll(parent: object, index: number, nodes: readonly object[]): void {
  change(() => {
    const list = listOf(parent);
    let gap = index;
    for (const node of nodes) {
      checkPlacement(parent, node);
      prepareToJoin(parent, node);
      if (list.has(node) && list.indexOf(node) < gap) gap--;
      remove(node);
      list.insert(gap++, node);
      forgetAncestry(node);
    }
  });
}

/** Puts each new node in the place of an old one. A new node may come from among the old ones' siblings. */
export function replaceAll(parent: object, replaced: readonly object[], nodes: readonly object[]): void {
  change(() => {
    for (const [index, old] of replaced.entries()) {
      const node = nodes[index]!;
      if (old === node) continue;
      insertAll(parent, listOf(parent).indexOf(old), [node]);
      remove(old);
    }
  });
}

/** A node and its descendants in document order. The children of each are read after it has been visited. */
export function* inDocumentOrder<T extends object>(top: T): Generator<T> {
  for (const pending = [top]; pending.length > 0;) {
    const node = pending.pop()!;
    yield node;
    for (const child of childLists.get(node)?.toArray().reverse() ?? []) pending.push(child as T);
  }
}
