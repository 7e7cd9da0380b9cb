import { Decimal } from 'decimal.js';
import { librariesAtHand } from './at-hand.js';

/** A bundler follows this import, and drops it with the fields that are not used. */
export function loadDecimal(): typeof Decimal {
  return Decimal;
}

librariesAtHand.decimal = loadDecimal;
