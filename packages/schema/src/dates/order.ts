import { isNotLater } from './temporal.js';

/** Whether `a <= b`, for Temporal's plain values. Those of one implementation need not be compared through their text. */
export function isInOrder(a: object, b: object): boolean {
  if (a.constructor !== b.constructor) return isNotLater(a, b);
  return (a.constructor as unknown as { compare(a: object, b: object): number }).compare(a, b) <= 0;
}
