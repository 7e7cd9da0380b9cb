import type { Interface } from './interface.js';
import { stampCopy } from './installed-copy.js';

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

/** A member that must be a function. */
export class Method<Traits extends MemberTraits = MemberTraits> extends Attribute<Traits> {}

/** Describes a property of type `T`, for the `members` of an interface. */
export function attribute<T = unknown>(doc?: string): Attribute<MemberTraits<T, false, false>> {
  return new Attribute(doc);
}

/** Describes a method of type `F`, for the `members` of an interface. */
export function method<F extends (...args: never) => unknown = (...args: never) => unknown>(
  doc?: string,
): Method<MemberTraits<F, false, false>> {
  return new Method(doc);
}

/** The members of an interface, by name. One under a symbol, such as `Symbol.iterator`, counts in verification. */
export type Members = Readonly<Record<string, Attribute>>;

/** The members of `M` that are, or are not, optional and read-only, as required and writable properties. */
export type MembersWith<M extends Members, Optional, Fixed> = {
  -readonly [
    K in keyof M as [
      [M[K]['~traits']['optional']] extends [false] ? false : true,
      [M[K]['~traits']['readonly']] extends [true] ? true : false,
    ] extends [Optional, Fixed]
      ? K
      : never
  ]: M[K]['~traits']['value'];
};

/** The object type that `members` describe. */
export type ShapeOf<M extends Members> = MembersWith<M, false, false> &
  Partial<MembersWith<M, true, false>> &
  Readonly<MembersWith<M, false, true>> &
  Readonly<Partial<MembersWith<M, true, true>>>;
