import { getGlobalSiteManager, type Components } from '@adaptree/component';
import { checkRegistry, registerFallbackAdapter } from '@adaptree/component/internal';
import { LocationCopyHook } from './copy-hook.js';
import { LocationPhysicallyLocatable, RootPhysicallyLocatable } from './info.js';
import { LocationProxy } from './proxy.js';

/**
 * Registers the four adapters of this package, by default in the global registry.
 * A key that is taken is left alone, so a second call is harmless and never undoes an override.
 * If a plugin has taken it, the adapter takes over when that plugin goes.
 * @example
 * ```ts
 * import { ILocation, registerLocationAdapters } from 'adaptree/location';
 *
 * registerLocationAdapters();
 * ILocation({}).__parent__; // => null
 * ```
 */
export function registerLocationAdapters(registry: Components = getGlobalSiteManager()): void {
  checkRegistry(registry, 'registerLocationAdapters: the registry');
  for (const factory of [LocationPhysicallyLocatable, RootPhysicallyLocatable, LocationCopyHook, LocationProxy]) {
    registerFallbackAdapter(registry, factory);
  }
}
