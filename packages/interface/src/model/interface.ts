import type { Hint } from './defaults.js';
import { stampCopy } from './installed-copy.js';
import type { Invalid } from './invalid.js';

/** A class whose instances are of type `T`, whatever its constructor takes. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-function-type -- a construct signature would refuse private constructors
export type Class<T = unknown> = Function & { readonly prototype: T };

declare const checked: unique symbol;

/**
 * Marks a value that has passed `providedBy`. It exists in types only, and differs with each check, so that
 * TypeScript never concludes from a value's shape that a check cannot fail.
 */
export interface Checked<Before> {
  readonly [checked]: (before: Before) => Before;
}

/** Lets an interface stand where a library expects a class as a typed key. It cannot be used with `new`. */
export type TypeToken<T> = abstract new () => T;

/** A contract that exists at run time. `T` is the type of the objects that provide it. */
// An intersection: TypeScript puts off a generic call that gives a plain function type, such as `kind('heading')` in
// `required`, until it is too late to type the factory beside it.
export type Interface<T = unknown, Defaults = unknown> = InterfaceObject<T, Defaults> & TypeToken<T>;

/** What can be done with an interface. Write `Interface<T>` for the type of one. */
export interface InterfaceObject<T = unknown, Defaults = unknown> {
  /** Exists in types only, to tell `create` and its kin which members have a default. */
  readonly '~defaults'?: Hint<Defaults>;
  /**
   * Adapts: tries the object's `[conform]` method, the object itself, then the adapter hooks.
   * @throws AdaptationError if none of them has an answer.
   */
  (object: unknown): T;
  /** Adapts like a call, but gives `undefined` where that throws `AdaptationError`. */
  readonly query: (object: unknown) => T | undefined;
  /** Whether the value or its class declares this interface, or one that extends it. Shape plays no part. */
  readonly providedBy: <X>(value: X) => value is X & T & Checked<X>;
  /** `x instanceof I` is `I.providedBy(x)`. */
  [Symbol.hasInstance]<X>(value: X): value is X & T & Checked<X>;
  /** Whether instances of the class provide this interface. */
  implementedBy(Class: Class): boolean;

  /** The dotted name given to `defineInterface`. */
  readonly id: string;
  /** The last dotted part of `id`. */
  readonly name: string;
  /** What the contract means, or `''`. */
  readonly doc: string;
  /** The same as `doc`. */
  readonly __doc__: string;
  /** The interfaces that it extends directly, or else `[Interface]`. */
  readonly bases: readonly Interface[];
  /** Whether `other` is among its bases, at any distance. */
  extends(other: Interface): boolean;
  /** Whether it is `other` or extends it. */
  isOrExtends(other: Interface): boolean;

  /** The names of its own members or, with `all`, of the inherited ones too, bases first. */
  names(options?: { all?: boolean }): string[];
  /** The same members as `names` lists, each with its name. */
  namesAndDescriptions(options?: { all?: boolean }): [name: string, member: Attribute][];
  /** The member of that name, own or inherited. */
  get(name: string): Attribute | undefined;

  /** The value of a tag, own or inherited. Throws if there is no such tag. */
  getTaggedValue(tag: string | symbol): unknown;
  /** The value of a tag, own or inherited, or `undefined`. */
  queryTaggedValue(tag: string | symbol): unknown;
  /** Every tag, own or inherited. */
  getTaggedValueTags(): (string | symbol)[];
  /** Sets a tag on this interface, and so on those that extend it. */
  setTaggedValue(tag: string | symbol, value: unknown): void;

  /**
   * Runs each own and inherited invariant once, in resolution order, and throws the first `Invalid`.
   * Given `errors`, it runs them all, appends the failures, and then throws a `MultipleInvalid` if there were any.
   */
  validateInvariants(object: unknown, errors?: Invalid[]): void;
}

// A member and its interface refer to each other, so they stand in one file.

/** How a member shows in the inferred type of its interface. */
export interface MemberTraits<T = unknown, Optional extends boolean = boolean, Fixed extends boolean = boolean> {
  value: T;
  optional: Optional;
  readonly: Fixed;
}

/** A member of an interface. Schema fields extend this class. */
export class Attribute<Traits extends MemberTraits = MemberTraits> {
  /** Exists in types only. */
  declare readonly '~traits': Traits;
  /** Its name in the interface that defines it, or `''` before it is in one. */
  __name__ = '';
  /** The interface that defines it. */
  interface: Interface | undefined = undefined;

  constructor(
    /** What the member means. */
    readonly doc: string = '',
    /** Whether an object must have it. */
    readonly required: boolean = true,
  ) {}
}
stampCopy(Attribute.prototype);

/** The type of the objects that provide an interface: `Provided<typeof IPage>`. */
export type Provided<I> = I extends TypeToken<infer T> ? T : never;

/** The type of the objects that provide every interface in a list. */
export type ProvidedByAll<List extends readonly unknown[]> = List extends readonly [infer First, ...infer Rest]
  ? Provided<First> & ProvidedByAll<Rest>
  : unknown;

/** A live view of what an object provides or a class implements. It iterates in resolution order, `Interface` last. */
export interface Specification extends Iterable<Interface> {
  /** Whether `iface` is among its interfaces. */
  isOrExtends(iface: Interface): boolean;
}
