import type { Class, Interface } from '@adaptree/interface';

/** What an adapter asks of one object: an interface that it provides, or a class that it is an instance of. */
export type Requirement = Interface | Class;

/** The instances of a class. Those of `String` and its kin are primitives. */
export type InstanceOf<C> = C extends StringConstructor | NumberConstructor | BooleanConstructor | BigIntConstructor
  ? ReturnType<C>
  : C['prototype' & keyof C];

/** The types of the objects that meet a list of requirements. */
export type ObjectsFor<List extends readonly Requirement[]> = [List] extends [never]
  ? never
  : {
        -readonly [K in keyof List]: List[K] extends Interface<infer T> ? T : InstanceOf<List[K]>;
      } extends infer Objects extends unknown[]
    ? Objects
    : never;

/** A function or class that makes a `T`. A function declines by giving `null` or `undefined`. */
export type Factory<Args extends unknown[], T> = ((...args: Args) => T | null | undefined) | (new (...args: Args) => T);

/** The key of a handler. `@adapter` on the handler supplies what is left out. */
export interface HandlerOptions<List extends readonly Requirement[] = readonly Requirement[]> {
  /** One interface or class for each object. */
  required?: List;
}

/** The key of a subscription adapter. `@adapter` and `@implementer` on the factory supply what is left out. */
export interface SubscriptionOptions<
  List extends readonly Requirement[] = readonly Requirement[],
  T = unknown,
> extends HandlerOptions<List> {
  /** What the results provide. */
  provided?: Interface<T>;
}

/** Where a named component stands in `getAdapters` or `getUtilitiesFor`. A name that nobody has is ignored. */
export interface OrderOptions {
  /** The names that it comes before. */
  before?: string | readonly string[];
  /** The names that it comes after. */
  after?: string | readonly string[];
}

/** The key of an adapter. `@adapter`, `@implementer` and `@named` on the factory supply what is left out. */
export interface AdapterOptions<List extends readonly Requirement[] = readonly Requirement[], T = unknown>
  extends SubscriptionOptions<List, T>, OrderOptions {
  /** Tells it from others of the same kind. The default is `''`. */
  name?: string;
}

/** The key of a utility. Its declarations supply what is left out. */
export interface UtilityOptions<T = unknown> extends OrderOptions {
  /** What the utility provides. */
  provided?: Interface<T>;
  /** Tells it from others of the same kind. The default is `''`. */
  name?: string;
}

/** Which utilities a wrapper goes around. */
export interface UtilityWrapperOptions<T = unknown> {
  /** What the utility provides, or an interface that this extends. */
  provided: Interface<T>;
  /** The utility's name. The default is `''`. */
  name?: string;
}

/** Which adapters a wrapper goes around. */
export interface AdapterWrapperOptions<List extends readonly Requirement[] = readonly Requirement[], T = unknown> {
  /** One interface or class for each adapted object. */
  required: List;
  /** What the adapter provides, or an interface that this extends. */
  provided: Interface<T>;
  /** The adapter's name. The default is `''`. */
  name?: string;
}

/** The four kinds of thing that a registry holds. */
export type RegistrationKind = 'adapter' | 'utility' | 'subscriber' | 'handler';
