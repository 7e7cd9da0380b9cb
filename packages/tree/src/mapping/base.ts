import { parentOf } from '@adaptree/component/internal';
import { describe, noteNodeClasses } from '@adaptree/interface/internal';
import { Location } from '@adaptree/location';
import { protectMembers } from '@adaptree/schema/internal';
import { UnsupportedOperationError } from '../errors.js';
import { appearance, exposeContents, makePrintable, type Appearance } from '../structure/appearance.js';
import { Notes } from '../structure/change.js';
import { ownerOfStorage, type Owner } from '../structure/owners.js';
import { held, release } from '../structure/kinship.js';
import { isPartial, knownPartOf } from './partial.js';
import { partialStorageOf, storageHas, storeChild, unstoreChild, valuesInMemory } from './store.js';
import type { ChildStorage, Mapping } from './types.js';

export const innerKey = Symbol('adaptree.tree.innerKey');
export const outerKey = Symbol('adaptree.tree.outerKey');
export const keyOf = Symbol('adaptree.tree.keyOf');
export const isReserved = Symbol('adaptree.tree.isReserved');
export const fill = Symbol('adaptree.tree.fill');
export const evict = Symbol('adaptree.tree.evict');
export const changed = Symbol('adaptree.tree.changed');
export const reordered = Symbol('adaptree.tree.reordered');
export const childMoved = Symbol('adaptree.tree.childMoved');
export const attributesChanged = Symbol('adaptree.tree.attributesChanged');
export const checkStored = Symbol('adaptree.tree.checkStored');
export const fallback = Symbol('adaptree.tree.fallback');
export const getOwn = Symbol('adaptree.tree.getOwn');

export const ATTRS = '__attrs__';

/** From where to where a child has moved. */
export interface Way {
  readonly oldParent: unknown;
  readonly oldName: string | null;
  readonly newParent: MappingBase;
  readonly newName: string;
}

/** Tells the removal that `detach` makes from others. */
export const detachments = new Notes(() => ({ isDetached: false }));

/**
 * The innermost layer of every node class: the four methods on `storage`, and the hooks by which our behaviors work
 * together in whatever order they are stacked.
 */
export class MappingBase extends Location implements Mapping {
  constructor(..._args: unknown[]) {
    super();
    exposeContents(this);
  }

  get storage(): ChildStorage {
    const advice = 'Stack DictStorage or OdictStorage, or give the class a `storage` of its own.';
    throw new UnsupportedOperationError(`${describe(this)} has no storage. ${advice}`, this);
  }

  get(key: string): unknown {
    return this.storage.get(key);
  }

  set(key: string, child: unknown): this {
    storeChild(this.storage, key, child);
    return this;
  }

  delete(key: string): boolean {
    return unstoreChild(this.storage, key);
  }

  keys(): IterableIterator<string> {
    return [...this.storage.keys()].values();
  }

  has(key: string): boolean {
    if (ownChild(this, key) !== undefined) return true;
    const inner = this[innerKey](key);
    return inner !== undefined && storageHas(this.storage, inner);
  }

  /** What a key is called in the storage, if it can be there at all. */
  [innerKey](key: string): string | undefined {
    return key;
  }

  /** What a key of the storage is called outside, if it shows at all. */
  [outerKey](key: string): string | undefined {
    return key;
  }

  /** Whether a key is kept for something other than a listed child. */
  [isReserved](_key: string): boolean {
    return false;
  }

  /** The key under which it holds a child. */
  [keyOf](child: object): string | undefined {
    const name = (child as Location).__name__;
    if (typeof name !== 'string' || parentOf(child) !== this) return undefined;
    const inner = this[innerKey](name);
    if (storedAt(this, inner) === child) return name;
    // The child was named before the aliaser was set, or a user's behavior translates keys.
    if (storedAt(this, name) === child) return this[outerKey](name);
    // What is not loaded is not this child.
    if (isPartial(this.storage) && !this.storage.decides(inner ?? name)) return undefined;
    return ownChild(this, name) === child ? name : undefined;
  }

  /** Makes the children that are listed but not stored yet. */
  [fill](): void {}

  /** Forgets what was remembered about a key of the storage, or about all. */
  [evict](_key?: string): void {}

  /** Throws if the storage should not have this entry, which did not come through `set`. */
  [checkStored](_key: string, _child: unknown): void {}

  [changed](): void {
    if (this.__name__ === ATTRS && this.__parent__ instanceof MappingBase) this.__parent__[attributesChanged]();
  }

  [attributesChanged](): void {}

  [reordered](): void {}

  /** Called on the new parent of a child that has moved or, if that has no such method, on the old one. */
  [childMoved]?(child: object, way: Way): void;

  /** Answers for a key that missed. */
  [fallback]?(key: string): unknown;

  /** `get` without the fallback. */
  declare [getOwn]: (key: string) => unknown;

  /** It shows what is stored, so that looking at a node runs no factory and sends no event. */
  [appearance](): Appearance {
    const children = (): Map<string, unknown> => {
      const { storage } = this;
      return new Map(Array.from(storage.keys(), (key) => [this[outerKey](key) ?? key, storage.get(key)]));
    };
    return { name: this.__name__, children, isUnordered: true };
  }

  [ownerOfStorage](): Owner | undefined {
    return partialStorageOf(this)?.owner;
  }

  [held](): Iterable<unknown> {
    return valuesInMemory(this.storage);
  }

  [release](child: object): boolean {
    const key = this[keyOf](child);
    if (key === undefined) return false;
    this.delete(key);
    if (this[keyOf](child) === undefined) return true;
    throw new UnsupportedOperationError(`${describe(this)} does not give up its child ${describe(key)}.`, this);
  }
}
noteNodeClasses(MappingBase);
makePrintable(MappingBase.prototype);
protectMembers(MappingBase.prototype, ['storage', 'get', 'set', 'delete', 'keys', 'has']);

export function ownChild(node: MappingBase, key: string): unknown {
  return node[fallback] ? node[getOwn](key) : node.get(key);
}

/** `super[innerKey](key)` for the layer above `Base`. V8 takes ten times as long over `super` with a computed key. */
export function keyInside(Base: typeof MappingBase, node: MappingBase, key: string): string | undefined {
  return Base.prototype[innerKey].call(node, key);
}

/** What the storage has in memory, or can load at once, under one of its own keys. */
export function storedAt(node: MappingBase, key: string | undefined): unknown {
  return key === undefined ? undefined : knownPartOf(node.storage).get(key);
}

/** What callers know a key of the storage by. `given` is the key that a behavior got. */
export function publicKey(node: MappingBase, inner: string | undefined, given: string): string {
  return (inner === undefined ? undefined : node[outerKey](inner)) ?? given;
}
