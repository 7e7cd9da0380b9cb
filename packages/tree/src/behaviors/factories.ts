import { invoker } from '@adaptree/component/internal';
import { defineInterface, type Interface } from '@adaptree/interface';
import { checkFunction, describe } from '@adaptree/interface/internal';
import { UnsupportedOperationError } from '../errors.js';
import { fill, innerKey, publicKey, type MappingBase } from '../mapping/base.js';
import { membersOf } from '../mapping/members.js';
import { builtIn } from '../mapping/plumbing.js';
import { storageHas } from '../mapping/store.js';
import type { Behavior } from '../mapping/types.js';
import { change } from '../structure/change.js';
import { Slot } from '../structure/slot.js';
import { IOrder } from './order.js';
import { Storage } from './storage.js';

/** Makes a child: a class, which gets no arguments, or a function. */
export type NodeFactory<Child = unknown> = (new () => Child) | (() => Child);

/** The members that `ChildFactory` and `FixedChildren` add. */
export interface FactoryMembers<Child = unknown> {
  /** The factory of each key. */
  factories: Readonly<Record<string, NodeFactory<Child>>> | ReadonlyMap<string, NodeFactory<Child>>;
}

/** The type of `ChildFactory` and `FixedChildren`. */
export interface FactoryBehavior extends Behavior {
  readonly '~members': FactoryMembers<this['~child']>;
}

/** A node with `ChildFactory`. */
export const IChildFactory: Interface<FactoryMembers> = defineInterface<FactoryMembers>('adaptree.tree.IChildFactory', {
  members: membersOf<FactoryMembers>({ attributes: ['factories'] }),
});

/** A node with `FixedChildren`. */
export const IFixedChildren: Interface<FactoryMembers> = defineInterface<FactoryMembers>(
  'adaptree.tree.IFixedChildren',
  {
    members: membersOf<FactoryMembers>({ attributes: ['factories'] }),
  },
);

type Factories = ReadonlyMap<string, NodeFactory> & Record<string, NodeFactory>;

function factoryKeys(node: object): string[] {
  const { factories } = node as { factories: Factories };
  return Symbol.iterator in factories ? [...factories.keys()] : Object.keys(factories);
}

function factoryOf(node: object, key: string): NodeFactory | undefined {
  const { factories } = node as { factories: Factories };
  if (Symbol.iterator in factories) return factories.get(key);
  return Object.hasOwn(factories, key) ? factories[key] : undefined;
}

export function runFactory(factory: unknown, argument: string): unknown {
  return invoker(checkFunction(factory, argument))();
}

/** The keys whose children are being made, so that storing one does not make it again. */
const making = new Slot<ReadonlySet<string>>('making');

/** Makes a child, unless it is stored, and stores it through the whole stack. */
function make(node: MappingBase, key: string, inner: string | undefined): void {
  const factory = factoryOf(node, key);
  const outer = making.get(node);
  if (factory === undefined || inner === undefined || outer?.has(key) || storageHas(node.storage, inner)) return;
  change(() => {
    making.set(node, new Set(outer).add(key));
    try {
      node.set(publicKey(node, inner, key), runFactory(factory, `The factory of ${describe(key)}`));
    } finally {
      making.set(node, outer);
    }
  });
}

/** `factories` make a child when it is first read. Their keys are always listed; deleting a child resets it. */
export const ChildFactory: FactoryBehavior = builtIn(
  'ChildFactory',
  { requires: [Storage], provides: [IChildFactory] },
  (Base) => {
    class Making extends Base {
      override get(key: string): unknown {
        make(this, key, super[innerKey](key));
        return super.get(key);
      }

      override has(key: string): boolean {
        return (this[innerKey](key) === key && factoryOf(this, key) !== undefined) || super.has(key);
      }

      override keys(): IterableIterator<string> {
        // Where the user decides the order it is the storage's, and making a child must not shift it.
        if (IOrder.providedBy(this)) this[fill]();
        const promised = IOrder.providedBy(this) ? [] : factoryKeys(this);
        return new Set([...promised, ...super.keys()]).values();
      }

      override [fill](): void {
        for (const key of factoryKeys(this)) make(this, key, super[innerKey](key));
      }
    }
    Object.assign(Making.prototype, { factories: Object.freeze({}) });
    return Making;
  },
);

const filled = new Slot<true>('filled', () => true);

/**
 * `factories` make all children at once, and `set` and `delete` throw.
 * That happens on first use, as a subclass's `factories` field is not there yet in the constructor.
 */
export const FixedChildren: FactoryBehavior = builtIn(
  'FixedChildren',
  { requires: [Storage], provides: [IFixedChildren] },
  (Base) => {
    const refusal = (node: object, verb: string, key: string): Error =>
      new UnsupportedOperationError(
        `Cannot ${verb} ${describe(key)}: the children of ${describe(node)} are fixed.`,
        node,
      );

    class Fixed extends Base {
      override get(key: string): unknown {
        this[fill]();
        return super.get(key);
      }

      override keys(): IterableIterator<string> {
        this[fill]();
        return super.keys();
      }

      override set(key: string, child: unknown): this {
        if (!making.get(this)?.has(key)) throw refusal(this, 'set', key);
        return super.set(key, child);
      }

      override delete(key: string): boolean {
        throw refusal(this, 'delete', key);
      }

      override [fill](): void {
        if (filled.get(this)) return;
        change(() => {
          filled.assign(this, true);
          for (const key of factoryKeys(this)) make(this, key, super[innerKey](key));
        });
      }
    }
    Object.assign(Fixed.prototype, { factories: Object.freeze({}) });
    return Fixed;
  },
);
