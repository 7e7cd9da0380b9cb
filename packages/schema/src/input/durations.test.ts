import * as schema from 'adaptree/schema';
import { schemaWith } from '../testing/outcomes.js';

const { Dict, List, ObjectField, safeParse, standardSchema, Timedelta } = schema;
const IList = schemaWith({ a: new List({ valueType: new Timedelta() }) });
const days = (count: number) => Array.from({ length: count }, (_, index) => `P${index + 1}D`);
const refusal = (limit: number) => [
  { path: [], code: 'ERR_INVALID_VALUE', message: expect.stringMatching(`${limit} .* maxDurations`) },
];

const withPolyfill = 'Temporal' in globalThis ? test.skip : test;

withPolyfill('an input may have 10,000 different durations', () => {
  expect(safeParse(IList, { a: days(10_001) }).issues).toEqual(refusal(10_000));
});

test('maxDurations holds for every reader', () => {
  const options = { maxDurations: 2 };
  const readers = [
    (a: string[]) => safeParse(IList, { a }, options),
    (a: string[]) => safeParse(IList, new URLSearchParams(a.map((text) => ['a', text])), options),
    ...[undefined, 'json' as const, 'form' as const].map(
      (input) => (a: string[]) => standardSchema(IList, { ...options, input })['~standard'].validate({ a }),
    ),
  ];
  for (const read of readers) {
    expect(read(days(3)).issues).toEqual(refusal(2));
    expect(read([...days(2), ...days(2)]).issues).toBeUndefined();
  }
  expect(standardSchema(IList)['~standard'].validate({ a: days(3) }).issues).toBeUndefined();
});

test('keys count, and equal durations count once in fields that are bound to each row', () => {
  const options = { maxDurations: 2 };
  const IKeys = schemaWith({ a: new Dict({ keyType: new Timedelta() }) });
  expect(safeParse(IKeys, { a: { P1D: 1, P2D: 1, P3D: 1 } }, options).issues).toEqual(refusal(2));

  const IRow = schemaWith({ span: new Timedelta({ constraint: () => true }), note: new schema.Text() });
  const IRows = schemaWith({ a: new List({ valueType: new ObjectField({ schema: IRow }) }) });
  const rows = Array.from({ length: 5 }, () => ({ span: 'P1D', note: 'P1D' }));
  expect(safeParse(IRows, { a: rows }, options).success).toBe(true);
});

test.each([0, 1.5, '3'])('maxDurations of %p is refused', (maxDurations) => {
  expect(() => safeParse(IList, {}, { maxDurations } as never)).toThrow('maxDurations must be');
});
