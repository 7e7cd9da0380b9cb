import { badArgument } from '@adaptree/interface/internal';
import { Field, type FieldOptions } from '../base/field.js';
import type { Flag } from '../base/types.js';
import { ownFields } from '../base/options.js';
import { TooLong, TooShort } from '../errors/bounds.js';

/** What a field with a length takes. */
export interface LengthOptions<
  T = unknown,
  Required extends Flag = Flag,
  Fixed extends Flag = Flag,
  Default = unknown,
> extends FieldOptions<T, Required, Fixed, Default> {
  /** The least length, inclusive. Text counts code points. */
  minLength?: number;
  /** The greatest length, inclusive. */
  maxLength?: number;
}

/** Checks a pair of options that bound a count. */
export function checkCounts(names: string, least: number, most: number | undefined): void {
  if (Number.isInteger(least) && least >= 0 && (most == null || (Number.isInteger(most) && most >= least))) return;
  throw badArgument(names, 'whole numbers from 0, in that order', `${least}, ${most}`);
}

export function lengthOf(value: unknown): number {
  let length = 0;
  if (typeof value === 'string') {
    for (let index = 0; index < value.length; length++) index += value.codePointAt(index)! > 0xffff ? 2 : 1;
    return length;
  }
  // A mapping may have a key named `length`, but it is not iterable.
  const sized = value as { length?: number; size: number };
  return Symbol.iterator in sized ? (sized.length ?? sized.size) : Object.keys(sized).length;
}

export function tooLong(field: Field & { maxLength: number | undefined }, value: unknown): TooLong {
  return new TooLong(`The length must be at most ${field.maxLength}.`, field, value, field.maxLength);
}

/** Anything with a length: text, an iterable with a `length` or `size`, or an object's keys. */
export class MinMaxLen<
  T = unknown,
  Required extends Flag = Flag,
  Fixed extends Flag = Flag,
  Default = unknown,
> extends Field<T, Required, Fixed, Default> {
  /** The least length, inclusive. */
  declare minLength: number;
  /** The greatest length, inclusive. */
  declare maxLength: number | undefined;

  constructor(
    textOrOptions: string | LengthOptions<T, Required, Fixed, Default>,
    options?: LengthOptions<T, Required, Fixed, Default>,
  );
  constructor(options?: LengthOptions<T, Required, Fixed, Default>);
  constructor(
    first?: string | LengthOptions<T, Required, Fixed, Default>,
    second?: LengthOptions<T, Required, Fixed, Default>,
  ) {
    super(first!, second);
  }

  protected override prepare(): void {
    checkCounts('minLength and maxLength', (this.minLength ??= 0), this.maxLength);
  }

  protected override typeFault(value: unknown): string | false {
    return typeof value !== 'string' && (typeof value !== 'object' || !value) && 'string or collection';
  }

  protected measure(value: T): number {
    return lengthOf(value);
  }

  protected override _validate(value: T): void {
    super._validate(value);
    const { minLength, maxLength } = this;
    if (!minLength && maxLength == null) return;
    const length = this.measure(value);
    if (!(length >= minLength)) throw new TooShort(`The length must be at least ${minLength}.`, this, value, minLength);
    if (maxLength != null && length > maxLength) throw tooLong(this, value);
  }
}

ownFields([MinMaxLen], ['minLength', 'maxLength']);
