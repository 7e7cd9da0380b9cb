import { Attribute, type MemberTraits } from './interface.js';

/** A member that must be a function. */
export class Method<Traits extends MemberTraits = MemberTraits> extends Attribute<Traits> {}

/**
 * Describes a property of type `T`, for the `members` of an interface.
 * @example
 * ```ts
 * import { attribute, defineInterface } from 'adaptree/interface';
 *
 * const IPage = defineInterface('app.IPage', { members: { title: attribute<string>('The heading.') } });
 * IPage.get('title')?.doc; // => 'The heading.'
 * ```
 */
export function attribute<T = unknown>(doc?: string): Attribute<MemberTraits<T, false, false>> {
  return new Attribute(doc);
}

/**
 * Describes a method of type `F`, for the `members` of an interface.
 * @example
 * ```ts
 * import { defineInterface, method } from 'adaptree/interface';
 *
 * const IView = defineInterface('app.IView', { members: { render: method<() => string>() } });
 * IView.names(); // => ['render']
 * ```
 */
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
