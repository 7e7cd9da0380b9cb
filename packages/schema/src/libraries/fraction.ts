import type Fraction from 'fraction.js';

let library: typeof Fraction | undefined;

/** Loads fraction.js on first use. Bundlers get `fraction.bundled.ts` in place of this file. */
export function loadFraction(): typeof Fraction {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- an import would load it with the package
  return (library ??= require('fraction.js').Fraction as typeof Fraction);
}
