import { IPossibleSite, ISite, notify, ObjectEvent, type Components, type PossibleSite } from '@adaptree/component';
import { createSiteRegistry, heldRegistries, ownRegistry, parentOf } from '@adaptree/component/internal';
import { alsoProvides } from '@adaptree/interface';
import { checkObject } from '@adaptree/interface/internal';
import { IRoot, nameOf } from './root.js';

/** Sent by `makeSite`, also when a stored site is read back. A handler can fill the new registry. */
export class NewLocalSiteEvent extends ObjectEvent<object> {
  constructor(
    site: object,
    /** The site's new registry. */
    readonly registry: Components,
  ) {
    super(site);
  }
}

const MOST_NAMES = 8;

/** Only the end of the path, so that it costs the same at any depth, needs no root, and survives a cycle. */
function registryName(site: object): string {
  const names: unknown[] = [];
  for (let node: unknown = site; node !== null; node = parentOf(node)) {
    if (IRoot.providedBy(node)) return `site /${names.join('/')}`;
    if (names.length === MOST_NAMES) break;
    names.unshift(nameOf(node) ?? '?');
  }
  return `site ${names.join('/')}`;
}

/**
 * Makes an object a site, sends `NewLocalSiteEvent`, and returns the site's registry. Its base is always the registry
 * of the nearest site above, else the global one; bases that you add are kept.
 * An object that is already a site keeps its registry, and no event is sent.
 */
export function makeSite(object: object): Components {
  // It may have lost just its marker, as by `directlyProvides`.
  if (heldRegistries.has(checkObject(object, 'makeSite: the object'))) alsoProvides(object, ISite);
  const existing = ownRegistry(object);
  if (existing) return existing;

  const registry = createSiteRegistry(object, registryName);
  const holder: Partial<PossibleSite> = object;
  if (IPossibleSite.providedBy(object) || (holder.getSiteManager && holder.setSiteManager)) {
    holder.setSiteManager!(registry);
  } else heldRegistries.set(object, registry);
  alsoProvides(object, ISite);
  notify(new NewLocalSiteEvent(object, registry));
  return registry;
}
