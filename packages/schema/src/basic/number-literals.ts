import { describe, getOrCreate } from '@adaptree/interface/internal';
import { toHalfWidth } from '../full-width.js';
import { MAX_FRACTION_DIGITS } from '../limits.js';

/** The number `sign digits * 10 ** exponent`. The digits have no zero at either end, so zero has none. */
export interface DecimalParts {
  readonly sign: '' | '-';
  readonly digits: string;
  readonly exponent: number;
}

/** Drops the underscores that group digits, and writes other digits and signs in ASCII. */
export function tidy(text: string): string {
  if (!/[_\u2212\uff01-\uff5e]/.test(text)) return text;
  return toHalfWidth(text)
    .replace(/(?<=\d)_(?=\d)/g, '')
    .replaceAll('\u2212', '-');
}

export function splitDecimal(text: string): DecimalParts | undefined {
  const match = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = '', power = 0] = match;
  const all = (whole + fraction).replace(/^0+/, '');
  let end = all.length;
  while (all[end - 1] === '0') end--;
  const exponent = end === 0 ? 0 : Number(power) - fraction.length + all.length - end;
  return { sign: sign === '-' ? '-' : '', digits: all.slice(0, end), exponent };
}

const powersOfTen = new Map<number, bigint>();

/** The small ones are kept, as a short literal such as `1e-999` would else cost far more than its length. */
export function powerOfTen(exponent: number): bigint {
  const compute = () => 10n ** BigInt(exponent);
  return exponent <= MAX_FRACTION_DIGITS ? getOrCreate(powersOfTen, exponent, compute) : compute();
}

export function readInteger(text: string): number | bigint | undefined {
  if (!/^[+-]?\d+$/.test(text)) return undefined;
  // Making a float of hundreds of digits, only to find it unsafe, would add half to the time.
  if (text.length > 20 && /^[+-]?[1-9]/.test(text)) return BigInt(text);
  // Adding zero turns -0 into 0.
  return Number.isSafeInteger(Number(text)) ? Number(text) + 0 : BigInt(text);
}

export function readNonFinite(text: string): number | undefined {
  if (/^[+-]?nan$/i.test(text)) return NaN;
  if (/^[+-]?inf(?:inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  return undefined;
}

/** The float that a text spells, if it keeps every digit that was written. */
export function readFloat(text: string): number | undefined {
  const written = splitDecimal(text);
  if (!written) return readNonFinite(text);
  const value = Number(text);
  // Within its normal range, a float keeps any 15 digits.
  if (written.digits.length <= 15 && Math.abs(written.exponent) < 290) return value;
  const prints = [String(value), value.toPrecision(Math.min(written.digits.length || 1, 100))].map(splitDecimal);
  const isKept = prints.some((kept) => kept?.digits === written.digits && kept.exponent === written.exponent);
  return isKept ? value : undefined;
}

/** Why a text is no number, where `wanted` names the kind. */
export function whyUnreadable(text: string, wanted: string): string {
  if (/^[+-]?[\d.,]+$/.test(text) && /\d/.test(text) && text.includes(',')) {
    return `${describe(text)} is ambiguous: a comma may group thousands or start decimals. Write ${wanted} without one.`;
  }
  return `${describe(text)} is not ${wanted}.`;
}
