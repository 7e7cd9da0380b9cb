import type { Class } from './interface.js';

export function isNative(fn: Class): boolean {
  return /\{\s*\[native code]\s*}\s*$/.test(sourceOf(fn));
}

/** Finds the built-in classes that a runtime writes in JavaScript, such as Node's `URL`. */
export function isGlobal(Class: Class): boolean {
  return typeof Class.name === 'string' && Reflect.get(globalThis, Class.name) === Class;
}

export function sourceOf(fn: Class): string {
  return Function.prototype.toString.call(fn);
}

/** The class to which a prototype belongs, if it says so itself. */
export function ownerOf(prototype: object): Class | undefined {
  const owner: unknown = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
  return typeof owner === 'function' ? owner : undefined;
}
