import { classImplements } from '@adaptree/interface';
import { ownFields } from '../base/options.js';
import type { Flag } from '../base/types.js';
import { INumber } from '../basic/markers.js';
import { readFloat, readInteger, tidy, whyUnreadable } from '../basic/number-literals.js';
import { NumericField } from '../basic/numbers.js';
import type { Refuse } from '../basic/orderable.js';
import { isComplex, isDecimal, isReal, type AnyNumber, type RealNumber } from '../values/number-kinds.js';
import { readComplex } from './complex.js';
import { readDecimal } from './decimal.js';
import { readFraction } from './fractions.js';

/** A number of any kind. `fromUnicode` gives the narrowest that keeps every digit. */
export class NumberField<
  Required extends Flag = Flag,
  Fixed extends Flag = Flag,
  Default = unknown,
> extends NumericField<AnyNumber, Required, Fixed, RealNumber, Default> {
  protected override typeFault(value: unknown): string | false {
    return !isReal(value) && !isComplex(value) && !isDecimal(value) && 'number, bigint, Fraction, Complex or Decimal';
  }

  protected override read(text: string, refuse: Refuse): AnyNumber {
    const literal = tidy(text);
    return (
      readInteger(literal) ??
      readFloat(literal) ??
      readDecimal(literal, refuse) ??
      readFraction(literal, refuse) ??
      readComplex(literal, refuse) ??
      refuse(whyUnreadable(text, 'a number'))
    );
  }
}
classImplements(NumberField, INumber);

ownFields([NumberField]);
