import { isNative, isObject, isPromise } from '@adaptree/interface/internal';
import { scopeOrGlobal } from '../registry/components.js';
import { runInScope, type Scope } from '../registry/current.js';

type Method = (...args: unknown[]) => unknown;

const CONTINUATIONS: readonly PropertyKey[] = ['then', 'catch', 'finally'];

/** Whether a value may start its work only when it is awaited, as a query builder does. A real promise is under way. */
function isLazy(value: unknown): value is object {
  if (!isObject(value)) return false;
  const then = 'then' in value ? value.then : undefined;
  if (typeof then !== 'function' || then === Promise.prototype.then) return false;
  return !(isPromise(value) && isNative(then));
}

export function bindScope<Args extends unknown[], Result, This>(
  scope: Scope,
  fn: (this: This, ...args: Args) => Result,
): (this: This, ...args: Args) => Result {
  return function (...args) {
    return keepInScope(
      scope,
      runInScope(scope, () => fn.apply(this, args)),
    );
  };
}

/**
 * A lazy thenable behind a proxy whose methods run in the scope, so that its work does. It is not changed itself, as
 * others may share it. Any other value is given back.
 */
export function keepInScope<T>(scope: Scope, value: T): T {
  if (!isLazy(value)) return value;
  const call = (method: Method, key: PropertyKey, args: unknown[]): unknown => {
    // What follows the work belongs to whoever waits for it.
    const caller = scopeOrGlobal();
    const forCaller = (arg: unknown): unknown => (typeof arg === 'function' ? bindScope(caller, arg as Method) : arg);
    const passed = CONTINUATIONS.includes(key) ? args.map(forCaller) : args;
    const result = runInScope(scope, () => method.apply(value, passed));
    return result === value ? proxy : keepInScope(scope, result);
  };
  // The language would make a proxy give a frozen object's own methods as they are.
  const proxy: T = new Proxy(Object.isExtensible(value) ? value : Object.create(value), {
    get(_, key) {
      const member: unknown = Reflect.get(value, key);
      if (typeof member !== 'function' || key === 'constructor') return member;
      return (...args: unknown[]) => call(member as Method, key, args);
    },
    set: (_, key, member) => Reflect.set(value, key, member),
  });
  return proxy;
}
