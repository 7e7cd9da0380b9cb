import { describe } from '@adaptree/interface/internal';
import type { Refuse } from '../basic/orderable.js';
import { toHalfWidth } from '../full-width.js';

/** The parts of a date and time, each in strict ISO 8601. */
export interface DatetimeParts {
  readonly date: string;
  readonly time: string | undefined;
  /** `Z` or `+01:00`, or `''`. */
  readonly offset: string;
  /** `[Europe/Paris]`, `[u-ca=hebrew]`, or `''`. */
  readonly annotations: string;
}

const DATE = /^(?:(\d{4}|[+-]\d{6})([-/.])(\d\d?)\2(\d\d?)|(\d{4})(\d\d)(\d\d))(?!\d)/;
const TIME =
  /^(?:(\d\d?)(?::(\d\d)(?::(\d\d)([.,]\d{1,9})?)?)?|(\d\d)(\d\d)(?:(\d\d)([.,]\d{1,9})?)?)(?: ?([ap])\.?m\.?)?$/i;
const ZONE = /(?: ?(Z|UTC|GMT|[+-]\d\d(?::?\d\d){0,2}))?((?:\[[^[\]]{1,100}]){0,2})$/i;

/** The text with ASCII digits and single plain spaces. `Intl` puts a narrow space before AM and PM. */
function simplified(text: string): string {
  return toHalfWidth(text).replace(/\s+/g, ' ');
}

/** A time of day in strict ISO 8601, from that or from `9:05` or `9:05 pm`. */
export function isoTime(text: string): string | undefined {
  const match = TIME.exec(simplified(text).replace(/^T/i, ''));
  if (!match) return undefined;
  const [hours, minutes = '00', seconds = '00', fraction = ''] = match[1] ? match.slice(1, 5) : match.slice(5, 9);
  const half = match[9]?.toLowerCase();
  // Temporal would move a leap second back to :59.
  if (seconds === '60' || (half && (Number(hours) < 1 || Number(hours) > 12))) return undefined;
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  return `${String(hour).padStart(2, '0')}:${minutes}:${seconds}${fraction}`;
}

const MONTHS = 'january february march april may june july august september october november december';

/** Rewrites `4 Mar 2026` and `March 4, 2026`, where the month's name leaves no doubt about the order. */
function withYearFirst(text: string): string {
  const match = /^(?:(\d\d?)[ -]([a-z]{3,9})\.?|([a-z]{3,9})\.? (\d\d?)),?[ -](\d{4})/i.exec(text);
  if (!match) return text;
  const name = (match[2] ?? match[3]!).toLowerCase();
  const month = MONTHS.split(' ').findIndex((each) => each.startsWith(name)) + 1;
  return month > 0 ? `${match[5]}-${month}-${match[1] ?? match[4]}${text.slice(match[0].length)}` : text;
}

/** Whether a text starts with an offset that has 60 or more minutes or seconds. */
export function hasOverflow(text: string): boolean {
  return /^!?[+-]\d\d(?::?[0-5]\d)?:?[6-9]\d/.test(text);
}

/** What programs send. It needs none of the rewriting that a person's text gets. */
const USUAL = /^(\d{4}-\d\d-\d\d)(?:T(\d\d:\d\d)(:[0-5]\d(?:\.\d{1,9})?)?(Z|[+-]\d\d:[0-5]\d)?(\[[\w/]{1,100}])?)?$/;

/** Splits a date and time. In digits alone the year must come first, the one order that every reader takes alike. */
export function splitDatetime(given: string, example: string, refuse: Refuse): DatetimeParts {
  const usual = USUAL.exec(given);
  if (usual) {
    const { 1: date = '', 2: minute, 3: seconds = ':00', 4: offset = '', 5: annotations = '' } = usual;
    return { date, time: minute && minute + seconds, offset, annotations };
  }
  const text = withYearFirst(simplified(given));
  const unreadable = () => refuse(`${describe(given)} is not written like ${example}.`);
  if (/^\d\d?([-/.]) ?\d\d?\1 ?\d\d/.test(text)) {
    refuse(`${describe(given)} is ambiguous: the day or the month may come first. Write it like ${example}.`);
  }
  const start = DATE.exec(text) ?? unreadable();
  const [year, month, day] = start[1] ? [start[1], start[3]!, start[4]!] : start.slice(5);
  const rest = text.slice(start[0].length);
  const { 1: offset = '', 2: annotations = '', index } = ZONE.exec(rest)!;
  const clock = rest.slice(0, index);
  if (clock ? !/^(?:T|,? )/i.test(clock) : offset) unreadable();
  // Temporal's polyfill would carry 60 minutes over into the hour.
  if (hasOverflow(offset) || hasOverflow(annotations.slice(1)))
    refuse(`${describe(given)} has an offset that does not exist.`);
  return {
    date: `${year}-${month!.padStart(2, '0')}-${day!.padStart(2, '0')}`,
    time: clock ? (isoTime(clock.replace(/^,? /, '')) ?? unreadable()) : undefined,
    offset: /^[a-z]/i.test(offset) ? 'Z' : offset,
    annotations,
  };
}
