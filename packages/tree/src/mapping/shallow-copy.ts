import { hasPrivateMembers } from '@adaptree/copy/internal';
import { anchor, anchorKey, copyDeclaration, describe } from '@adaptree/interface/internal';
import { noLongerProvides } from '@adaptree/interface';
import { ISite } from '@adaptree/component';
import { storedFieldValues } from '@adaptree/schema/internal';
import { UnsupportedOperationError } from '../errors.js';
import { OrderedMap } from '../structure/ordered-map.js';
import { Slot } from '../structure/slot.js';
import { ownStorageOf, setOwnStorage, type OrderedStorage } from './store.js';

/** Why the instances of a prototype cannot have a shallow copy. */
export const shallowCopyRefusals = new Slot<string>('shallowCopyRefusal');

function copyOfStorage(storage: OrderedStorage): OrderedStorage {
  const copy = new OrderedMap<string, unknown>();
  for (const key of storage.keys()) copy.set(key, storage.get(key));
  return copy;
}

export function shallowCopy<T extends object>(node: T): T {
  let reason = shallowCopyRefusals.get(node);
  for (let each = Object.getPrototypeOf(node); each !== null; each = Object.getPrototypeOf(each)) {
    if (hasPrivateMembers(each)) reason ??= 'its class has #private members.';
  }
  if (reason) throw new UnsupportedOperationError(`Cannot make a shallow copy of ${describe(node)}: ${reason}`, node);

  // Reading them makes each default that a factory has yet to make, which the copy then shares.
  storedFieldValues(node);
  const copy: T = Object.create(Object.getPrototypeOf(node));
  anchor(copy);
  for (const key of Reflect.ownKeys(node)) {
    if (key === anchorKey) continue;
    const slot = Slot.at(key);
    const property = Object.getOwnPropertyDescriptor(node, key)!;
    if (slot) {
      if (property.value !== undefined) slot.set(copy, slot.forShallowCopy?.(property.value, copy));
    } else if (key === 'storage' && property.value instanceof Map) {
      Object.defineProperty(copy, key, { ...property, value: new Map(property.value) });
    } else Object.defineProperty(copy, key, property);
  }
  const storage = ownStorageOf(node);
  if (storage) setOwnStorage(copy, copyOfStorage(storage));
  copyDeclaration(node, copy);
  // The registry stays with the original, as the children do.
  if (!ISite.implementedBy(node.constructor)) noLongerProvides(copy, ISite);
  return copy;
}
