import { scopeOrGlobal, type Scope } from '../registry/components.js';
import { runInScope } from '../registry/current.js';
import { isLazy, leaseRegistry, runLeased, type Release } from './leases.js';

type Method = (...args: unknown[]) => unknown;

const CONTINUATIONS: readonly PropertyKey[] = ['then', 'catch', 'finally'];

export function bindScope<Args extends unknown[], Result, This>(
  scope: Scope,
  fn: (this: This, ...args: Args) => Result,
): (this: This, ...args: Args) => Result {
  return function (...args) {
    return keepInScope(
      scope,
      runLeased(scope, () => fn.apply(this, args)),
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
    const result = CONTINUATIONS.includes(key)
      ? continueInScope(scope, key, args, (passed) => method.apply(value, passed))
      : runLeased(scope, () => method.apply(value, args));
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

/** Calls `then`, `catch` or `finally`, which sets the work going. The lease ends when that has an outcome. */
function continueInScope(scope: Scope, key: PropertyKey, args: unknown[], call: (args: unknown[]) => unknown): unknown {
  // What follows the work belongs to whoever waits for it.
  const caller = scopeOrGlobal();
  const passed = args.map((arg) => (typeof arg === 'function' ? bindScope(caller, arg as Method) : arg));
  if (key !== 'then') return runLeased(scope, () => call(passed));
  const release = leaseRegistry(scope.registry);
  try {
    return runInScope(scope, () => call(release ? releasing(passed, release) : passed));
  } catch (error) {
    release?.();
    throw error;
  }
}

/** The two arguments of `then`, each of which first ends the lease. */
function releasing([onValue, onError]: unknown[], release: Release): Method[] {
  return [
    (value) => {
      release();
      return typeof onValue === 'function' ? onValue(value) : value;
    },
    (error) => {
      release();
      if (typeof onError !== 'function') throw error;
      return onError(error);
    },
  ];
}
