import { badArgument } from '@adaptree/interface/internal';
import { checkRegistry, Components, currentRegistry, scopeOrGlobal } from '../registry/components.js';
import { currentScope, runInScope } from '../registry/current.js';
import { IComponentLookup, nearestSite } from './site-lookup.js';
import { siteOf } from './site-registry.js';
import { bindScope, keepInScope } from './thenables.js';

/**
 * The registry of the nearest site at or above `context`, wherever that is now, else the global one.
 * Without a context, the current registry.
 */
export function getSiteManager(context?: unknown): Components {
  return context === undefined || context === null ? currentRegistry() : IComponentLookup(context);
}

/**
 * Runs `fn` with the registry of `site` current, and gives its result. `site` may also be any object inside a site,
 * a registry, or `undefined` for the global registry.
 *
 * Where the runtime has `AsyncLocalStorage`, this follows `await` and timers, but not listeners: see `bindSite`.
 * Elsewhere, as in browsers, it holds until `fn` returns or first awaits.
 */
export function withSite<T>(site: unknown, fn: () => T): T {
  if (typeof fn !== 'function') throw badArgument('withSite: the second argument', 'a function', fn);
  const registry = checkRegistry(IComponentLookup(site), 'withSite: the registry of the site');
  const scope = { registry, subject: site instanceof Components ? undefined : nearestSite(site)?.subject };
  return keepInScope(scope, runInScope(scope, fn));
}

/** A function that runs `fn` in the site that is current now, or in none if none is, whoever calls it later. */
export function bindSite<Args extends unknown[], Result, This = unknown>(
  fn: (this: This, ...args: Args) => Result,
): (this: This, ...args: Args) => Result {
  if (typeof fn !== 'function') throw badArgument('bindSite: the argument', 'a function', fn);
  return bindScope(scopeOrGlobal(), fn);
}

/** The site that `withSite` made current, if any. */
export function getSite(): (object & { __parent__?: unknown; __name__?: string | null }) | undefined {
  const scope = currentScope();
  return scope && (scope.subject ?? siteOf(scope.registry));
}
