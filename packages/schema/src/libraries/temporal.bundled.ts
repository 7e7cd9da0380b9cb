import { Temporal } from 'temporal-polyfill';
import { librariesAtHand } from './at-hand.js';

/** A bundler follows this import, and drops it with the fields that are not used. */
export function loadPolyfill(): typeof Temporal {
  return Temporal;
}

librariesAtHand.temporal = loadPolyfill;
