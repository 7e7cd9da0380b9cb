import { Invalid, type Interface } from 'adaptree/interface';
import * as schema from 'adaptree/schema';
import Decimal from 'decimal.js';
import { brief, schemaWith, thrownBy } from '../testing/outcomes.js';

const { Choice, create, Dict, Float, Int, List, ObjectField, parse, safeParse, standardSchema, TextLine } = schema;

type Options = { maxIssues?: number };
const readers: Record<string, (iface: Interface, data: unknown, options?: Options) => readonly unknown[] | undefined> =
  {
    safeParse: (iface, data, options) => safeParse(iface, data, options).issues,
    standard: (iface, data, options = {}) => standardSchema(iface, options)['~standard'].validate(data).issues,
    json: (iface, data, options) =>
      standardSchema(iface, { ...options, input: 'json' })['~standard'].validate(data).issues,
  };

describe.each(Object.entries(readers))('%s', (_, issuesOf) => {
  const IRow = schemaWith({ b: new Int(), c: new Int() });
  const IRefused = schemaWith({}, () => {
    throw new Invalid('No.');
  });
  const many = (item: unknown) => Array.from({ length: 3000 }, () => structuredClone(item));
  const keyed = (key: string, item: unknown) => Object.fromEntries(many(item).map((each, i) => [key + i, each]));

  test.each<[string, schema.Field, unknown]>([
    ['missing fields', new List({ valueType: new ObjectField({ schema: IRow }) }), many({})],
    ['unreadable items', new List({ valueType: new schema.Date() }), many('2026-02-30')],
    ['invariants', new List({ valueType: new ObjectField({ schema: IRefused }) }), many({})],
    ['repeats', new List({ valueType: new schema.Set() }), many([1, 1])],
    ['values', new Dict({ valueType: new Int() }), keyed('k', 'x')],
    ['keys', new Dict({ keyType: new Int() }), keyed('k', 1)],
  ])('stops after 1,000 issues of %s, and says so', (_, a, value) => {
    const iface = schemaWith({ a });
    const all = issuesOf(iface, { a: value }, { maxIssues: Infinity })!;
    const last = { path: [], code: 'ERR_TOO_MANY_ISSUES', message: expect.any(String) };
    expect(all.length).toBeGreaterThanOrEqual(3000);
    expect(issuesOf(iface, { a: value })).toEqual([...all.slice(0, 1000), last]);
    expect(issuesOf(iface, { a: value }, { maxIssues: 1 })).toEqual([all[0], last]);
    expect(issuesOf(iface, { a: value }, { maxIssues: all.length })).toEqual(all);
  });

  test('what is left unread gets no issue', () => {
    const day = new schema.Date();
    const iface = schemaWith({
      late: new Choice({ source: () => [1] }),
      name: new TextLine(),
      a: new List({ valueType: day }),
    });
    expect(brief(issuesOf(iface, { late: 1, a: [...many('2026-02-30'), '2026-03-04'] }, { maxIssues: 2 }))).toEqual([
      'name REQUIRED_MISSING',
      'a.0 INVALID_VALUE',
      ' TOO_MANY_ISSUES',
    ]);
  });

  test('a container that is too long gets one issue, and no item is read', () => {
    const fromUnicode = jest.fn();
    const valueType = Object.assign(new schema.Date(), { fromUnicode });
    const iface = schemaWith({
      list: new List({ valueType, maxLength: 10 }),
      set: new schema.Set({ valueType, maxLength: 10 }),
      dict: new Dict({ valueType, maxLength: 10 }),
    });
    const data = { list: many('2026-03-04'), set: many('2026-03-04'), dict: keyed('k', '2026-03-04') };
    expect(brief(issuesOf(iface, data))).toEqual(['list TOO_LONG', 'set TOO_LONG', 'dict TOO_LONG']);
    expect(fromUnicode).not.toHaveBeenCalled();
  });

  test.each<[schema.Field, unknown, string]>([
    [new Float(), Infinity, 'a INVALID_VALUE'],
    [new Float({ default: Infinity }), -Infinity, 'a INVALID_VALUE'],
    [new Float(), NaN, 'a INVALID_VALUE'],
    [new schema.Real(), Infinity, 'a INVALID_VALUE'],
    [new List({ valueType: new Float(), unique: true }), [Infinity], 'a.0 INVALID_VALUE'],
    [new Float({ required: false, missingValue: NaN }), NaN, ''],
    [new schema.Decimal(), NaN, 'a INVALID_VALUE'],
    [new schema.Decimal(), JSON.parse('9007199254740993'), 'a WRONG_TYPE'],
    [new schema.Decimal(), '1e999999999', 'a INVALID_DECIMAL_LITERAL'],
    [new schema.Decimal(), '1e-10001', 'a INVALID_DECIMAL_LITERAL'],
    [new schema.Decimal(), '1e10000', ''],
    [new schema.Rational(), `1/${'7'.repeat(1000)}`, ''],
    [new schema.Rational(), `1/${'7'.repeat(1001)}`, 'a INVALID_NUMBER_LITERAL'],
    [new schema.Number(), `${'7'.repeat(1001)}/3`, 'a INVALID_NUMBER_LITERAL'],
  ])('numbers that were rounded, or cost too much (%#)', (a, value, expected) => {
    expect(brief(issuesOf(schemaWith({ a }), { a: value })).join()).toBe(expected);
  });
});

test('far below the limit of nesting, what is too long or unreadable is still found', () => {
  const IChain: Interface = schemaWith({
    days: new List({ valueType: new schema.Date(), maxLength: 1 }),
    next: new ObjectField({ schema: () => IChain, required: false }),
  });
  const codesFor = (days: string[], levels: number) => {
    let data: object | undefined;
    for (let level = 0; level < levels + 1100; level++) data = { days: level < levels ? days : [], next: data };
    return new Set(brief(readers.standard!(IChain, data)).map((issue) => issue.split(' ')[1]));
  };
  expect(codesFor(['2026-03-04', '2026-03-05'], 1)).toEqual(new Set(['TOO_LONG']));
  expect(codesFor(['2026-02-30'], 1)).toEqual(new Set(['WRONG_TYPE']));
  expect(codesFor(['2026-02-30'], 1500)).toEqual(new Set(['WRONG_TYPE', 'TOO_MANY_ISSUES']));
});

test('short texts of huge numbers are refused by parse, and still read by fromUnicode', () => {
  const iface = schemaWith({ a: new schema.Rational(), b: new schema.Number(), c: new schema.Integral() });
  expect(brief(safeParse(iface, { a: '1e-9999', b: '1e999999999', c: '1e999999999' }).issues)).toEqual([
    'a INVALID_NUMBER_LITERAL',
    'b INVALID_NUMBER_LITERAL',
    'c INVALID_INT_LITERAL',
  ]);
  expect(new schema.Decimal().fromUnicode('1e999999999')).toEqual(new Decimal('1e999999999'));
});

test('validate, create and defaults take infinity', () => {
  const iface = schemaWith({ a: new Float({ default: Infinity }) });
  expect([parse(iface, {}), create(iface, { a: -Infinity })]).toEqual([{ a: Infinity }, { a: -Infinity }]);
});

test.each([{ maxIssues: 0 }, { maxIssues: 1.5 }, { maxissues: 1 }, { partial: 'yes' }, { input: 'xml' }])(
  'the options %j are refused',
  (options) => {
    expect(thrownBy(() => safeParse(schemaWith({}), {}, options as never)).name).toBe('InvalidArgumentError');
    expect(thrownBy(() => standardSchema(schemaWith({}), options as never)).name).toBe('InvalidArgumentError');
  },
);

test('the index that map passes is no options', () => {
  const iface = schemaWith({});
  expect([iface, iface].map(standardSchema)[1]).toBe(standardSchema(iface));
});

describe('an object whose content is not in its properties', () => {
  const IDefaults = schemaWith({ size: new Int({ default: 1 }) });
  const IOuter = schemaWith({ a: new ObjectField({ schema: IDefaults }) });

  test.each<[string, unknown]>([
    ['a promise', Promise.resolve({ size: 2 })],
    ['a thenable', { then() {} }],
    ['a Map', new Map([['size', 2]])],
    ['a Set', new Set()],
    ['Headers', new Headers({ size: '2' })],
    ['a Buffer', Buffer.from('{"size":2}')],
    ['an ArrayBuffer', new ArrayBuffer(2)],
    ['a Request', new Request('https://example.com/')],
    ['a stream', new ReadableStream()],
    ['a Date', new Date()],
    ['a boxed string', Object('{}')],
  ])('%s is refused, at any level', (_, input) => {
    expect(brief(safeParse(IDefaults, input).issues)).toEqual([' WRONG_TYPE']);
    expect(brief(safeParse(IOuter, { a: input }).issues)).toEqual(['a WRONG_TYPE']);
    expect(() => create(IDefaults, input as never)).toThrow(schema.ParseError);
  });

  test('an instance with the properties is read', () => {
    const inputs = [
      new File(['ab'], 'x'),
      new (class Box {
        size = 2;
      })(),
      new (class Empty {})(),
    ];
    expect(inputs.map((input) => parse(IDefaults, input).size)).toEqual([2, 2, 1]);
  });
});

describe('a promise from a callback', () => {
  const rejections: Promise<never>[] = [];
  /** A rejected promise, which counts the handlers that it gets. */
  const later = (): never => {
    const promise = Promise.reject(new Error('Too late.'));
    jest.spyOn(promise, 'then');
    rejections.push(promise);
    return promise as never;
  };
  const overriding = (name: string) => Object.assign(new Int(), { [name]: later });
  schema.getVocabularyRegistry().register('test.later', later);

  test.each<[string, () => Interface]>([
    ['constraint', () => schemaWith({ a: new Int({ constraint: later }) })],
    ['invariant', () => schemaWith({ a: new Int() }, later)],
    ['source', () => schemaWith({ a: new Choice({ source: later }) })],
    ['named vocabulary', () => schemaWith({ a: new Choice({ vocabulary: 'test.later' }) })],
    ['has', () => schemaWith({ a: new Choice({ source: { has: later } }) })],
    ['validate', () => schemaWith({ a: overriding('validate') })],
    ['_validate', () => schemaWith({ a: overriding('_validate') })],
    ['schema', () => schemaWith({ a: new ObjectField({ schema: later }) })],
  ])('of %s is refused everywhere, and handled', (_, make) => {
    const iface = make();
    for (const run of [safeParse, create, schema.getValidationErrors, readers.standard!]) {
      expect(thrownBy(() => run(iface, { a: 1 }))).toMatchObject({
        name: 'InvalidArgumentError',
        message: expect.stringContaining('synchronous'),
      });
    }
  });

  test('is refused by validate, for a default, and while text is read', () => {
    const tokens = { has: () => false, getTermByToken: later };
    for (const run of [
      () => new Int({ constraint: later }).validate(1),
      () => parse(schemaWith({ a: new Int({ defaultFactory: later }) }), {}),
      () => parse(schemaWith({ a: overriding('fromUnicode') }), { a: '1' }),
      () => parse(schemaWith({ a: new Choice({ source: tokens }) }), { a: '1' }),
    ]) {
      expect(thrownBy(run).name).toBe('InvalidArgumentError');
    }
  });

  afterEach(() => {
    expect(rejections.length).toBeGreaterThan(0);
    for (const promise of rejections.splice(0)) expect(promise.then).toHaveBeenCalled();
  });
});

describe('a plain Standard Schema whose fields are all optional', () => {
  const optional = (Class: typeof Int | typeof schema.Date) => schemaWith({ size2: new Class({ required: false }) });
  const issuesOf = (iface: Interface, data: unknown) => brief(standardSchema(iface)['~standard'].validate(data).issues);

  test.each([Promise.resolve({}), new Map([['size2', 'x']]), new Headers(), Buffer.from('x'), { then() {} }])(
    'refuses %p, of which it would read nothing',
    (input) => {
      for (const iface of [optional(Int), optional(schema.Date)]) {
        const rows = schemaWith({ rows: new List({ valueType: new ObjectField({ schema: iface }) }) });
        expect(standardSchema(iface)['~standard'].validate(input).issues).toMatchObject([
          { path: [], code: 'ERR_WRONG_TYPE' },
        ]);
        expect(issuesOf(rows, { rows: [{}, input] })).toEqual(['rows.1 WRONG_TYPE']);
      }
    },
  );

  test('takes an empty instance, and a special one that has a field', () => {
    const { validate } = standardSchema(schemaWith({ size: new Int({ required: false }) }))['~standard'];
    for (const value of [new (class Empty {})(), new Map(), new Blob([])]) expect(validate(value)).toEqual({ value });
  });
});

test('a form that spells too many objects gets one issue, and the limit can be changed', () => {
  const IChain: Interface = schemaWith({
    n: new ObjectField({ schema: () => IChain, required: false }),
    v: new Int({ required: false }),
  });
  const iface = schemaWith({ a: new List({ valueType: new ObjectField({ schema: IChain }) }) });
  const chains = (count: number, depth: number) =>
    new URLSearchParams(Array.from({ length: count }, (_, row) => [`a.${row}.${'n.'.repeat(depth)}v`, '1']));
  const refusal = [{ path: [], message: expect.stringContaining('maxFormObjects') }];

  expect(safeParse(iface, chains(170, 900)).issues).toMatchObject(refusal);
  expect(safeParse(iface, chains(2, 1), { maxFormObjects: 5 }).success).toBe(true);
  expect(safeParse(iface, chains(2, 1), { maxFormObjects: 4 }).issues).toMatchObject(refusal);
  const { validate } = standardSchema(iface, { input: 'form', maxFormObjects: 4 })['~standard'];
  expect(validate(chains(2, 1)).issues).toMatchObject(refusal);
  expect(() => safeParse(iface, {}, { maxFormObjects: 0 })).toThrow('maxFormObjects');
});
