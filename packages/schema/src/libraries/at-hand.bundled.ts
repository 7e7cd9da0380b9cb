import type { LibrariesAtHand } from './at-hand.js';

/** Each library that a field has brought into the bundle enters itself, so that reading trees brings in none. */
export const librariesAtHand: LibrariesAtHand = {};
