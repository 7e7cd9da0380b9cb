// A user's copy of a library has other classes than ours, so its values are known by shape.
// Each check asks for a method too, which no JSON data can have.
import type { Complex } from 'complex.js';
import type { Decimal } from 'decimal.js';
import type FractionClass from 'fraction.js';
import { hasMethod } from './shapes.js';

/** A value of fraction.js. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- an alias would be a class that the library does not export
export interface Fraction extends InstanceType<typeof FractionClass> {}
/** A number that has a place on the number line. */
export type RealNumber = number | bigint | Fraction | Decimal;
/** A number of any kind. */
export type AnyNumber = RealNumber | Complex;

export function isDecimal(value: unknown): value is Decimal {
  return hasMethod(value, 'toExponential') && (value as { toStringTag?: string }).toStringTag === '[object Decimal]';
}

export function isFraction(value: unknown): value is Fraction {
  return hasMethod(value, 'toFraction') && typeof (value as Fraction).d === 'bigint';
}

export function isComplex(value: unknown): value is Complex {
  return hasMethod(value, 'conjugate') && typeof (value as Complex).im === 'number';
}

export function isIntegral(value: unknown): value is number | bigint {
  return Number.isSafeInteger(value) || typeof value === 'bigint';
}

/** Whether it is a real number other than a decimal, which is a kind apart. */
export function isReal(value: unknown): value is number | bigint | Fraction {
  return typeof value === 'number' || typeof value === 'bigint' || isFraction(value);
}
