import type { Field } from './field.js';

/** What is known of a field property, through its getter. */
export interface FieldAccess {
  readonly field: Field;
  /** The name under which an object stores the value. */
  storedName(object: object): string;
  /** What the property gives. */
  read(object: object): unknown;
}

/** An object's field properties, by the name of the property. */
export type FieldAccesses = ReadonlyMap<string, FieldAccess>;

const NONE: FieldAccesses = new Map();
const accessByGetter = new WeakMap<object, FieldAccess>();
/** What objects inherit, by prototype. It is `undefined` in a program that has no field property. */
let inherited: WeakMap<object, FieldAccesses> | undefined;

export function addFieldGetter(getter: object, access: FieldAccess): void {
  accessByGetter.set(getter, access);
  inherited = new WeakMap();
}

/** An object, and then its prototypes. */
export function* chainOf(object: object | null): Generator<object> {
  for (; object !== null; object = Object.getPrototypeOf(object)) yield object;
}

export function getterOf(owner: object, name: string): object | undefined {
  return Object.getOwnPropertyDescriptor(owner, name)?.get;
}

/** The field property that an owner itself has under a name. */
export function accessAt(owner: object, name: string): FieldAccess | undefined {
  const getter = getterOf(owner, name);
  return getter && accessByGetter.get(getter);
}

/** The field of an object's property, if that is a field property. */
export function fieldBehind(object: object, name: string): Field | undefined {
  for (const owner of chainOf(object)) {
    if (Object.hasOwn(owner, name)) return accessAt(owner, name)?.field;
  }
  return undefined;
}

/** The inherited field properties, with an owner's own added, and less those that it hides with plain data. */
function withOwn(accesses: FieldAccesses, owner: object): FieldAccesses {
  let changed: Map<string, FieldAccess> | undefined;
  for (const name of Object.getOwnPropertyNames(owner)) {
    const access = accessAt(owner, name);
    if (access) (changed ??= new Map(accesses)).set(name, access);
    // An accessor that overrides a field property may still reach it through `super`.
    else if (accesses.has(name) && !getterOf(owner, name)) (changed ??= new Map(accesses)).delete(name);
  }
  return changed ?? accesses;
}

/** An object's field properties, those of its bases first. */
export function fieldAccessesOf(object: object): FieldAccesses {
  if (!inherited) return NONE;
  const prototype: object | null = Object.getPrototypeOf(object);
  if (!prototype) return withOwn(NONE, object);
  let accesses = inherited.get(prototype);
  if (!accesses) {
    accesses = [...chainOf(prototype)].reduceRight(withOwn, NONE);
    inherited.set(prototype, accesses);
  }
  return withOwn(accesses, object);
}
