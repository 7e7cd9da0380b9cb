/** A value that holds for the duration of a call. `AsyncLocalStorage` is one. */
export interface AsyncContext<Value> {
  getStore(): Value | undefined;
  run<T>(value: Value, fn: () => T): T;
}

/** A class such as `AsyncLocalStorage`. */
export type AsyncContextClass = new <Value>() => AsyncContext<Value>;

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
