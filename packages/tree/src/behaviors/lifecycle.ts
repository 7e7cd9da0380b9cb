import { defineInterface, type Interface } from '@adaptree/interface';
import { checkClass } from '@adaptree/interface/internal';
import { ATTRS, attributesChanged, changed, innerKey, publicKey, storedAt } from '../mapping/base.js';
import { announceChild, announceCreation, announceModification, suppressing } from '../mapping/events.js';
import { membersOf } from '../mapping/members.js';
import { builtIn } from '../mapping/plumbing.js';
import { storageHas } from '../mapping/store.js';
import type { Behavior } from '../mapping/types.js';
import { Storage } from './storage.js';

/** The members that `Lifecycle` adds. */
export interface LifecycleMembers {
  /** Runs a function, during which this node sends no events, and gives its result. Calls nest. It does not await. */
  suppressEvents<T>(fn: () => T): T;
}

/** A node with `Lifecycle`. */
export const ILifecycle: Interface<LifecycleMembers> = defineInterface<LifecycleMembers>('adaptree.tree.ILifecycle', {
  members: membersOf<LifecycleMembers>({ methods: ['suppressEvents'] }),
});

/**
 * Sends events through `notify` when the node is created, and when a child is added, moved, removed or detached.
 * They are sent once the whole change is made, and not at all if it is refused.
 */
export const Lifecycle: Behavior<LifecycleMembers> = builtIn(
  'Lifecycle',
  { requires: [Storage], provides: [ILifecycle] },
  (Base) =>
    class extends Base {
      constructor(...args: unknown[]) {
        super(...args);
        announceCreation(this);
      }

      override set(key: string, child: unknown): this {
        const inner = super[innerKey](key);
        const replaces = inner !== undefined && storageHas(this.storage, inner);
        const replaced = storedAt(this, inner);
        super.set(key, child);
        const stored = storedAt(this, inner);
        if (inner === undefined || (replaces && Object.is(replaced, stored))) return this;
        if (replaces) announceChild(this, publicKey(this, inner, key), replaced, 'removed');
        announceChild(this, publicKey(this, inner, key), stored, 'added');
        return this;
      }

      override delete(key: string): boolean {
        const inner = super[innerKey](key);
        const child = storedAt(this, inner);
        const had = super.delete(key);
        if (had && inner !== undefined) announceChild(this, publicKey(this, inner, key), child, 'removed');
        return had;
      }

      suppressEvents<T>(fn: () => T): T {
        checkClass(fn, 'suppressEvents: the argument');
        return suppressing(this, fn);
      }
    },
);

/** A node with `AttributesLifecycle`. */
export const IAttributesLifecycle: Interface = defineInterface('adaptree.tree.IAttributesLifecycle');

/** A change in `attrs` is a `NodeModifiedEvent` of its owner. Stack it on the owner, or on the class of `attrs`. */
export const AttributesLifecycle: Behavior = builtIn(
  'AttributesLifecycle',
  { provides: [IAttributesLifecycle] },
  (Base) =>
    class extends Base {
      override [attributesChanged](): void {
        announceModification(this);
      }

      override [changed](): void {
        super[changed]();
        if (this.__name__ === ATTRS && this.__parent__) announceModification(this.__parent__);
      }
    },
);
