import type { Class, Interface } from '@adaptree/interface';
import type { Components } from './components.js';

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

/** One thing that a registry holds, as `register…` and `wrap…` return it. */
export interface Registration {
  /** Which of the four kinds it is. */
  readonly kind: RegistrationKind;
  /** `true` if it wraps the adapters or utilities of its key, and is not one itself. */
  readonly isWrapper?: boolean;
  /** The registry that it was made in. */
  readonly registry: Components;
  /** What it takes. Empty for a utility. */
  readonly required: readonly Requirement[];
  /** What it gives. `Interface` for a handler. */
  readonly provided: Interface;
  /** Its name, or `''`. */
  readonly name: string;
  /** The factory or handler. `undefined` for a utility that was registered as a value. */
  readonly factory: unknown;
  /** The utility, if it was registered as a value or has been built. */
  readonly component: unknown;
  /** The name of the plugin that made it, if one did. */
  readonly plugin: string | undefined;
  /** Removes this registration, and never another that has replaced it. Calling it again does nothing. */
  dispose(): void;
  /** The same as `dispose`, for `using`. */
  [Symbol.dispose](): void;
}
