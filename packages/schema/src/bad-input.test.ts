// Each of these would run for hours, or overflow the stack, if its work grew faster than its input.
import { defineInterface, type Interface } from 'adaptree/interface';
import * as schema from 'adaptree/schema';
import fc from 'fast-check';
import { brief, schemaWith, thrownBy, verdict } from './testing/outcomes.js';

const { Int, List, ObjectField, safeParse, TextLine } = schema;
const validate = (iface: Interface, data: unknown) => schema.standardSchema(iface)['~standard'].validate(data);

interface Link {
  n: unknown;
  next?: Link | null;
  all?: Link[] | null;
}

function linkSchema(Class = ObjectField): Interface<Link> {
  const ILink: Interface<Link> = defineInterface<Link>('test.ILink', {
    members: {
      n: new Int(),
      next: new Class({ schema: () => ILink, required: false }),
      all: new List({ valueType: new Class({ schema: () => ILink }), required: false, unique: true }),
    },
  });
  return ILink;
}
const ILink = linkSchema();

function chain(levels: number, last: Link, wrap = (next: Link): Link => ({ n: 1, next })): Link {
  for (let level = 0; level < levels; level++) last = wrap(last);
  return last;
}

describe('nesting', () => {
  test('cyclic data ends, and its copy closes the cycle', () => {
    const loop: Link = { n: 1 };
    loop.next = { n: 2, all: [loop] };
    const parsed = schema.parse(ILink, loop);
    expect(parsed.next!.all![0]).toBe(parsed);
    expect([validate(ILink, loop).issues, verdict(new ObjectField({ schema: ILink }), parsed)]).toEqual([
      undefined,
      'ok',
    ]);
    loop.next.n = 'x';
    expect(brief(validate(ILink, loop).issues)).toEqual(['next.n WRONG_TYPE']);
  });

  test('a chain of 50,000 is made, and its one fault is found', () => {
    const made = schema.create(
      ILink,
      chain(50_000, { n: 1 }, (inner) => ({ n: 1, all: [inner] })),
    );
    expect(verdict(new ObjectField({ schema: ILink }), made)).toBe('ok');
    expect(validate(ILink, chain(50_000, { n: 'x' })).issues).toMatchObject([{ path: { length: 50_001 } }]);
  });

  test('a fault at each of 20,000 levels gives a short message and a bounded list', () => {
    const error = thrownBy<schema.ParseError>(() =>
      schema.create(
        ILink,
        chain(20_000, { n: 1 }, (next) => ({ n: 'x', next })),
      ),
    );
    expect([error.issues.length, error.message.length < 5000, error.message.endsWith('see `issues`.')]).toEqual([
      2001,
      true,
      true,
    ]);
  });

  test('an object with 2 ** 60 paths to it is checked once', () => {
    const diamonds = chain(60, { n: 'x' }, (next) => ({ n: 1, next, all: [next] }));
    expect(safeParse(ILink, diamonds).issues).toHaveLength(61);
  });

  test('parse takes 1,000 levels, and refuses more at once', () => {
    const query = (levels: number) => new URLSearchParams({ [`${'next.'.repeat(levels)}n`]: '1' });
    expect(safeParse(ILink, chain(1000, { n: '1' })).success).toBe(true);
    for (const input of [chain(1001, { n: 1 }), chain(100_000, { n: 1 }), query(1_000_000)]) {
      expect(safeParse(ILink, input).issues).toMatchObject([
        { message: expect.stringContaining('more than 1,000 levels'), path: { length: 1001 } },
      ]);
    }
  });

  test('a subclass that overrides validation ends cycles, and refuses what the stack cannot hold', () => {
    class Logged extends ObjectField {
      override validate(value: unknown): void {
        super.validate(value);
      }
    }
    const ILogged = linkSchema(Logged as never);
    const loop: Link = { n: 1 };
    loop.next = loop;
    expect([validate(ILogged, loop).issues, validate(ILogged, chain(400, { n: 1 })).issues]).toEqual([
      undefined,
      undefined,
    ]);
    expect(validate(ILogged, chain(10_000, { n: 1 })).issues![0]!.message).toContain('500 levels at most');
  });
});

test('each of very many bad items is reported, and only the first carry a stack trace', () => {
  const limit = Error.stackTraceLimit;
  const field = new List({ valueType: new Int() });
  const { errors, issues } = thrownBy<schema.WrongContainedType>(() => field.validate(Array(50_000).fill('x')));
  expect(issues).toHaveLength(50_000);
  expect([errors[0], errors.at(-1)].map((error) => error!.stack!.includes(' at '))).toEqual([true, false]);
  expect(Error.stackTraceLimit).toBe(limit);
});

describe('unique', () => {
  test('takes a million items', () => {
    const items = Array.from({ length: 1_000_000 }, (_, index) => index);
    const IList = schemaWith({ items: new List({ valueType: new Int(), unique: true }) });
    expect(validate(IList, { items }).issues).toBeUndefined();
    items.push(0);
    expect(brief(validate(IList, { items }).issues)).toEqual(['items NOT_UNIQUE']);
  });

  test('takes many objects, deep ones and cyclic ones', () => {
    const field = new List({ unique: true });
    const loop: unknown[] = [];
    loop.push(loop);
    expect(
      verdict(
        field,
        Array.from({ length: 100_000 }, (_, id) => ({ id })),
      ),
    ).toBe('ok');
    expect(verdict(field, [chain(50_000, { n: 1 }), chain(50_000, { n: 1 })])).toBe('NotUnique');
    expect([verdict(field, [loop, 1]), verdict(field, [loop, loop])]).toEqual(['ok', 'NotUnique']);
  });
});

describe('long text', () => {
  const size = 10_000_000;
  const texts = ['a'.repeat(size), `${'a.'.repeat(size / 2)}!`, `a:${'\u0301\u0316'.repeat(size / 4)}`];

  test.each([
    ...['Text', 'TextLine', 'SourceText', 'Password', 'NativeString', 'NativeStringLine'].map((name) => [
      name,
      '',
      '',
      '',
    ]),
    ['ASCII', '', '', 'INVALID_VALUE'],
    ['ASCIILine', '', '', 'INVALID_VALUE'],
    ['URI', 'INVALID_URI', 'INVALID_URI', ''],
    ['Id', 'INVALID_ID', 'INVALID_ID', ''],
    ['DottedName', '', 'INVALID_DOTTED_NAME', 'INVALID_DOTTED_NAME'],
    ['PythonIdentifier', '', 'INVALID_VALUE', 'INVALID_VALUE'],
  ])('10 MB in a %s', (name, ...codes) => {
    const IOne = schemaWith({ a: new (Reflect.get(schema, name))({ minLength: 1 }) });
    expect(texts.map((a) => brief(safeParse(IOne, { a }).issues).join())).toEqual(
      codes.map((code) => code && `a ${code}`),
    );
  });

  const literals = 'Bool Int Integral Float Decimal Rational Real Complex Number Datetime Date Time Timedelta'.split(
    ' ',
  );
  test.each(literals)('a literal past 10,000 characters is refused by %s', (name) => {
    const IOne = schemaWith({ a: new (Reflect.get(schema, name))() });
    expect(safeParse(IOne, { a: '1'.repeat(size) }).issues).toMatchObject([
      { path: ['a'], message: 'The text is longer than 10,000 characters.' },
    ]);
  });

  test('a run of five million combining marks is left as it is', () => {
    expect(new schema.Text().fromUnicode(texts[2]!) === texts[2]).toBe(true);
  });

  test('1e999999999 is no Rational', () => {
    expect(brief(safeParse(schemaWith({ a: new schema.Rational() }), { a: '1e999999999' }).issues)).toEqual([
      'a INVALID_NUMBER_LITERAL',
    ]);
  });

  test('no literal makes a field crash', () => {
    const pieces = fc.constantFrom(
      ...'0 1 9 12 2026 275760 999999999999999999999 - + . , / : e j T Z P D H Y [ ] UTC 2026-03-04 10:30 u-ca=x +275760-09-13 inf'.split(
        ' ',
      ),
      ' ',
    );
    const IAll = schemaWith({
      ...Object.fromEntries(literals.map((name) => [name, new (Reflect.get(schema, name))()])),
      zoned: new schema.Datetime({ kind: 'zoned', timeZone: 'Asia/Tokyo' }),
    });
    fc.assert(
      fc.property(fc.string({ unit: pieces, maxLength: 6 }), (text) => {
        const input = Object.fromEntries(IAll.names().map((name) => [name, text]));
        expect(safeParse(IAll, input).issues!.every(({ path }) => path.length === 1)).toBe(true);
      }),
      { numRuns: 1000 },
    );
  });
});

describe('__proto__ and its kin', () => {
  const IOdd = schemaWith({
    ['__proto__']: new schema.Dict({ valueType: new Int() }),
    constructor: new TextLine(),
    toString: new TextLine({ required: false }),
  });
  const json = '{"__proto__":{"__proto__":1},"constructor":"c"}';

  test('are names like any other', () => {
    const fromForm = schema.parse(IOdd, new URLSearchParams('__proto__[__proto__]=1&constructor=c'));
    for (const object of [schema.parse(IOdd, JSON.parse(json)), schema.create(IOdd, JSON.parse(json)), fromForm]) {
      expect([JSON.stringify(object), Object.getPrototypeOf(object)]).toEqual([json, Object.prototype]);
    }
    expect(validate(IOdd, JSON.parse(json)).issues).toBeUndefined();
  });

  test('are not taken from the prototype, unless a class has a getter for one', () => {
    class Own {
      get ['__proto__']() {
        return {};
      }
    }
    expect(brief(validate(IOdd, {}).issues)).toEqual(['__proto__ REQUIRED_MISSING', 'constructor REQUIRED_MISSING']);
    expect(brief(validate(IOdd, new Own()).issues)).toEqual(['constructor REQUIRED_MISSING']);
  });

  test('pollute nothing as unknown keys', () => {
    const IEmpty = schemaWith({});
    const results = [
      schema.parse(IEmpty, JSON.parse('{"__proto__":{"admin":1}}')),
      schema.parse(IEmpty, new URLSearchParams('__proto__.admin=1&constructor.prototype.admin=1')),
    ];
    expect(results.map((result) => 'admin' in result)).toEqual([false, false]);
  });
});
