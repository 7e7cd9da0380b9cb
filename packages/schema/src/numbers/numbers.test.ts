import * as schema from 'adaptree/schema';
import Complex from 'complex.js';
import Decimal from 'decimal.js';
import fc from 'fast-check';
import Fraction from 'fraction.js';
import { thrownBy, verdict } from '../testing/outcomes.js';

test('fromUnicode gives the narrowest kind that keeps every digit', () => {
  const texts = [
    '1',
    '125.6',
    '1/2',
    '1+0j',
    '1e400',
    '9007199254740993',
    '0.1234567890123456789',
    '1 - 2.5i',
    '\u22123',
  ];
  expect(texts.map((text) => new schema.Number().fromUnicode(text))).toEqual([
    1,
    125.6,
    new Fraction(1, 2),
    new Complex(1, 0),
    new Decimal('1e400'),
    9007199254740993n,
    new Decimal('0.1234567890123456789'),
    new Complex(1, -2.5),
    -3,
  ]);
  expect(new schema.Rational().fromUnicode('125.6')).toEqual(new Fraction(628, 5));
  expect(new schema.Real().fromUnicode('1e-400')).toEqual(new Fraction(1n, 10n ** 400n));
  expect(new schema.Decimal().fromUnicode('-Infinity')).toEqual(new Decimal(-Infinity));
});

test.each([
  [schema.Int, '9007199254740993', 'InvalidIntLiteral', 'too large'],
  [schema.Int, '1,500', 'InvalidIntLiteral', 'ambiguous'],
  [schema.Float, '9007199254740993', 'InvalidFloatLiteral', 'rounded to 9007199254740992'],
  [schema.Float, '1e999', 'InvalidFloatLiteral', 'rounded to Infinity'],
  [schema.Float, '1e-999', 'InvalidFloatLiteral', 'rounded to 0'],
  [schema.Decimal, '1e99999999999999999999999', 'InvalidDecimalLiteral', 'out of range'],
  [schema.Decimal, '1e-99999999999999999', 'InvalidDecimalLiteral', 'out of range'],
  [schema.Decimal, '0x10', 'InvalidDecimalLiteral', 'not a number'],
  [schema.Rational, '1e999999999', 'InvalidNumberLiteral', '10,000 digits'],
  [schema.Rational, '1/0', 'InvalidNumberLiteral', 'divides by zero'],
  [schema.Complex, '1+1e999j', 'InvalidNumberLiteral', 'exactly'],
])('%p refuses %s', (Class, text, name, words) => {
  expect(thrownBy(() => new Class().fromUnicode(text))).toMatchObject({
    name,
    value: text,
    message: expect.stringContaining(words),
  });
});

test('every float can be read back, in its shortest form or with 17 digits', () => {
  const field = new schema.Float();
  fc.assert(
    fc.property(fc.double(), (value) => {
      for (const text of [String(value), value.toPrecision(17)]) expect(field.fromUnicode(text)).toBe(value + 0);
    }),
  );
});

test('NaN, and a number off the line, pass no bound', () => {
  for (const value of [NaN, new Decimal(NaN), new Complex(1, 1)]) {
    expect([{}, { min: -Infinity }, { max: 5 }].map((bounds) => verdict(new schema.Number(bounds), value))).toEqual([
      'ok',
      'TooSmall',
      'TooBig',
    ]);
  }
  expect(verdict(new schema.Number({ max: 5 }), new Complex(5, 0))).toBe('ok');
});

test('bounds are exact between any two kinds', () => {
  const kinds = fc.tuple(fc.integer({ min: -300, max: 300 }), fc.nat(2)).map(([hundredths, kind]) => {
    return [
      hundredths,
      [hundredths / 100, new Decimal(hundredths).div(100), new Fraction(hundredths, 100)][kind]!,
    ] as const;
  });
  fc.assert(
    fc.property(kinds, kinds, ([a, value], [b, max]) => {
      expect(verdict(new schema.Number({ max }), value)).toBe(a <= b ? 'ok' : 'TooBig');
      expect(verdict(new schema.Number({ min: max, max }), b / 100)).toBe('ok');
    }),
    { numRuns: 300 },
  );
  const third = new schema.Decimal({ min: 0, max: new Fraction(1, 3) });
  expect(
    ['0.333333333333333333333333', '0.333333333333333333333334', '1e999999999', '1e-999999999', 'Infinity'].map(
      (text) => verdict(third, new Decimal(text)),
    ),
  ).toEqual(['ok', 'TooBig', 'TooBig', 'ok', 'TooBig']);
  expect(() => third.validate(new Decimal(1))).toThrow('at most 1/3');
});

test('values from another copy of a library count, and look-alikes in data do not', () => {
  jest.isolateModules(() => {
    const [OtherDecimal, OtherFraction, OtherComplex] = ['decimal.js', 'fraction.js', 'complex.js'].map((name) =>
      jest.requireActual<new (value: number) => object>(name),
    );
    expect(new OtherDecimal!(1)).not.toBeInstanceOf(Decimal);
    for (const Class of [OtherDecimal!, OtherFraction!, OtherComplex!])
      expect(verdict(new schema.Number({ min: 1 }), new Class(2))).toBe('ok');
  });
  for (const fake of [{ toStringTag: '[object Decimal]' }, { s: 1n, n: 1n, d: 2n }, { re: 1, im: 0 }])
    expect(verdict(new schema.Number(), fake)).toBe('WrongType');
  expect(verdict(new schema.Int(), 2 ** 53)).toBe('WrongType');
});
