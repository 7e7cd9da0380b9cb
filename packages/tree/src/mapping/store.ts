import { checkString } from '@adaptree/interface/internal';
import { onRefusal } from '../structure/change.js';
import { OrderedMap } from '../structure/ordered-map.js';
import type { ChildStorage } from './types.js';

/** The key of a method by which a storage that loads lazily lists the children that it has loaded. */
export const loadedValues = Symbol('adaptree.tree.loadedValues');

export function storageHas(storage: ChildStorage, key: string): boolean {
  return storage.has ? storage.has(key) : storage.get(key) !== undefined;
}

export function storeChild(storage: ChildStorage, key: string, child: unknown): void {
  const had = storageHas(storage, checkString(key, 'The key of a child'));
  const before = storage.get(key);
  storage.set(key, child);
  onRefusal(() => (had ? storage.set(key, before) : storage.delete(key)));
}

export function unstoreChild(storage: ChildStorage, key: string): boolean {
  if (!storageHas(storage, key)) return false;
  const before = storage.get(key);
  if (storage instanceof OrderedMap) {
    const index = storage.indexOf(key);
    onRefusal(() => storage.insert(index, key, before));
    return storage.delete(key);
  }
  storage.delete(key);
  onRefusal(() => storage.set(key, before));
  return true;
}

export function moveChild(storage: OrderedMap<string, unknown>, key: string, index: number): void {
  const before = storage.indexOf(key);
  storage.move(key, index);
  onRefusal(() => storage.move(key, before));
}

export function* valuesInMemory(storage: ChildStorage & { [loadedValues]?(): Iterable<unknown> }): Generator<unknown> {
  if (storage[loadedValues]) yield* storage[loadedValues]();
  else
    for (const key of storage instanceof OrderedMap ? storage.unorderedKeys() : storage.keys()) yield storage.get(key);
}
