import { InvalidArgumentError } from '@adaptree/interface';
import { describe, isPromise } from '@adaptree/interface/internal';
import { hasMethod } from '../values/shapes.js';

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && hasMethod(value, 'then');
}

/** Keeps a promise that nobody will await from ending the process. Any other thenable may start work when asked. */
export function abandon(thenable: PromiseLike<unknown>): void {
  if (isPromise(thenable)) thenable.then(undefined, () => {});
}

/** Gives what a user's function returned, unless that is a promise, which would pass for a yes. */
export function refusePromise<T>(result: T, role: string, owner: { readonly __name__: string } | string): T {
  if (!isThenable(result)) return result;
  abandon(result);
  const name = typeof owner === 'string' ? owner : owner.__name__;
  throw new InvalidArgumentError(
    `${role} of ${name ? describe(name) : 'a field'} gave a promise, but validation is synchronous. ` +
      'Await what it needs beforehand, or do that check afterwards.',
  );
}
