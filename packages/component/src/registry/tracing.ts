// While a utility is being built, lookups pass through here, which notes those that reach the sites above.
import type { Interface } from '@adaptree/interface';
import { askingBuild, possibleAskers, type Build } from './builds.js';
import { openBuilds } from './current.js';
import { forkAmong, originOf } from './forks.js';
import type { Asker, Lookup } from './lookup.js';
import { isGlobal, lineage, lookup } from './parts.js';
import { placeOf } from './places.js';
import type { Registry, Source } from './registration.js';

/** The lookups whose results a factory can build on. */
type Questions = Pick<Lookup, 'adapterOf' | 'adapter' | 'utility' | 'eachName' | 'all'>;

/** What answers for a registry. */
export function questionsTo(registry: Asker): Questions {
  return openBuilds.count === 0 ? registry[lookup] : traced(registry);
}

function traced(asked: Asker): Questions {
  const registry = standInFor(asked[lineage].registry);
  const own = registry[lookup];
  // Our own interfaces are asked for all the time, as when a site is found. That there is none says nothing.
  const isTelling = (iface: Interface, isFound: boolean): boolean => isFound || !iface.id.startsWith('adaptree.');
  const one = (iface: Interface, source: Source | null): Source | null => {
    if (isTelling(iface, source !== null)) noteLookup(registry, source ?? undefined);
    return source;
  };
  const every = <List extends readonly Source[]>(iface: Interface, sources: List): List => {
    if (isTelling(iface, sources.length > 0)) noteLookup(registry);
    return sources;
  };
  return {
    adapterOf: (object, _spec, iface) => one(iface, own.adapter([object], iface, '')),
    adapter: (objects, iface, name) => one(iface, own.adapter(objects, iface, name)),
    utility: (iface, name) => one(iface, own.utility(iface, name)),
    eachName: (kind, objects, iface) => every(iface, own.eachName(kind, objects, iface)),
    all: (kind, objects, iface) => every(iface, own.all(kind, objects, iface)),
  };
}

/** A factory that is run for a fork has closed over the original's site. It means the fork's, and the place of that. */
export function standInFor<R extends Registry>(registry: R): R {
  const order = askingBuild()?.registry[lineage].order ?? [];
  if (order.includes(registry)) return registry;
  const movedAway = order.find((each) => originOf(each)[lineage].found === registry);
  return (forkAmong(order, registry) ?? movedAway?.[lineage].found ?? registry) as R;
}

/** Notes a lookup in a registry. Without `answer`, it went through all of its bases. */
export function noteLookup(registry: Registry, answer?: Source): void {
  if (openBuilds.count === 0) return;
  for (const build of possibleAskers()) {
    if (!build.place && reachesAbove(build, registry, answer)) build.bindTo(placeOf(build.registry));
  }
}

function reachesAbove(build: Build, asked: Registry, answer: Source | undefined): boolean {
  const place = placeOf(build.registry);
  if (place.length === 0) return false;
  const above = new Set(place.flatMap((each) => each[lineage].order));
  // Below another site, whoever asks the global registry itself does not mean what is above.
  if (above.has(asked)) return !asked[isGlobal] || place[0] === asked;
  return asked[lineage].order.includes(build.registry) && (answer?.mayComeFrom(above) ?? true);
}
