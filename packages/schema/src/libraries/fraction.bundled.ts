import Fraction from 'fraction.js';

/** A bundler follows this import, and drops it with the fields that are not used. */
export function loadFraction(): typeof Fraction {
  return Fraction;
}
