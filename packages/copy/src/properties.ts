import { isNative } from '@adaptree/interface/internal';
import type { Step } from './errors.js';
import type { Kind } from './kinds.js';

/** An object on its way to being copied. Its copy exists before it is filled, so that cycles can close. */
export interface Task extends Step {
  copy: object | undefined;
  kind: Kind['name'];
}

type CopyValue = (value: unknown, key: Step['key']) => unknown;

const MAP_KEY = { label: 'a key' };
const MAP_VALUE = { label: 'a value' };
const SET_MEMBER = { label: 'a member' };
/** Listing a typed array's keys lists every index, so only short ones are searched for further properties. */
const MOST_INDEXES_LISTED = 65_536;

/** Fills empty copies with the entries and properties of their originals. */
export class Filler {
  private readonly copyEntry: (this: object, value: unknown, key: unknown) => void;
  private readonly copyMember: (this: object, member: unknown) => void;

  constructor(
    private readonly copyOf: CopyValue,
    /** The object whose copy gets no parent and no name. That cannot wait, as the copy may end up frozen. */
    private readonly detached: unknown,
  ) {
    // The built-in methods, as a subclass's own must not run.
    this.copyEntry = function (value, key) {
      Map.prototype.set.call(this, copyOf(key, MAP_KEY), copyOf(value, typeof key === 'string' ? key : MAP_VALUE));
    };
    this.copyMember = function (member) {
      Set.prototype.add.call(this, copyOf(member, SET_MEMBER));
    };
  }

  fill({ original, copy, kind }: Task): void {
    if (kind === 'object') {
      // For an ordinary object, these two are far faster than `Reflect.ownKeys`.
      this.copyProperties(original, copy!, Object.getOwnPropertyNames(original));
      this.copyProperties(original, copy!, Object.getOwnPropertySymbols(original));
    } else {
      if (kind === 'map') Map.prototype.forEach.call(original, this.copyEntry, copy);
      else if (kind === 'set') Set.prototype.forEach.call(original, this.copyMember, copy);
      else if (kind === 'error') replaceStack(original as Error, copy as Error);
      const keys = kind === 'typed array' ? keysBeyondIndexes(original as Uint8Array) : Reflect.ownKeys(original);
      this.copyProperties(original, copy!, keys);
    }
    if (!Object.isExtensible(original)) Object.preventExtensions(copy);
  }

  private copyProperties(original: object, copy: object, keys: readonly (string | symbol)[]): void {
    for (let index = 0; index < keys.length; index++) {
      const key = keys[index]!;
      const property = Reflect.getOwnPropertyDescriptor(original, key)!;
      let { value } = property;
      if (original === this.detached && (key === '__parent__' || key === '__name__')) value = null;
      else if (typeof value === 'object' || typeof value === 'function') value = this.copyOf(value, key);

      // Assigning is much faster than defining, and the same thing unless the prototype has that key.
      if (property.writable && property.enumerable && property.configurable && !(key in copy)) {
        (copy as Record<string | symbol, unknown>)[key] = value;
      } else Object.defineProperty(copy, key, 'value' in property ? { ...property, value } : property);
    }
  }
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
