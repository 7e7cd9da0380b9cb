import { alsoProvides, InvalidArgumentError } from '@adaptree/interface';
import { describe, realLocation } from '@adaptree/interface/internal';
import type { Components } from '../registry/components.js';
import { MOVING } from '../registry/lineage.js';
import { lineage, tables } from '../registry/parts.js';
import { latestSerial, type Registration } from '../registry/registration.js';
import { IPossibleSite, ISite, keepRegistryFor, keptRegistry, ownRegistry, type PossibleSite } from './site-lookup.js';
import { above, audienceOf, SiteRegistry } from './site-registry.js';

/** The registry of an object that is a site, or was one and has lost just its marker, as by `directlyProvides`. */
export function reviveSite(object: object): Components | undefined {
  if (keptRegistry(object)) alsoProvides(object, ISite);
  return ownRegistry(object);
}

/** Makes an object a site with a new registry, and sends no event. */
export function createSite(object: object, nameOfSite: (site: object) => string, base?: Components): Components {
  const registry = new SiteRegistry(realLocation(object), nameOfSite);
  registry[above].fallback = base;
  attachRegistry(object, registry);
  return registry;
}

/** Makes an object a site with that registry, whose bases go on following the site that it was made for. */
export function attachRegistry(object: object, registry: Components): void {
  const possibleSite: Partial<PossibleSite> = object;
  const holdsItsOwn = IPossibleSite.providedBy(object) || (possibleSite.getSiteManager && possibleSite.setSiteManager);
  if (holdsItsOwn) (possibleSite as PossibleSite).setSiteManager(registry);
  else keepRegistryFor(object, registry);
  alsoProvides(object, ISite);
}

/** Has a site fall back on `base`, in place of the global registry, where there is no site above it. */
export function setFallback(registry: Components, base: Components): void {
  if (!(registry instanceof SiteRegistry)) {
    throw new InvalidArgumentError(`The registry ${describe(registry.name)} is not from makeSite: set its bases.`);
  }
  registry[lineage].refuseCycleThrough([base]);
  registry[above].fallback = base;
}

// What the handlers of a site's first event put in its registry may close over that site. A copy that gets the event
// in its turn must not have it.
const filledIn = new WeakSet<Registration>();
const basesFilledIn = new WeakMap<Components, readonly Components[]>();
const beingFilled = new Set<Components>();

/** Sends the event that tells of a new site, and notes what its handlers add to the site's registry. */
export function announceSite(site: object, registry: Components, event: unknown): void {
  const serial = latestSerial();
  const { declared } = registry[lineage];
  beingFilled.add(registry);
  try {
    audienceOf(site).notify(event);
  } finally {
    beingFilled.delete(registry);
    for (const each of registry[tables].listAll()) if (each.serial > serial) filledIn.add(each);
    const added = registry[lineage].declared.filter((base) => !declared.includes(base));
    markBasesAsFilledIn(registry, added as Components[]);
  }
}

/** Counts all that a registry has as made for its own site, so that a copy which gets a place leaves it out. */
export function markAllAsFilledIn(registry: Components): void {
  for (const each of registry[tables].listAll()) filledIn.add(each);
  const added = registry[lineage].declared.filter((base) => base !== MOVING);
  markBasesAsFilledIn(registry, added);
}

export function isBeingFilled(registry: Components): boolean {
  return beingFilled.has(registry);
}

export function markAsFilledIn(registration: Registration): void {
  filledIn.add(registration);
}

export function wasFilledIn(registration: Registration): boolean {
  return filledIn.has(registration);
}

export function filledInBases(registry: Components): readonly Components[] {
  return basesFilledIn.get(registry) ?? [];
}

export function markBasesAsFilledIn(registry: Components, bases: readonly Components[]): void {
  if (bases.length > 0) basesFilledIn.set(registry, bases);
}
