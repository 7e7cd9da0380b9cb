import { Interface } from 'adaptree/interface';
import * as schema from 'adaptree/schema';
import addFormats from 'ajv-formats';
import Ajv07 from 'ajv';
import Ajv from 'ajv/dist/2020.js';
import Decimal from 'decimal.js';
import fc from 'fast-check';
import { Temporal } from 'temporal-polyfill';
import { schemasWithData } from '../testing/arbitraries.js';
import { brief, schemaWith } from '../testing/outcomes.js';

const { Bool, Choice, create, Dict, Int, List, ObjectField, standardSchema, TextLine } = schema;

function outcome(iface: Interface, input: 'json' | 'form' | undefined, data: unknown): unknown {
  const result = standardSchema(iface, { input })['~standard'].validate(data);
  return result.issues ? brief(result.issues).join(', ') : result.value;
}

const IUser = schemaWith({ name: new TextLine(), role: new TextLine({ default: 'reader' }) });

describe("input: 'json'", () => {
  test('gives what parse gives', () => {
    fc.assert(
      fc.property(schemasWithData, ({ iface, data }) => {
        for (const each of data) {
          const { value, issues } = schema.safeParse(iface, each);
          expect(outcome(iface, 'json', each)).toEqual(issues ? brief(issues).join(', ') : value);
        }
      }),
      { numRuns: 50 },
    );
  });

  test('lets no unknown key through, not even of an object that provides its schema', () => {
    const stored = create(IUser, { name: 'A', passwordHash: 'x' });
    const ITeam = schemaWith({
      users: new List({ valueType: new ObjectField({ schema: IUser }) }),
      any: new ObjectField({ schema: Interface }),
    });
    expect(outcome(ITeam, 'json', { users: [stored, { name: 'B' }], any: { a: 1 }, isAdmin: true })).toEqual({
      users: [
        { name: 'A', role: 'reader' },
        { name: 'B', role: 'reader' },
      ],
      any: { a: 1 },
    });
  });
});

describe("input: 'form'", () => {
  const IHome = schemaWith({ city: new TextLine(), zip: new Int(), main: new Bool() });
  const IBoxes = schemaWith({ mail: new Bool() });
  const home = new ObjectField({ schema: IHome, required: false });
  const numbers = new List({ valueType: new Int() });

  test.each<[schema.Field, unknown, unknown]>([
    [new TextLine(), '', 'a REQUIRED_MISSING'],
    [new TextLine({ required: false }), ' ', { a: null }],
    [new TextLine({ default: 'x' }), '', { a: 'x' }],
    [new schema.Password(), ' ', { a: ' ' }],
    [new Int(), NaN, 'a REQUIRED_MISSING'],
    [new Int({ required: false }), NaN, { a: null }],
    [new Int(), '12', { a: 12 }],
    [new Bool(), undefined, { a: false }],
    [new Bool({ default: true }), undefined, { a: true }],
    [new Choice({ values: [1, 2] }), '2', { a: 2 }],
    [new Choice({ values: [1, 2] }), null, 'a REQUIRED_MISSING'],
    [new schema.Datetime(), '2026-03-04T10:30', { a: new Date(2026, 2, 4, 10, 30) }],
    [new schema.Datetime({ timeZone: 'Asia/Tokyo' }), '2026-03-04T10:30', { a: new Date('2026-03-04T01:30Z') }],
    [new schema.Datetime(), '2026-03-04T10:30Z', { a: new Date('2026-03-04T10:30Z') }],
    [new schema.Datetime({ required: false }), new Date(NaN), { a: null }],
    [new schema.Date(), new Date('2026-03-04'), { a: expect.objectContaining({ month: 3, day: 4 }) }],
    [numbers, ['1', '', NaN], 'a.1 REQUIRED_MISSING, a.2 REQUIRED_MISSING'],
    [numbers, false, { a: [] }],
    [numbers, '', { a: [] }],
    [numbers, '1', { a: [1] }],
    [new List({ valueType: new Choice({ values: [''] }) }), [''], { a: [''] }],
    [home, { city: '', zip: NaN, main: false }, { a: null }],
    [home, { city: '', zip: '1', main: false }, 'a.city REQUIRED_MISSING'],
    [new ObjectField({ schema: schemaWith({ home }), required: false }), { home: { city: '' } }, { a: null }],
    [new ObjectField({ schema: IBoxes, required: false }), { mail: false }, { a: { mail: false } }],
  ])('case %#', (a, value, expected) => {
    expect(outcome(schemaWith({ a }), 'form', { a: value, other: 1 })).toEqual(expected);
  });

  test('takes a real form too', () => {
    expect(outcome(IUser, 'form', new URLSearchParams('name=A'))).toEqual({ name: 'A', role: 'reader' });
  });
});

describe('jsonSchema', () => {
  const ajv = addFormats(new Ajv({ strict: true, ownProperties: true }));
  const ajv07 = addFormats(new Ajv07({ strict: true, ownProperties: true }));

  test('of the plain form is toJSONSchema, and of the others knows of defaults', () => {
    const target = 'draft-2020-12';
    const { input, output } = standardSchema(IUser)['~standard'].jsonSchema;
    expect([input({ target }), output({ target })]).toEqual([schema.toJSONSchema(IUser), schema.toJSONSchema(IUser)]);
    for (const input of ['json', 'form'] as const) {
      const { jsonSchema } = standardSchema(IUser, { input })['~standard'];
      expect(jsonSchema.input({ target }).required).toEqual(['name']);
      expect(jsonSchema.output({ target })).toMatchObject({ required: ['name', 'role'], additionalProperties: false });
    }
    expect(() => input({ target: 'draft-04' })).toThrow("'draft-07'");
  });

  test('gives our verdict in draft 7, and OpenAPI has none of the newer words', () => {
    fc.assert(
      fc.property(schemasWithData, ({ iface, data }) => {
        const { jsonSchema, validate } = standardSchema(iface)['~standard'];
        const accepts = ajv07.compile(jsonSchema.input({ target: 'draft-07' }));
        const openAPI = jsonSchema.input({ target: 'openapi-3.0' });
        const acceptsLoosely = ajv07.compile(openAPI);
        expect(JSON.stringify(openAPI)).not.toMatch(/"(\$schema|\$defs|const|propertyNames|null)"/);
        for (const each of data) {
          expect(accepts(each)).toBe(!validate(each).issues);
          if (accepts(each)) expect(acceptsLoosely(each)).toBe(true);
        }
      }),
      { numRuns: 60 },
    );
  });

  test.each<[unknown, string]>([
    [new Date('2026-03-04'), '2026-03-04T00:00:00.000Z'],
    [Temporal.PlainDate.from('2026-03-04'), '2026-03-04'],
    [new Decimal('0.10'), '0.1'],
    [10n ** 20n, '100000000000000000000'],
  ])('lists the text of a choice that JSON cannot hold, which is accepted (%#)', (value, text) => {
    const vocabulary = schema.SimpleVocabulary.fromItems([['token', value]]);
    const iface = schemaWith({ a: new Choice({ vocabulary }) });
    expect(schema.toJSONSchema(iface).properties).toEqual({ a: { enum: [text] } });
    for (const input of [undefined, 'json'] as const) {
      expect((outcome(iface, input, { a: text }) as { a: unknown }).a).toBe(value);
    }
    expect(outcome(iface, undefined, { a: 'token' })).toBe('a CONSTRAINT_NOT_SATISFIED');
  });

  test.each<schema.Field>([
    new Bool(),
    new schema.MinMaxLen({ maxLength: 4 }),
    new schema.Container(),
    new schema.Orderable({ min: 0 }),
    new List(),
  ])('compiles strictly for any keys, and gives our verdict (%#)', (keyType) => {
    for (const kind of [undefined, 'map', 'object'] as const) {
      const iface = schemaWith({ a: new Dict({ keyType, kind }) });
      const accepts = ajv.compile(schema.toJSONSchema(iface));
      for (const key of ['true', 'false', 'maybe']) {
        const data = { a: { [key]: 1 } };
        expect([key, accepts(data)]).toEqual([key, typeof outcome(iface, undefined, data) === 'object']);
      }
    }
  });
});

test('an empty value of a form library empties a mapping that has a default', () => {
  expect(outcome(schemaWith({ m: new Dict({ default: { a: 1 } }) }), 'form', { m: '' })).toEqual({ m: {} });
});
