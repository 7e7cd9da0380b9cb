import { isPromise } from '@adaptree/interface/internal';
import { isInForce } from '../registry/covering.js';
import { holdersOf, isDisposable } from '../registry/holders.js';
import type { Registration } from '../registry/registration.js';
import { UtilityFactory } from '../registry/utilities.js';

/** The registrations of plugins that have stopped. They are still in their tables, but need their utilities no more. */
const retired = new WeakSet<Registration>();
/** The factories whose utility has been seen to. */
const disposed = new WeakSet<Registration>();

/** Disposes of what these registrations' factories built and no other still has, the latest first. Gives the failures. */
export async function disposeUtilities(registrations: readonly Registration[]): Promise<unknown[]> {
  for (const each of registrations) retired.add(each);
  const factories = registrations.filter((each) => each instanceof UtilityFactory);
  const built: { utility: unknown; builtAt: number }[] = [];
  for (const factory of factories.filter((each) => each.component !== undefined && !disposed.has(each))) {
    disposed.add(factory);
    const { component } = factory;
    // Whoever asked for the utility has had the rejection.
    const utility = isPromise(component) ? await component.catch(() => undefined) : component;
    built.push({ utility, builtAt: factory.builtAt });
  }
  // One that several factories give has the place of the first.
  const inOrderOfBuilding = new Set(built.sort((a, b) => a.builtAt - b.builtAt).map(({ utility }) => utility));

  const failures: unknown[] = [];
  for (const utility of [...inOrderOfBuilding].reverse()) {
    if (!isDisposable(utility) || holdersOf(utility).some((each) => !retired.has(each) && isInForce(each))) continue;
    try {
      await (utility[Symbol.asyncDispose] ?? utility[Symbol.dispose])?.call(utility);
    } catch (error) {
      failures.push(error);
    }
  }
  return failures;
}
