import { ObjectEvent, type Components } from '@adaptree/component';
import {
  announceSite,
  checkRegistry,
  createSite,
  parentOf,
  reviveSite,
  setFallback,
} from '@adaptree/component/internal';
import { checkObject, checkOptions, realLocation } from '@adaptree/interface/internal';
import { IRoot, nameOf } from './root.js';

/** Sent by `makeSite`, also when a site is read back or copied into a tree. A handler can fill the new registry. */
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

/** What `makeSite` takes. */
export interface SiteOptions {
  /** What the site falls back on where there is no site above it. The default is the global registry. */
  base?: Components;
}

/**
 * Makes an object a site, sends `NewLocalSiteEvent` in it, and returns its registry. The base of that is always the
 * registry of the nearest site above, else `base`; bases that you add are kept.
 * An object that is already a site keeps its registry, and no event is sent.
 * @example
 * ```ts
 * import { getUtility } from 'adaptree/component';
 * import { defineInterface } from 'adaptree/interface';
 * import { located, Location, makeSite } from 'adaptree/location';
 *
 * const IGreeting = defineInterface<string>('app.IGreeting');
 * const shop = new Location();
 * makeSite(shop).registerUtility('Welcome', { provided: IGreeting });
 * const page = located(new Location(), shop, 'page');
 * getUtility(IGreeting, '', page); // => 'Welcome'
 * ```
 */
export function makeSite(object: object, options: SiteOptions): Components;
/** Makes an object a site that falls back on the global registry, sends `NewLocalSiteEvent`, and returns its registry. */
export function makeSite(object: object): Components;
export function makeSite(object: object, options: SiteOptions = {}): Components {
  const site = realLocation(checkObject(object, 'makeSite: the object'));
  const base = baseIn(options);
  const existing = reviveSite(site);
  if (existing) {
    if (base) setFallback(existing, base);
    return existing;
  }
  const registry = createSite(site, registryName, base);
  announceSite(site, registry, new NewLocalSiteEvent(site, registry));
  return registry;
}

function baseIn(options: SiteOptions): Components | undefined {
  // `sites.map(makeSite)` passes an index.
  if (typeof options === 'number') return undefined;
  checkOptions(options, 'makeSite: options', ['base']);
  return options.base === undefined ? undefined : checkRegistry(options.base, 'makeSite: base');
}
