import { Complex } from 'complex.js';
import { librariesAtHand } from './at-hand.js';

/** A bundler follows this import, and drops it with the fields that are not used. */
export function loadComplex(): typeof Complex {
  return Complex;
}

librariesAtHand.complex = loadComplex;
