import { createAsyncContext, type AsyncContext } from './async-context.js';
import type { Registry } from './registry.js';

export interface Scope {
  readonly registry: Registry;
  readonly site: object | undefined;
}

let storage: AsyncContext<Scope> | undefined;

export const defaults = {} as { registry: Registry };

export function currentScope(): Scope | undefined {
  return storage?.getStore();
}

export function currentRegistry(): Registry {
  return storage?.getStore()?.registry ?? defaults.registry;
}

export function runInScope<T>(scope: Scope, fn: () => T): T {
  if (!storage) {
    if (scope.registry === defaults.registry && !scope.site) return fn();
    storage = createAsyncContext();
  }
  return storage.run(scope, fn);
}
