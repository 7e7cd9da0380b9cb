import type { DatetimeParts } from './literals.js';

/** A moment, as whole seconds since 1970 and the nanoseconds after that second. */
export interface Epoch {
  readonly seconds: number;
  readonly nanoseconds: number;
}

const STAMP = /^(\d{4})-(\d\d)-(\d\d)T([01]\d|2[0-3]):([0-5]\d):([0-5]\d)(?:[.,](\d+))?$/;
const OFFSET = /^([+-])([01]\d|2[0-3])(?::?([0-5]\d))?$/;

function offsetSeconds(offset: string): number | undefined {
  if (offset === 'Z') return 0;
  const [, sign, hours, minutes = 0] = OFFSET.exec(offset) ?? [];
  if (!sign) return undefined;
  return (sign === '-' ? -60 : 60) * (Number(hours) * 60 + Number(minutes));
}

/** The moment of a date and time that exist and have an offset. What is at all unusual is left to Temporal. */
export function epochOf({ date, time, offset, annotations }: DatetimeParts): Epoch | undefined {
  const ahead = offsetSeconds(offset);
  const match = ahead === undefined || annotations ? null : STAMP.exec(`${date}T${time}`);
  if (!match) return undefined;
  const [month, day] = [Number(match[2]) - 1, Number(match[3])];
  const midnight = new Date(0);
  midnight.setUTCFullYear(Number(match[1]), month, day);
  if (midnight.getUTCMonth() !== month || midnight.getUTCDate() !== day) return undefined;
  const sinceMidnight = Number(match[4]) * 3600 + Number(match[5]) * 60 + Number(match[6]);
  return {
    seconds: midnight.getTime() / 1000 + sinceMidnight - ahead!,
    nanoseconds: Number((match[7] ?? '').padEnd(9, '0')),
  };
}
