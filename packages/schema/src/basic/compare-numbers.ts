import {
  isComplex,
  isDecimal,
  isFraction,
  isIntegral,
  type AnyNumber,
  type RealNumber,
} from '../values/number-kinds.js';
import { powerOfTen, splitDecimal } from './number-literals.js';

/** The number `numerator / denominator * 10 ** exponent`. */
type Exact = readonly [numerator: bigint, denominator: bigint, exponent: number];

/** A float counts as the decimal that it prints as, so that a bound of `0.1` admits the decimal 0.1. */
function exactly(value: RealNumber): Exact {
  if (isFraction(value)) return [value.s * value.n, value.d, 0];
  if (isIntegral(value)) return [BigInt(value), 1n, 0];
  const { sign, digits, exponent } = splitDecimal(isDecimal(value) ? value.toExponential() : String(value))!;
  return [BigInt(sign + (digits || '0')), 1n, exponent];
}

/** `NaN` or an infinity for a value that is one, and 0 for any other. */
function beyondFinite(value: RealNumber): number {
  if (typeof value === 'number') return Number.isFinite(value) ? 0 : value;
  return isDecimal(value) && !value.isFinite() ? value.toNumber() : 0;
}

function onLine(value: AnyNumber): RealNumber {
  return !isComplex(value) ? value : value.im === 0 ? value.re : NaN;
}

/** Whether `a <= b`, exactly, for numbers of any two kinds. */
export function isAtMost(first: AnyNumber, second: AnyNumber): boolean {
  if (typeof first !== 'object' && typeof second !== 'object') return first <= second;
  // decimal.js reads a float as it prints, too, and is quicker at it.
  if (typeof second === 'number' && isDecimal(first)) return first.lte(second);
  if (typeof first === 'number' && isDecimal(second)) return second.gte(first);
  if (isDecimal(first) && isDecimal(second) && first.constructor === second.constructor) return first.lte(second);
  const [a, b] = [onLine(first), onLine(second)];
  if (beyondFinite(a) !== 0 || beyondFinite(b) !== 0) return beyondFinite(a) <= beyondFinite(b);
  const [aTop, aBottom, aExponent] = exactly(a);
  const [bTop, bBottom, bExponent] = exactly(b);
  const [left, right] = [aTop * bBottom, bTop * aBottom];
  if (aExponent === bExponent || left === 0n || right === 0n) return left <= right;
  const distance = Math.abs(aExponent - bExponent);
  // A greater shift cannot change the answer, and 1e999999999 must not be written out.
  const shift = powerOfTen(distance <= 400 ? distance : Math.min(distance, `${left}${right}`.length));
  return aExponent > bExponent ? left * shift <= right : left <= right * shift;
}
