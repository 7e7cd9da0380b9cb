import { classImplements } from '@adaptree/interface';
import { describe } from '@adaptree/interface/internal';
import type { Decimal as DecimalValue } from 'decimal.js';
import type { ValidationError } from '../base/field.js';
import type { Flag } from '../base/types.js';
import { ownFields } from '../base/options.js';
import { IDecimal } from '../basic/markers.js';
import { readNonFinite, splitDecimal, tidy, whyUnreadable } from '../basic/number-literals.js';
import { NumericField } from '../basic/numbers.js';
import type { Refuse } from '../basic/orderable.js';
import { InvalidDecimalLiteral } from '../errors/values.js';
import { loadDecimal } from '../libraries/decimal.js';
import { isDecimal, type RealNumber } from '../values/number-kinds.js';

export function readDecimal(text: string, refuse: Refuse): DecimalValue | undefined {
  // From a small number, decimal.js makes a value of a third of the size, and parses nothing.
  if (/^-?\d{1,7}$/.test(text)) return new (loadDecimal())(Number(text));
  const written = splitDecimal(text);
  const nonFinite = readNonFinite(text);
  if (!written) return nonFinite === undefined ? undefined : new (loadDecimal())(nonFinite);
  const value = new (loadDecimal())(`${written.sign}${written.digits || 0}e${clamp(written.exponent)}`);
  const isKept = value.isFinite() && value.isZero() === (written.digits === '');
  return isKept ? value : refuse(`The exponent of ${describe(text)} is out of range.`);
}

/** Keeps an exponent printable as digits. decimal.js gives up before this. */
function clamp(exponent: number): number {
  return Math.max(-1e17, Math.min(exponent, 1e17));
}

/** A `Decimal` of decimal.js. */
export class Decimal<Required extends Flag = Flag, Fixed extends Flag = Flag, Default = unknown> extends NumericField<
  DecimalValue,
  Required,
  Fixed,
  RealNumber,
  Default
> {
  protected override typeFault(value: unknown): string | false {
    return !isDecimal(value) && 'Decimal';
  }

  protected override literalError(): typeof ValidationError {
    return InvalidDecimalLiteral;
  }

  protected override read(text: string, refuse: Refuse): DecimalValue {
    return readDecimal(tidy(text), refuse) ?? refuse(whyUnreadable(text, 'a number'));
  }
}
classImplements(Decimal, IDecimal);

ownFields([Decimal]);
