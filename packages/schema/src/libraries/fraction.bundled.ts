import Fraction from 'fraction.js';
import { librariesAtHand } from './at-hand.js';

/** A bundler follows this import, and drops it with the fields that are not used. */
export function loadFraction(): typeof Fraction {
  return Fraction;
}

librariesAtHand.fraction = loadFraction;
