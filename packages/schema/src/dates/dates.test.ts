import { Temporal as Other } from '@js-temporal/polyfill';
import * as schema from 'adaptree/schema';
import fc from 'fast-check';
import { Temporal } from 'temporal-polyfill';
import { thrownBy, verdict } from '../testing/outcomes.js';

const plain = new schema.Datetime({ kind: 'plain' });
const instant = new schema.Datetime({ kind: 'instant' });
const zoned = new schema.Datetime({ kind: 'zoned' });
const paris = new schema.Datetime({ kind: 'zoned', timeZone: 'Europe/Paris' });
const [date, time, span] = [new schema.Date(), new schema.Time(), new schema.Timedelta()];

test.each([
  [plain, '2026-03-04 10:30', '2026-03-04T10:30:00'],
  [plain, ' 2026/3/4, 9:05\u202fPM ', '2026-03-04T21:05:00'],
  [plain, '20260304T103015,5', '2026-03-04T10:30:15.5'],
  [plain, '2026-03-04', '2026-03-04T00:00:00'],
  [instant, '2026-03-04 10:30:00 +0100', '2026-03-04T09:30:00Z'],
  [instant, '2026-03-04 10:30 UTC', '2026-03-04T10:30:00Z'],
  [zoned, '2026-03-04t10:30z', '2026-03-04T10:30:00+00:00[UTC]'],
  [zoned, '2026-03-04T10:30-05', '2026-03-04T10:30:00-05:00[-05:00]'],
  [zoned, '2026-03-04T10:30[Asia/Tokyo]', '2026-03-04T10:30:00+09:00[Asia/Tokyo]'],
  [paris, '2026-07-04 10:30', '2026-07-04T10:30:00+02:00[Europe/Paris]'],
  [paris, '2026-03-04', '2026-03-04T00:00:00+01:00[Europe/Paris]'],
  [paris, '2026-03-04T10:30Z', '2026-03-04T11:30:00+01:00[Europe/Paris]'],
  [date, '2026.03.04', '2026-03-04'],
  [date, '２０２６／３／４', '2026-03-04'],
  [date, '4 Mar 2026', '2026-03-04'],
  [plain, 'September 4, 2026 9:05 am', '2026-09-04T09:05:00'],
  [date, '2026-03-04 00:00:00', '2026-03-04'],
  [time, '9:05', '09:05:00'],
  [time, '12 a.m.', '00:00:00'],
  [span, 'PT1H30M', 'PT1H30M'],
])('case %#: reads ISO 8601 as people write it', (field, text, expected) => {
  expect(String(field.fromUnicode(text))).toBe(expected);
});

test('strict ISO 8601 is read as Temporal reads it, or refused as Temporal refuses it', () => {
  const digits = (count, max) => fc.nat(max).map((number) => String(number).padStart(count, '0'));
  const joined = (separator, ...parts) => fc.tuple(...parts).map((texts) => texts.join(separator));
  const days = joined('-', digits(4, 9999), digits(2, 13), digits(2, 32));
  const seconds = fc.constantFrom('', ':00', ':59', ':07.5', ':07.123456', ':59.999999999');
  const times = joined('', joined(':', digits(2, 24), digits(2, 60)), seconds);
  const offsets = fc.constantFrom('Z', '+00:00', '-00:00', '+05:45', '-11:00', '+0100', '-03', '+23:59', '+24:00');
  const outcome = (read) => {
    try {
      return String(read());
    } catch (error) {
      if (error.name !== 'RangeError' && error.name !== 'InvalidValue') throw error;
      return 'refused';
    }
  };
  const property = fc.property(days, times, offsets, (day, clock, offset) => {
    const stamp = `${day}T${clock}${offset}`;
    const inZone = (zone) => Temporal.Instant.from(stamp).toZonedDateTimeISO(zone);
    for (const [read, expected] of [
      [() => date.fromUnicode(day), () => Temporal.PlainDate.from(day)],
      [() => plain.fromUnicode(`${day}T${clock}`), () => Temporal.PlainDateTime.from(`${day}T${clock}`)],
      [() => instant.fromUnicode(stamp), () => Temporal.Instant.from(stamp)],
      [() => new schema.Datetime().fromUnicode(stamp).getTime(), () => inZone('UTC').epochMilliseconds],
      [() => zoned.fromUnicode(stamp), () => inZone(offset === 'Z' ? 'UTC' : offset)],
      [() => paris.fromUnicode(stamp), () => inZone('Europe/Paris')],
    ]) {
      expect(outcome(read)).toBe(outcome(expected));
    }
  });
  fc.assert(property, { seed: 8601, numRuns: 400 });
});

test('a Datetime is a Date by default', () => {
  expect(new schema.Datetime({ timeZone: 'Asia/Tokyo' }).fromUnicode('2026-03-04 10:30')).toEqual(
    new Date('2026-03-04T01:30Z'),
  );
  expect([new Date(0), new Date(NaN), 0].map((value) => verdict(new schema.Datetime(), value))).toEqual([
    'ok',
    'WrongType',
    'WrongType',
  ]);
});

test.each([
  [instant, '2026-03-04 10:30', 'it has no offset'],
  [instant, '2026-03-04 10:30+25:00', 'offset that does not exist'],
  [instant, '2026-03-04Z', 'not written like'],
  [plain, '2026-03-04T10:30Z', 'would be lost'],
  [plain, '2026-02-30 10:30', 'that exists'],
  [plain, '2026-03-04 noon', 'not written like'],
  [plain, '2026-03-04x10:30', 'not written like'],
  [paris, '2026-03-29 02:30', 'skips or repeats'],
  [paris, '2026-10-25 02:30', 'skips or repeats'],
  [zoned, '2026-03-04T10:30+05:00[Europe/Paris]', 'does not fit its offset'],
  [date, '03/04/2026', 'the day or the month may come first'],
  [date, '4 Mrz 2026', 'not written like 2026-03-04'],
  [date, 'March 4', 'not written like 2026-03-04'],
  [date, '2026-03-04 10:30', 'would be lost'],
  [date, '2026-13-01', 'that exists'],
  [time, '25:00', 'that exists'],
  [time, '23:59:60', 'not a time'],
  [time, '13:00 pm', 'not a time'],
  [span, '1:30', 'PT1H30M'],
])('case %#: says why it will not guess', (field, text, words) => {
  expect(thrownBy(() => field.fromUnicode(text))).toMatchObject({
    name: 'InvalidValue',
    message: expect.stringContaining(words),
  });
});

test.each([
  ['Instant', 'instant', (n: number) => `2026-03-0${n}T00:00Z`],
  ['ZonedDateTime', 'zoned', (n: number) => `2026-03-0${n}T00:00[UTC]`],
  ['PlainDateTime', 'plain', (n: number) => `2026-03-0${n}T00:00`],
  ['PlainDate', schema.Date, (n: number) => `2026-03-0${n}`],
  ['PlainTime', schema.Time, (n: number) => `0${n}:00`],
  ['Duration', schema.Timedelta, (n: number) => `PT${n}H`],
] as const)("%s takes any polyfill's values, between inclusive bounds", (type, kind, text) => {
  const bounds = { min: Temporal[type].from(text(2)), max: Other[type].from(text(3)) } as never;
  const field = typeof kind === 'string' ? new schema.Datetime(Object.assign({ kind }, bounds)) : new kind(bounds);
  for (const library of [Temporal, Other]) {
    expect([1, 2, 3, 4].map((n) => verdict(field, library[type].from(text(n))))).toEqual([
      'TooSmall',
      'ok',
      'ok',
      'TooBig',
    ]);
  }
  expect([text(2), new Date()].map((value) => verdict(field, value))).toEqual(['WrongType', 'WrongType']);
});

test('a duration in months is within a bound only however long the months are', () => {
  const within = (value: string, max: string) =>
    verdict(new schema.Timedelta({ max: Temporal.Duration.from(max) }), Temporal.Duration.from(value)) === 'ok';
  expect([within('P1M', 'P31D'), within('P28D', 'P1M'), within('P12M', 'P1Y'), within('P365D', 'P1Y')]).toEqual([
    true,
    true,
    true,
    true,
  ]);
  expect([within('P1M', 'P30D'), within('P29D', 'P1M')]).toEqual([false, false]);
});

test("the runtime's Temporal is used where there is one", () => {
  const before = Reflect.get(globalThis, 'Temporal');
  Reflect.set(globalThis, 'Temporal', Other);
  try {
    expect(date.fromUnicode('2026-03-04')).toBeInstanceOf(Other.PlainDate);
  } finally {
    Reflect.set(globalThis, 'Temporal', before);
  }
});
