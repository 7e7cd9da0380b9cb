import { classImplements } from '@adaptree/interface';
import { describe } from '@adaptree/interface/internal';
import { ownFields } from '../base/options.js';
import type { Flag } from '../base/types.js';
import { IRational, IReal } from '../basic/markers.js';
import { powerOfTen, readFloat, readInteger, splitDecimal, tidy, whyUnreadable } from '../basic/number-literals.js';
import { NumericField } from '../basic/numbers.js';
import type { Refuse } from '../basic/orderable.js';
import { loadFraction } from '../libraries/fraction.js';
import { MAX_LITERAL } from '../limits.js';
import { isFraction, isIntegral, isReal, type Fraction, type RealNumber } from '../values/number-kinds.js';

export function readFraction(text: string, refuse: Refuse): Fraction | undefined {
  const [, top, bottom] = /^([+-]?\d+) *\/ *(\d+)$/.exec(text) ?? [];
  if (top && bottom) {
    if (BigInt(bottom) === 0n) refuse(`${describe(text)} divides by zero.`);
    return new (loadFraction())(BigInt(top), BigInt(bottom));
  }
  const parts = splitDecimal(text);
  if (!parts) return undefined;
  const { sign, digits, exponent } = parts;
  if (Math.abs(exponent) > MAX_LITERAL) refuse(`${describe(text)} would have more than 10,000 digits.`);
  const [whole, scale] = [BigInt(sign + (digits || '0')), powerOfTen(Math.abs(exponent))];
  return exponent < 0 ? new (loadFraction())(whole, scale) : new (loadFraction())(whole * scale, 1n);
}

/** The narrowest real number that keeps every digit. */
export function readReal(text: string, refuse: Refuse): number | bigint | Fraction | undefined {
  return readInteger(text) ?? readFloat(text) ?? readFraction(text, refuse);
}

/** A safe integer, a `bigint`, or a `Fraction` of fraction.js. */
export class Rational<Required extends Flag = Flag, Fixed extends Flag = Flag, Default = unknown> extends NumericField<
  number | bigint | Fraction,
  Required,
  Fixed,
  RealNumber,
  Default
> {
  protected override typeFault(value: unknown): string | false {
    return !isIntegral(value) && !isFraction(value) && 'safe integer, bigint or Fraction';
  }

  protected override read(text: string, refuse: Refuse): number | bigint | Fraction {
    const literal = tidy(text);
    return readInteger(literal) ?? readFraction(literal, refuse) ?? refuse(whyUnreadable(text, 'a number or fraction'));
  }
}
classImplements(Rational, IRational);

/** A `number`, a `bigint`, or a `Fraction` of fraction.js. */
export class Real<Required extends Flag = Flag, Fixed extends Flag = Flag, Default = unknown> extends NumericField<
  number | bigint | Fraction,
  Required,
  Fixed,
  RealNumber,
  Default
> {
  protected override typeFault(value: unknown): string | false {
    return !isReal(value) && 'number, bigint or Fraction';
  }

  protected override read(text: string, refuse: Refuse): number | bigint | Fraction {
    return readReal(tidy(text), refuse) ?? refuse(whyUnreadable(text, 'a number or fraction'));
  }
}
classImplements(Real, IReal);

ownFields([Rational, Real]);
