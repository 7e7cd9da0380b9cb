import { copyHook, type CopyOf, type RegisterCallback } from '@adaptree/copy';
import { afterCopy, copyMadeOf } from '@adaptree/copy/internal';
import { badArgument } from '@adaptree/interface/internal';
import { ILocation, type Placed } from '@adaptree/location';
import { realLocation } from '@adaptree/location/internal';
import { noteDeparture, wasEverHeld } from '../structure/departures.js';
import { parentsOf } from '../structure/kinship.js';

/**
 * A value for a field that points at another node. It follows renames and moves, and does not own its target:
 * a copy leads to the target's copy only if that was copied too, and a target that has left the tree is not saved.
 *
 * @example
 * ```ts
 * import { Link, Node, rename } from 'adaptree/tree';
 *
 * const faq = new Node();
 * new Node().set('faq', faq);
 * const link = new Link(faq);
 * rename(faq, 'questions');
 * link.target?.name; // => 'questions'
 * ```
 */
export class Link<T extends Placed = Placed> {
  /** The node that it points at. It is `null` after loading if the node had left the tree when it was saved. */
  readonly target: T | null = null;

  /** A link to a node or another location. `null` makes an empty one. */
  constructor(target: T | null) {
    if (target === null) return;
    if (!ILocation.providedBy(target)) throw badArgument('The target of a link', 'a node or another location', target);
    aim(this, realLocation(target));
  }

  /** A link in a copy never brings its target along. */
  [copyHook](_toplevel: unknown, _register: RegisterCallback, copyOf: CopyOf): Link<T> {
    const { target } = this;
    const copy: Link<T> = Object.create(Object.getPrototypeOf(this));
    for (const key of Reflect.ownKeys(this)) {
      const property = Object.getOwnPropertyDescriptor(this, key)!;
      if (key === 'target') property.writable = true;
      else if ('value' in property) property.value = copyOf(property.value);
      Object.defineProperty(copy, key, property);
    }
    if (target !== null) afterCopy(copyOf, () => aim(copy, copyMadeOf(copyOf, target) as T));
    return copy;
  }
}

/** Gives a new link its target. */
export function aim(link: Link, target: object): void {
  Object.assign(link, { target });
  // Our own containers tell when a node leaves. A user's may not, so what has a parent now is remembered.
  for (let node = target; !wasEverHeld(node);) {
    const [parent] = parentsOf(node);
    if (parent === undefined) break;
    noteDeparture(node);
    node = parent;
  }
}
