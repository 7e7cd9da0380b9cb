import { checkClass } from '@adaptree/interface/internal';
import { findAsyncStorage } from './async-storage.js';

/** A value that holds for the duration of a call. `AsyncLocalStorage` is one. */
export interface AsyncContext<Value> {
  getStore(): Value | undefined;
  run<T>(value: Value, fn: () => T): T;
}

/** A class such as `AsyncLocalStorage`. */
export type AsyncContextClass = new <Value>() => AsyncContext<Value>;

let handedIn: AsyncContextClass | undefined;

/**
 * Hands in an `AsyncLocalStorage`, for a server runtime in which adaptree finds none by itself. `withSite` then follows
 * `await`. Where the runtime's own is in use already, that stays.
 */
export function useAsyncLocalStorage(AsyncLocalStorage: AsyncContextClass): void {
  checkClass(AsyncLocalStorage, 'useAsyncLocalStorage: the argument');
  handedIn = AsyncLocalStorage;
}

/** Where the runtime has no `AsyncLocalStorage`, a value lasts until its function returns or first awaits. */
class CallContext<Value> implements AsyncContext<Value> {
  private current: Value | undefined = undefined;
  private successor: AsyncContext<Value> | undefined = undefined;

  getStore(): Value | undefined {
    return this.successor?.getStore() ?? this.current;
  }

  run<T>(value: Value, fn: () => T): T {
    if (handedIn) this.successor ??= new handedIn<Value>();
    if (this.successor) return this.successor.run(value, fn);
    const outer = this.current;
    this.current = value;
    try {
      return fn();
    } finally {
      this.current = outer;
    }
  }
}

/** Make it on first need: once in use, `AsyncLocalStorage` slows every promise in the process. */
export function createAsyncContext<Value>(): AsyncContext<Value> {
  const Context = handedIn ?? findAsyncStorage() ?? CallContext;
  return new Context<Value>();
}
