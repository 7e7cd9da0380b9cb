import { isDecimal, isFraction } from './number-kinds.js';
import { isDate, tagOf } from './shapes.js';

/** The one text that stands in JSON for a date, a time or an exact number. Other values have none. */
export function jsonFormOf(value: unknown): string | undefined {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value === null) return undefined;
  if (isDate(value)) return value.toJSON() ?? undefined;
  if (isFraction(value)) return value.toFraction();
  return isDecimal(value) || tagOf(value).startsWith('Temporal.') ? String(value) : undefined;
}
