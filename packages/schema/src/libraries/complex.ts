import type { Complex } from 'complex.js';

let library: typeof Complex | undefined;

/** Loads complex.js on first use. Bundlers get `complex.bundled.ts` in place of this file. */
export function loadComplex(): typeof Complex {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- an import would load it with the package
  return (library ??= require('complex.js').Complex as typeof Complex);
}
