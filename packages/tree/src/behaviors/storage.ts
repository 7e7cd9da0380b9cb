import { defineInterface, type Interface } from '@adaptree/interface';
import { badArgument } from '@adaptree/interface/internal';
import type { MappingBase } from '../mapping/base.js';
import { IStorage } from '../mapping/interfaces.js';
import { builtIn } from '../mapping/plumbing.js';
import { ownStorageOf, setOwnStorage } from '../mapping/store.js';
import type { Behavior, ChildStorage } from '../mapping/types.js';
import { appearance, type Appearance } from '../structure/appearance.js';
import { OrderedMap } from '../structure/ordered-map.js';

/** The members that the storage behaviors add. */
export interface StorageMembers<Child = unknown> {
  /** Where the children are. Changing it directly bypasses every behavior. */
  readonly storage: ChildStorage<Child>;
}

/** The type of the storage behaviors. */
export interface StorageBehavior extends Behavior {
  readonly '~members': StorageMembers<this['~child']>;
}

/** Both storages use it: a `Map` could not put a key back in its place after a refusal, nor give its last in O(log n). */
function withOwnStorage(Base: typeof MappingBase, promisesOrder: boolean): typeof MappingBase {
  return class extends Base {
    constructor(...args: unknown[]) {
      super(...args);
      setOwnStorage(this, new OrderedMap<string, unknown>());
    }

    override get storage(): ChildStorage {
      return ownStorageOf(this)!;
    }

    override [appearance](): Appearance {
      return { ...super[appearance](), isUnordered: !promisesOrder };
    }
  };
}

/** Gets, sets, deletes and iterates on `storage`, which a subclass supplies as a field or a getter. */
export const Storage: StorageBehavior = builtIn(
  'Storage',
  { provides: [IStorage], isFoundation: true },
  (Base) => Base,
);

/** A storage that promises no order. */
export const DictStorage: StorageBehavior = builtIn(
  'DictStorage',
  { includes: Storage, provides: [IStorage], isFoundation: true },
  (Base) => withOwnStorage(Base, false),
);

/** A storage that keeps its children in order. */
export const OdictStorage: StorageBehavior = builtIn(
  'OdictStorage',
  { includes: Storage, provides: [IStorage], isFoundation: true },
  (Base) => withOwnStorage(Base, true),
);

/** A node with `DefaultInit`. */
export const IDefaultInit: Interface = defineInterface('adaptree.tree.IDefaultInit');

/** A constructor `(name?, parent?)`. It does not store the node in that parent. */
export const DefaultInit: Behavior = builtIn(
  'DefaultInit',
  { provides: [IDefaultInit] },
  (Base) =>
    class extends Base {
      constructor(...args: unknown[]) {
        const name = args[0] ?? null;
        if (name !== null && typeof name !== 'string') throw badArgument('The name of a node', 'a string', name);
        super(...args);
        this.__name__ = name;
        this.__parent__ = args[1] ?? null;
      }
    },
);
