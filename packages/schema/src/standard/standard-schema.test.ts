import { sValidator } from '@hono/standard-validator';
import { defineInterface, Interface, Invalid } from 'adaptree/interface';
import * as schema from 'adaptree/schema';
import Decimal from 'decimal.js';
import fc from 'fast-check';
import { Hono } from 'hono';
import { schemasWithData } from '../testing/arbitraries.js';
import { brief, schemaWith } from '../testing/outcomes.js';

const { Int, List, ObjectField, standardSchema, TextLine } = schema;
const validate = (iface: Interface, data: unknown) => standardSchema(iface)['~standard'].validate(data);

const IRange = defineInterface('test.IRange', {
  members: { low: new Int(), high: new Int() },
  invariants: [
    ({ low, high }) => {
      if (low > high) throw new Invalid('low is above high');
    },
  ],
});
const IPlan = defineInterface('test.IPlan', {
  members: {
    name: new TextLine(),
    ranges: new List({ valueType: new ObjectField({ schema: IRange }) }),
    due: new schema.Datetime({ required: false }),
  },
});

test('Hono accepts and rejects requests through it', async () => {
  const app = new Hono().post('/plans', sValidator('json', standardSchema(IPlan)), (context) => {
    const { name, due } = context.req.valid('json');
    return context.json({ name, year: due?.getUTCFullYear() });
  });
  const post = (body: unknown) =>
    app.request('/plans', {
      method: 'POST',
      body: JSON.stringify(body),
      headers: { 'content-type': 'application/json' },
    });

  const accepted = await post({ name: 'A', ranges: [{ low: 1, high: 2 }], due: new Date('2026-03-04') });
  expect([accepted.status, await accepted.json()]).toEqual([200, { name: 'A', year: 2026 }]);
  const rejected = await post({
    ranges: [
      { low: 3, high: 2 },
      { low: '1', high: 2 },
    ],
  });
  expect(rejected.status).toBe(400);
  expect(await rejected.json()).toMatchObject({
    error: [{ path: ['name'] }, { path: ['ranges', 0], message: 'low is above high' }, { path: ['ranges', 1, 'low'] }],
  });
});

test('valid data comes back as it is, and declares nothing', () => {
  const data = { name: 'A', ranges: [{ low: 1, high: 2 }], due: new Date(), extra: 1 };
  expect(standardSchema(IPlan)['~standard']).toMatchObject({ version: 1, vendor: 'adaptree' });
  expect((validate(IPlan, data) as { value: unknown }).value).toBe(data);
  expect(IRange.providedBy(data.ranges[0])).toBe(false);
  for (const other of [null, [], 'x']) expect(brief(validate(IRange, other).issues)).toEqual([' WRONG_TYPE']);
  expect(validate(schemaWith({ any: new ObjectField({ schema: Interface }) }), { any: 5 }).issues).toBeUndefined();
});

test('what JSON cannot hold is read from its JSON form, into a copy', () => {
  const IStock = schemaWith({
    prices: new schema.Dict({ keyType: new Int(), valueType: new schema.Decimal(), kind: 'map' }),
    sizes: new schema.Set(),
  });
  const data = { prices: { 1: '0.10', 2: 5 }, sizes: ['s'], extra: 1 };
  expect(validate(IStock, data)).toEqual({
    value: {
      prices: new Map([
        [1, new Decimal('0.1')],
        [2, new Decimal(5)],
      ]),
      sizes: new Set(['s']),
      extra: 1,
    },
  });
  expect(data.sizes).toEqual(['s']);
});

test('constraints and contexts count, and a later change to a field does too', () => {
  const size = new Int({
    constraint(value) {
      return value <= (this.context as { limit: number }).limit;
    },
  });
  const limit = new Int({ min: 0n as never });
  const IBox = schemaWith({ limit, size });
  expect([1, 3].map((value) => brief(validate(IBox, { limit: 2, size: value }).issues))).toEqual([
    [],
    ['size CONSTRAINT_NOT_SATISFIED'],
  ]);
  limit.max = 1;
  expect(brief(validate(IBox, { limit: 2, size: 1 }).issues)).toEqual(['limit TOO_BIG']);
  limit.max = new Decimal('1.99999999999999999999') as never;
  expect(brief(validate(IBox, { limit: 2, size: 1 }).issues)).toEqual(['limit TOO_BIG']);
});

/** A twin of a schema, whose validator was made where code cannot be generated. */
function withoutEval(iface: Interface): Interface {
  const twin = defineInterface('test.ITwin', { extends: [iface] });
  const original = globalThis.Function;
  let attempts = 0;
  globalThis.Function = new Proxy(original, {
    construct() {
      attempts++;
      throw new EvalError('Code generation is forbidden.');
    },
  });
  try {
    validate(twin, {});
  } finally {
    globalThis.Function = original;
  }
  expect(attempts).toBe(1);
  return twin;
}

test('the compiled validator gives the results of the plain one, which takes over where eval is forbidden', () => {
  const verdicts = new Set<boolean>();
  fc.assert(
    fc.property(schemasWithData, ({ iface, data }) => {
      const twin = withoutEval(iface);
      for (const each of data) {
        expect(validate(iface, each)).toEqual(validate(twin, each));
        verdicts.add(!validate(iface, each).issues);
      }
    }),
    { numRuns: 300 },
  );
  expect(verdicts.size).toBe(2);
});
