// Lets the owner of a site's registry know when code is running in it, so that it can keep the site's plugins at work.
import { isNative, isObject, isPromise } from '@adaptree/interface/internal';
import type { Components, Scope } from '../registry/components.js';
import { runInScope } from '../registry/current.js';
import { originOf } from '../registry/forks.js';
import { lineage } from '../registry/parts.js';

/** Ends a lease. */
export type Release = () => void;

/** Hears that a use has begun. What it gives, if anything, is called once when that has ended. Neither may throw. */
export type Acquire = () => Release | undefined;

let owners: WeakMap<Components, Acquire> | undefined;

/** Has `acquire` hear of each `withSite`, and each call of a function from `bindSite`, in a registry or below it. */
export function onLease(registry: Components, acquire: Acquire): void {
  owners ??= new WeakMap();
  owners.set(registry, acquire);
}

/** Begins a use of a registry and of those above it. `undefined` if no owner cares. To release twice does nothing. */
export function leaseRegistry(registry: Components): Release | undefined {
  if (!owners) return undefined;
  const releases: Release[] = [];
  for (const each of registry[lineage].order) {
    const acquire = owners.get(each) ?? owners.get(originOf(each));
    const release = acquire?.();
    if (release) releases.push(release);
  }
  if (releases.length === 0) return undefined;
  return () => {
    for (const release of releases.splice(0)) release();
  };
}

/** `runInScope`, under a lease that lasts until `fn` has returned or, if it gives a promise, until that has settled. */
export function runLeased<T>(scope: Scope, fn: () => T): T {
  const release = leaseRegistry(scope.registry);
  if (!release) return runInScope(scope, fn);
  let isPending = false;
  try {
    const result = runInScope(scope, fn);
    if (!isPromise(result) || isLazy(result)) return result;
    isPending = true;
    return releaseWhenSettled(result, release) as T;
  } finally {
    if (!isPending) release();
  }
}

function releaseWhenSettled(promise: Promise<unknown>, release: Release): Promise<unknown> {
  // To watch a promise is to handle it. The caller gets a new one, so that a rejection which it ignores is still reported.
  const hasOwnMembers = Object.keys(promise).length > 0;
  if (!hasOwnMembers) return promise.finally(release);
  promise.then(release, release);
  return promise;
}

/** Whether a value may start its work only when it is awaited, as a query builder does. A real promise is under way. */
export function isLazy(value: unknown): value is object {
  if (!isObject(value)) return false;
  const then = 'then' in value ? value.then : undefined;
  if (typeof then !== 'function' || then === Promise.prototype.then) return false;
  return !(isPromise(value) && isNative(then));
}
