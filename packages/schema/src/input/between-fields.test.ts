import { defineInterface, Invalid } from 'adaptree/interface';
import * as schema from 'adaptree/schema';
import fc from 'fast-check';
import { brief, schemaWith, thrownBy } from '../testing/outcomes.js';

const { Bool, Choice, create, Int, List, ObjectField, parse, safeParse, TextLine } = schema;
type Values = Record<string, number>;

describe('fields that read each other', () => {
  test('show a given choice to a factory that spreads the object', () => {
    const makers = Object.entries({
      size: () => new Choice({ source: () => [1, 2] }),
      label: () => new TextLine({ defaultFactory: (values: Values) => JSON.stringify({ ...values }) }),
    });
    for (const order of [makers, [...makers].reverse()]) {
      const value = parse(schemaWith(Object.fromEntries(order.map(([name, make]) => [name, make()]))), { size: '2' });
      expect(value).toEqual({ size: 2, label: '{"size":2}' });
      expect(Object.getOwnPropertyDescriptor(value, 'size')).toMatchObject({ value: 2, writable: true });
    }
  });

  test('give plain rows, whichever of them each row lacks', () => {
    const row = schemaWith({
      n: new Int(),
      b: new Int({ defaultFactory: ({ c }: Values) => c! + 1 }),
      c: new Int({ defaultFactory: ({ n }: Values) => n! + 1 }),
    });
    const iface = schemaWith({ rows: new List({ valueType: new ObjectField({ schema: row }) }) });
    const { rows } = parse(iface, { rows: [{ n: 1 }, { n: 2, b: 9, c: 8 }, { n: 3, c: 7 }, { n: 4 }] });
    expect(rows).toStrictEqual([
      { n: 1, b: 3, c: 2 },
      { n: 2, b: 9, c: 8 },
      { n: 3, b: 8, c: 7 },
      { n: 4, b: 6, c: 5 },
    ]);
    for (const each of rows) expect(Object.getPrototypeOf(each)).toBe(Object.prototype);
  });

  test('find that their object, and those in it, provide their schemas', () => {
    const inner = schemaWith({ n: new Int() });
    const outer = schemaWith({
      part: new ObjectField({ schema: inner }),
      seen: new Bool({ defaultFactory: (values) => outer.providedBy(values) && inner.providedBy(values.part) }),
    });
    expect(parse(outer, { part: { n: 1 } }).seen).toBe(true);
  });

  test('may be declared in any order', () => {
    const makers = {
      country: () => new Choice({ source: () => [1, 2] }),
      city: () => new Choice({ source: ({ country }: Values) => [country! * 10] }),
      zip: () => new Int({ defaultFactory: ({ city }: Values) => city! * 10 }),
      streets: () => new List({ valueType: new Choice({ source: ({ zip }: Values) => [zip! + 1] }) }),
    };
    fc.assert(
      fc.property(fc.shuffledSubarray(Object.entries(makers), { minLength: 4 }), (order) => {
        const iface = schemaWith(Object.fromEntries(order.map(([name, make]) => [name, make()])));
        const expected = { country: 2, city: 20, zip: 200, streets: [201] };
        expect(parse(iface, new URLSearchParams('country=2&city=20&streets=201'))).toEqual(expected);
        const made = create(iface, { ...expected, zip: undefined });
        expect([made, Object.getPrototypeOf(made), iface.providedBy(made)]).toEqual([expected, Object.prototype, true]);
        expect(brief(safeParse(iface, { country: '2', city: '10', streets: [] }).issues)).toContain(
          'city CONSTRAINT_NOT_SATISFIED',
        );
      }),
      { numRuns: 40 },
    );
  });

  test.each([
    [
      () => new Int({ defaultFactory: ({ b }: Values) => b! }),
      () => new Int({ defaultFactory: ({ a }: Values) => a! }),
      {},
    ],
    [
      () => new Choice({ source: ({ b }: Values) => [b] }),
      () => new Choice({ source: ({ a }: Values) => [a] }),
      { a: '1', b: '1' },
    ],
  ])('in a circle get an error that shows it (%#)', (a, b, input) => {
    expect(thrownBy(() => safeParse(schemaWith({ a: a(), b: b() }), input))).toMatchObject({
      name: 'InvalidArgumentError',
      message: expect.stringContaining('circle: a -> b -> a'),
    });
  });

  test('may narrow each other, and read themselves', () => {
    const except = (other: string) => new Choice({ source: (trip: Values) => [1, 2].filter((n) => n !== trip[other]) });
    const ITrip = schemaWith({
      from: except('to'),
      to: except('from'),
      seats: new Int({ defaultFactory: ({ seats }: Values) => seats ?? 1 }),
    });
    expect(parse(ITrip, { from: '1', to: '2' })).toEqual({ from: 1, to: 2, seats: 1 });
    expect(safeParse(ITrip, { from: '1', to: '1' }).success).toBe(false);
  });
});

test("an invariant's error is at the field that it names, if that is the object's", () => {
  const IOther = schemaWith({ end: new Int() });
  const issuesWith = (error: () => Invalid) => {
    const IChecked = defineInterface('test.IChecked', {
      extends: [IRange],
      invariants: [
        () => {
          throw error();
        },
      ],
    });
    const iface = schemaWith({ a: new ObjectField({ schema: IChecked }) });
    const data = { a: { end: 1 } };
    const { issues } = safeParse(iface, data);
    expect(schema.standardSchema(iface)['~standard'].validate(data).issues).toEqual(issues);
    expect(schema.getValidationErrors(IChecked, data.a)).toMatchObject([[null, {}]]);
    return issues;
  };
  const IRange = schemaWith({ end: new Int() });
  const about = (iface: typeof IRange) => () =>
    new schema.ValidationError('Too early.', iface.get('end') as schema.Field);
  expect(issuesWith(about(IRange))).toEqual([{ path: ['a', 'end'], message: 'Too early.', code: 'ERR_VALIDATION' }]);
  expect(issuesWith(about(IOther))).toMatchObject([{ path: ['a'] }]);
});

describe('partial', () => {
  const IHome = schemaWith({ city: new TextLine(), zip: new Int({ default: 1 }) });
  const IPage = schemaWith(
    {
      title: new TextLine({ default: 'New' }),
      views: new Int({ min: 0 }),
      note: new TextLine({ required: false, default: 'None' }),
      draft: new Bool({ default: true }),
      tags: new List({ default: ['x'] }),
      home: new ObjectField({ schema: IHome }),
      size: new Choice({ source: ({ title }: { title: string }) => [title.length] }),
    },
    () => {
      throw new Invalid('No.');
    },
  );

  test.each<[object | string, unknown]>([
    [{}, {}],
    [{ views: '2', title: undefined, other: 1 }, { views: 2 }],
    [{ note: null }, { note: null }],
    [{ home: { city: 'Oslo' } }, { home: { city: 'Oslo', zip: 1 } }],
    [
      { title: 'ab', size: '2' },
      { title: 'ab', size: 2 },
    ],
    [{ views: -1, title: null, home: {} }, ['title REQUIRED_MISSING', 'views TOO_SMALL', 'home.city REQUIRED_MISSING']],
    [{ size: 2 }, ['size INVALID_VALUE']],
    ['', {}],
    ['views=2', { views: 2 }],
    ['draft=off&note=&tags=', { draft: false, note: null, tags: [] }],
    ['title=&home.city=', ['title REQUIRED_MISSING', 'home.city REQUIRED_MISSING']],
  ])('reads only what is present in %j', (input, expected) => {
    const result = safeParse(IPage, typeof input === 'string' ? new URLSearchParams(input) : input, { partial: true });
    expect(result.success ? result.value : brief(result.issues)).toStrictEqual(expected);
  });

  test('gives an object that does not provide the schema, with whole ones inside', () => {
    const patch = parse(IPage, { home: { city: 'Oslo' } }, { partial: true });
    expect([IPage.providedBy(patch), IHome.providedBy(patch.home)]).toEqual([false, true]);
  });
});

test("a source's array is read as it is each time, and equal choices are not listed anew", () => {
  const sizes = [1, 2];
  const field = new Choice({ source: (values: Values) => (values.own ? [values.own] : sizes) });
  const offered = (context: Values) => [1, 2, 3].filter((size) => field.bind(context).vocabulary!.has(size));
  expect([offered({}), offered({ own: 3 }), offered({})]).toEqual([[1, 2], [3], [1, 2]]);
  sizes[1] = 3;
  expect(offered({})).toEqual([1, 3]);
  expect(field.bind({ own: 2 }).vocabulary).toBe(field.bind({ own: 2 }).vocabulary);

  const point = { x: 1 };
  const points = new Choice({ source: () => [point] });
  points.bind({}).validate({ x: 1 });
  point.x = 2;
  expect(points.bind({}).vocabulary!.has({ x: 2 })).toBe(true);
});

describe('a value that rows repeat', () => {
  const rowsOf = (n: schema.Field) =>
    schemaWith({ rows: new List({ valueType: new ObjectField({ schema: schemaWith({ n }) }) }) });
  const input = { rows: [{ n: 1 }, { n: 1 }, { n: 9 }, { n: 9 }, { n: 1 }] };
  const badRows = (iface) => safeParse(iface, input).issues?.map(({ path }) => path[1]);

  test('is an issue in each row that has it', () => {
    expect(badRows(rowsOf(new Int({ max: 5 })))).toEqual([2, 3]);
  });

  test('is shown to a constraint each time', () => {
    const seen = new Set<number>();
    const isNew = (n: number) => !seen.has(n) && seen.add(n).has(n);
    expect(badRows(rowsOf(new Int({ constraint: isNew })))).toEqual([1, 3, 4]);
  });

  test('is judged anew for the next input, as the field may have changed', () => {
    const field = new Int({ max: 9 });
    const iface = rowsOf(field);
    expect(badRows(iface)).toBeUndefined();
    field.max = 0;
    expect(badRows(iface)).toEqual([0, 1, 2, 3, 4]);
  });
});
