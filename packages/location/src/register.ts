import { getGlobalSiteManager, type Components } from '@adaptree/component';
import { checkRegistry, keyOf } from '@adaptree/component/internal';
import { LocationCopyHook } from './copy-hook.js';
import { LocationPhysicallyLocatable, RootPhysicallyLocatable } from './info.js';
import { LocationProxy } from './proxy.js';

/**
 * Registers the four adapters of this package, by default in the global registry.
 * A key that is taken is left alone, so a second call is harmless and never undoes an override.
 */
export function registerLocationAdapters(registry: Components = getGlobalSiteManager()): void {
  const engine = checkRegistry(registry, 'registerLocationAdapters: the registry');
  for (const factory of [LocationPhysicallyLocatable, RootPhysicallyLocatable, LocationCopyHook, LocationProxy]) {
    if (engine.at(keyOf('adapter', factory, {})).length === 0) registry.registerAdapter(factory);
  }
}
