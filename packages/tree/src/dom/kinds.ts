import { isObject } from '@adaptree/interface/internal';
import { Slot } from '../structure/slot.js';

type Kind = 'node' | 'element' | 'text' | 'document' | 'fragment';

/** Set on each class's prototype, so that the base class can tell its subclasses apart without importing them. */
export const kinds = new Slot<Kind>('kind');

export function kindOf(value: unknown): Kind | undefined {
  return isObject(value) ? kinds.get(value) : undefined;
}

export function isOfKind(value: unknown, kind: Kind): boolean {
  return kindOf(value) === kind;
}
