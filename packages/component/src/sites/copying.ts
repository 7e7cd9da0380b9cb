import { unwrap } from '@adaptree/interface/internal';
import { Components, getGlobalSiteManager } from '../registry/components.js';
import { noteFork } from '../registry/forks.js';
import { MOVING } from '../registry/lineage.js';
import { lineage, tables } from '../registry/parts.js';
import type { Registration } from '../registry/registration.js';
import { UtilityFactory } from '../registry/utilities.js';
import { announceSite, attachRegistry, filledInBases, markAsFilledIn, markBasesAsFilledIn } from './setting-up.js';
import { wasFilledIn } from './setting-up.js';
import { keepRegistryFor, keptRegistry, ownRegistry } from './site-lookup.js';
import { above, nameOfSite, siteOf, SiteRegistry } from './site-registry.js';

/** What a site needs of the copy that it is part of, once all else is copied. */
export interface FinishedCopy {
  /** The copy of a site or a registry, or the same one if it is shared. */
  translate<T>(original: T): T;
  /** The copy of a value that was copied along, or that is located in the subtree. Any other is given back. */
  translateIfInside(value: unknown): unknown;
}

/** The registry of a site on its way to being copied. `target` stands for it at once, and is filled at the end. */
export class RegistryCopy {
  readonly target: Components;
  private copiedSite: object | undefined = undefined;

  private constructor(
    private readonly site: object,
    readonly original: Components,
  ) {
    const isSiteRegistry = original instanceof SiteRegistry;
    this.target = isSiteRegistry ? new SiteRegistry(site, original[nameOfSite]) : new Components(original.name);
  }

  /** `undefined` if the site has no registry that is its own to copy. */
  static of(site: object): RegistryCopy | undefined {
    const registry = ownRegistry(site);
    if (!registry || registry === getGlobalSiteManager()) return undefined;
    const isProxyAroundSite = unwrap(site) !== site && !keptRegistry(site) && siteOf(registry) !== site;
    return isProxyAroundSite ? undefined : new RegistryCopy(site, registry);
  }

  /** With `getsPlace`, what the handlers of the site's first event added is left out, and `announce` is to follow. */
  finish(copy: FinishedCopy, getsPlace: boolean): void {
    const { site, original, target } = this;
    const copiedSite = copy.translate(site);
    if (copiedSite === site || !copiedSite) return;
    if (keptRegistry(site)) keepRegistryFor(copiedSite, target);
    if (target instanceof SiteRegistry && original instanceof SiteRegistry) {
      target[above].moveTo(copiedSite);
      target[above].fallback = original[above].fallback;
      this.copiedSite = copiedSite;
    }

    let bases = original[lineage].declared;
    let registrations = original[tables].listAll();
    if (getsPlace) {
      bases = bases.filter((base) => base === MOVING || !filledInBases(original).includes(base));
      registrations = registrations.filter((each) => !wasFilledIn(each));
    } else {
      markBasesAsFilledIn(target, filledInBases(original).map(copy.translate));
    }
    target[lineage].declare(bases.map((base) => (base === MOVING ? base : copy.translate(base))));
    for (const each of registrations) repeat(each, target, copy.translateIfInside);
  }

  /** The copy of the site, if its registry is from `makeSite`. */
  get siteToAnnounce(): object | undefined {
    return this.copiedSite;
  }

  /** Lets the event's handlers fill an empty registry, as after loading, and then adds what was made by hand. */
  announce(site: object, event: unknown): void {
    const { target } = this;
    const byHand = target[tables].listAll();
    for (const each of byHand) target[tables].remove(each);
    try {
      announceSite(site, target, event);
    } finally {
      for (const each of byHand) repeat(each, target, (utility) => utility);
    }
  }
}

/** Gives a site whose registry was made for another object one with the same registrations, which follows its own place. */
export function forkRegistry(site: object, original: Components): Components {
  const fork = new SiteRegistry(site, (original as SiteRegistry)[nameOfSite]);
  fork[above].fallback = (original as SiteRegistry)[above].fallback;
  fork[lineage].declare(original[lineage].declared);
  markBasesAsFilledIn(fork, filledInBases(original));
  for (const each of original[tables].listAll()) {
    const repeated = repeat(each, fork, (utility) => utility);
    if (repeated instanceof UtilityFactory && each instanceof UtilityFactory) repeated.origin = each.origin ?? each;
  }
  noteFork(fork, original);
  attachRegistry(site, fork);
  return fork;
}

function repeat(
  registration: Registration,
  registry: Components,
  translate: (utility: unknown) => unknown,
): Registration {
  const repeated = registration.repeatIn(registry, translate);
  repeated.plugin = registration.plugin;
  if (wasFilledIn(registration)) markAsFilledIn(repeated);
  registry[tables].add(repeated);
  return repeated;
}
