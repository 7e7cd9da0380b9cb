import { describe } from '@adaptree/interface/internal';
import { ChildConstraintError, IndexError, UnsupportedOperationError } from '../errors.js';
import { change } from '../structure/change.js';
import { listParentsOf } from '../structure/child-list.js';
import { listOf, prepareToJoin } from '../structure/list-node.js';
import { forgetAncestry } from './ancestry.js';
import { kinds } from './kinds.js';
import { inDocumentOrder, type Side } from './navigation.js';

export function checkPlacement(parent: object, child: object): void {
  const kind = kinds.get(child);
  let problem: string | undefined;
  if (kinds.get(parent) === 'text') problem = 'a Text has no children';
  else if (kind === 'document') problem = 'a Document is always a root. Insert its children instead';
  else if (kind === undefined || kind === 'fragment') problem = 'it is no node that can be a child';
  if (!problem) return;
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
  if (replaced.length !== nodes.length) {
    const message = `Cannot replace ${replaced.length} of the children of ${describe(parent)} by ${nodes.length}.`;
    throw new IndexError(`${message} The lengths must be equal: to insert, use extendBefore().`, parent);
  }
  change(() => {
    for (const [index, old] of replaced.entries()) {
      const node = nodes[index]!;
      if (old === node) continue;
      insertAll(parent, listOf(parent).indexOf(old), [node]);
      remove(old);
    }
  });
}

export function insertBeside(node: object, side: Side, siblings: readonly object[]): void {
  const [parent] = listParentsOf(node);
  if (!parent) throw new UnsupportedOperationError(`${describe(node)} has no parent to hold a sibling.`, node);
  insertAll(parent, listOf(parent).indexOf(node) + (side === 'after' ? 1 : 0), siblings);
}

export function joinTexts<Text extends { data: string }>(
  top: Iterable<object>,
  canJoin: (node: object) => node is Text,
): void {
  for (const node of inDocumentOrder(top)) {
    let run: Text | undefined;
    for (const child of node) {
      if (!canJoin(child)) run = undefined;
      else if (!run && child.data !== '') run = child;
      else {
        if (run) run.data += child.data;
        remove(child);
      }
    }
  }
}
