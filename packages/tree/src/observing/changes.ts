import { badArgument, checkString, describe } from '@adaptree/interface/internal';
import { afterChange, change } from '../structure/change.js';
import { baseNameOf, baseNames, listOf } from '../structure/list-node.js';
import { NameConflictError, VetoError } from './errors.js';
import { file, namesakesIn, unfile } from './namesakes.js';
import { label, nounOf, withArticle } from './nouns.js';
import type { Child, ChildChange, Parent } from './roles.js';
import { breach, NameConflict } from './rules.js';

export function checkNameIsFree(parent: Parent, name: string): void {
  if (name === '' || !namesakesIn(parent, name)) return;
  breach(parent, NameConflict, () => {
    const message = `There is already ${withArticle(nounOf(parent, 'childType'))} named ${describe(name)} in ${label(parent)}.`;
    return new NameConflictError(`${message} Choose another name, or set NameConflict to IGNORE.`, parent);
  });
}

function offerAndApply(child: Child, offer: ChildChange, apply: () => void): void {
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

export function renameChild(child: Child, newName: string): void {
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

export function observeChange(child: Child, offer: ChildChange, apply: () => void): void {
  checkString(offer.variable, 'observe: the variable');
  if (typeof apply !== 'function') throw badArgument('observe: the last argument', 'a function', apply);
  offerAndApply(child, offer, apply);
}
