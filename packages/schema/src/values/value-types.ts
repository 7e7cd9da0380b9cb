// The libraries are installed inside this package, where a user's declarations could not name their types.
import type { Complex } from 'complex.js';
import type { Decimal } from 'decimal.js';
import type { Temporal } from 'temporal-polyfill';
import type { Fraction } from './number-kinds.js';

export type {
  /** The type of a number of complex.js. */
  Complex as ComplexValue,
  /** The type of a number of decimal.js. */
  Decimal as DecimalValue,
  /** The type of a number of fraction.js. */
  Fraction as FractionValue,
  /** The types of Temporal's values. */
  Temporal,
};
