import type { Field } from './field.js';

/** The field of each field property, by its getter. */
export const fieldsByGetter = new WeakMap<object, Field>();

/** An object, and then its prototypes. */
export function* chainOf(object: object | null): Generator<object> {
  for (; object !== null; object = Object.getPrototypeOf(object)) yield object;
}

export function getterOf(holder: object, name: string): object | undefined {
  return Object.getOwnPropertyDescriptor(holder, name)?.get;
}

/** The field of an object's property, if that is a field property. */
export function fieldBehind(object: object, name: string): Field | undefined {
  for (const holder of chainOf(object)) {
    if (Object.hasOwn(holder, name)) return fieldsByGetter.get(getterOf(holder, name)!);
  }
  return undefined;
}
