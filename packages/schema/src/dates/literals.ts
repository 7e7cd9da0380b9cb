import { describe } from '@adaptree/interface/internal';
import type { Refuse } from '../fields/orderable.js';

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

/** Any run of white space as one plain space. `Intl` puts a narrow one before AM and PM. */
function plainSpaces(text: string): string {
  return text.replace(/\s+/g, ' ');
}

/** A time of day in strict ISO 8601, from that or from `9:05` or `9:05 pm`. */
export function isoTime(text: string): string | undefined {
  const match = TIME.exec(plainSpaces(text).replace(/^T/i, ''));
  if (!match) return undefined;
  const [hours, minutes = '00', seconds = '00', fraction = ''] = match[1] ? match.slice(1, 5) : match.slice(5, 9);
  const half = match[9]?.toLowerCase();
  // Temporal would move a leap second back to :59.
  if (seconds === '60' || (half && (Number(hours) < 1 || Number(hours) > 12))) return undefined;
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  return `${String(hour).padStart(2, '0')}:${minutes}:${seconds}${fraction}`;
}

/** Splits a text that starts with the year, which is the one order that every reader takes alike. */
export function splitDatetime(given: string, example: string, refuse: Refuse): DatetimeParts {
  const text = plainSpaces(given);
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
  return {
    date: `${year}-${month!.padStart(2, '0')}-${day!.padStart(2, '0')}`,
    time: clock ? (isoTime(clock.replace(/^,? /, '')) ?? unreadable()) : undefined,
    offset: /^[a-z]/i.test(offset) ? 'Z' : offset,
    annotations,
  };
}
