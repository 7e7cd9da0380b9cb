import { clock } from '@adaptree/interface/internal';
import { getGlobalSiteManager, type Components } from '../registry/components.js';
import type { MovingBase } from '../registry/lineage.js';
import { Ascent, findUpwards, parentOf } from './ascent.js';
import { registryAboveRoot } from './root-registries.js';
import { ISite, keptRegistry, ownRegistry } from './site-lookup.js';

/**
 * The base of a site's registry: that of the nearest site above. No clock sees an assignment to `__parent__`, so it
 * remembers the ancestors that it passed, and each lookup compares them.
 */
export class SiteAbove implements MovingBase<Components> {
  /** From the site's parent to the next site, or to the `null` above the top. Unset if nothing can be relied on. */
  private path: readonly unknown[] | undefined = undefined;
  private declarations = 0;
  private ownFallback: Components | undefined = undefined;

  constructor(public site: object) {}

  /** What stands in for the global registry where there is no site above. */
  get fallback(): Components | undefined {
    return this.ownFallback;
  }

  set fallback(fallback: Components | undefined) {
    this.ownFallback = fallback;
    this.path = undefined;
  }

  moveTo(site: object): void {
    this.site = site;
    this.path = undefined;
  }

  mayHaveMoved(): boolean {
    const { path } = this;
    // Any object on the path may have become a site, or ceased to be one.
    if (path === undefined || this.declarations !== clock.declarations) return true;
    let node: unknown = this.site;
    for (let index = 0; index < path.length; index++) {
      node = (node as { __parent__?: unknown }).__parent__ ?? null;
      if (node !== path[index]) return true;
    }
    return false;
  }

  find(): Components {
    const path: unknown[] = [];
    let found: Components | undefined;
    let isReliable = true;
    for (const up = new Ascent(parentOf(this.site)); up.node !== null; up.step()) {
      path.push(up.node);
      if (!ISite.providedBy(up.node)) continue;
      // A site that holds its own registry may answer differently next time.
      if (!keptRegistry(up.node as object)) isReliable = false;
      found = ownRegistry(up.node);
      if (found) break;
    }
    const root = path.at(-1) ?? this.site;
    if (!found) path.push(null);
    this.path = isReliable ? path : undefined;
    this.declarations = clock.declarations;
    return found ?? this.fallback ?? registryAboveRoot(root) ?? getGlobalSiteManager();
  }

  refuseCycle(): void {
    findUpwards(this.site, () => false);
  }
}
