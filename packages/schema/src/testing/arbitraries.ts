import { defineInterface, type Interface } from 'adaptree/interface';
import * as schema from 'adaptree/schema';
import fc from 'fast-check';

/** A field, and JSON values that mostly fit it. */
export interface Sample {
  field: schema.Field;
  values: fc.Arbitrary<unknown>;
}

const STRAYS = [null, true, 0, -1, 1.5, 2 ** 53, '', 'a', 'a\n', [], [null], [1, 1], {}, { a: 1 }];
const TEXTS = [
  'a',
  'ab',
  'abcd',
  '🌳🌳',
  'é',
  'a.b',
  'a.b.c',
  'a.1',
  'x:y',
  'x: y',
  'a\rb',
  `${'a'.repeat(30)}\n`,
  '_é',
];
const NAMES = ['a', 'b', 'constructor', 'it\'s "odd" `${x}`\n', '0'];

const some = <T extends object>(model: { [K in keyof T]: fc.Arbitrary<T[K]> }) =>
  fc.record(model, { requiredKeys: [] });
const common = some({
  required: fc.boolean(),
  title: fc.constant('*/ "'),
  missingValue: fc.constantFrom(null, null, null, '', -1),
});
const lengths = some({ minLength: fc.nat(2), maxLength: fc.integer({ min: 2, max: 3 }) });
const bounds = some({ min: fc.constantFrom(-1, 0.5), max: fc.constantFrom(1, 2) });

function sample(names: string, options: fc.Arbitrary<object>, values: fc.Arbitrary<unknown>): fc.Arbitrary<Sample> {
  return fc.tuple(fc.constantFrom(...names.split(' ')), common, options).map(([name, shared, own]) => ({
    field: new (Reflect.get(schema, name))({ ...shared, ...own }),
    values: fc.oneof({ weight: 8, arbitrary: values }, { weight: 1, arbitrary: fc.constantFrom<unknown>(...STRAYS) }),
  }));
}

const none = fc.constant({});
const of = (...values: unknown[]) => fc.constantFrom(...values);
const texts = sample('Text TextLine Password ASCII ASCIILine URI Id PythonIdentifier', lengths, of(...TEXTS));

const scalars = fc.oneof(
  texts,
  sample('Text TextLine', lengths, of(...TEXTS)),
  sample('DottedName', some({ minDots: fc.nat(1), maxDots: fc.constantFrom(1, 2) }), of(...TEXTS)),
  sample('Int Integral Float Decimal Rational Real Number', bounds, of(-2, -1, 0, 0.5, 1, 2, 3)),
  sample('Int Float', bounds, of(-2, -1, 0, 0.5, 1, 2, 3)),
  sample('Bool Field Container Iterable InterfaceField', none, of(true, false)),
  sample('MinMaxLen', lengths, of('ab', [1], { a: 1, b: 2 })),
  sample('Orderable', bounds, of(0, 1, 3)),
  sample('Choice', fc.record({ values: fc.subarray<unknown>(['a', 1, true, null, [1, 1]]) }), of('a', 1, true, '1')),
);

/** Fields whose JSON form is a string. Bounds on those, and their equality, are beyond JSON Schema. */
const written = fc.oneof(
  sample('Date', none, of('2026-03-04', '2026-02-30', '2026-3-4')),
  sample(
    'Datetime',
    some({ kind: of('instant', 'zoned') }),
    of('2026-03-04T10:30:00Z', '2026-03-04T10:30:00.5+01:00', '2026-03-04T10:30:00'),
  ),
  sample('Datetime', fc.constant({ kind: 'plain' }), of('2026-03-04T10:30', '2026-03-04T10:30Z')),
  sample('Time Timedelta', none, of('10:30', '10:30:60', 'PT1H', 'P1Y2D', 'P')),
  sample('Bytes BytesLine Decimal Rational', none, of('1.5', '1/2', '1/0', 'a\nb')),
);

function containers(inner: fc.Arbitrary<Sample>): fc.Arbitrary<Sample> {
  return inner.chain(({ field: valueType, values }) => {
    const items = fc.array(values, { maxLength: 3 });
    const keyType = fc.oneof(
      texts.map(({ field }) => field).filter((field) => field.missingValue === null),
      of(new schema.Int(), new schema.Choice({ values: ['a', 1] })),
    );
    return fc.oneof(
      sample(
        'List Tuple',
        fc.tuple(lengths, fc.boolean()).map(([own, unique]) => ({ ...own, unique, valueType })),
        items,
      ),
      sample(
        'Set',
        lengths.map((own) => ({ ...own, valueType })),
        items,
      ),
      sample(
        'Dict',
        fc
          .tuple(lengths, some({ keyType, kind: of('map', 'object') }))
          .map(([own, more]) => ({ ...own, ...more, valueType })),
        fc.dictionary(of('a', 'a.b', '1') as fc.Arbitrary<string>, values, { noNullPrototype: true }),
      ),
    );
  });
}

function objects(member: fc.Arbitrary<Sample>): fc.Arbitrary<{ iface: Interface; values: fc.Arbitrary<unknown> }> {
  return fc.dictionary(fc.constantFrom(...NAMES), member, { minKeys: 1, maxKeys: 2 }).map((samples) => {
    const each = <T>(pick: (sample: Sample) => T) =>
      Object.fromEntries(Object.entries(samples).map(([name, one]) => [name, pick(one)]));
    const model = each(({ values }) => values);
    return {
      iface: defineInterface('test.IRandom', { members: each(({ field }) => field) }),
      values: fc.oneof({ weight: 5, arbitrary: fc.record(model) }, { weight: 1, arbitrary: some(model) }),
    };
  });
}

const nested = objects(scalars).chain(({ iface, values }) => sample('Object', fc.constant({ schema: iface }), values));

/** A random schema, with JSON data for it, some valid and some not. */
export const schemasWithData: fc.Arbitrary<{ iface: Interface; data: unknown[] }> = objects(
  fc.oneof(scalars, scalars, written, nested, containers(fc.oneof(scalars, nested))),
).chain(({ iface, values }) =>
  fc.array(values, { minLength: 20, maxLength: 20 }).map((data) => ({ iface, data: JSON.parse(JSON.stringify(data)) })),
);
