// The value of a field property is in a hidden own property of its object, so copies keep it.
import { getOrCreate } from '@adaptree/interface/internal';
import { fieldAccessesOf } from '../base/field-getters.js';
import type { Field } from '../base/field.js';

const VALUE = 'adaptree.field:';
const IS_DEFAULT = 'adaptree.default:';

/** What a field property holds. */
export interface StoredValue {
  readonly name: string;
  readonly value: unknown;
  /** False for a plain default or the missing value, which the field gives to every object. */
  readonly isHeld: boolean;
  /** Whether it is the default of a read-only field, whose one write is still to come. */
  readonly isDefault: boolean;
}

/** The hidden properties of frozen objects, which can take none themselves. */
const standIns = new WeakMap<object, object>();

/** Where objects keep the value that is stored under one name. */
export class Cell {
  private readonly key: symbol;
  private readonly defaultKey: symbol;

  constructor(name: string) {
    this.key = Symbol.for(VALUE + name);
    this.defaultKey = Symbol.for(IS_DEFAULT + name);
  }

  holds(object: object): boolean {
    return Object.hasOwn(this.ownerFor(object), this.key);
  }

  get(object: object): unknown {
    return (this.ownerFor(object) as Record<symbol, unknown>)[this.key];
  }

  isDefault(object: object): boolean {
    return Object.hasOwn(this.ownerFor(object), this.defaultKey);
  }

  /** It throws a `TypeError` for a frozen object. */
  set(object: object, value: unknown, isDefault = false): void {
    put(object, this.key, value);
    if (isDefault) put(object, this.defaultKey, true);
    else if (Object.hasOwn(object, this.defaultKey)) Reflect.deleteProperty(object, this.defaultKey);
  }

  /** Keeps a default, for a frozen object too. */
  keep(object: object, value: unknown, isReadonly: boolean): void {
    this.set(Object.isExtensible(object) ? object : getOrCreate(standIns, object, () => ({})), value, isReadonly);
  }

  private ownerFor(object: object): object {
    return Object.hasOwn(object, this.key) ? object : (standIns.get(object) ?? object);
  }
}

function put(object: object, key: symbol, value: unknown): void {
  if (Object.hasOwn(object, key)) (object as Record<symbol, unknown>)[key] = value;
  else Object.defineProperty(object, key, { value, writable: true, configurable: true });
}

/** The object that has the hidden properties which a frozen object could not take. */
export function standInFor(object: object): object | undefined {
  return standIns.get(object);
}

/** Whether an own key belongs to a field property. */
export function isFieldValueKey(key: string | symbol): boolean {
  const name = typeof key === 'symbol' ? Symbol.keyFor(key) : undefined;
  return name !== undefined && (name.startsWith(VALUE) || name.startsWith(IS_DEFAULT));
}

/**
 * The values of an object's field properties, as they are declared, and then any that it holds under other names.
 * Every `defaultFactory` that was never asked makes its value now.
 */
export function storedFieldValues(object: object): StoredValue[] {
  const values = new Map<string, StoredValue>();
  for (const access of fieldAccessesOf(object).values()) {
    const name = access.storedName(object);
    let value: unknown;
    try {
      value = access.read(object);
    } catch {
      // A factory may need a property that is not set yet. Then there is no value to save.
      continue;
    }
    const cell = new Cell(name);
    const isHeld = cell.holds(object);
    values.set(name, { name, value, isHeld, isDefault: isHeld ? cell.isDefault(object) : access.field.readonly });
  }
  for (const key of Object.getOwnPropertySymbols(object)) {
    const text = Symbol.keyFor(key);
    if (!text?.startsWith(VALUE)) continue;
    const name = text.slice(VALUE.length);
    if (values.has(name)) continue;
    values.set(name, { name, value: Reflect.get(object, key), isHeld: true, isDefault: false });
  }
  return [...values.values()];
}

export function hasFieldProperties(object: object): boolean {
  return fieldAccessesOf(object).size > 0;
}

/** The fields behind the field properties of an object or a prototype. */
export function fieldsOfProperties(owner: object): Field[] {
  return Array.from(fieldAccessesOf(owner).values(), (access) => access.field);
}

/** The names of an object's field properties, by the names under which they store their values. */
export function fieldPropertyNames(object: object): Map<string, string> {
  const names = new Map<string, string>();
  for (const [name, access] of fieldAccessesOf(object)) names.set(access.storedName(object), name);
  return names;
}

/** Stores a value without validation or an event, if one of the object's field properties has that stored name. */
export function restoreFieldValue(object: object, name: string, value: unknown, isDefault = false): boolean {
  if (!fieldPropertyNames(object).has(name)) return false;
  new Cell(name).set(object, value, isDefault);
  return true;
}

/** Has an object's field properties hold nothing, as in a new one, but for those stored under the names `kept`. */
export function forgetFieldValues(object: object, kept: Iterable<string>): void {
  const staying = new Set([...kept].flatMap((name) => [Symbol.for(VALUE + name), Symbol.for(IS_DEFAULT + name)]));
  for (const key of Object.getOwnPropertySymbols(object)) {
    if (isFieldValueKey(key) && !staying.has(key)) Reflect.deleteProperty(object, key);
  }
}
