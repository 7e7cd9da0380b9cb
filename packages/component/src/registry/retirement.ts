import { clock } from '@adaptree/interface/internal';
import { originOf } from './forks.js';

/** Makes the error that a lookup throws. It may let a lookup through, such as one by a plugin that is stopping. */
type Refusal = () => Error | undefined;

let refusals: WeakMap<object, Refusal> | undefined;

/** Makes every later lookup in a registry, in a fork of it, or through either, throw what `refusal` gives then. */
export function retireRegistry(registry: object, refusal: Refusal): void {
  refusals ??= new WeakMap();
  refusals.set(registry, refusal);
  // No cache is trusted once the clock has moved.
  clock.now++;
}

export function isAnyRetired(): boolean {
  return refusals !== undefined;
}

function refusalOf(registry: object): Refusal | undefined {
  return refusals?.get(registry) ?? refusals?.get(originOf(registry));
}

export function includesRetired(order: readonly object[]): boolean {
  return isAnyRetired() && order.some((registry) => refusalOf(registry) !== undefined);
}

export function refuseIfRetired(order: readonly object[]): void {
  if (!isAnyRetired()) return;
  for (const registry of order) {
    const error = refusalOf(registry)?.();
    if (error) throw error;
  }
}
