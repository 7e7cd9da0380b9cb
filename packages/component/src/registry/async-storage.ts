import type { AsyncContextClass } from './async-context.js';

/** The runtime's `AsyncLocalStorage`. Importing it would stop the package from loading in a browser. */
export function findAsyncStorage(): AsyncContextClass | undefined {
  const { AsyncLocalStorage } = globalThis as { AsyncLocalStorage?: AsyncContextClass };
  if (AsyncLocalStorage) return AsyncLocalStorage;
  try {
    return globalThis.process?.getBuiltinModule?.('node:async_hooks')?.AsyncLocalStorage;
  } catch {
    // An edge runtime has a `process` whose methods throw.
    return undefined;
  }
}
