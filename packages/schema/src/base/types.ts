import type { MemberTraits } from '@adaptree/interface';

/** What was given for `required` or `readonly`. With `undefined` in it, it stands for an option that was left out. */
export type Flag = boolean | undefined;

/** The opposite of a flag. That of `boolean` is `boolean`. */
export type Not<Given extends Flag> = Given extends true ? false : true;

/** Whether a field with this `required` may be missing. */
export type IsOptional<Required extends Flag> = [Required] extends [boolean] ? Not<Required> : false;

/** How a field shows in the inferred type of its interface. */
export type FieldTraits<T, Required extends Flag, Fixed extends Flag> = MemberTraits<
  T | ([IsOptional<Required>] extends [false] ? never : null),
  IsOptional<Required>,
  [Fixed] extends [boolean] ? Not<Not<Fixed>> : false
>;

/** It is `never`, and so admits no value, but TypeScript infers `Given` from the value that stands in its place. */
export type Noticed<Given> = [Given] extends [never] ? Given : never;
