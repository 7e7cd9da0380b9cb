import * as schema from 'adaptree/schema';
import { brief, schemaWith } from '../testing/outcomes.js';

const { Choice, Dict, Field, List, ObjectField, safeParse, standardSchema } = schema;

function read(a: schema.Field, input: unknown, options?: schema.ParseOptions): unknown {
  const result = safeParse(schemaWith({ a }), input, options);
  return result.success ? result.value.a : brief(result.issues).join(', ');
}

function validate(a: schema.Field, input: 'form' | 'json', value: unknown): unknown {
  const result = standardSchema(schemaWith({ a }), { input })['~standard'].validate({ a: value });
  return result.issues ? brief(result.issues).join(', ') : result.value.a;
}

const group = (pad: schema.Field, required = false) => new ObjectField({ schema: schemaWith({ pad }), required });

describe.each([
  ['values', (values: string[], options = {}) => new Choice({ values, ...options })],
  ['a source', (values: string[], options = {}) => new Choice({ source: () => values, ...options })],
])('white space among %s', (_, choice) => {
  const pad = choice(['0', ' ', '\t', '\n'], { default: '0' });
  const unpadded = choice(['0', '1'], { default: '0' });

  test.each<[schema.Field, string, unknown]>([
    [pad, 'a=+', ' '],
    [pad, 'a=%09', '\t'],
    [pad, 'a=%0D%0A', '\n'],
    [pad, 'a=&a=+', ' '],
    [pad, 'a=', '0'],
    [pad, 'a=++', '0'],
    [unpadded, 'a=+', '0'],
    [choice(['', ' ']), 'a=+', ' '],
    [choice(['', 'x']), 'a=+', ''],
    [choice([' '], { required: false }), 'a=+', ' '],
    [new List({ valueType: pad }), 'a=&a=+&a=0', [' ', '0']],
    [new List({ valueType: pad }), 'a=+', [' ']],
    [new List({ valueType: pad }), 'a.0=0&a.1=+&a.2=', ['0', ' ']],
    [new List({ valueType: choice(['', 'x']) }), 'a.0=&a.1=x', ['', 'x']],
    [new List({ valueType: unpadded }), 'a=+&a=1', ['1']],
    [new Dict({ valueType: pad }), 'a.x=+&a.y=', { x: ' ' }],
    [new Dict({ valueType: unpadded }), 'a.x=+', {}],
    [group(pad), 'a.pad=+', { pad: ' ' }],
    [group(pad), 'a.pad=', null],
    [new List({ valueType: group(pad, true) }), 'a.0.pad=+&a.1.pad=', [{ pad: ' ' }]],
  ])('can be chosen in a form, where it is offered (%#)', (field, query, expected) => {
    expect(read(field, new URLSearchParams(query))).toEqual(expected);
  });

  test.each<[schema.Field, unknown, unknown]>([
    [pad, ' ', ' '],
    [pad, '', '0'],
    [unpadded, ' ', '0'],
    [new List({ valueType: pad }), ' ', [' ']],
    [new List({ valueType: pad }), [' ', '0'], [' ', '0']],
    [new List({ valueType: unpadded }), ' ', []],
    [group(pad), { pad: ' ' }, { pad: ' ' }],
  ])('can be chosen through a form library (%#)', (field, value, expected) => {
    expect(validate(field, 'form', value)).toEqual(expected);
  });
});

test('a blank token is chosen, in a form and in JSON', () => {
  const field = new Choice({ vocabulary: schema.SimpleVocabulary.fromItems([[' ', 32]]) });
  expect([read(field, new URLSearchParams('a=+')), read(field, { a: ' ' })]).toEqual([32, 32]);
});

test('white space that is no choice leaves a group empty, however deep it lies', () => {
  const IRow: ReturnType<typeof schemaWith> = schemaWith({
    box: new ObjectField({
      schema: schemaWith({ rows: new List({ valueType: new ObjectField({ schema: () => IRow }) }) }),
    }),
  });
  const form = new URLSearchParams(`a.${'box.rows.0.'.repeat(100)}box=+`);
  expect(read(new ObjectField({ schema: IRow, required: false }), form)).toBeNull();
  expect(read(group(new Choice({ values: ['0'] })), new URLSearchParams('a.pad=+'))).toBeNull();
});

describe('a file input that was left empty', () => {
  const noFile = new File([], '', { type: 'application/octet-stream' });
  const photo = new File(['x'], 'photo.png');

  test.each<[schema.Field, unknown]>([
    [new Field(), 'a REQUIRED_MISSING'],
    [new Field({ required: false }), null],
    [new Field({ default: 'none' }), 'none'],
    [new schema.Bytes({ required: false }), null],
    [new List({ valueType: new Field() }), []],
    [new List({ valueType: new Field(), required: false }), null],
  ])('means in an object what it means in the FormData (%#)', (field, expected) => {
    const form = new FormData();
    form.append('a', noFile);
    expect([
      read(field, form),
      read(field, Object.fromEntries(form)),
      read(field, { a: form.getAll('a') }),
      validate(field, 'json', form.get('a')),
      validate(field, 'form', form.get('a')),
    ]).toEqual(Array(5).fill(expected));
    expect(read(field, Object.fromEntries(form), { partial: true })).toEqual(read(field, form, { partial: true }));
  });

  test('is no item, and fills no group in', () => {
    expect(read(new List(), { a: [noFile, photo] })).toEqual([photo]);
    expect(read(new Dict(), { a: { front: photo, back: noFile } })).toEqual({ front: photo });
    expect(validate(group(new Field()), 'form', { pad: noFile })).toBeNull();
  });

  test("is missing as a browser's list of no files too", () => {
    const files = { [Symbol.toStringTag]: 'FileList', length: 0, item: () => null };
    expect(validate(new Field({ required: false }), 'form', files)).toBeNull();
  });

  test.each([new File([], 'empty.txt'), new Blob([]), new Map(), { name: '', size: 0 }])(
    'is told from other empty things (%#)',
    (value) => expect(read(new Field(), { a: value })).toBe(value),
  );
});
