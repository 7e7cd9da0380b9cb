import { alsoProvides, defineInterface, Interface } from 'adaptree/interface';
import * as schema from 'adaptree/schema';
import addFormats from 'ajv-formats';
import Ajv from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { schemasWithData } from '../testing/arbitraries.js';
import { schemaWith } from '../testing/outcomes.js';

const { Choice, Int, ObjectField, toJSONSchema } = schema;
const ajv = addFormats(new Ajv({ strict: true, ownProperties: true }));
const schemaFor = (a: schema.Field) => (toJSONSchema(schemaWith({ a })).properties as { a: unknown }).a;

test('Ajv gives our verdict', () => {
  const counts = { valid: 0, invalid: 0 };
  fc.assert(
    fc.property(schemasWithData, ({ iface, data }) => {
      const written = toJSONSchema(iface);
      const accepts = ajv.compile(JSON.parse(JSON.stringify(written)));
      for (const each of data) {
        const isValid = !schema.standardSchema(iface)['~standard'].validate(each).issues;
        if (accepts(each) !== isValid)
          throw new Error(`We say ${isValid} to ${JSON.stringify(each)} under ${JSON.stringify(written)}`);
        counts[isValid ? 'valid' : 'invalid']++;
      }
    }),
    { numRuns: 300 },
  );
  expect(Math.min(counts.valid, counts.invalid)).toBeGreaterThan(1000);
});

test('it carries the words and settings of the fields', () => {
  const IPage = defineInterface('app.IPage', {
    doc: 'A page.',
    members: {
      title: new schema.Text({
        title: 'Title',
        description: 'Shown on top.',
        maxLength: 80,
        default: 'New',
        readonly: true,
      }),
      key: new schema.Password({ required: false }),
    },
  });
  expect(toJSONSchema(IPage)).toStrictEqual({
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    title: 'IPage',
    description: 'A page.',
    type: 'object',
    properties: {
      title: {
        title: 'Title',
        description: 'Shown on top.',
        type: 'string',
        maxLength: 80,
        default: 'New',
        readOnly: true,
      },
      key: { type: ['string', 'null'], pattern: '^[^\\n\\r]*$', writeOnly: true },
    },
    required: ['title'],
  });
});

test('schemas may hold each other, and share a name', () => {
  const IInner = schemaWith({ n: new Int(), outer: new ObjectField({ schema: () => IOuter, required: false }) });
  const IOuter: Interface = schemaWith({
    inner: new ObjectField({ schema: IInner }),
    twin: new ObjectField({ schema: schemaWith({}), required: false }),
  });
  const accepts = ajv.compile(toJSONSchema(IOuter));
  expect([1, 'x'].map((n) => accepts({ inner: { n: 1, outer: { inner: { n } } }, twin: {} }))).toEqual([true, false]);
});

test('choices are listed where they can be', () => {
  const source = Object.assign([1, 2].values(), { has: () => true });
  alsoProvides(source, schema.IIterableSource);
  const anything = { not: { const: null } };
  expect(schemaFor(new Choice({ vocabulary: schema.TreeVocabulary.fromDict({ a: { b: {} } }) }))).toEqual({
    enum: ['a', 'b'],
  });
  expect(schemaFor(new Choice({ source: new Set([1, Symbol()]) }))).toEqual({ enum: [1] });
  expect(schemaFor(new Choice({ source }))).toEqual({ enum: [1, 2] });
  expect(
    [
      new Choice({ vocabulary: 'named' }),
      new Choice({ source: { has: () => true } }),
      new ObjectField({ schema: Interface }),
    ].map(schemaFor),
  ).toEqual([anything, anything, anything]);
});
