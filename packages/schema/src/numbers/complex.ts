import { classImplements } from '@adaptree/interface';
import { describe } from '@adaptree/interface/internal';
import type { Complex as ComplexValue } from 'complex.js';
import { ownFields } from '../base/options.js';
import type { Flag } from '../base/types.js';
import { IComplex } from '../basic/markers.js';
import { readFloat, splitDecimal, tidy, whyUnreadable } from '../basic/number-literals.js';
import { NumericField } from '../basic/numbers.js';
import type { Refuse } from '../basic/orderable.js';
import { loadComplex } from '../libraries/complex.js';
import { isComplex, isReal, type Fraction, type RealNumber } from '../values/number-kinds.js';
import { readReal } from './fractions.js';

/** Reads `1+2j` and `(1+2j)` as Python prints them, and `1 + 2i` as complex.js does. */
export function readComplex(text: string, refuse: Refuse): ComplexValue | undefined {
  const sum = /^\(.*\)$/.test(text) ? text.slice(1, -1).trim() : text;
  if (!/[ij]$/i.test(sum)) return undefined;
  const terms = sum.slice(0, -1).replace(/ ?([+-]) ?/g, '$1');
  // The imaginary part starts at the sign that follows a number, and not an exponent's `e`.
  const start = terms.search(/(?<=[\d.])[+-]/);
  const imaginary = terms.slice(Math.max(start, 0));
  const parts = [start < 0 ? '0' : terms.slice(0, start), /^[+-]?$/.test(imaginary) ? `${imaginary}1` : imaginary];
  if (!parts.every(splitDecimal)) return undefined;
  const [re, im] = parts.map((part) => readFloat(part) ?? refuse(`${describe(text)} cannot be kept exactly.`));
  return new (loadComplex())(re, im);
}

/** A `number`, a `bigint`, a `Fraction`, or a `Complex` of complex.js. With an imaginary part it passes no bound. */
export class Complex<Required extends Flag = Flag, Fixed extends Flag = Flag, Default = unknown> extends NumericField<
  number | bigint | Fraction | ComplexValue,
  Required,
  Fixed,
  RealNumber,
  Default
> {
  protected override typeFault(value: unknown): string | false {
    return !isReal(value) && !isComplex(value) && 'number, bigint, Fraction or Complex';
  }

  protected override read(text: string, refuse: Refuse): number | bigint | Fraction | ComplexValue {
    const literal = tidy(text);
    return readReal(literal, refuse) ?? readComplex(literal, refuse) ?? refuse(whyUnreadable(text, 'a number'));
  }
}
classImplements(Complex, IComplex);

ownFields([Complex]);
