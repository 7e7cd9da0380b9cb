import type { Temporal } from 'temporal-polyfill';

let library: typeof Temporal | undefined;

/** Loads temporal-polyfill on first use. Bundlers get `temporal.bundled.ts` in place of this file. */
export function loadPolyfill(): typeof Temporal {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- an import would load it with the package
  return (library ??= require('temporal-polyfill').Temporal as typeof Temporal);
}
