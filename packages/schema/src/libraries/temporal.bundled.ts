import { Temporal } from 'temporal-polyfill';

/** A bundler follows this import, and drops it with the fields that are not used. */
export function loadPolyfill(): typeof Temporal {
  return Temporal;
}
