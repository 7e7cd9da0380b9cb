import { describe } from '@adaptree/interface/internal';
import type { Temporal } from '../libraries/temporal-types.js';
import type { Refuse } from '../basic/orderable.js';
import { loadPolyfill } from '../libraries/temporal.js';
import { tagOf } from '../values/shapes.js';

/** The runtime's Temporal, or else the polyfill's. */
export function temporal(): typeof Temporal {
  return (globalThis as { Temporal?: typeof Temporal }).Temporal ?? loadPolyfill();
}

/** The name of a Temporal type, if the value is not of it. Every implementation gives its values the same tag. */
export function temporalFault(value: unknown, type: string): string | false {
  return tagOf(value) !== `Temporal.${type}` && `Temporal.${type}`;
}

/** Whether `a <= b`. They may come from two implementations, which can read each other's text. */
export function isNotLater(a: object, b: object): boolean {
  return (a.constructor as unknown as { compare(a: object, b: string): number }).compare(a, String(b)) <= 0;
}

/** Gives the result of `make`, or refuses the text with those words if Temporal does. */
export function orRefuse<T>(make: () => T, text: string, words: string, refuse: Refuse): T {
  try {
    return make();
  } catch (error) {
    if ((error as Error).name !== 'RangeError') throw error;
    return refuse(`${describe(text)} ${words}`);
  }
}
