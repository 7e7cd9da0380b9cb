// Children that are not all in memory. A store supplies the storage, which throws where it does not know the answer.
import type { Owner } from '../structure/owners.js';
import { Slot } from '../structure/slot.js';
import type { ChildStorage } from './types.js';

export const loadsInPart = Symbol('adaptree.tree.loadsInPart');

/** Its `set`, `delete` and `move` record how to take them back. `set` takes a name that was not looked up to be free. */
export interface PartialStorage extends ChildStorage {
  readonly [loadsInPart]: true;
  readonly owner: Owner;
  /** The children that are in memory. It never throws. */
  readonly known: Pick<ReadonlyMap<string, unknown>, 'get' | 'has'>;
  /** Whether `get` and `has` can answer for a key. */
  decides(key: string): boolean;
  /** Notes where a key is. The result puts another key there, once the first has gone. */
  markPosition(key: string): (heir: string) => void;
  /** Throws unless all children are loaded, as those of the whole subtree of `top` have to be. */
  requireAllFor(top: object): void;
  /** Throws if a node that is not loaded may have this uuid, or for `undefined` any. */
  requireUuid(uuid: string | undefined): void;
  /** Throws if the node of a uuid, which is in memory, is to count as not loaded. */
  requireShown(node: object, uuid: string): void;
}

export function isPartial(storage: ChildStorage): storage is PartialStorage {
  return (storage as Partial<PartialStorage>)[loadsInPart] === true;
}

/** As much of a storage as can be read without an error. */
export function knownPartOf(storage: ChildStorage): Pick<ChildStorage, 'get' | 'has'> {
  return isPartial(storage) ? storage.known : storage;
}

/** Set on what such a storage throws, which reaches the caller as it is. */
export const tellsWhatToLoad = new Slot<true>('tellsWhatToLoad');
