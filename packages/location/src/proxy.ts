import { adapter } from '@adaptree/component';
import { buildAdapter, parentOf } from '@adaptree/component/internal';
import { CopyError, copyHook, type CopyOf, type RegisterCallback } from '@adaptree/copy';
import { hasPrivateMembers, includeInCopy, isInsideCopy } from '@adaptree/copy/internal';
import { classImplements, Interface, type Class } from '@adaptree/interface';
import { checkObject, declareProxy, isObject, realLocation, unwrap } from '@adaptree/interface/internal';
import { ILocation } from './interfaces.js';
import { checkName, type Location } from './location.js';
import { Forwarder, handlers, standInFor } from './proxy-handler.js';

/** A `T` with a place of its own in a tree. */
export type LocationProxy<T extends object = object> = T & Location;

/** The type of the `LocationProxy` class. */
export interface LocationProxyClass {
  /** Wraps an object. A primitive is refused. */
  new <T extends object = object>(target: T, parent?: unknown, name?: string | null): LocationProxy<T>;
  readonly prototype: Location;
}

function createProxy(target: object, prototype: object): Location {
  const handler = new Forwarder(target, prototype, prototype !== LocationProxy.prototype);
  const proxy = new Proxy(standInFor(target), handler);
  handlers.set(proxy, handler);
  declareProxy(proxy, target, prototype.constructor);
  return proxy as Location;
}

/**
 * Gives any object a `__parent__` and a `__name__` without touching it, and forwards all else.
 * It provides the target's interfaces and `ILocation`. Methods run with the target as `this`.
 * A subclass's methods and accessors come before the target's, and its class fields stay off the target.
 */
export const LocationProxy = class LocationProxy {
  constructor(target: object, parent?: unknown, name?: string | null) {
    const proxy = createProxy(checkObject(target, 'The target of a LocationProxy'), new.target.prototype);
    handlers.get(proxy)!.place(proxy, realLocation(parent) ?? null, checkName(name));
    return proxy as never;
  }

  static [buildAdapter](target: unknown): object | undefined {
    return isObject(target) ? new this(target) : undefined;
  }

  static [Symbol.hasInstance](this: Class<object>, value: object): boolean {
    for (let handler = handlers.get(value); handler; handler = handlers.get(handler.target)) {
      const { prototype } = handler;
      if (prototype === this.prototype || Object.prototype.isPrototypeOf.call(this.prototype, prototype)) return true;
    }
    return false;
  }

  [copyHook](toplevel: unknown, register: RegisterCallback, copyOf: CopyOf): unknown {
    const { target, prototype, own } = handlers.get(this)!;
    for (let each = prototype; each !== LocationProxy.prototype; each = Object.getPrototypeOf(each)) {
      if (!hasPrivateMembers(each)) continue;
      throw new CopyError(this, '', 'its proxy class has #private members and no [copyHook].');
    }
    // A target that lives elsewhere is shared like any location outside, unless the copy is of this very proxy.
    if (parentOf(target) === null || toplevel === this) includeInCopy(copyOf, target);
    const proxy = createProxy(copyOf(target), prototype);
    register((translate) => {
      for (const key of Reflect.ownKeys(own)) {
        const property = Object.getOwnPropertyDescriptor(own, key)!;
        const isShared = key === '__parent__' && !isInsideCopy(copyOf, property.value);
        if ('value' in property && !isShared) property.value = translate(property.value);
        Object.defineProperty(handlers.get(proxy)!.own, key, property);
      }
    });
    return proxy;
  }
} as unknown as LocationProxyClass;
classImplements(adapter(Interface)(LocationProxy), ILocation);

/** Whether a value is a `LocationProxy`. */
export function isProxy(value: unknown): boolean {
  return handlers.has(value as object);
}

/** The target of a `LocationProxy`. Any other value is returned as it is. */
export function getProxiedObject<T>(value: T): T {
  return (handlers.get(value as object)?.target as T) ?? value;
}

/** The object behind any number of `LocationProxy` layers. */
export function removeAllProxies<T>(value: T): T {
  return unwrap(value);
}

/** Whether two values are the same once their proxies are removed. */
export function sameProxiedObjects(a: unknown, b: unknown): boolean {
  return Object.is(unwrap(a), unwrap(b));
}
