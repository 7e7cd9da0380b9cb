import { Ascent } from '@adaptree/component/internal';
import { copySubtrees } from '@adaptree/copy/internal';
import { ILocation } from './interfaces.js';
import { NewLocalSiteEvent } from './sites.js';

/** `copyAll`, which needs no registered hook to stay within the subtrees. */
export function copyLocations<T>(originals: readonly T[]): T[] {
  return copySubtrees(originals, ILocation, false).copies;
}

/** Copies that are about to be put in a tree. */
export interface Placement<T> {
  readonly copies: T[];
  /** Call it once they are in place. It sends `NewLocalSiteEvent` for each copied site, those above first. */
  announceSites(): void;
}

/** Like `copyLocations`, but without what the handlers of `NewLocalSiteEvent` registered, as they will run again. */
export function copyForPlacement<T>(originals: readonly T[]): Placement<T> {
  const { copies, registries } = copySubtrees(originals, ILocation, true);
  const announceSites = (): void => {
    const depths = new Map<unknown, number>();
    const sites = registries.flatMap((registry) => {
      const site = registry.siteToAnnounce;
      return site ? { registry, site, depth: depthOf(site, depths) } : [];
    });
    for (const { registry, site } of sites.sort((a, b) => a.depth - b.depth)) {
      registry.announce(site, new NewLocalSiteEvent(site, registry.target));
    }
  };
  return { copies, announceSites };
}

function depthOf(node: object, known: Map<unknown, number>): number {
  const path: unknown[] = [];
  const up = new Ascent(node);
  for (; up.node !== null && !known.has(up.node); up.step()) path.push(up.node);
  let depth = known.get(up.node) ?? 0;
  for (const each of path.reverse()) known.set(each, ++depth);
  return depth;
}
