import { isPromise } from '@adaptree/interface/internal';
import { isInForce } from '../registry/covering.js';
import { holdersOf, isDisposable } from '../registry/holders.js';
import type { Registration } from '../registry/registration.js';
import { UtilityFactory } from '../registry/utilities.js';

/** The registrations of plugins that have stopped. They are still in their tables, but need their utilities no more. */
const retired = new WeakSet<Registration>();

/** Disposes of what these registrations' factories built and no other still has, the latest first. Gives the failures. */
export async function disposeUtilities(registrations: readonly Registration[]): Promise<unknown[]> {
  for (const each of registrations) retired.add(each);
  const built = new Set<unknown>();
  for (const { component } of registrations.filter((each) => each instanceof UtilityFactory).reverse()) {
    // Whoever asked for the utility has had the rejection.
    built.add(isPromise(component) ? await component.catch(() => undefined) : component);
  }

  const failures: unknown[] = [];
  for (const utility of built) {
    if (!isDisposable(utility) || holdersOf(utility).some((each) => !retired.has(each) && isInForce(each))) continue;
    try {
      await (utility[Symbol.asyncDispose] ?? utility[Symbol.dispose])?.call(utility);
    } catch (error) {
      failures.push(error);
    }
  }
  return failures;
}
