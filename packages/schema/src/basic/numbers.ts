import { describe } from '@adaptree/interface/internal';
import type { ValidationError } from '../base/field.js';
import type { Flag } from '../base/types.js';
import { ownFields } from '../base/options.js';
import { InvalidFloatLiteral, InvalidIntLiteral, InvalidNumberLiteral } from '../errors/values.js';
import { isDecimal, isIntegral, isReal, type AnyNumber, type RealNumber } from '../values/number-kinds.js';
import { isAtMost } from './compare-numbers.js';
import { readFloat, readInteger, splitDecimal, tidy, whyUnreadable } from './number-literals.js';
import { LiteralField, type Refuse } from './orderable.js';

/**
 * The base of the number fields. Their marker interfaces form a tower, but their classes do not extend each other, so
 * that `Int` brings no library into a bundle.
 */
export abstract class NumericField<
  T extends AnyNumber,
  Required extends Flag,
  Fixed extends Flag,
  Bound extends RealNumber = RealNumber,
  Default = unknown,
> extends LiteralField<T, Required, Fixed, Bound, Default> {
  protected override boundFault(bound: unknown): string | false {
    return !isReal(bound) && !isDecimal(bound) && 'number, bigint, Fraction or Decimal';
  }

  protected override isAtMost(a: AnyNumber, b: AnyNumber): boolean {
    return isAtMost(a, b);
  }

  protected override literalError(): typeof ValidationError {
    return InvalidNumberLiteral;
  }
}

function readWhole(text: string, refuse: Refuse): number | bigint {
  return readInteger(tidy(text)) ?? refuse(whyUnreadable(text, 'a whole number'));
}

/**
 * A safe integer.
 *
 * @example
 * ```ts
 * import { Int } from 'adaptree/schema';
 *
 * const seats = new Int({ min: 1 });
 * seats.fromUnicode(' 12 '); // => 12
 * seats.validate(0); // throws TooSmall
 * ```
 */
export class Int<Required extends Flag = Flag, Fixed extends Flag = Flag, Default = unknown> extends NumericField<
  number,
  Required,
  Fixed,
  number,
  Default
> {
  protected override typeFault(value: unknown): string | false {
    return !Number.isSafeInteger(value) && 'safe integer';
  }

  protected override literalError(): typeof ValidationError {
    return InvalidIntLiteral;
  }

  protected override read(text: string, refuse: Refuse): number {
    const value = readWhole(text, refuse);
    return typeof value === 'number' ? value : refuse(`${describe(text)} is too large to be kept exactly.`);
  }
}

/** A safe integer or a `bigint`. */
export class Integral<Required extends Flag = Flag, Fixed extends Flag = Flag, Default = unknown> extends NumericField<
  number | bigint,
  Required,
  Fixed,
  RealNumber,
  Default
> {
  protected override typeFault(value: unknown): string | false {
    return !isIntegral(value) && 'safe integer or bigint';
  }

  protected override literalError(): typeof ValidationError {
    return InvalidIntLiteral;
  }

  protected override read(text: string, refuse: Refuse): number | bigint {
    return readWhole(text, refuse);
  }
}

/** Any `number`. */
export class Float<Required extends Flag = Flag, Fixed extends Flag = Flag, Default = unknown> extends NumericField<
  number,
  Required,
  Fixed,
  number,
  Default
> {
  protected override typeFault(value: unknown): string | false {
    return typeof value !== 'number' && 'number';
  }

  protected override literalError(): typeof ValidationError {
    return InvalidFloatLiteral;
  }

  protected override read(text: string, refuse: Refuse): number {
    const literal = tidy(text);
    const value = readFloat(literal);
    if (value !== undefined) return value;
    if (!splitDecimal(literal)) refuse(whyUnreadable(text, 'a number'));
    return refuse(`${describe(text)} cannot be kept exactly: it would be rounded to ${Number(literal)}.`);
  }
}

ownFields([Int, Integral, Float]);
