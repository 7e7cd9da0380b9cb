// A store finds changes by comparing values. That shows no assignment of the default, and no read of a factory's value.
import { unwrap } from '@adaptree/interface/internal';
import { fieldAccessesOf, type FieldAccess } from '../base/field-getters.js';

/** Hears of the use of an object's field properties, by the names under which they store their values. */
export interface FieldWatcher {
  assigned(name: string): void;
  /** A property with a `defaultFactory` was read. */
  readFromFactory(name: string): void;
}

/** Made on first use, so that a program without a store looks nothing up. */
let watchers: WeakMap<object, FieldWatcher> | undefined;
let isMuted = false;

export function watchFieldProperties(object: object, watcher: FieldWatcher): void {
  (watchers ??= new WeakMap()).set(object, watcher);
}

export function watcherOf(object: object): FieldWatcher | undefined {
  return isMuted ? undefined : watchers?.get(unwrap(object));
}

export function isStoreAtWork(): boolean {
  return isMuted;
}

/** For the store's own reading and writing. */
export function withoutWatchers<T>(fn: () => T): T {
  const wasMuted = isMuted;
  isMuted = true;
  try {
    return fn();
  } finally {
    isMuted = wasMuted;
  }
}

function mayHaveValue(object: object, access: FieldAccess): boolean {
  try {
    return access.field.defaultFactory !== undefined || access.read(object) != null;
  } catch {
    return true;
  }
}

/** The field properties that are not among the `stored`, and whether each may have a value all the same. */
export function unstoredFieldProperties(object: object, stored: ReadonlySet<string>): { hasValue: boolean }[] {
  return [...fieldAccessesOf(object).values()]
    .filter((access) => !stored.has(access.storedName(object)))
    .map((access) => ({ hasValue: mayHaveValue(object, access) }));
}
