import * as schema from 'adaptree/schema';
import Decimal from 'decimal.js';
import fc from 'fast-check';
import Fraction from 'fraction.js';
import { Temporal } from 'temporal-polyfill';
import { brief, schemaWith } from '../testing/outcomes.js';

const { Choice, Float, Int, Rational } = schema;

function read(a: schema.Field, input: unknown): unknown {
  const result = schema.safeParse(schemaWith({ a }), { a: input });
  return result.success ? result.value.a : brief(result.issues).join();
}

test.each<[schema.Field, string, unknown]>([
  [new Int(), '1e3', 1000],
  [new Int(), '-1.5E+3', -1500],
  [new Int(), '12,00', 12],
  [new Int(), '1.234.567', 1_234_567],
  [new Int(), '1\u202f500', 1500],
  [new Int(), '12,34,567', 1_234_567],
  [new schema.Integral(), '1e21', 10n ** 21n],
  [new Float(), '12,50', 12.5],
  [new Float(), '-1.234,50', -1234.5],
  [new Float(), '1 234,500', 1234.5],
  [new Float(), "1'234.5", 1234.5],
  [new Float(), '0,500', 0.5],
  [new Float(), '1234,567', 1234.567],
  [new Float(), '1,5E+03', 1500],
  [new schema.Decimal(), '12,50', new Decimal('12.5')],
  [new Rational(), '0.(3)', new Fraction(1, 3)],
  [new Rational(), '-1,1(6)', new Fraction(-7, 6)],
  [new schema.Date(), '25/03/2026', expect.objectContaining({ month: 3, day: 25 })],
  [new schema.Date(), '3/25/2026', expect.objectContaining({ month: 3, day: 25 })],
  [new schema.Date(), '04.04.2026', expect.objectContaining({ month: 4, day: 4 })],
  [new schema.Datetime(), '25.03.2026 10:30 +01:00', new Date('2026-03-25T09:30Z')],
])('parse reads what fromUnicode refuses (%#)', (field, text, expected) => {
  expect(read(field, text)).toEqual(expected);
  expect(() => (field as schema.Int).fromUnicode(text)).toThrow(schema.ValidationError);
});

test.each<[schema.Field, string, string]>([
  [new Float(), '1,500', 'ambiguous'],
  [new Float(), '1,50,0', 'ambiguous'],
  [new Float(), '12 50', 'not a number'],
  [new Int(), '12,50', '"12,50" is not a whole number'],
  [new Int(), '1e-3', 'not a whole number'],
  [new Int(), '1e30', 'too large'],
  [new schema.Date(), '03/04/2026', 'ambiguous'],
  [new schema.Date(), '25/03/26', 'ambiguous'],
  [new schema.Date(), '31/02/2026', '"31/02/2026" is not a date that exists'],
  [new schema.Datetime(), '2026-03-04T10:30+10:60', 'offset that does not exist'],
  [new schema.Datetime(), '2026-03-04T10:30+1060', 'offset that does not exist'],
  [new schema.Datetime(), '2026-03-04T10:30+10:00:60', 'offset that does not exist'],
  [new schema.Datetime({ kind: 'zoned' }), '2026-03-04T10:30[+10:60]', 'offset that does not exist'],
  [new schema.Datetime(), '2026-03-04T10:60Z', 'that exists'],
  [new schema.Datetime(), '2026-02-29T10:30Z', 'that exists'],
  [new schema.Time(), '10:60', 'that exists'],
  [new schema.Time(), '10:30:61', 'time'],
])('and says why it will not guess (%#)', (a, text, words) => {
  expect(() => schema.parse(schemaWith({ a }), { a: text })).toThrow(words);
});

test('a field takes no time zone of 60 minutes', () => {
  expect(() => new schema.Datetime({ timeZone: '+10:60' })).toThrow('timeZone');
});

test("a subclass's own way to read a number goes first", () => {
  class German extends Float {
    override fromUnicode(text: string): number {
      return super.fromUnicode(text.replaceAll('.', '').replace(',', '.'));
    }
  }
  class Plain extends Float {}
  expect([read(new German(), '12,50'), read(new German(), '1,500'), read(new Plain(), '12,50')]).toEqual([
    12.5, 1.5, 12.5,
  ]);
});

test('every fraction is read back from the way that it prints', () => {
  fc.assert(
    fc.property(fc.integer({ min: -999, max: 999 }), fc.integer({ min: 1, max: 99 }), (top, bottom) => {
      const fraction = new Fraction(top, bottom);
      expect(fraction.equals(read(new Rational(), fraction.toString()) as number)).toBe(true);
    }),
  );
});

test('a datetime with an offset is the moment that Temporal says', () => {
  const dates = fc.date({ min: new Date('0000-01-01'), max: new Date('9999-12-31'), noInvalidDate: true });
  const offsets = fc.constantFrom('Z', '+01:00', '-0330', '+14', '-00:00');
  fc.assert(
    fc.property(dates, fc.constantFrom('', '9', '999999'), offsets, (date, digits, offset) => {
      const text = date.toISOString().replace('Z', digits + offset);
      const instant = Temporal.Instant.from(text);
      expect(read(new schema.Datetime(), text)).toEqual(new Date(instant.epochMilliseconds));
      expect(String(read(new schema.Datetime({ kind: 'instant' }), text))).toBe(String(instant));
    }),
  );
});

const cities = ['Zürich', 'New York', 'Gießen'];
test.each<[schema.Field, unknown, unknown]>([
  [new Choice({ values: cities }), 'Zu\u0308rich', 'Zürich'],
  [new Choice({ values: cities }), 'New\u00a0York', 'New York'],
  [new Choice({ values: cities }), ' new  york', 'New York'],
  [new Choice({ values: cities }), 'GIESSEN', 'Gießen'],
  [new Choice({ values: cities }), 'Zurich', 'a CONSTRAINT_NOT_SATISFIED'],
  [new Choice({ values: ['Zu\u0308rich', 'ZÜRICH'] }), 'Zürich', 'Zu\u0308rich'],
  [new Choice({ values: ['mW', 'MW'] }), 'MW', 'MW'],
  [new Choice({ values: ['mW', 'MW'] }), 'mw', 'a CONSTRAINT_NOT_SATISFIED'],
  [new Choice({ vocabulary: schema.SimpleVocabulary.fromItems([['small', 1]]) }), 'Small', 1],
  [new Choice({ source: () => new Set(cities) }), 'zürich', 'Zürich'],
  [new Choice({ source: new Set([1, 2]) }), '2', 2],
  [new Choice({ source: { has: (city) => city === 'Zürich' } }), 'Zu\u0308rich', 'Zürich'],
  [new Choice({ values: [new Decimal('0.1')] }), '0.10', new Decimal('0.1')],
  [new Choice({ values: [new Decimal('0.1')] }), 0.1, new Decimal('0.1')],
])('a Choice takes the one choice that fits (%#)', (field, input, expected) => {
  expect(read(field, input)).toEqual(expected);
});
