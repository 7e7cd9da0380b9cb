import { hasPrivateMembers } from '@adaptree/copy/internal';
import { addSelfReference, copyDeclaration, describe, selfReferenceKey } from '@adaptree/interface/internal';
import { noLongerProvides } from '@adaptree/interface';
import { ISite } from '@adaptree/component';
import { storedFieldValues } from '@adaptree/schema/internal';
import { UnsupportedOperationError } from '../errors.js';
import { OrderedMap } from '../structure/ordered-map.js';
import { Slot } from '../structure/slot.js';
import { STATE_KINDS, type ByStateKind } from '../structure/state-kinds.js';
import { stateKindAt } from './state-keys.js';
import { ownStorageOf, setOwnStorage, type OrderedStorage } from './store.js';

/** Why the instances of a prototype cannot have a shallow copy. */
export const shallowCopyRefusals = new Slot<string>('shallowCopyRefusal');

function copyOfStorage(storage: OrderedStorage): OrderedStorage {
  const copy = new OrderedMap<string, unknown>();
  for (const key of storage.keys()) copy.set(key, storage.get(key));
  return copy;
}

/** How a shallow copy gets one kind of state. */
interface Copier {
  /** For each own property that holds some. */
  property?(node: object, copy: object, key: string | symbol): void;
  /** For what is kept elsewhere. */
  rest?(node: object, copy: object): void;
}

function copyProperty(node: object, copy: object, key: string | symbol): void {
  Object.defineProperty(copy, key, Object.getOwnPropertyDescriptor(node, key)!);
}

function copySlot(node: object, copy: object, key: string | symbol): void {
  const slot = Slot.at(key)!;
  const value = slot.get(node);
  if (value !== undefined) slot.set(copy, slot.forShallowCopy?.(value, copy));
}

const copiers: ByStateKind<Copier> = {
  annotations: { property: copySlot },
  acls: { property: copySlot },
  markers: { rest: copyDeclaration },
  site: {
    // The registry stays with the original, as the children do.
    rest(node, copy) {
      if (!ISite.implementedBy(node.constructor)) noLongerProvides(copy, ISite);
    },
  },
  fields: { property: copyProperty },
  fieldProperties: { property: copyProperty },
  uuid: { property: copySlot },
  children: {
    property(node, copy, key) {
      const property = Object.getOwnPropertyDescriptor(node, key)!;
      if (property.value instanceof Map) property.value = new Map(property.value);
      Object.defineProperty(copy, key, property);
    },
    rest(node, copy) {
      const storage = ownStorageOf(node);
      if (storage) setOwnStorage(copy, copyOfStorage(storage));
    },
  },
  nodespaces: { property: copySlot },
  content: { property: copySlot },
};

export function shallowCopy<T extends object>(node: T): T {
  let reason = shallowCopyRefusals.get(node);
  for (let each = Object.getPrototypeOf(node); each !== null; each = Object.getPrototypeOf(each)) {
    if (hasPrivateMembers(each)) reason ??= 'its class has #private members.';
  }
  if (reason) throw new UnsupportedOperationError(`Cannot make a shallow copy of ${describe(node)}: ${reason}`, node);

  // Reading them makes each default that a factory has yet to make, which the copy then shares.
  storedFieldValues(node);
  const copy: T = Object.create(Object.getPrototypeOf(node));
  addSelfReference(copy);
  for (const key of Reflect.ownKeys(node)) {
    const kind = stateKindAt(node, key);
    if (kind) copiers[kind].property!(node, copy, key);
    else if (key !== selfReferenceKey) copyProperty(node, copy, key);
  }
  for (const kind of STATE_KINDS) copiers[kind].rest?.(node, copy);
  return copy;
}
