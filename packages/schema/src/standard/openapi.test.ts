import { defineInterface, type Interface } from 'adaptree/interface';
import * as schema from 'adaptree/schema';
import addFormats from 'ajv-formats';
import Ajv from 'ajv';
import fc from 'fast-check';
import { schemasWithData } from '../testing/arbitraries.js';
import { schemaWith } from '../testing/outcomes.js';

const { Int, List, ObjectField, standardSchema, Text } = schema;
const target = 'openapi-3.0';
const write = (iface: Interface) => standardSchema(iface)['~standard'].jsonSchema.input({ target });
const writtenFor = (a: schema.Field) => (write(schemaWith({ a })).properties as { a: schema.JSONSchema }).a;

/** The keywords of OpenAPI 3.0's Schema Object that we have a use for. */
const KEYWORDS = `title description type nullable format pattern enum default readOnly writeOnly minimum maximum
  minLength maxLength minItems maxItems uniqueItems items minProperties maxProperties properties required
  additionalProperties allOf anyOf not`.split(/\s+/);

function expectSchemaObject(written): void {
  const { type, properties = {}, anyOf = [], allOf = [], items, not, additionalProperties, pattern = '' } = written;
  expect(KEYWORDS).toEqual(expect.arrayContaining(Object.keys(written)));
  expect([undefined, 'string', 'number', 'integer', 'boolean', 'array', 'object']).toContain(type);
  expect(!!items).toBe(type === 'array');
  expect(written.nullable && !type).toBeFalsy();
  expect(written.readOnly && written.writeOnly).toBeFalsy();
  expect([written.enum?.length, written.required?.length]).not.toContain(0);
  expect(pattern).not.toMatch(/\\[pPu]\{|\(\?</);
  const inner = [...Object.values(properties), ...anyOf, ...allOf, items, not, additionalProperties];
  inner.filter(Boolean).forEach(expectSchemaObject);
}

test('what is written is a Schema Object, on each side', () => {
  fc.assert(
    fc.property(schemasWithData, ({ iface }) => {
      const { input, output } = standardSchema(iface, { input: 'json' })['~standard'].jsonSchema;
      [write(iface), input({ target }), output({ target })].forEach(expectSchemaObject);
    }),
    { numRuns: 60 },
  );
});

test('and so for each class of field', () => {
  const classes = Object.values(schema).filter((each) => (each as typeof Text).prototype instanceof schema.Field);
  const options = { values: [1], schema: schemaWith({}), readonly: true };
  for (const Class of classes as (typeof Text)[]) {
    for (const required of [true, false]) expectSchemaObject(writtenFor(new Class({ ...options, required })));
  }
  expect(classes.length).toBeGreaterThan(40);
});

test('a nested schema is written where it is used, under the title of its field', () => {
  const IPoint = defineInterface('app.IPoint', { members: { x: new schema.Bool() } });
  const point = { type: 'object', properties: { x: { type: 'boolean' } }, required: ['x'] };
  const from = new ObjectField({ schema: IPoint });
  const to = new ObjectField({ schema: IPoint, title: 'To', required: false });
  expect(write(schemaWith({ from, to })).properties).toEqual({
    from: { ...point, title: 'IPoint' },
    to: { ...point, title: 'To', nullable: true },
  });
});

test('a schema that holds itself is refused, at the top or below it', () => {
  const parts = new List({ valueType: new ObjectField({ schema: () => IPart }) });
  const IPart: Interface = defineInterface('app.IPart', { members: { parts } });
  for (const iface of [IPart, schemaWith({ a: new ObjectField({ schema: IPart }) })]) {
    expect(() => write(iface)).toThrow(/openapi-3\.0.*app\.IPart holds itself/);
  }
});

test('schemas that multiply past the limit are refused', () => {
  let iface = schemaWith({ n: new Int() });
  for (let level = 0; level < 40; level++) {
    iface = schemaWith({ a: new ObjectField({ schema: iface }), b: new ObjectField({ schema: iface }) });
  }
  expect(() => write(iface)).toThrow('more than 10000 nested schemas');
});

test.each([true, false])('an identifier may have any letter, with the flag u %p', (unicodeRegExp) => {
  const accepts = addFormats(new Ajv({ unicodeRegExp })).compile(writtenFor(new schema.DottedName()));
  expect(['a.b_1', 'café.x𝒳', 'a-b', 'a..b', '1'].map((text) => accepts(text))).toEqual([
    true,
    true,
    false,
    false,
    false,
  ]);
});

test('a pattern is kept if ECMAScript 5.1 has its syntax', () => {
  const patterns = [/^[(?<]\\p\d$/, /\p{L}/u, /[\u{1f600}]/u, /(?<!a)b/, /(?<year>\d)/, /😀/u];
  expect(patterns.map((pattern) => writtenFor(new Text({ pattern })).pattern)).toEqual([
    patterns[0]!.source,
    ...Array(5).fill(undefined),
  ]);
});
