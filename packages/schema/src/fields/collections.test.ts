import { Temporal } from '@js-temporal/polyfill';
import * as schema from 'adaptree/schema';
import Complex from 'complex.js';
import Decimal from 'decimal.js';
import fc from 'fast-check';
import Fraction from 'fraction.js';
import { isDeepStrictEqual } from 'node:util';
import { brief, thrownBy, verdict } from '../testing/outcomes.js';

const { Dict, Int, List, TextLine } = schema;
const unique = new List({ unique: true });

test('every bad item is reported with its place', () => {
  const field = new List({
    __name__: 'rows',
    valueType: new Dict({ keyType: new TextLine({ maxLength: 3 }), valueType: new Int() }),
  });
  const error = thrownBy<schema.WrongContainedType>(() =>
    field.validate([{ a: 1 }, 5, { 'a b': 'x', long: 1 }, new Map([[{}, 1]])]),
  );
  expect(error.errors.map(({ name }) => name)).toEqual(['WrongType', 'WrongContainedType', 'WrongContainedType']);
  expect(brief(error.issues)).toEqual(['1 WRONG_TYPE', '2.a b WRONG_TYPE', '2.long TOO_LONG', '3.Object WRONG_TYPE']);
  expect(error.message).toContain(
    '\n  - [2]["a b"]: The value must be of type safe integer.\n  - [2].long: The length',
  );
});

test.each<[string, () => unknown, unknown]>([
  ['NaN', () => NaN, 0],
  ['objects', () => ({ a: [1, { b: 2 }] }), { a: [1, { b: '2' }] }],
  ['sets', () => new Set([[1], 2]), [[1], 2]],
  ['maps', () => new Map([[1, 2]]), new Map([[2, 1]])],
  ['dates', () => new Date(5), new Date(6)],
  ['bytes', () => Uint8Array.of(1, 2), Uint8Array.of(12)],
  ['decimals', () => new Decimal('1.50'), new Decimal('1.51')],
  ['fractions', () => new Fraction(1, 2), new Fraction(-1, 2)],
  ['complex numbers', () => new Complex(1, 2), new Complex(2, 1)],
  ['Temporal values', () => Temporal.PlainDate.from('2026-03-04'), '2026-03-04'],
])('unique compares %s by value', (_, make, other) => {
  expect([verdict(unique, [make(), other, make()]), verdict(unique, [make(), other])]).toEqual(['NotUnique', 'ok']);
});

test('unique ignores the order of keys and the kind of a whole number, and knows instances by identity', () => {
  class Page {}
  expect(
    verdict(unique, [
      { a: 1, b: 2 },
      { b: 2, a: 1 },
    ]),
  ).toBe('NotUnique');
  expect(() => unique.validate([0, 2n, new Fraction(2)])).toThrow('those at 1 and 2 are equal');
  expect(verdict(unique, [new Page(), new Page()])).toBe('ok');
  expect(verdict(new schema.Set(), new Set([[1], [1]]))).toBe('NotUnique');
});

test('unique agrees with a pairwise comparison', () => {
  const { item } = fc.letrec((tie) => ({
    item: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(1, '1', null),
      fc.array(tie('item'), { maxLength: 2 }),
      fc.record({ a: tie('item'), b: tie('item') }, { requiredKeys: [], noNullPrototype: true }),
    ),
  }));
  const property = fc.property(fc.array(item, { maxLength: 4 }), (items) => {
    const repeats = items.some((a, index) => items.slice(0, index).some((b) => isDeepStrictEqual(a, b)));
    expect(verdict(unique, items)).toBe(repeats ? 'NotUnique' : 'ok');
  });
  fc.assert(property, { numRuns: 500 });
});

test('a mapping takes a Map or a plain object, or by kind just one', () => {
  const verdicts = (kind?: schema.MappingKind) =>
    [new Map(), Object.create(null), new Date()].map((value) => verdict(new Dict({ kind }), value)).join(' ');
  expect([verdicts(), verdicts('map'), verdicts('object')]).toEqual([
    'ok ok WrongType',
    'ok WrongType WrongType',
    'WrongType ok WrongType',
  ]);
  expect(verdict(new Dict({ maxLength: 2 }), { length: 9, size: 9 })).toBe('ok');
});

test("a plain object's keys count as numbers for a field of numbers", () => {
  expect(
    [{ 5: 0 }, { 0: 0 }, { '05': 0 }].map((value) => verdict(new Dict({ keyType: new Int({ min: 1 }) }), value)),
  ).toEqual(['ok', 'WrongContainedType', 'WrongContainedType']);
  expect(verdict(new Dict({ keyType: new schema.Choice({ values: [1, '2'] }) }), { 1: 0, 2: 0 })).toBe('ok');
});

test('a Collection is any iterable with a size', () => {
  expect(
    [new Set([1]), Uint8Array.of(1), [1].values(), 'text'].map((value) => verdict(new schema.Collection(), value)),
  ).toEqual(['ok', 'ok', 'WrongType', 'WrongType']);
});

test('a subclass fixes valueType and unique, as properties or getters', () => {
  class Numbers extends List {
    override valueType = new Int();
    override unique = true;
  }
  class Computed extends List {}
  Object.defineProperties(Computed.prototype, { valueType: { get: () => new Int() }, unique: { get: () => true } });
  for (const field of [new Numbers(), new Computed(), new Computed().bind({})]) {
    expect([[1, 2], [1, 1], ['a']].map((value) => verdict(field, value))).toEqual([
      'ok',
      'NotUnique',
      'WrongContainedType',
    ]);
  }
  expect(() => new Numbers({ default: ['a'] }).default).toThrow(schema.WrongContainedType);
});

test('a constraint that trips over a bad item leaves that item to be reported', () => {
  const constraint = (items: unknown[]) => items.every((item) => (item as string).trim());
  expect(verdict(new List({ valueType: new TextLine(), constraint }), [5])).toBe('WrongContainedType');
  expect(verdict(new List({ constraint }), [5])).toBe('TypeError');
});
