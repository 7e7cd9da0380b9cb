import { copyHook } from '@adaptree/copy';
import { defineInterface, type Interface } from '@adaptree/interface';
import { describe, isObject, realLocation } from '@adaptree/interface/internal';
import { UnsupportedOperationError } from '../errors.js';
import { disown } from '../mapping/adoption.js';
import { evict, innerKey, type MappingBase } from '../mapping/base.js';
import { membersOf } from '../mapping/members.js';
import { builtIn } from '../mapping/plumbing.js';
import { loadedValues, partialStorageOf, storageHas, unstoreChild } from '../mapping/store.js';
import type { Behavior } from '../mapping/types.js';
import { change, onRefusal } from '../structure/change.js';
import { ownChildrenOf, reach } from '../structure/kinship.js';
import { isAnyNodeOwned, ownerOf } from '../structure/owners.js';
import { Slot } from '../structure/slot.js';
import { missingKey } from './nodify.js';
import { Storage } from './storage.js';

/** The members that `Invalidate` and `VolatileStorageInvalidate` add. */
export interface InvalidateMembers {
  /** Drops the child of a key, or all children. Throws `KeyError` for a key that the node does not have. */
  invalidate(key?: string): void;
}

/** A node with `Invalidate` or `VolatileStorageInvalidate`. */
export const IInvalidate: Interface<InvalidateMembers> = defineInterface<InvalidateMembers>(
  'adaptree.tree.IInvalidate',
  {
    members: membersOf<InvalidateMembers>({ methods: ['invalidate'] }),
  },
);

/** A node with `Cache`. */
export const ICache: Interface = defineInterface('adaptree.tree.ICache');

/** `invalidate(key?)` drops one child or all by deleting them. */
export const Invalidate: Behavior<InvalidateMembers> = builtIn(
  'Invalidate',
  { provides: [IInvalidate] },
  (Base) =>
    class extends Base {
      invalidate(key?: string): void {
        if (key === undefined) {
          change(() => [...this.keys()].forEach((each) => this.delete(each)));
          this[evict]();
        } else if (!this.delete(key) && !this.has(key)) throw missingKey(this, key);
      }
    },
);

function cannotLoadAgain(node: object): Error {
  const problem = `Cannot invalidate the children of ${describe(node)}: a store would take them for removed.`;
  return new UnsupportedOperationError(
    `${problem} Each transaction loads them afresh. To remove one, use delete().`,
    node,
  );
}

/** A store saves what is in memory, unless the storage loads its children from elsewhere. */
function refuseIfStored(node: MappingBase): void {
  if (ownerOf(node)?.isStored && !(loadedValues in node.storage)) throw cannotLoadAgain(node);
}

/** A stored node may have been moved below a new one. */
function refuseIfAnyIsStored(parent: object, child: unknown): void {
  if (!isAnyNodeOwned() || !isObject(child) || (child as MappingBase).__parent__ !== parent) return;
  for (const node of reach(child, ownChildrenOf)) {
    const owner = ownerOf(node);
    if (owner?.isStored && owner.node === node) throw cannotLoadAgain(parent);
  }
}

/**
 * `invalidate(key?)` drops one child or all straight from the storage, without events, to be loaded again.
 * A node that was loaded from a store refuses it.
 */
export const VolatileStorageInvalidate: Behavior<InvalidateMembers> = builtIn(
  'VolatileStorageInvalidate',
  { requires: [Storage], provides: [IInvalidate] },
  (Base) =>
    class extends Base {
      invalidate(key?: string): void {
        const node = realLocation(this);
        refuseIfStored(node);
        const { storage } = node;
        const inner = key === undefined ? undefined : this[innerKey](key);
        if (key !== undefined) {
          const isListed = (): boolean => [...this.keys()].includes(key);
          if (inner === undefined || !(storageHas(storage, inner) || isListed())) throw missingKey(this, key);
        }
        change(() => {
          for (const each of inner === undefined ? [...storage.keys()] : [inner]) {
            const child = storage.get(each);
            refuseIfAnyIsStored(node, child);
            if (unstoreChild(storage, each)) disown(node, child);
          }
        });
        this[evict](inner);
      }
    },
);

/** By the keys of the storage. It is no part of a copy. */
class Remembered extends Map<string, unknown> {
  [copyHook](): Remembered {
    return new Remembered();
  }
}

const caches = new Slot<Remembered>('cache');

/** Remembers what the behaviors inside it have read. `set`, `delete` and `invalidate` evict. */
export const Cache: Behavior = builtIn(
  'Cache',
  { provides: [ICache] },
  (Base) =>
    class extends Base {
      override get(key: string): unknown {
        const inner = super[innerKey](key);
        // A store may hide a child that has been read before.
        if (inner === undefined || partialStorageOf(this)?.decides(inner) === false) return super.get(key);
        const cache = caches.get(this) ?? caches.set(this, new Remembered());
        if (cache.has(inner)) return cache.get(inner);
        const child = super.get(key);
        // Misses may come from outside, without end.
        if (child === undefined) return undefined;
        cache.set(inner, child);
        onRefusal(() => cache.delete(inner));
        return child;
      }

      override set(key: string, child: unknown): this {
        this[evict](super[innerKey](key));
        super.set(key, child);
        this[evict](super[innerKey](key));
        return this;
      }

      override delete(key: string): boolean {
        const had = super.delete(key);
        this[evict](super[innerKey](key));
        return had;
      }

      override [evict](key?: string): void {
        if (key === undefined) caches.get(this)?.clear();
        else caches.get(this)?.delete(key);
      }
    },
);
