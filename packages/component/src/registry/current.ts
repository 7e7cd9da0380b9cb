import { createAsyncContext, type AsyncContext } from './async-context.js';
import type { Components } from './components.js';
import { isGlobal } from './parts.js';

/** What is current for the duration of a call. */
export interface Scope {
  readonly registry: Components;
  /** The object on whose behalf the registry was made current, if there is one. */
  readonly subject?: object | undefined;
}

let context: AsyncContext<Scope> | undefined;

/** `undefined` outside any scope, where the global registry is current. */
export function currentScope(): Scope | undefined {
  return context?.getStore();
}

export function runInScope<T>(scope: Scope, fn: () => T): T {
  if (!context) {
    // A program that only ever uses the global registry never pays for the context.
    if (scope.registry[isGlobal] && !scope.subject) return fn();
    context = createAsyncContext();
  }
  return context.run(scope, fn);
}
