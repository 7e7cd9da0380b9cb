import { SelfReference, selfReferenceKey, isNative, isObject } from '@adaptree/interface/internal';
import type { Step } from '../errors.js';
import { settleOf } from '../kinds/open-getters.js';
import type { Task } from './task.js';

type CopyValue = (value: unknown, key: Step['key']) => unknown;

const MAP_KEY = { label: 'a key' };
const MAP_VALUE = { label: 'a value' };
const SET_MEMBER = { label: 'a member' };
/** The one use of a self-reference's payload is a node's storage. */
const PAYLOAD = 'storage';
/** Listing a typed array's keys lists every index, so only short ones are searched for further properties. */
const MOST_INDEXES_LISTED = 65_536;

/** With the built-in methods, as a subclass's own must not run. */
function copyEntries(original: object, copy: object, copyOf: CopyValue): void {
  Map.prototype.forEach.call(original, (value, key) => {
    Map.prototype.set.call(copy, copyOf(key, MAP_KEY), copyOf(value, typeof key === 'string' ? key : MAP_VALUE));
  });
}

function copyMembers(original: object, copy: object, copyOf: CopyValue): void {
  Set.prototype.forEach.call(original, (member) => Set.prototype.add.call(copy, copyOf(member, SET_MEMBER)));
}

/** Fills empty copies with the entries and properties of their originals. */
export class Filler {
  constructor(private readonly copyOf: CopyValue) {}

  /** With `detach`, the copy gets no parent and no name. That cannot wait, as it may end up frozen. */
  fill({ original, plan }: Task, copy: object, detach: boolean): void {
    const kind = plan.kind.name;
    if (kind === 'map') copyEntries(original, copy, this.copyOf);
    else if (kind === 'set') copyMembers(original, copy, this.copyOf);
    else if (kind === 'error') replaceStack(original as Error, copy as Error);

    if (kind === 'typed array') {
      this.copyProperties(original, copy, keysBeyondIndexes(original as Uint8Array), detach);
    } else if (Array.isArray(original)) {
      this.copyArray(original, copy as unknown[], detach);
    } else if (kind === 'object' && !plan.mayHaveSelfReference) {
      // For an object without hidden properties, these two are far faster than `Reflect.ownKeys`.
      this.copyProperties(original, copy, Object.getOwnPropertyNames(original), detach, plan.freeKeys);
      this.copyProperties(original, copy, Object.getOwnPropertySymbols(original), detach);
    } else {
      this.copyProperties(
        original,
        copy,
        Reflect.ownKeys(original),
        detach,
        kind === 'object' ? plan.freeKeys : undefined,
      );
    }
    if (Object.isExtensible(original)) return;
    for (const settle of plan.settles) this.copyStandIn(settle(original), copy);
    Object.preventExtensions(copy);
  }

  /** Items go by number, as their keys are text, which takes twice as long. The length follows from them. */
  private copyArray(original: readonly unknown[], copy: unknown[], detach: boolean): void {
    const keys = Reflect.ownKeys(original);
    const hasHoles = keys[original.length] !== 'length';
    let index = 0;
    for (; !hasHoles && index < original.length; index++) {
      const property = Reflect.getOwnPropertyDescriptor(original, index)!;
      if (!isPlain(property) || index in copy) break;
      copy[index] = isObject(property.value) ? this.copyOf(property.value, keys[index]!) : property.value;
    }
    const isWhole = index === keys.length - 1 && index === original.length;
    if (isWhole && Reflect.getOwnPropertyDescriptor(original, 'length')?.writable) return;
    this.copyProperties(original, copy, keys.slice(index), detach);
  }

  /** Gives the copy what its original had no room for. It cannot be written there either. */
  private copyStandIn(standIn: object | void, copy: object): void {
    if (!standIn) return;
    for (const key of Object.getOwnPropertySymbols(standIn)) {
      if (Object.hasOwn(copy, key)) continue;
      Object.defineProperty(copy, key, { value: this.copyOf(Reflect.get(standIn, key), key) });
    }
  }

  private copyProperties(
    original: object,
    copy: object,
    keys: readonly (string | symbol)[],
    detach: boolean,
    freeKeys?: PropertyKey[],
  ): void {
    for (let index = 0; index < keys.length; index++) {
      const key = keys[index]!;
      const property = Reflect.getOwnPropertyDescriptor(original, key)!;
      let { value } = property;
      if (detach && (key === '__parent__' || key === '__name__')) value = null;
      else if (key === selfReferenceKey) value = new SelfReference(copy, this.copyOf(value?.payload, PAYLOAD));
      else if (isObject(value)) value = this.copyOf(value, key);

      // Assigning is much faster than defining, and the same thing unless the prototype has that key.
      if (isPlain(property) && (freeKeys?.[index] === key || !(key in copy))) {
        if (freeKeys) freeKeys[index] = key;
        (copy as Record<string | symbol, unknown>)[key] = value;
      } else {
        if ('value' in property) property.value = value;
        Object.defineProperty(copy, key, property);
        if (property.get) this.copySettledValue(original, copy, property.get);
      }
    }
  }

  /** An own getter may store its value only now, after the object's keys were listed. */
  private copySettledValue(original: object, copy: object, getter: object): void {
    const settle = settleOf(getter);
    if (!settle) return;
    const before = new Set(Object.getOwnPropertySymbols(original));
    this.copyStandIn(settle(original), copy);
    const added = Object.getOwnPropertySymbols(original).filter((key) => !before.has(key));
    this.copyProperties(original, copy, added, false);
  }
}

/** Whether an assignment would make such a property. */
function isPlain(property: PropertyDescriptor): boolean {
  return property.writable === true && property.enumerable === true && property.configurable === true;
}

/** A new error has a stack of its own making. In newer engines, `stack` is an accessor of internal state. */
function replaceStack(original: Error, copy: Error): void {
  const getter = Object.getOwnPropertyDescriptor(original, 'stack')?.get;
  if (getter && isNative(getter)) copy.stack = original.stack;
  delete copy.stack;
}

function keysBeyondIndexes(array: Uint8Array): (string | symbol)[] {
  const { length } = array;
  return length > MOST_INDEXES_LISTED ? Object.getOwnPropertySymbols(array) : Reflect.ownKeys(array).slice(length);
}
