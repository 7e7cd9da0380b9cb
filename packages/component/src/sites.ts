import { badArgument } from '@adaptree/interface/internal';
import { findUpwards } from './ascent.js';
import { Components, engineOf } from './components.js';
import { currentRegistry, currentScope, runInScope } from './current.js';
import { IComponentLookup, ownRegistry } from './site-lookup.js';

/**
 * The registry of the nearest site at or above `context`, wherever that is now, else the global one.
 * Without a context, the current registry.
 */
export function getSiteManager(context?: unknown): Components {
  return context === undefined || context === null ? currentRegistry().facade : IComponentLookup(context);
}

/**
 * Runs `fn` with the registry of `site` current, and gives its result. `site` may also be any object inside a site,
 * a registry, or `undefined` for the global registry.
 *
 * Where the runtime has `AsyncLocalStorage`, this follows `await`, timers and callbacks.
 * Elsewhere, as in browsers, it holds until `fn` returns or first awaits.
 */
export function withSite<T>(site: unknown, fn: () => T): T {
  if (typeof fn !== 'function') throw badArgument('withSite: the second argument', 'a function', fn);
  const registry = engineOf(IComponentLookup(site));
  const nearest = site instanceof Components ? registry.site : findUpwards(site, (node) => !!ownRegistry(node));
  return runInScope({ registry, site: nearest as object | undefined }, fn);
}

/** The site that `withSite` made current, if any. */
export function getSite(): (object & { __parent__?: unknown; __name__?: string | null }) | undefined {
  return currentScope()?.site;
}
