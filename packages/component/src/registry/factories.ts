import type { Class } from '@adaptree/interface';
import { isObject } from '@adaptree/interface/internal';

export type Constructor = new (...args: unknown[]) => unknown;
export type Invoke = (...args: unknown[]) => unknown;

/** The key of a static function that a registry calls in place of `new`, for a class that may have to decline. */
export const buildAdapter: unique symbol = Symbol('adaptree.buildAdapter');

/** With `new`, these would give a box, or throw. */
const CONVERTERS: readonly unknown[] = [String, Number, Boolean, BigInt, Symbol];

function ownPrototype(factory: Class): { prototype: object; writable: boolean } | undefined {
  const { value, writable = false } = Object.getOwnPropertyDescriptor(factory, 'prototype') ?? {};
  return isObject(value) && !CONVERTERS.includes(factory) ? { prototype: value, writable } : undefined;
}

/** The factory, if it is run with `new`. A class's `prototype` is read-only, and an older constructor's has methods. */
export function asConstructor(factory: Class): Constructor | undefined {
  const own = buildAdapter in factory ? undefined : ownPrototype(factory);
  if (!own) return undefined;
  const hasMethods = Reflect.ownKeys(own.prototype).some((key) => key !== 'constructor');
  return !own.writable || hasMethods ? (factory as unknown as Constructor) : undefined;
}

/** A function that runs a factory, whether that is a class, a constructor in the older style, or a plain function. */
export function invoker(factory: Class): Invoke {
  if (buildAdapter in factory) return (factory[buildAdapter] as Invoke).bind(factory);
  const Constructor = asConstructor(factory);
  if (Constructor) return (...args) => new Constructor(...args);
  const own = ownPrototype(factory);
  if (!own) return factory as Invoke;

  // Any other `function` shows what it is by running: a constructor fills in `this` and gives nothing.
  return (...args) => {
    const instance: object = Object.create(own.prototype);
    const result = (factory as Invoke).apply(instance, args);
    return result === undefined && Reflect.ownKeys(instance).length > 0 ? instance : result;
  };
}
