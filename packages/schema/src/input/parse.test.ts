import { attribute, defineInterface, Invalid } from 'adaptree/interface';
import * as schema from 'adaptree/schema';
import Decimal from 'decimal.js';
import Fraction from 'fraction.js';
import { brief, schemaWith, thrownBy } from '../testing/outcomes.js';

const { Bool, Choice, create, Dict, Int, List, ObjectField, parse, safeParse, TextLine } = schema;

const IAddress = defineInterface('test.IAddress', {
  members: { city: new TextLine(), zip: new Int({ required: false }) },
});
const IPerson = defineInterface('test.IPerson', {
  members: {
    name: new TextLine({ maxLength: 10 }),
    age: new Int({ min: 0, required: false }),
    role: new Choice({ values: ['admin', 'editor'], default: 'editor' }),
    home: new ObjectField({ schema: IAddress, required: false }),
    offices: new List({ valueType: new ObjectField({ schema: IAddress }), default: [] }),
  },
});

const form = (query: string) => new URLSearchParams(query);
/** The value that one field gets from JSON data or from a form, or else the issues. */
function read(field: schema.Field, input: unknown): unknown {
  const result = safeParse(schemaWith({ a: field }), input instanceof URLSearchParams ? input : { a: input });
  return result.success ? result.value.a : brief(result.issues).join(', ');
}

describe('from JSON data', () => {
  test('it converts, fills defaults, drops unknown keys, declares, and leaves the input alone', () => {
    const input = Object.freeze({ name: 'A', age: ' 42 ', extra: 1, home: Object.freeze({ city: 'Oslo', extra: 1 }) });
    const person = parse(IPerson, input);
    expect(person).toStrictEqual({ name: 'A', age: 42, role: 'editor', home: { city: 'Oslo' }, offices: [] });
    expect([IPerson.providedBy(person), IAddress.providedBy(person.home), IAddress.providedBy(input.home)]).toEqual([
      true,
      true,
      false,
    ]);
    expect(schema.getValidationErrors(IPerson, person)).toEqual([]);
  });

  test('one error holds every problem, with its path', () => {
    const input = { age: '1,500', role: 'boss', offices: [{ city: 'Oslo', zip: 'x' }, {}, 5] };
    const error = thrownBy<schema.ParseError>(() => parse(IPerson, input));
    expect(error).toBeInstanceOf(schema.ValidationError);
    expect(brief(error.issues)).toEqual([
      'name REQUIRED_MISSING',
      'age INVALID_INT_LITERAL',
      'role CONSTRAINT_NOT_SATISFIED',
      'offices.0.zip INVALID_INT_LITERAL',
      'offices.1.city REQUIRED_MISSING',
      'offices.2 WRONG_TYPE',
    ]);
    expect(error.message).toContain('\n  - offices[1].city: A value is required.');
    expect(safeParse(IPerson, input)).toEqual({ success: false, issues: error.issues });
  });

  test.each([null, undefined, 'text', 5, [[]]])('%p is no object', (input) => {
    expect(brief(safeParse(IPerson, input).issues)).toEqual([' WRONG_TYPE']);
  });

  test.each<[schema.Field, unknown, unknown]>([
    [new Bool(), 'TRUE', true],
    [new Bool(), ' Yes ', true],
    [new Bool(), 'Y', true],
    [new Bool(), 'Off', false],
    [new Bool(), 0, false],
    [new Bool(), 'maybe', 'a INVALID_VALUE'],
    [new Bool(), 2, 'a INVALID_VALUE'],
    [new Int(), '12.00', 12],
    [new Int(), '1,500,000', 1_500_000],
    [new schema.Float(), '-1,234.50', -1234.5],
    [new schema.Float(), '１２．５', 12.5],
    [new schema.Float(), '1.234,50', 1234.5],
    [new Int(), '1.000', 'a INVALID_INT_LITERAL'],
    [new Int(), '', 'a REQUIRED_MISSING'],
    [new Int({ required: false }), ' ', null],
    [new Int({ required: false, missingValue: -1 }), null, -1],
    [new Int({ default: 1 }), null, 'a REQUIRED_MISSING'],
    [new schema.Float(), 'NaN', 'a INVALID_VALUE'],
    [new schema.Decimal(), 19.99, new Decimal('19.99')],
    [new schema.Decimal(), 2 ** 60, 'a WRONG_TYPE'],
    [new schema.Rational(), 0.5, new Fraction(1, 2)],
    [new TextLine(), '', ''],
    [new TextLine(), ' e\u0301 ', ' e\u0301 '],
    [new TextLine(), 5, 'a WRONG_TYPE'],
    [new schema.URI({ required: false }), '', null],
    [new schema.URI(), ' a:b ', 'a:b'],
    [new schema.PythonIdentifier(), '', ''],
    [new schema.Field(), 'any', 'any'],
    [new Choice({ values: [1, 2] }), ' 2 ', 2],
    [new Choice({ values: ['', 'x'] }), '', ''],
    [new Choice({ values: ['x'], required: false }), '', null],
    [new ObjectField({ schema: IAddress, required: false }), '', null],
    [new schema.Datetime(), '2026-03-04T10:30Z', new Date('2026-03-04T10:30Z')],
    [new schema.Set({ valueType: new Int() }), ['1', 2], new Set([1, 2])],
    [new schema.Set({ valueType: new Int() }), ['1', 1], 'a NOT_UNIQUE'],
    [new List(), 'x', 'a WRONG_TYPE'],
    [new Dict({ valueType: new Int() }), { x: '1' }, { x: 1 }],
    [new Dict({ kind: 'map' }), { x: 1 }, new Map([['x', 1]])],
    [new Dict({ keyType: new Int() }), { 1: 'x' }, new Map([[1, 'x']])],
    [new Dict({ keyType: new Int(), kind: 'object' }), { '01': 'x' }, { 1: 'x' }],
    [new Dict({ keyType: new Int() }), { 1: 'x', '01': 'y' }, 'a.1 NOT_UNIQUE'],
    [new Dict({ keyType: new Int() }), { one: 'x' }, 'a.one INVALID_INT_LITERAL'],
  ])('case %#', (field, input, expected) => {
    expect(read(field, input)).toEqual(expected);
  });

  test.each([
    [new schema.Float(), '1,500', 'a comma may group thousands or start decimals'],
    [new schema.Date(), '03/04/2026', 'the day or the month may come first'],
    [new Bool(), 'maybe', 'write yes or no'],
  ])('what is ambiguous gets the reason (%#)', (a, text, words) => {
    expect(() => parse(schemaWith({ a }), { a: text })).toThrow(words);
  });

  test("a subclass's fromUnicode is used", () => {
    class Shouted extends TextLine {
      override fromUnicode(text: string): string {
        return super.fromUnicode(text.toUpperCase());
      }
    }
    expect(read(new Shouted(), 'hey')).toBe('HEY');
  });

  test('a default factory sees the given values, and does not crash on bad ones', () => {
    const slug = new TextLine({ defaultFactory: (page: { title: string }) => page.title.toLowerCase() });
    const IPage = schemaWith({ slug, title: new TextLine() });
    expect(parse(IPage, { title: 'Home' })).toEqual({ title: 'Home', slug: 'home' });
    expect(brief(safeParse(IPage, { title: 5 }).issues)).toEqual(['title WRONG_TYPE']);
    expect(() => safeParse(schemaWith({ slug }), {})).toThrow('toLowerCase');
  });

  test('invariants see converted values', () => {
    const IEven = schemaWith({ n: new Int() }, ({ n }: { n: number }) => {
      if (n !== 2) throw new Invalid('not two');
    });
    expect(['2', '3'].map((n) => safeParse(IEven, { n }).issues)).toEqual([
      undefined,
      [{ path: [], message: 'not two', code: 'ERR_INVALID' }],
    ]);
  });
});

describe('from a form', () => {
  test('FormData and URLSearchParams are read alike, with dots or brackets', () => {
    const query = form('name=A&age=&home[city]=Oslo&offices.7.city=B&offices[2][city]=A&offices.9.city=&other=1');
    const data = new FormData();
    for (const [name, value] of query) data.append(name, value);
    const expected = {
      name: 'A',
      age: null,
      role: 'editor',
      home: { city: 'Oslo' },
      offices: [{ city: 'A' }, { city: 'B' }],
    };
    expect([parse(IPerson, query), parse(IPerson, data)]).toEqual([expected, expected]);
  });

  const numbers = new List({ valueType: new Int() });
  test.each<[schema.Field, string, unknown]>([
    [new Bool({ default: true }), '', false],
    [new Bool(), 'a=on', true],
    [new Bool(), 'a=off&a=on', true],
    [new Bool({ required: false }), 'a=', null],
    [new TextLine(), 'a=', 'a REQUIRED_MISSING'],
    [new TextLine({ required: false }), 'a=+', null],
    [new TextLine({ required: false }), '', undefined],
    [new TextLine({ default: 'x' }), 'a=', 'x'],
    [new TextLine(), 'a=x&a=y', 'a INVALID_VALUE'],
    [new TextLine(), 'a.b=x', 'a INVALID_VALUE'],
    [new schema.Password(), 'a=++', '  '],
    [new schema.Text({ maxLength: 3 }), 'a=x%0D%0Ay', 'x\ny'],
    [numbers, 'a=1', [1]],
    [numbers, 'a[]=1&a[]=&a[]=2', [1, 2]],
    [numbers, '', []],
    [numbers, 'a[999999999999]=1', [1]],
    [numbers, 'a.0=&a.1=x', 'a.0 REQUIRED_MISSING, a.1 INVALID_INT_LITERAL'],
    [numbers, 'a.first=1', 'a INVALID_VALUE'],
    [new Dict({ valueType: new Int() }), 'a[x.y]=1&a.z=', { 'x.y': 1 }],
    [new Dict(), 'a.x=1', { x: '1' }],
    [new Dict(), 'a.x=1&a.x=2', 'a.x INVALID_VALUE'],
    [new List(), 'a.0.x=1', 'a.0 INVALID_VALUE'],
    [new ObjectField({ schema: IAddress }), '', 'a.city REQUIRED_MISSING'],
    [new ObjectField({ schema: IAddress }), 'a=Oslo', 'a INVALID_VALUE'],
    [new ObjectField({ schema: IAddress, required: false }), 'a.city=&a.zip=', null],
  ])('case %#', (field, query, expected) => {
    expect(read(field, form(query))).toEqual(expected);
  });

  test("a field's name may hold a dot", () => {
    expect(parse(schemaWith({ 'user.name': new TextLine() }), form('user.name=A'))).toEqual({ 'user.name': 'A' });
  });

  test('a file goes to a plain Field, and an empty file input is missing', () => {
    const data = new FormData();
    data.append('any', new File(['x'], 'x.txt'));
    data.append('none', new File([], ''));
    const IUpload = schemaWith({ any: new schema.Field(), none: new schema.Bytes({ required: false }) });
    expect(parse(IUpload, data)).toMatchObject({ any: { name: 'x.txt' }, none: null });
    expect(() => parse(schemaWith({ any: new schema.Bytes() }), data)).toThrow('file.arrayBuffer()');
  });
});

describe('create', () => {
  test('makes nested objects from literals, and keeps those that provide their schema', () => {
    const home = create(IAddress, { city: 'Oslo' });
    const person = create(IPerson, { name: 'A', role: undefined as never, home, offices: [{ city: 'Bergen' }] });
    expect([person.role, person.home === home, IAddress.providedBy(person.offices[0])]).toEqual(['editor', true, true]);
  });

  test('keeps what is no field, reaches into mappings, and converts no text', () => {
    const places = new Dict({ keyType: new TextLine(), valueType: new ObjectField({ schema: IAddress }), kind: 'map' });
    const IAtlas = defineInterface('test.IAtlas', { members: { owner: attribute<string>(), places } });
    const atlas = create(IAtlas, { owner: 'A', places: new Map([['home', { city: 'Oslo' }]]) });
    expect([atlas.owner, IAddress.providedBy(atlas.places.get('home'))]).toEqual(['A', true]);
    expect(() => create(IAddress, { city: 'Oslo', zip: '1' as never })).toThrow(
      'zip: The value must be of type safe integer.',
    );
  });
});
