import { noteNodeClasses, unwrap } from '@adaptree/interface/internal';
import { listParentsOf } from '../structure/child-list.js';
import { baseNameOf } from '../structure/list-node.js';
import { observeChange, renameChild } from './changes.js';
import { Observer, type Observed } from './observer.js';
import type { ObserverOptions } from './options.js';
import { canBeChild } from './roles.js';

/** An observer that is also a child of observers: `new Item('a', ...children)`. */
export class Item<Child extends Observed = Observed> extends Observer<Child> implements Observed {
  /** Takes what an observer does. A first string is its name, as for an `Observed`. */
  constructor(...children: (Child | ObserverOptions | string)[]) {
    super(
      ...children.map((each, index) => (index === 0 && typeof each === 'string' ? { name: each } : (each as Child))),
    );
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

  /** As in `Observed`: offers a change to every parent, calls `apply` unless one refuses, and announces it. */
  observe<T>(variable: string, oldValue: T, newValue: T, apply: () => void): void {
    observeChange(unwrap(this), { variable, oldValue, newValue }, apply);
  }
}
noteNodeClasses(Item);
Item.prototype.type = 'item';
canBeChild.set(Item.prototype, true);
