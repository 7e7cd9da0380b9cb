import { checkFunction } from '@adaptree/interface/internal';
import { findAsyncStorage, type AsyncContext, type AsyncContextClass } from './async-storage.js';

let handedIn: AsyncContextClass | undefined;

/**
 * Hands in an `AsyncLocalStorage`, for a server runtime in which adaptree finds none by itself. `withSite` then follows
 * `await`. Where the runtime's own is in use already, that stays.
 */
export function useAsyncLocalStorage(AsyncLocalStorage: AsyncContextClass): void {
  checkFunction(AsyncLocalStorage, 'useAsyncLocalStorage: the argument');
  handedIn = AsyncLocalStorage;
}

/** Where the runtime has no `AsyncLocalStorage`, a value lasts until its function returns or first awaits. */
class CallContext<Value> implements AsyncContext<Value> {
  private current: Value | undefined = undefined;
  private successor: AsyncContext<Value> | undefined = undefined;

  get followsAwait(): boolean {
    return this.successor !== undefined;
  }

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

export function followsAwait(context: AsyncContext<unknown>): boolean {
  return !(context instanceof CallContext) || context.followsAwait;
}
