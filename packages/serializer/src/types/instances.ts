import { describe } from '@adaptree/interface/internal';
import { stateKindAt } from '@adaptree/tree/internal';
import type { NodeType } from '../registry.js';

/** Makes an instance to be filled. The caller suppresses its events. */
export function instantiate(type: NodeType): object {
  const object = type.create();
  if (Object.getPrototypeOf(Object(object)) === type.Class.prototype) return object;
  throw new TypeError(`create() of ${describe(type.id)} gave ${describe(object)}, which is not of that very class.`);
}

/** Own properties that are no fields, as other parts of a record cover them. */
export function isStructural(object: object, key: string | symbol): boolean {
  return stateKindAt(object, key) !== 'fields';
}

/** What a field of this name would hide. The members of `Object` are names like any other. */
export function inherited(object: object, key: string): PropertyDescriptor | undefined {
  if (key in Object.prototype) return undefined;
  for (let each = Object.getPrototypeOf(object); each !== null; each = Object.getPrototypeOf(each)) {
    const property = Object.getOwnPropertyDescriptor(each, key);
    if (property) return property;
  }
  return undefined;
}

/** Whether it is a method or an accessor. A class in a setting such as `attributesFactory` is neither. */
export function isMember(property: PropertyDescriptor | undefined): boolean {
  return !!property && !property.enumerable && (!('value' in property) || typeof property.value === 'function');
}
