import { conform, defineInterface, method, type Interface } from '@adaptree/interface';
import { unwrap, withAbilities } from '@adaptree/interface/internal';
import { Ascent } from './ascent.js';
import type { Components } from './components.js';
import { defaults } from './current.js';

/** Marks a place in a tree that has a registry of its own. `IComponentLookup(site)` reaches the registry. */
export const ISite: Interface = defineInterface('adaptree.component.ISite');

/** An object that can hold a registry of its own. */
export interface PossibleSite {
  /** The registry that it holds. */
  getSiteManager(): Components | null | undefined;
  /** Takes a registry to hold. */
  setSiteManager(registry: Components): void;
}

/** An object that can hold a registry of its own. `makeSite` hands it one. */
export const IPossibleSite: Interface<PossibleSite> = defineInterface<PossibleSite>(
  'adaptree.component.IPossibleSite',
  { members: { getSiteManager: method(), setSiteManager: method() } },
);

/** A registry. Adapting an object to this gives the registry of the nearest site at or above it, else the global one. */
export const IComponentLookup: Interface<Components> = withAbilities(
  defineInterface<Components>('adaptree.component.IComponentLookup'),
  { fallback: (object) => nearestRegistry(object) },
);

/** The registries of sites that do not hold their own. A proxy may be such a site, as the place is the proxy's. */
export const heldRegistries = new WeakMap<object, Components>();

/** The registry of this very object, if it is a site and has one. */
export function ownRegistry(node: unknown): Components | undefined {
  if (!ISite.providedBy(node)) return undefined;
  const site = node as Partial<PossibleSite> & { [conform]?(iface: Interface): Components | undefined };
  return (
    heldRegistries.get(site) ??
    heldRegistries.get(unwrap(site)) ??
    site[conform]?.(IComponentLookup) ??
    // Not the current registry: finding its bases leads here.
    defaults.registry.facade.queryAdapter(site, IComponentLookup) ??
    site.getSiteManager?.() ??
    undefined
  );
}

export function nearestRegistry(start: unknown): Components {
  for (const up = new Ascent(start); up.node !== null; up.step()) {
    const registry = ownRegistry(up.node);
    if (registry) return registry;
  }
  return defaults.registry.facade;
}
