import { badArgument, unwrap } from '@adaptree/interface/internal';
import { change } from '../structure/change.js';
import { baseNameOf, listOf, prepareToJoin } from '../structure/list-node.js';
import { checkNameIsFree } from './changes.js';
import { MultiParentError, RedundantAddError } from './errors.js';
import { file, unfile } from './namesakes.js';
import { label, nounOf } from './nouns.js';
import { isChild, type Child, type Parent } from './roles.js';
import { breach, MultiParent, RedundantAdd } from './rules.js';

function addition(parent: Parent, child: Child): string {
  return `${label(child, nounOf(parent, 'childType'))} to ${label(parent)}`;
}

function checkFurtherParent(parent: Parent, child: Child): void {
  const others = child.getParents();
  if (others.length === 0) return;
  const createError = (): MultiParentError => {
    const message = `Cannot add ${addition(parent, child)}: it is in ${label(others[0]!)}.`;
    return new MultiParentError(`${message} Pop it there first, or set MultiParent to IGNORE for both.`, parent);
  };
  for (const each of [parent, ...others]) breach(each, MultiParent, createError);
}

/** Tells whether the child is new there. */
function add(parent: Parent, child: unknown, index: number): boolean {
  if (!isChild(child)) {
    throw badArgument(`Each ${nounOf(parent, 'childType')} of ${label(parent)}`, 'an Observed or an Item', child);
  }
  if (listOf(parent).has(child)) {
    const createError = (): RedundantAddError =>
      new RedundantAddError(`Did not add ${addition(parent, child)}: it is there already.`, parent);
    breach(parent, RedundantAdd, createError);
    return false;
  }
  prepareToJoin(parent, child);
  checkFurtherParent(parent, child);
  checkNameIsFree(parent, baseNameOf(child));
  listOf(parent).insert(index, child);
  file(parent, baseNameOf(child), child);
  return true;
}

/** Adds all into the gap before position `gap`, or none if one is refused. */
export function addAll(parent: Parent, children: readonly unknown[], gap: number): void {
  change(() => {
    let index = gap;
    for (const child of children) if (add(parent, unwrap(child), index)) index++;
  });
}

export function remove(parent: Parent, child: Child): void {
  listOf(parent).delete(child);
  unfile(parent, baseNameOf(child), child);
}
