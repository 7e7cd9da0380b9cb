// A utility whose factory asked the sites above holds only for as long as its site keeps its place.
import { getOrCreate, isSameList } from '@adaptree/interface/internal';
import type { Build } from './builds.js';
import { isInForce } from './covering.js';
import { disposeBuilds } from './disposal.js';
import { label } from './labels.js';
import { lineage } from './parts.js';
import type { Registry } from './registration.js';

/** By registry, the builds that depend on its place, each with the way to have its registration build again. */
const bound = new WeakMap<Registry, Map<Build, () => void>>();

/** The registries that the place of a registry's site leads to, the nearest first. Empty if it has no site. */
export function placeOf(registry: Registry): Registry[] {
  return registry[lineage].order.flatMap((each) => each[lineage].found ?? []);
}

export function isOutOfPlace({ place, registry }: Build): boolean {
  return place !== undefined && !isSameList(place, placeOf(registry));
}

/** Has `forget` called, and the utility disposed of, when a lookup finds the build's site in another place. */
export function watchPlace(build: Build, forget: () => void): void {
  const builds = getOrCreate(bound, build.registry, () => new Map());
  for (const each of builds.keys()) if (each.registration.disposed) builds.delete(each);
  builds.set(build, forget);
}

export function unwatchPlace(build: Build): void {
  bound.get(build.registry)?.delete(build);
}

/** Drops the utilities that these registries built in another place. */
export function dropOutOfPlace(registries: readonly Registry[]): void {
  const stale = registries.flatMap((each) => [...(bound.get(each) ?? [])]).filter(([build]) => isOutOfPlace(build));
  if (stale.length === 0) return;
  for (const [build, forget] of stale) {
    unwatchPlace(build);
    forget();
  }
  const builds = stale.map(([build]) => build).filter(({ registration }) => isInForce(registration));
  void disposeBuilds(builds).then((failures) => {
    for (const { registration, error } of failures) {
      const message = `Could not dispose of the utility ${label(registration)} after its site had moved.`;
      console.error(new Error(message, { cause: error }));
    }
  });
}
