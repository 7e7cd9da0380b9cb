import { classImplements, conform, defineInterface, method, type Interface } from '@adaptree/interface';
import { clock, realLocation, unwrap, withAbilities } from '@adaptree/interface/internal';
import { Components, getGlobalSiteManager, type Scope } from '../registry/components.js';
import { Ascent } from './ascent.js';
import { registryAboveRoot } from './root-registries.js';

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
  defineInterface<Components>('adaptree.component.IComponentLookup', {
    members: {
      queryAdapter: method(),
      getAdapter: method(),
      queryMultiAdapter: method(),
      getMultiAdapter: method(),
      getAdapters: method(),
      subscribers: method(),
      handle: method(),
      queryUtility: method(),
      getUtility: method(),
      getUtilitiesFor: method(),
      getAllUtilitiesRegisteredFor: method(),
    },
  }),
  { fallback: (object) => nearestSite(object)?.registry ?? getGlobalSiteManager() },
);
classImplements(Components, IComponentLookup);

/** The registries of sites that do not hold their own. A `LocationProxy` may be such a site, as it has its own place. */
const keptRegistries = new WeakMap<object, Components>();

export function keepRegistryFor(site: object, registry: Components): void {
  keptRegistries.set(realLocation(site), registry);
  clock.declarations++;
}

/** The registry that is kept for this very object, and not for the target of a `LocationProxy`. */
export function keptRegistry(site: object): Components | undefined {
  return keptRegistries.get(realLocation(site));
}

/** The registry of this very object, if it is a site and has one. */
export function ownRegistry(node: unknown): Components | undefined {
  if (!ISite.providedBy(node)) return undefined;
  const site = node as Partial<PossibleSite> & { [conform]?(iface: Interface): Components | undefined };
  const kept = keptRegistries.get(site) ?? keptRegistries.get(unwrap(site));
  if (kept) return kept;
  const held =
    site[conform]?.(IComponentLookup) ??
    // Not the current registry: finding its bases leads here.
    getGlobalSiteManager().queryAdapter(site, IComponentLookup) ??
    site.getSiteManager?.() ??
    undefined;
  if (held && held !== getGlobalSiteManager()) heldBySites.add(held);
  return held;
}

const heldBySites = new WeakSet<Components>();

/** Whether a site that holds its own registry has been seen with this one. */
export function isHeldBySite(registry: Components): boolean {
  return heldBySites.has(registry);
}

/** The nearest site at or above an object, with its registry, else the registry above its root. */
export function nearestSite(start: unknown): Scope | undefined {
  let root: unknown;
  for (const up = new Ascent(start); up.node !== null; up.step()) {
    const registry = ownRegistry(up.node);
    if (registry) return { registry, subject: up.node as object };
    root = up.node;
  }
  const registry = registryAboveRoot(root);
  return registry && { registry };
}
