import { loadComplex } from './complex.js';
import { loadDecimal } from './decimal.js';
import { loadFraction } from './fraction.js';
import { loadPolyfill } from './temporal.js';

/** The loaders of the libraries that a program can have at no cost until they are called. */
export interface LibrariesAtHand {
  decimal?: typeof loadDecimal;
  fraction?: typeof loadFraction;
  complex?: typeof loadComplex;
  temporal?: typeof loadPolyfill;
}

/** Node has them all. Bundlers get `at-hand.bundled.ts` in place of this file. */
export const librariesAtHand: LibrariesAtHand = {
  decimal: loadDecimal,
  fraction: loadFraction,
  complex: loadComplex,
  temporal: loadPolyfill,
};
