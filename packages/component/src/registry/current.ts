import { createAsyncContext, followsAwait } from './async-context.js';
import type { AsyncContext } from './async-storage.js';
import { isGlobal } from './parts.js';
import type { Registry } from './registration.js';

/** What is current for the duration of a call. */
export interface RegistryScope {
  readonly registry: Registry;
  /** The object on whose behalf the registry was made current, if there is one. */
  readonly subject?: object | undefined;
  /** The building of a utility that the call is part of. */
  readonly build?: object | undefined;
}

/** How many utilities are being built. While there are none, nothing is traced. */
export const openBuilds = { count: 0 };

let context: AsyncContext<RegistryScope> | undefined;

/** `undefined` outside any scope, where the global registry is current. */
export function currentScope(): RegistryScope | undefined {
  return context?.getStore();
}

export function runInScope<T>(scope: RegistryScope, fn: () => T): T {
  if (!context) {
    // A program that only ever uses the global registry never pays for the context.
    if (scope.registry[isGlobal] && !scope.subject) return fn();
    context = createAsyncContext();
  }
  return context.run(openBuilds.count === 0 ? scope : withinBuild(scope), fn);
}

/** A factory that enters another site is still at work there. */
function withinBuild(scope: RegistryScope): RegistryScope {
  const build = scope.build ?? currentScope()?.build;
  return build === scope.build ? scope : { ...scope, build };
}

export function doesScopeFollowAwait(): boolean {
  return context !== undefined && followsAwait(context);
}
