/** A value that holds for the duration of a call. */
export interface AsyncContext<Value> {
  getStore(): Value | undefined;
  run<T>(value: Value, fn: () => T): T;
}

/**
 * An `AsyncLocalStorage` or, where the runtime has none, a value that lasts until its function returns or first awaits.
 * Make it on first need: once in use, `AsyncLocalStorage` slows every promise in the process.
 */
export function createAsyncContext<Value>(): AsyncContext<Value> {
  const AsyncStorage = globalThis.process?.getBuiltinModule?.('node:async_hooks')?.AsyncLocalStorage;
  if (AsyncStorage) return new AsyncStorage<Value>();
  let current: Value | undefined;
  return {
    getStore: () => current,
    run(value, fn) {
      const outer = current;
      current = value;
      try {
        return fn();
      } finally {
        current = outer;
      }
    },
  };
}
