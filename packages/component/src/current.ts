import type { Registry } from './registry.js';

export interface Scope {
  readonly registry: Registry;
  readonly site: object | undefined;
}

interface ScopeStorage {
  getStore(): Scope | undefined;
  run<T>(scope: Scope, fn: () => T): T;
}

/** For runtimes without `AsyncLocalStorage`: a scope lasts until its function returns. */
class SynchronousStorage implements ScopeStorage {
  private scope: Scope | undefined;

  getStore(): Scope | undefined {
    return this.scope;
  }

  run<T>(scope: Scope, fn: () => T): T {
    const outer = this.scope;
    this.scope = scope;
    try {
      return fn();
    } finally {
      this.scope = outer;
    }
  }
}

/** Made on first need, as `AsyncLocalStorage` slows every promise in the process once it is in use. */
let storage: ScopeStorage | undefined;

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
    const AsyncStorage = globalThis.process?.getBuiltinModule?.('node:async_hooks')?.AsyncLocalStorage;
    storage = AsyncStorage ? new AsyncStorage<Scope>() : new SynchronousStorage();
  }
  return storage.run(scope, fn);
}
