import { getOrCreate } from '@adaptree/interface/internal';
import type { Field } from '../base/field.js';
import { toHalfWidth } from '../full-width.js';
import { MAX_LITERAL } from '../limits.js';
import { IDatetime } from '../markers.js';
import { convert, convertRewritten } from './convert.js';

/** Puts the year first in `25/03/2026` and `03/25/2026`, where only one of the numbers can be the month. */
function withYearFirst(text: string): string {
  const match = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4})(?!\d)/.exec(toHalfWidth(text));
  if (!match) return text;
  const [first, second] = [Number(match[1]), Number(match[3])];
  if (first !== second && first <= 12 && second <= 12) return text;
  return `${match[4]}-${Math.min(first, second)}-${Math.max(first, second)}${text.slice(match[0].length)}`;
}

/** The date, or date and time, that a person's text means. */
export function readDateText(field: Field, text: string): unknown {
  if (text.length > MAX_LITERAL) return convert(field, text);
  const typed = text.trim();
  return convertRewritten(field, typed, withYearFirst(typed));
}

/** Lets the fields that name no time zone read the text of a `datetime-local` input, in the zone of this runtime. */
export class LocalClock {
  private readonly zonedFields = new WeakMap<Field, Field>();
  private timeZone: string | undefined;

  fieldFor(field: Field, text: string): Field {
    if (!IDatetime.providedBy(field) || field.kind === 'plain' || field.timeZone) return field;
    if (!/^\d{4}-\d\d-\d\d(?:[T ][\d:.]+)?$/.test(text)) return field;
    const timeZone = (this.timeZone ??= new Intl.DateTimeFormat().resolvedOptions().timeZone);
    return getOrCreate(this.zonedFields, field, () => Object.create(field, { timeZone: { value: timeZone } }) as Field);
  }
}
