import { isObject } from '../model/helpers.js';

// Nothing tells a `Proxy` from its target, and what is kept by identity is lost behind one, as with Vue's `reactive()`.
// An anchor is a hidden reference from an object to itself, by which it is found behind any proxy that forwards.

export const anchorKey: unique symbol = Symbol('adaptree.anchor');
const probeKey = Symbol('adaptree.probe');

export function anchor(object: object): void {
  Reflect.defineProperty(object, anchorKey, { value: object, writable: true, configurable: true });
}

/** What an anchor leads to. It reads the descriptor, as a reactive proxy would wrap the result of a plain read. */
export function anchorOf(value: unknown): object | undefined {
  return isObject(value) ? (Object.getOwnPropertyDescriptor(value, anchorKey)?.value as object | undefined) : undefined;
}

/** The anchored object behind a proxy. Any other value is given back. */
export function behindProxy<T>(value: T): T {
  const target = anchorOf(value);
  if (target === undefined || target === value) return value;
  if (forwardsTo(value as object, target)) return target as T;
  // It is a shallow copy, which took the anchor along with the other properties.
  anchor(value as object);
  return value;
}

function forwardsTo(value: object, target: object): boolean {
  if (!Reflect.defineProperty(target, probeKey, { configurable: true })) return !Object.isExtensible(value);
  const shows = Object.hasOwn(value, probeKey);
  Reflect.deleteProperty(target, probeKey);
  return shows;
}
