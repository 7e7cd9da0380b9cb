import { Components, getGlobalSiteManager } from '@adaptree/component';
import { engineOf, Entry, heldRegistries, ownRegistry } from '@adaptree/component/internal';
import { unwrap } from '@adaptree/interface/internal';
import type { Boundary } from './boundary.js';
import type { Host } from './hook-runner.js';

/** Gives the coming copy of a site its own registry, with the same registrations. */
export function copyRegistryOf(site: object, { copies, register }: Host, boundary: Boundary): void {
  const registry = ownRegistry(site);
  if (!registry || registry === getGlobalSiteManager() || (copies.get(registry) ?? registry) !== registry) return;
  const original = engineOf(registry);
  // A proxy around a site leaves this to the site.
  if (unwrap(site) !== site && !heldRegistries.has(site) && original.site !== site) return;
  const twin = engineOf(original.createTwin?.() ?? new Components(registry.name));
  copies.set(registry, twin.facade);

  register((translate) => {
    const copy = translate(site);
    if (copy === site || !copy) return;
    twin.site &&= copy;
    if (heldRegistries.has(site)) heldRegistries.set(copy, twin.facade);
    twin.copyBases(original, (base) => engineOf(translate(base.facade)));
    for (const entry of original.entries()) {
      const value = entry.factory ? undefined : entry.component;
      const component = value === site || boundary.contains(value) ? translate(value) : value;
      twin.add(new Entry(twin, entry, entry.factory, component, entry.maker), true).plugin = entry.plugin;
    }
  });
}
