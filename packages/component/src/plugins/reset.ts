import { getGlobalSiteManager } from '../registry/components.js';
import { lineage, tables } from '../registry/parts.js';
import { forgetRuns } from './plugin-run.js';

/** Empties the global registry and drops its bases, without events, for tests. It stays the same object. */
export function resetGlobalSiteManager(): void {
  const registry = getGlobalSiteManager();
  for (const registration of registry[tables].listAll()) registry[tables].remove(registration);
  registry[lineage].setBases([]);
  forgetRuns(registry);
}
