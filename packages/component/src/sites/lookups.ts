// The plain lookup functions. Each asks the site of its last argument, `context`, or else the current registry.
import type { Interface } from '@adaptree/interface';
import { describe, isObject } from '@adaptree/interface/internal';
import { currentRegistry, type Components } from '../registry/components.js';
import { ComponentLookupError } from '../registry/errors.js';
import { forkAmong } from '../registry/forks.js';
import { label } from '../registry/labels.js';
import { lineage, lookup } from '../registry/parts.js';
import { noteLookup, standInFor } from '../registry/tracing.js';
import { utilityOf } from '../registry/utilities.js';
import { getSiteManager } from './current-site.js';

/** A context that is no object is ignored, such as the default that Zope's functions take in that place. */
function registryFor(context: unknown): Components {
  return isObject(context) ? getSiteManager(context) : currentRegistry();
}

/**
 * The result of the best adapter, or `undefined`. It asks the site of `context`, else the current one.
 * @example
 * ```ts
 * import { queryAdapter } from 'adaptree/component';
 * import { defineInterface } from 'adaptree/interface';
 *
 * const ILabel = defineInterface<string>('app.ILabel');
 * queryAdapter(new Date(), ILabel) ?? 'No label'; // => 'No label'
 * ```
 */
export function queryAdapter<T>(object: unknown, iface: Interface<T>, name?: string, context?: unknown): T | undefined {
  return registryFor(context).queryAdapter(object, iface, name);
}

/**
 * Like `queryAdapter`, but throws `ComponentLookupError`.
 * @example
 * ```ts
 * import { getAdapter, provideAdapter } from 'adaptree/component';
 * import { defineInterface } from 'adaptree/interface';
 *
 * const ILabel = defineInterface<string>('app.ILabel');
 * provideAdapter((list) => `${list.length}`, { required: [Array], provided: ILabel, name: 'short' });
 * getAdapter(['a', 'b'], ILabel, 'short'); // => '2'
 * getAdapter(['a', 'b'], ILabel, 'long'); // throws ComponentLookupError
 * ```
 */
export function getAdapter<T>(object: unknown, iface: Interface<T>, name?: string, context?: unknown): T {
  return registryFor(context).getAdapter(object, iface, name);
}

/** The result of the best adapter of several objects, or `undefined`. It asks the site of `context`, else the current one. */
export function queryMultiAdapter<T>(
  objects: readonly unknown[],
  iface: Interface<T>,
  name?: string,
  context?: unknown,
): T | undefined {
  return registryFor(context).queryMultiAdapter(objects, iface, name);
}

/**
 * Like `queryMultiAdapter`, but throws `ComponentLookupError`.
 * @example
 * ```ts
 * import { getMultiAdapter, provideAdapter } from 'adaptree/component';
 * import { defineInterface } from 'adaptree/interface';
 *
 * const ILabel = defineInterface<string>('app.ILabel');
 * provideAdapter((count, unit) => `${count} ${unit}`, { required: [Number, String], provided: ILabel });
 * getMultiAdapter([3, 'kg'], ILabel); // => '3 kg'
 * ```
 */
export function getMultiAdapter<T>(
  objects: readonly unknown[],
  iface: Interface<T>,
  name?: string,
  context?: unknown,
): T {
  return registryFor(context).getMultiAdapter(objects, iface, name);
}

/** The result of the best adapter of each name. It asks the site of `context`, else the current one. */
export function getAdapters<T>(objects: readonly unknown[], iface: Interface<T>, context?: unknown): Map<string, T> {
  return registryFor(context).getAdapters(objects, iface);
}

/**
 * The best utility, or `undefined`. It asks the site of `context`, else the current one.
 * @example
 * ```ts
 * import { queryUtility } from 'adaptree/component';
 * import { defineInterface } from 'adaptree/interface';
 *
 * const IGreeting = defineInterface<string>('app.IGreeting');
 * queryUtility(IGreeting) ?? 'Hello'; // => 'Hello'
 * ```
 */
export function queryUtility<T>(iface: Interface<T>, name?: string, context?: unknown): T | undefined {
  return registryFor(context).queryUtility(iface, name);
}

/**
 * Like `queryUtility`, but throws `ComponentLookupError`.
 * @example
 * ```ts
 * import { getUtility, provideUtility } from 'adaptree/component';
 * import { defineInterface } from 'adaptree/interface';
 *
 * const IGreeting = defineInterface<string>('app.IGreeting');
 * provideUtility('Bonjour', { provided: IGreeting, name: 'fr' });
 * getUtility(IGreeting, 'fr'); // => 'Bonjour'
 * getUtility(IGreeting, 'de'); // throws ComponentLookupError
 * ```
 */
export function getUtility<T>(iface: Interface<T>, name?: string, context?: unknown): T {
  return registryFor(context).getUtility(iface, name);
}

/**
 * The best utility of each name. It asks the site of `context`, else the current one.
 * @example
 * ```ts
 * import { getUtilitiesFor, provideUtility } from 'adaptree/component';
 * import { defineInterface } from 'adaptree/interface';
 *
 * const IGreeting = defineInterface<string>('app.IGreeting');
 * provideUtility('Hello', { provided: IGreeting, name: 'en' });
 * provideUtility('Bonjour', { provided: IGreeting, name: 'fr', before: 'en' });
 * [...getUtilitiesFor(IGreeting).keys()]; // => ['fr', 'en']
 * ```
 */
export function getUtilitiesFor<T>(iface: Interface<T>, context?: unknown): Map<string, T> {
  return registryFor(context).getUtilitiesFor(iface);
}

/** Every utility for an interface, overridden ones too. It asks the site of `context`, else the current one. */
export function getAllUtilitiesRegisteredFor<T>(iface: Interface<T>, context?: unknown): T[] {
  return registryFor(context).getAllUtilitiesRegisteredFor(iface);
}

/**
 * The results of every subscription adapter that matches. It asks the site of `context`, else the current one.
 * @example
 * ```ts
 * import { provideSubscriptionAdapter, subscribers } from 'adaptree/component';
 * import { defineInterface } from 'adaptree/interface';
 *
 * const IProblem = defineInterface<string>('app.IProblem');
 * const key = { required: [String], provided: IProblem } as const;
 * provideSubscriptionAdapter((text) => (text.length < 8 ? 'too short' : null), key);
 * provideSubscriptionAdapter((text) => (text.includes(' ') ? 'has a space' : null), key);
 * subscribers(['secret'], IProblem); // => ['too short']
 * ```
 */
export function subscribers<T>(objects: readonly unknown[], iface: Interface<T>, context?: unknown): T[] {
  return registryFor(context).subscribers(objects, iface);
}

/** Calls every handler that matches in the current registry. */
export function handle(...objects: unknown[]): void {
  currentRegistry().handle(...objects);
}

/**
 * The utility that the registry of `context` would find if it had none of its own, or `undefined`:
 * for an override that delegates. It comes without wrappers.
 * `context` is a site, an object inside one, or a registry.
 */
export function queryNextUtility<T>(context: unknown, iface: Interface<T>, name = ''): T | undefined {
  const given = getSiteManager(context);
  // An override may also delegate when it is used, long after its factory has run.
  const registry = forkAmong(currentRegistry()[lineage].order, given) ?? standInFor(given);
  const next = registry[lookup].nextUtility(iface, name);
  noteLookup(registry);
  return next && (utilityOf(next, registry[lineage].order[1]!) as T | undefined);
}

/**
 * Like `queryNextUtility`, but throws `ComponentLookupError`.
 * @example
 * ```ts
 * import { getNextUtility, getUtility, provideUtility } from 'adaptree/component';
 * import { defineInterface } from 'adaptree/interface';
 * import { Location, makeSite } from 'adaptree/location';
 *
 * const IGreeting = defineInterface<string>('app.IGreeting');
 * provideUtility('Hello', { provided: IGreeting });
 * const shop = new Location();
 * makeSite(shop).registerUtilityFactory(() => `${getNextUtility(shop, IGreeting)}!`, { provided: IGreeting });
 * getUtility(IGreeting, '', shop); // => 'Hello!'
 * ```
 */
export function getNextUtility<T>(context: unknown, iface: Interface<T>, name = ''): T {
  const utility = queryNextUtility(context, iface, name);
  if (utility !== undefined) return utility;
  const above = `above the registry ${describe(getSiteManager(context).name)}`;
  const message = `Could not find ${label({ provided: iface, name })} ${above}. Register one in a site further up.`;
  throw new ComponentLookupError(message, [], iface, name);
}
