import type { Field } from '../base/field.js';
import {
  IBytes,
  IBytesLine,
  IDate,
  IDatetime,
  IDecimal,
  IFloat,
  IIntegral,
  INumber,
  ITime,
  ITimedelta,
} from '../markers.js';

/** How a value that JSON does not have is written as a string. */
export interface JSONText {
  readonly pattern?: string;
  readonly format?: string;
}

const DATE = '\\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\\d|3[01])';
const MINUTE = '(?:[01]\\d|2[0-3]):[0-5]\\d';
const SECOND = ':[0-5]\\d(?:\\.\\d{1,9})?';
const OFFSET = `(?:Z|[+-]${MINUTE})`;
const DURATION =
  '^-?P(?=.)(?:\\d+Y)?(?:\\d+M)?(?:\\d+W)?(?:\\d+D)?(?:T(?=.)(?:\\d+H)?(?:\\d+M)?(?:\\d+(?:\\.\\d{1,9})?S)?)?$';

/** `toJSONSchema` states these, and `standardSchema` reads just these, so that the two agree. */
export function jsonTextOf(field: Field): JSONText | undefined {
  if (IBytes.providedBy(field)) return IBytesLine.providedBy(field) ? { pattern: '^[^\\n\\r]*$' } : {};
  if (IDate.providedBy(field)) return { format: 'date', pattern: `^${DATE}$` };
  if (ITime.providedBy(field)) return { pattern: `^${MINUTE}(?:${SECOND})?$` };
  if (ITimedelta.providedBy(field)) return { pattern: DURATION };
  if (IDatetime.providedBy(field)) {
    if (field.kind === 'plain') return { pattern: `^${DATE}T${MINUTE}(?:${SECOND})?$` };
    if (field.kind === 'zoned') return { pattern: `^${DATE}T${MINUTE}${SECOND}${OFFSET}(?:\\[[^\\]]+\\])?$` };
    return { format: 'date-time', pattern: `^${DATE}T${MINUTE}${SECOND}${OFFSET}$` };
  }
  if (IDecimal.providedBy(field)) return { pattern: '^-?\\d+(?:\\.\\d+)?(?:[eE][+-]?\\d{1,9})?$' };
  if (!INumber.providedBy(field) || IIntegral.providedBy(field) || IFloat.providedBy(field)) return undefined;
  return { pattern: '^-?\\d+/[1-9]\\d*$' };
}
