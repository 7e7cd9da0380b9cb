import { defineInterface, type Interface } from '@adaptree/interface';
import { checkFunction, realLocation } from '@adaptree/interface/internal';
import { ATTRS, attributesChanged, changed, childMoved, keyInside, publicKey, reordered } from '../mapping/base.js';
import { storedAt, type Way } from '../mapping/base.js';
import { defaultEventClasses, type NodeEventClasses } from '../mapping/event-classes.js';
import { announceChild, announceOwn, choosesEvents, noteMove, suppressing } from '../mapping/events.js';
import { membersOf } from '../mapping/members.js';
import { knownPartOf } from '../mapping/partial.js';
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
 * Sends events when the node is created, when a child is added, moved, removed or detached, and when the order changes.
 * They go to the site where that happens, once the whole change is made, and not at all if it is refused.
 */
export const Lifecycle: Behavior<LifecycleMembers> = builtIn(
  'Lifecycle',
  { requires: [Storage], provides: [ILifecycle] },
  (Base) =>
    class extends Base {
      constructor(...args: unknown[]) {
        super(...args);
        announceOwn(this, 'created');
      }

      override set(key: string, child: unknown): this {
        const inner = keyInside(Base, this, key);
        const replaces = inner !== undefined && storageHas(knownPartOf(this.storage), inner);
        const replaced = storedAt(this, inner);
        super.set(key, child);
        const stored = storedAt(this, inner);
        if (inner === undefined || (replaces && Object.is(replaced, stored))) return this;
        if (replaces) announceChild(this, publicKey(this, inner, key), replaced, 'removed');
        announceChild(this, publicKey(this, inner, key), stored, 'added');
        return this;
      }

      override delete(key: string): boolean {
        const inner = keyInside(Base, this, key);
        const child = storedAt(this, inner);
        const had = super.delete(key);
        if (had && inner !== undefined) announceChild(this, publicKey(this, inner, key), child, 'removed');
        return had;
      }

      override [reordered](): void {
        announceOwn(this, 'reordered');
      }

      override [childMoved](child: object, way: Way): void {
        noteMove(this, child, way);
      }

      suppressEvents<T>(fn: () => T): T {
        checkFunction(fn, 'suppressEvents: the argument');
        return suppressing(realLocation(this), fn);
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
        announceOwn(this, 'modified');
      }

      override [changed](): void {
        super[changed]();
        if (this.__name__ === ATTRS && this.__parent__) announceOwn(this.__parent__, 'modified');
      }
    },
);

/** The members that `CustomEvents` adds. */
export interface CustomEventsMembers {
  /** The classes of the events that this node sends. For one that is left out, it sends the usual class. */
  events: Readonly<Partial<NodeEventClasses>>;
}

/** `events` chooses a node's own event classes. It stands apart from `Lifecycle`, as a class may have a field of that name. */
export const CustomEvents: Behavior<CustomEventsMembers> = builtIn('CustomEvents', {}, (Base) => {
  class Choosing extends Base {}
  Object.assign(Choosing.prototype, { events: defaultEventClasses });
  choosesEvents.set(Choosing.prototype, true);
  return Choosing;
});
