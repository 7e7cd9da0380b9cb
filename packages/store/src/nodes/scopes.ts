// Code that runs for a node runs in that node's site. Whatever may run a user's code goes through `Scopes.run`.
import type { Components } from '@adaptree/component';
import { Ascent, ownRegistry, runInScope } from '@adaptree/component/internal';
import { clock } from '@adaptree/interface/internal';
import { placements } from '@adaptree/serializer/contract';
import { rowOf, type LoadedRow } from './row.js';

/** Runs a function with the store's registry current, whichever site a request is in. */
export type InStoreRegistry = <T>(fn: () => T) => T;

export interface Site {
  readonly subject: object;
  readonly registry: Components;
}

/** The site that this very node is, if any. */
export function asSite(node: object): Site | undefined {
  const registry = ownRegistry(node);
  return registry && { subject: node, registry };
}

function siteAboveStoredPlace({ storedParent }: LoadedRow): Site | undefined {
  for (let row = storedParent; row; row = row.storedParent) {
    const site = asSite(row.node);
    if (site) return site;
  }
  return undefined;
}

/** It moves on whenever a node may have come to be in another site. */
function now(): number {
  return clock.declarations + placements.arrivals + placements.departures;
}

/** The sites of the nodes of one tree. */
export class Scopes {
  /** The last answer. Loading asks for one parent again and again, and then for its child. */
  private last: { node: object; site: Site | undefined; time: number } | undefined = undefined;

  constructor(private readonly inStoreRegistry: InStoreRegistry) {}

  /** The nearest site at or above a node. What has been removed is still in the site where it was stored. */
  siteOf(node: object | undefined): Site | undefined {
    if (!node) return undefined;
    const site = this.climbFrom(node);
    this.last = { node, site, time: now() };
    return site;
  }

  /** Outside all sites, the store's registry is current. */
  run<T>(site: Site | undefined, fn: () => T): T {
    return site ? runInScope(site, fn) : this.inStoreRegistry(fn);
  }

  private climbFrom(node: object): Site | undefined {
    const known = this.last?.time === now() ? this.last : undefined;
    let top = node;
    for (const up = new Ascent(node); up.node !== null; up.step()) {
      top = up.node as object;
      if (top === known?.node) return known.site;
      const site = asSite(top);
      if (site) return site;
    }
    const row = rowOf(top);
    return row?.isStored ? siteAboveStoredPlace(row) : undefined;
  }
}
