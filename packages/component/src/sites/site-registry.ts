import { interfaceSpec } from '@adaptree/interface/internal';
import { Audience, type Listener } from '../events/audience.js';
import { Components, eventAbout, getGlobalSiteManager, scopeOrGlobal, type Scope } from '../registry/components.js';
import { forgetSighting, recordSighting } from '../registry/near-misses.js';
import { announce, lineage } from '../registry/parts.js';
import type { Registration } from '../registry/registration.js';
import { hasAnyRootARegistry, isAboveARoot } from './root-registries.js';
import { SiteAbove } from './site-above.js';
import { isHeldBySite, ISite, nearestSite } from './site-lookup.js';

export const above: unique symbol = Symbol('adaptree.above');
export const nameOfSite: unique symbol = Symbol('adaptree.nameOfSite');

/** The registry that `makeSite` makes. One of its bases follows the site's place in its tree. */
export class SiteRegistry extends Components {
  declare readonly [above]: SiteAbove;
  declare readonly [nameOfSite]: (site: object) => string;

  constructor(site: object, name: (site: object) => string) {
    super();
    Object.defineProperty(this, above, { value: new SiteAbove(site) });
    Object.defineProperty(this, nameOfSite, { value: name });
    this[lineage].setMovingBase(this[above]);
  }

  override get name(): string {
    return this[nameOfSite](this[above].site);
  }

  /** A change to it happens in its site, whichever is current. */
  override [announce](registration: Registration, what: 'added' | 'removed'): void {
    if (what === 'added') recordSighting(registration);
    else forgetSighting(registration);
    audienceIn([{ registry: this }]).notify(eventAbout(registration, what));
  }
}

/** The site that a registry was made for. */
export function siteOf(registry: Components): object | undefined {
  return registry instanceof SiteRegistry ? registry[above].site : undefined;
}

/**
 * Who hears what happens at some places: their sites and those above, and a current registry that is no site's.
 * If none of them is in a site, the current registry does. A handler of several runs in the site of the last place.
 */
export function audienceOf(...places: unknown[]): Audience {
  // Until there is a site, a deep tree need not be climbed for each change.
  if (!interfaceSpec(ISite).isInUse && !hasAnyRootARegistry()) return audienceIn([]);
  return audienceIn(places.flatMap((place) => nearestSite(place) ?? []));
}

function audienceIn(sites: readonly Scope[]): Audience {
  const current = scopeOrGlobal();
  return new Audience(() => {
    if (sites.length === 0) return [{ scope: current }];
    const listeners: Listener[] = sites.toReversed().map((scope) => ({ scope }));
    if (listensFromOutside(current, sites)) listeners.push({ scope: current, includes: isOfNoSite });
    return listeners;
  });
}

function isOfNoSite(registry: Components): boolean {
  return !siteOf(registry) && !isHeldBySite(registry);
}

/** Whether the current registry is no site's, and so hears what happens in these. */
function listensFromOutside(current: Scope, sites: readonly Scope[]): boolean {
  if (current.subject || !isOfNoSite(current.registry)) return false;
  return current.registry !== getGlobalSiteManager() || !sites.every(hasWorldOfItsOwn);
}

/** Whether it, a site above it, or its tree, was given a base in place of the global registry. */
function hasWorldOfItsOwn({ registry }: Scope): boolean {
  return registry[lineage].order.some(
    (each) => (each instanceof SiteRegistry && each[above].fallback) || isAboveARoot(each),
  );
}
