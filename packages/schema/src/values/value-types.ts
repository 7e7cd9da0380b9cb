// A package manager may hide our libraries from a user, whose declarations then name their types through these.
import type { Complex } from 'complex.js';
import type { Decimal } from 'decimal.js';
import type { Temporal } from '../libraries/temporal-types.js';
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
