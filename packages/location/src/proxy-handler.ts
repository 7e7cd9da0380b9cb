import { isInterface } from '@adaptree/interface';
import { selfReferenceKey, describe, getOrCreate } from '@adaptree/interface/internal';

/** A `LocationProxy` was asked to be serialized or frozen. */
export class LocationProxyError extends TypeError {
  override readonly name = 'LocationProxyError';
  readonly code = 'ERR_LOCATION_PROXY';
}

type Key = string | symbol;
type Method = (...args: unknown[]) => unknown;

function refuse(what: string, target: object): never {
  throw new LocationProxyError(`${what}: a LocationProxy around ${describe(target)}. Use getProxiedObject() first.`);
}

/**
 * The `Proxy`'s own target. With the real one, the language would forbid a frozen target any `__parent__` but its own.
 * It is an array or callable where the real one is, and prints as the real one.
 */
export function standInFor(target: object): object {
  const standIn = Array.isArray(target) ? [] : typeof target === 'function' ? function () {}.bind(null) : {};
  return Object.defineProperty(standIn, Symbol.for('nodejs.util.inspect.custom'), {
    value: () => target,
    configurable: true,
  });
}

/** These give back their collection, so that calls can be chained. The chain must not lose the proxy's place. */
function isChaining({ name }: Method, target: object): boolean {
  const tag = Object.prototype.toString.call(target);
  return (
    (name === 'set' && /^\[object (?:Weak)?Map]$/.test(tag)) || (name === 'add' && /^\[object (?:Weak)?Set]$/.test(tag))
  );
}

/** The state and the traps of one `LocationProxy`. */
export class Forwarder implements ProxyHandler<object> {
  /** What stays off the target: `__parent__`, `__name__`, and a subclass's fields. */
  readonly own: Record<Key, unknown> = { __parent__: null, __name__: null };
  private methods: WeakMap<object, unknown> | undefined = undefined;

  constructor(
    readonly target: object,
    /** The prototype of the proxy's class. */
    readonly prototype: object,
    private readonly isSubclass: boolean,
  ) {}

  /** What answers for a key, if the proxy itself does. */
  private ownerOf(key: Key): object | undefined {
    if (key === '__parent__' || key === '__name__') return (this.isSubclass && this.accessorOwnerOf(key)) || this.own;
    if (!this.isSubclass && typeof key === 'string') return undefined;
    if (Object.hasOwn(this.own, key)) return this.own;
    if (key === 'constructor' || key === '__doc__') return undefined;
    return this.prototypeWith(key);
  }

  private prototypeWith(key: Key): object | undefined {
    for (let each = this.prototype; each !== Object.prototype; each = Object.getPrototypeOf(each)) {
      if (Object.hasOwn(each, key)) return each;
    }
    return undefined;
  }

  private accessorOwnerOf(key: Key): object | undefined {
    const owner = this.prototypeWith(key);
    return owner && Object.getOwnPropertyDescriptor(owner, key)?.get ? owner : undefined;
  }

  /** Takes the constructor's arguments. A subclass's setter runs only for one that was given, as its fields are not set yet. */
  place(proxy: object, parent: unknown, name: string | null): void {
    if (parent !== null) Reflect.set(proxy, '__parent__', parent);
    if (name !== null) Reflect.set(proxy, '__name__', name);
  }

  get(_: object, key: Key, proxy: unknown): unknown {
    const owner = this.ownerOf(key);
    if (owner) return Reflect.get(owner, key, proxy);
    // It has a place of its own, and must not be taken for its target.
    if (key === selfReferenceKey) return undefined;
    if (key === 'toJSON') return () => refuse('Not picklable', this.target);
    const value = (this.target as Record<Key, unknown>)[key];
    if (typeof value !== 'function' || key === 'constructor') return value;
    if (Array.isArray(this.target) && Object.hasOwn(this.target, key)) return value;
    this.methods ??= new WeakMap();
    return getOrCreate(this.methods, value, () => this.onTarget(value as Method, proxy));
  }

  /** Private members and the runtime's internal state are only found on the real `this`. */
  private onTarget(method: Method, proxy: unknown): Method {
    if (isInterface(method) || Object.getOwnPropertyDescriptor(method, 'prototype')?.writable === false) return method;
    return new Proxy(method, {
      apply: (_, self, args) => {
        const result: unknown = Reflect.apply(method, self === proxy || self === undefined ? this.target : self, args);
        return result === this.target && isChaining(method, this.target) ? proxy : result;
      },
    });
  }

  set(_: object, key: Key, value: unknown, proxy: unknown): boolean {
    const owner = this.ownerOf(key);
    if (!owner) return Reflect.set(this.target, key, value);
    const property = Object.getOwnPropertyDescriptor(owner, key);
    // A parent that stores the proxy under its computed name assigns that name.
    if (property?.get && !property.set) return Object.is(Reflect.get(owner, key, proxy), value);
    return Reflect.set(owner, key, value, property?.set ? proxy : this.own);
  }

  has(_: object, key: Key): boolean {
    return !!this.ownerOf(key) || key in this.target;
  }

  defineProperty(_: object, key: Key, property: PropertyDescriptor): boolean {
    // The language lets a proxy fix a property only if its stand-in has it fixed too.
    if (property.configurable === false) return false;
    const isField = this.isSubclass && property.writable && property.enumerable && property.configurable;
    return Reflect.defineProperty(isField || this.ownerOf(key) ? this.own : this.target, key, property);
  }

  deleteProperty(_: object, key: Key): boolean {
    return Reflect.deleteProperty(this.ownerOf(key) ? this.own : this.target, key);
  }

  ownKeys(): Key[] {
    return Reflect.ownKeys(this.target);
  }

  getOwnPropertyDescriptor(standIn: object, key: Key): PropertyDescriptor | undefined {
    const property = Reflect.getOwnPropertyDescriptor(this.target, key);
    if (!property) return undefined;
    if (Array.isArray(standIn) && key === 'length') return { ...property, writable: true };
    const own = Object.getOwnPropertyDescriptor(this.own, key);
    return { ...(own ?? property), enumerable: property.enumerable, configurable: true };
  }

  getPrototypeOf(): object | null {
    return Object.getPrototypeOf(this.target);
  }

  setPrototypeOf(_: object, prototype: object | null): boolean {
    return Reflect.setPrototypeOf(this.target, prototype);
  }

  preventExtensions(): boolean {
    return refuse('Cannot be frozen or sealed', this.target);
  }

  apply(_: object, self: unknown, args: unknown[]): unknown {
    return Reflect.apply(this.target as Method, self, args);
  }

  construct(_: object, args: unknown[], newTarget: object): object {
    const isDirect = handlers.get(newTarget) === this;
    return Reflect.construct(this.target as Method, args, (isDirect ? this.target : newTarget) as Method);
  }
}

export const handlers = new WeakMap<object, Forwarder>();
