import type { Decimal } from 'decimal.js';

let library: typeof Decimal | undefined;

/** Loads decimal.js on first use. Bundlers get `decimal.bundled.ts` in place of this file. */
export function loadDecimal(): typeof Decimal {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- an import would load it with the package
  return (library ??= require('decimal.js').Decimal as typeof Decimal);
}
