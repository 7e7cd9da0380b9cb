import { listParentsOf } from '../structure/child-list.js';
import { baseNameOf } from '../structure/list-node.js';
import { canBeChild, observeChange, renameChild, type Observed } from './observed.js';
import { Observer } from './observer.js';

/** An observer that is also a child of observers: `new Item({ name: 'a' }, ...children)`. */
export class Item<Child extends Observed = Observed> extends Observer<Child> implements Observed {
  /** Its name, which siblings may share. `__name__` tells those apart. */
  getName(): string {
    return baseNameOf(this);
  }

  /** Changes its name, unless a parent refuses. */
  setName(name: string): void {
    renameChild(this, name);
  }

  /** The observers that hold it. The first is its `__parent__`. */
  getParents(): Observer[] {
    return [...listParentsOf(this)] as Observer[];
  }

  /** As in `Observed`: offers a change to every parent, calls `apply` unless one refuses, and announces it. */
  observe<T>(variable: string, oldValue: T, newValue: T, apply: () => void): void {
    observeChange(this, { variable, oldValue, newValue }, apply);
  }
}
Item.prototype.type = 'item';
canBeChild.set(Item.prototype, true);
