import { badArgument } from '@adaptree/interface/internal';
import {
  checkRegistry,
  Components,
  currentRegistry,
  getGlobalSiteManager,
  scopeOrGlobal,
} from '../registry/components.js';
import { runInScope } from '../registry/current.js';
import { lineage } from '../registry/parts.js';
import { includesRetired, isAnyRetired } from '../registry/retirement.js';
import { runLeased } from './leases.js';
import { IComponentLookup, nearestSite } from './site-lookup.js';
import { siteOf } from './site-registry.js';
import { bindScope, keepInScope } from './thenables.js';

/**
 * The registry of the nearest site at or above `context`, wherever that is now, else the global one.
 * Without a context, the current registry.
 * @example
 * ```ts
 * import { getSiteManager } from 'adaptree/component';
 * import { located, Location, makeSite } from 'adaptree/location';
 *
 * const shop = new Location();
 * const registry = makeSite(shop);
 * const page = located(new Location(), shop, 'page');
 * getSiteManager(page) === registry; // => true
 * ```
 */
export function getSiteManager(context?: unknown): Components {
  return context === undefined || context === null ? currentRegistry() : registryAt(context);
}

/** Adapting asks the current registry. One that is retired must not keep its code from leaving for another site. */
function registryAt(context: unknown): Components {
  const isRetired = isAnyRetired() && includesRetired(currentRegistry()[lineage].order);
  if (!isRetired) return IComponentLookup(context);
  return runInScope({ registry: getGlobalSiteManager() }, () => IComponentLookup(context));
}

/**
 * Runs `fn` with the registry of `site` current, and gives its result. `site` may also be any object inside a site,
 * a registry, or `undefined` for the global registry.
 *
 * Where the runtime has `AsyncLocalStorage`, this follows `await` and timers, but not listeners: see `bindSite`.
 * Elsewhere, as in browsers, it holds until `fn` returns or first awaits.
 * @example
 * ```ts
 * import { queryUtility, withSite } from 'adaptree/component';
 * import { defineInterface } from 'adaptree/interface';
 * import { Location, makeSite } from 'adaptree/location';
 *
 * const IGreeting = defineInterface<string>('app.IGreeting');
 * const shop = new Location();
 * makeSite(shop).registerUtility('Welcome', { provided: IGreeting });
 * withSite(shop, () => queryUtility(IGreeting)); // => 'Welcome'
 * queryUtility(IGreeting); // => undefined
 * ```
 */
export function withSite<T>(site: unknown, fn: () => T): T {
  if (typeof fn !== 'function') throw badArgument('withSite: the second argument', 'a function', fn);
  const registry = checkRegistry(registryAt(site), 'withSite: the registry of the site');
  const scope = { registry, subject: site instanceof Components ? undefined : nearestSite(site)?.subject };
  return keepInScope(scope, runLeased(scope, fn));
}

/**
 * A function that runs `fn` in the site that is current now, or in none if none is, whoever calls it later.
 * @example
 * ```ts
 * import { bindSite, getSite, withSite } from 'adaptree/component';
 * import { Location, makeSite } from 'adaptree/location';
 *
 * const shop = new Location();
 * makeSite(shop);
 * const listener = withSite(shop, () => bindSite(() => getSite()));
 * listener() === shop; // => true
 * ```
 */
export function bindSite<Args extends unknown[], Result, This = unknown>(
  fn: (this: This, ...args: Args) => Result,
): (this: This, ...args: Args) => Result {
  if (typeof fn !== 'function') throw badArgument('bindSite: the argument', 'a function', fn);
  return bindScope(scopeOrGlobal(), fn);
}

/** The site that `withSite` made current, if any. */
export function getSite(): (object & { __parent__?: unknown; __name__?: string | null }) | undefined {
  const { subject, registry } = scopeOrGlobal();
  return subject ?? siteOf(registry);
}
