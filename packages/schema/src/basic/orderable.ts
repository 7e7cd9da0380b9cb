import { badArgument, checkString } from '@adaptree/interface/internal';
import { Field, type FieldOptions, type ValidationError } from '../base/field.js';
import type { Flag } from '../base/types.js';
import { ownFields } from '../base/options.js';
import { TooBig, TooSmall } from '../errors/bounds.js';
import { InvalidValue } from '../errors/values.js';
import { MAX_LITERAL } from '../limits.js';
import { isFraction } from '../values/number-kinds.js';
import { isDate, tagOf } from '../values/shapes.js';
import { decode } from './decode.js';

/** What a field with bounds takes. */
export interface BoundsOptions<
  T = unknown,
  Required extends Flag = Flag,
  Fixed extends Flag = Flag,
  Bound = T,
  Default = unknown,
> extends FieldOptions<T, Required, Fixed, Default> {
  /** The least value, inclusive. */
  min?: NoInfer<Bound>;
  /** The greatest value, inclusive. */
  max?: NoInfer<Bound>;
}

function show(bound: unknown): string {
  return isDate(bound) ? bound.toISOString() : isFraction(bound) ? bound.toFraction() : String(bound);
}

function familyOf(value: unknown): string {
  if (typeof value === 'bigint') return 'number';
  return typeof value === 'object' ? tagOf(value) : typeof value;
}

/** Anything that `<=` can compare with its bounds. */
export class Orderable<
  T = unknown,
  Required extends Flag = Flag,
  Fixed extends Flag = Flag,
  Bound = T,
  Default = unknown,
> extends Field<T, Required, Fixed, Default> {
  /** The least value, inclusive. */
  declare min: Bound | undefined;
  /** The greatest value, inclusive. */
  declare max: Bound | undefined;

  constructor(
    textOrOptions: string | BoundsOptions<T, Required, Fixed, Bound, Default>,
    options?: BoundsOptions<T, Required, Fixed, Bound, Default>,
  );
  constructor(options?: BoundsOptions<T, Required, Fixed, Bound, Default>);
  constructor(
    first?: string | BoundsOptions<T, Required, Fixed, Bound, Default>,
    second?: BoundsOptions<T, Required, Fixed, Bound, Default>,
  ) {
    super(first!, second);
  }

  protected override prepare(): void {
    const { min, max } = this;
    for (const [name, bound] of Object.entries({ min, max })) {
      if (bound == null) continue;
      const expected = this.boundFault(bound);
      if (expected) throw badArgument(name, `of type ${expected}`, bound);
      if (!this.isAtMost(bound, bound)) throw badArgument(name, 'comparable', bound);
    }
    if (min != null && max != null && !this.isAtMost(min, max)) throw badArgument('min', `at most ${show(max)}`, min);
  }

  protected override typeFault(value: unknown): string | false {
    const bound = this.min ?? this.max;
    return bound != null && familyOf(value) !== familyOf(bound) && familyOf(bound);
  }

  /** The name of the type that a bound must have, if it is of another. */
  protected boundFault(bound: unknown): string | false {
    return this.typeFault(bound);
  }

  /** Whether `a <= b`. It is false where they have no order, as with `NaN`. */
  protected isAtMost(a: T | Bound, b: T | Bound): boolean {
    try {
      return a <= b;
    } catch {
      // An object without `valueOf` and `toString` has no order.
      return false;
    }
  }

  protected override _validate(value: T): void {
    super._validate(value);
    const { min, max } = this;
    if (min != null && !this.isAtMost(min, value)) {
      throw new TooSmall(`The value must be at least ${show(min)}.`, this, value, min);
    }
    if (max != null && !this.isAtMost(value, max)) {
      throw new TooBig(`The value must be at most ${show(max)}.`, this, value, max);
    }
  }
}

/** Ends the reading of a literal, and says why. */
export type Refuse = (reason: string) => never;

/** A field whose values have an order and are written as short texts: numbers, dates and times. */
export abstract class LiteralField<
  T,
  Required extends Flag,
  Fixed extends Flag,
  Bound = T,
  Default = unknown,
> extends Orderable<T, Required, Fixed, Bound, Default> {
  /** The value that a text spells, validated. Spaces around it are ignored. */
  fromUnicode(text: string): T {
    const refuse: Refuse = (reason) => {
      throw new (this.literalError())(reason, this, text);
    };
    if (checkString(text, 'The text').length > MAX_LITERAL) refuse('The text is longer than 10,000 characters.');
    const value = this.read(text.trim(), refuse);
    this.validate(value);
    return value;
  }

  /** Decodes UTF-8, and goes on as `fromUnicode`. */
  fromBytes(bytes: Uint8Array): T {
    return this.fromUnicode(decode(this, bytes));
  }

  /** The class of the error for a text that cannot be read. */
  protected literalError(): typeof ValidationError {
    return InvalidValue;
  }

  protected abstract read(text: string, refuse: Refuse): T;
}

ownFields([Orderable], ['min', 'max']);
