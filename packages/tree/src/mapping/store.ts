import { selfReferenceOf, checkString, unwrap } from '@adaptree/interface/internal';
import { onRefusal } from '../structure/change.js';
import { OrderedMap } from '../structure/ordered-map.js';
import { isPartial, type PartialStorage } from './partial.js';
import type { ChildStorage } from './types.js';

/** The key of a method by which a storage that loads lazily lists the children that it has loaded. */
export const loadedValues = Symbol('adaptree.tree.loadedValues');

/** All that nodes ask of the storage of `DictStorage` and `OdictStorage`. Nothing else reaches their children. */
export interface OrderedStorage extends ChildStorage {
  readonly size: number;
  has(key: string): boolean;
  /** The position of a key, or -1. */
  indexOf(key: string): number;
  keyAt(index: number): string | undefined;
  /** Stores a child under a new key, at a position. */
  insert(index: number, key: string, child: unknown): void;
  /** Gives a key the position that it is to have afterwards. */
  move(key: string, index: number): void;
  /** The children that need no loading, in any order. */
  valuesInMemory(): Iterable<unknown>;
}

/** The storage that `DictStorage` or `OdictStorage` made. */
export function ownStorageOf(node: object): OrderedStorage | undefined {
  // A `LocationProxy` shows no self-reference.
  const reference = selfReferenceOf(node) ?? selfReferenceOf(unwrap(node));
  return reference?.payload as OrderedStorage | undefined;
}

export function setOwnStorage(node: object, storage: OrderedStorage): void {
  selfReferenceOf(node)!.payload = storage;
}

export function partialStorageOf(node: object): PartialStorage | undefined {
  const storage = ownStorageOf(node);
  return storage && isPartial(storage) ? storage : undefined;
}

export function isOrdered(storage: ChildStorage): storage is OrderedStorage {
  return 'valuesInMemory' in storage && 'keyAt' in storage;
}

export function storageHas(storage: Pick<ChildStorage, 'get' | 'has'>, key: string): boolean {
  return storage.has ? storage.has(key) : storage.get(key) !== undefined;
}

export function storeChild(storage: ChildStorage, key: string, child: unknown): void {
  checkString(key, 'The key of a child');
  if (isPartial(storage)) {
    storage.set(key, child);
  } else if (storageHas(storage, key)) {
    const before = storage.get(key);
    storage.set(key, child);
    onRefusal(() => storage.set(key, before));
  } else {
    // Inserting spares a second search for the key.
    if (storage instanceof OrderedMap) storage.insert(storage.size, key, child);
    else storage.set(key, child);
    onRefusal(() => storage.delete(key));
  }
}

export function unstoreChild(storage: ChildStorage, key: string): boolean {
  if (!storageHas(storage, key)) return false;
  const before = storage.get(key);
  if (isPartial(storage)) {
    storage.delete(key);
  } else if (isOrdered(storage)) {
    const index = storage.indexOf(key);
    storage.delete(key);
    onRefusal(() => storage.insert(index, key, before));
  } else {
    storage.delete(key);
    onRefusal(() => storage.set(key, before));
  }
  return true;
}

export function moveChild(storage: OrderedStorage, key: string, index: number): void {
  const before = storage.indexOf(key);
  storage.move(key, index);
  if (!isPartial(storage)) onRefusal(() => storage.move(key, before));
}

/** Notes where a key is. The result puts another key there, if that is stored, once the first has gone. */
export function markPosition(storage: ChildStorage, key: string): (heir: string) => void {
  if (isPartial(storage)) return storage.markPosition(key);
  if (!isOrdered(storage)) return () => {};
  const index = storage.indexOf(key);
  return (heir) => {
    if (index >= 0 && storage.has(heir)) moveChild(storage, heir, index);
  };
}

export function* valuesInMemory(storage: ChildStorage & { [loadedValues]?(): Iterable<unknown> }): Generator<unknown> {
  if (storage[loadedValues]) {
    yield* storage[loadedValues]();
  } else if (isOrdered(storage)) {
    yield* storage.valuesInMemory();
  } else {
    for (const key of storage.keys()) yield storage.get(key);
  }
}
