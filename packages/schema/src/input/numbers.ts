import type { Provided } from '@adaptree/interface';
import { describe } from '@adaptree/interface/internal';
import { readNonFinite, splitDecimal, tidy } from '../basic/number-literals.js';
import { InvalidValue } from '../errors/values.js';
import { MAX_EXPONENT, MAX_FRACTION_DIGITS, MAX_LITERAL } from '../limits.js';
import { IComplex, IDecimal, IFloat, IIntegral, IRational, type INumber } from '../markers.js';
import { isDecimal } from '../values/number-kinds.js';
import { convert, convertRewritten } from './convert.js';

type NumberField = Provided<typeof INumber>;

/** The ways to write digits that leave no doubt. Each has the whole part and the decimals as its groups. */
const STYLES = [
  // One comma before three digits might also start decimals, so it groups only if a decimal point follows.
  /^([1-9]\d{0,2}(?:,\d{3}){2,})()$/,
  /^([1-9]\d{0,2}(?:,\d{3})+)\.(\d+)$/,
  /^([1-9]\d{0,2}(?:\.\d{3}){2,})()$/,
  /^([1-9]\d{0,2}(?:\.\d{3})+),(\d+)$/,
  /^([1-9]\d{0,2}(?:[\s'\u2019]\d{3})+)(?:[.,](\d+))?$/,
  // Lakhs and crores.
  /^([1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d+))?$/,
  /^(?![1-9]\d{0,2},\d{3}$)(\d*),(\d+)$/,
];

/** Writes `1.234,50` and its kin with a decimal point and no groups. */
function ungrouped(text: string): string {
  const match = /^([+-]?)([\d.,\s'\u2019]+)(e[+-]?\d+|\(\d+\))?$/i.exec(text);
  if (!match) return text;
  const [, sign, digits, tail = ''] = match;
  if (/^\d+,\d*$/.test(digits!) && tail) return sign + digits!.replace(',', '.') + tail;
  for (const style of STYLES) {
    const [, whole, decimals] = style.exec(digits!) ?? [];
    if (whole !== undefined) return sign + whole.replace(/\D/g, '') + (decimals ? `.${decimals}` : '') + tail;
  }
  return text;
}

/** A number input sends floats, and none has a greater exponent. */
const MOST_ZEROS = 308;

/** Writes `12.00` and `1e3` in digits alone. With three zeros, the dot might group thousands. */
function asWhole(text: string): string {
  const parts = splitDecimal(text);
  if (!parts || /^[+-]?[1-9]\d{0,2}\.000$/.test(text)) return text;
  const { sign, digits, exponent } = parts;
  return exponent >= 0 && exponent <= MOST_ZEROS ? sign + (digits || '0') + '0'.repeat(exponent) : text;
}

/** Writes `0.1(6)`, as fraction.js prints a repeating decimal, as `15/90`. */
function asFraction(text: string): string {
  const match = /^([+-]?)(\d*)\.(\d*)\((\d+)\)$/.exec(text);
  if (!match) return text;
  const [sign, whole, once, repeated] = match.slice(1) as [string, string, string, string];
  const top = BigInt(whole + once + repeated) - BigInt(whole + once);
  return `${sign}${top}/${'9'.repeat(repeated.length)}${'0'.repeat(once.length)}`;
}

function takesFractions(field: NumberField): boolean {
  return !IIntegral.providedBy(field) && !IFloat.providedBy(field) && !IDecimal.providedBy(field);
}

function isHugeFraction(field: NumberField, literal: string): boolean {
  if (literal.includes('/')) {
    return literal.split('/').some((part) => part.replace(/\D/g, '').length > MAX_FRACTION_DIGITS);
  }
  // A whole number stays one, and a plain `Number` field makes a decimal of the rest.
  const parts = IComplex.providedBy(field) && /[.e]/i.test(literal) ? splitDecimal(literal) : undefined;
  return !!parts && Math.max(parts.digits.length, Math.abs(parts.exponent)) > MAX_FRACTION_DIGITS;
}

/** Converts a number in its strict form, unless it is of a size that would cost too much here or later. */
export function convertNumber(field: NumberField, typed: string, literal = typed): unknown {
  if (typed.length > MAX_LITERAL) return convert(field, typed);
  const refusal = (words: string) => new (field['literalError']())(`${describe(typed)} ${words}`, field, typed);
  if (takesFractions(field) && isHugeFraction(field, literal)) {
    throw refusal('is too large: a fraction may have 1,000 digits above and below its line.');
  }
  const value = convertRewritten(field, typed, literal);
  if (isDecimal(value) && Math.abs(value.e) > MAX_EXPONENT) {
    throw refusal('is out of range: the exponent must be between -10,000 and 10,000.');
  }
  return value;
}

export function notFinite(input: string | number): InvalidValue {
  return new InvalidValue(`${describe(input)} is not a finite number.`);
}

/** The number that a person's text means. */
export function readNumberText(field: NumberField, text: string): unknown {
  if (text.length > MAX_LITERAL || /^-?\d+$/.test(text)) return convert(field, text);
  const typed = text.trim();
  const tidied = tidy(typed);
  if (readNonFinite(tidied) !== undefined) throw notFinite(typed);
  let literal = ungrouped(tidied);
  if (IIntegral.providedBy(field)) literal = asWhole(literal);
  else if (takesFractions(field)) literal = asFraction(literal);
  return convertNumber(field, typed, literal === tidied ? typed : literal);
}

/** Whether a number of JSON is whole and beyond the safe ones. It was rounded when the JSON was read. */
export function isRounded(number: number): boolean {
  return Number.isInteger(number) && !Number.isSafeInteger(number);
}

/** The value for a number of JSON. What it cannot improve, it leaves for validation to judge. */
export function readNumber(field: NumberField, number: number): unknown {
  if (IIntegral.providedBy(field)) return number;
  if (!Number.isFinite(number)) throw notFinite(number);
  const isExact = IDecimal.providedBy(field) || IRational.providedBy(field);
  return isExact && !isRounded(number) ? convert(field, String(number)) : number;
}
