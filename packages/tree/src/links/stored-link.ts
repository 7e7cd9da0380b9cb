import { copyHook, type CopyOf, type RegisterCallback } from '@adaptree/copy';
import { afterCopy, copyMadeOf } from '@adaptree/copy/internal';
import { Link } from './link.js';

/** Finds the nodes that links name by id. */
export interface LinkTargets {
  /** The same object for all targets of one store, among which an id means the same node. */
  readonly store?: object;
  /** The node of an id, `null` if it is known to be gone, or `undefined` if it is not loaded. */
  loadedTarget(id: string): object | null | undefined;
  /** The error that `link.target` throws while its node is not loaded. */
  notLoaded(id: string): Error;
}

interface Address {
  readonly id: string;
  readonly targets: LinkTargets;
}

const addresses = new WeakMap<Link, Address>();

/** A link that knows the id of its target, and looks the node up whenever it is asked for. */
export class StoredLink extends Link {
  constructor(id: string, targets: LinkTargets) {
    super(null);
    addresses.set(this, { id, targets });
    const get = (): object | null => {
      const target = targets.loadedTarget(id);
      if (target === undefined) throw targets.notLoaded(id);
      return target;
    };
    // Not enumerable, so that printing or comparing a link does not throw.
    Object.defineProperty(this, 'target', { get, enumerable: false });
  }

  override [copyHook](_toplevel: unknown, _register: RegisterCallback, copyOf: CopyOf): Link {
    const { id, targets } = addresses.get(this)!;
    const copy = new StoredLink(id, targets);
    afterCopy(copyOf, () => {
      const target = targets.loadedTarget(id);
      const copied = target && copyMadeOf(copyOf, target);
      if (copied === target) return;
      addresses.delete(copy);
      Object.defineProperty(copy, 'target', { value: copied, writable: true, enumerable: true });
      Object.setPrototypeOf(copy, Link.prototype);
    });
    return copy;
  }
}

/** The id that a link was read with, if that was from the store of these targets. */
export function storedIdOf(link: Link, targets: LinkTargets): string | undefined {
  const address = addresses.get(link);
  const isOfSameStore = targets.store !== undefined && address?.targets.store === targets.store;
  return isOfSameStore || address?.targets === targets ? address!.id : undefined;
}

/** The id that a link was read with, for whichever targets. */
export function idInLink(link: Link): string | undefined {
  return addresses.get(link)?.id;
}

/** A link's target, or `undefined` where that is not loaded. */
export function loadedTargetOf(link: Link): object | null | undefined {
  const address = addresses.get(link);
  return address ? address.targets.loadedTarget(address.id) : link.target;
}
