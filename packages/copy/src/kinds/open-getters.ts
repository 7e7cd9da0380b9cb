import { getOrCreate } from '@adaptree/interface/internal';

/** An object that cannot be extended can store nothing. For one, this gives an object with the properties that it would have. */
export type Settle = (object: object) => object | void;

const openGetters = new WeakMap<object, Settle | undefined>();
/** Dropped whenever a getter is declared, as that may be for a class which has been copied before. */
let settlesByPrototype = new WeakMap<object, readonly Settle[]>();

/**
 * Declares a getter that keeps its value in an ordinary property. If it replaces an `accessor`'s own, the private member
 * that this compiles to is never used, and does not stop a copy. `settle` runs on an object before it is copied, and
 * stores a value that the getter would otherwise make on first use, once for each of the two.
 */
export function declareOpenGetter(getter: object, settle?: Settle): void {
  openGetters.set(getter, settle);
  if (settle) settlesByPrototype = new WeakMap();
}

/** The names of an object's own open getters. */
export function openGetterNames(object: object): string[] {
  return Object.getOwnPropertyNames(object).filter((name) => openGetters.has(getterOf(object, name) as object));
}

export function settleOf(getter: unknown): Settle | undefined {
  return openGetters.get(getter as object);
}

/** What has to run on an object with this prototype before it is copied. */
export function inheritedSettles(prototype: object | null): readonly Settle[] {
  return prototype === null ? [] : getOrCreate(settlesByPrototype, prototype, () => findSettles(prototype));
}

function findSettles(start: object): Settle[] {
  const settles = new Map<string, Settle | undefined>();
  for (let prototype: object | null = start; prototype !== null; prototype = Object.getPrototypeOf(prototype)) {
    for (const name of Object.getOwnPropertyNames(prototype)) {
      if (!settles.has(name)) settles.set(name, settleOf(getterOf(prototype, name)));
    }
  }
  return [...settles.values()].filter((settle) => settle !== undefined);
}

function getterOf(object: object, name: string): unknown {
  return Object.getOwnPropertyDescriptor(object, name)?.get;
}
