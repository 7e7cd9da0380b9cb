import type { MemberTraits } from '@adaptree/interface';
import type { Field } from './field.js';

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

/** The type of a field's values, with `null` if it is optional. */
export type ValueOf<F extends Field> = F['~traits']['value'];

/** It is `never`, and so admits no value, but TypeScript infers `Given` from the value that stands in its place. */
export type Noticed<Given> = [Given] extends [never] ? Given : never;

/** What every field takes. `Default` is inferred if there is a default, and else stays `unknown`. */
export interface FieldOptions<T = unknown, Required extends Flag = Flag, Fixed extends Flag = Flag, Default = unknown> {
  /** A short label. */
  title?: string;
  /** A longer explanation. */
  description?: string;
  /** Whether a missing value is an error. The default is `true`. */
  required?: Required;
  /** Whether `set` refuses, and a field property takes one write only. */
  readonly?: Fixed;
  /** The value of an object that was given none. It is validated, and each object gets its own copy. */
  default?: NoInfer<T> | null | Noticed<Default>;
  /** Makes the default, given the object that the field is bound to. It goes before `default`. */
  defaultFactory?(context: unknown): NoInfer<T> | null | Noticed<Default>;
  /** What stands for no value, beside `undefined`. The default is `null`. */
  missingValue?: unknown;
  /** A further rule for values of the right type. It returns whether it is met, or throws `Invalid` with its own words. */
  constraint?(this: Field, value: NoInfer<T>): boolean;
  /** The name of a field that is used outside an interface. */
  __name__?: string;
}
