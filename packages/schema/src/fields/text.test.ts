import { inspect } from 'node:util';
import * as schema from 'adaptree/schema';
import { schemaWith, thrownBy, verdict } from '../testing/outcomes.js';

const utf8 = (text: string) => new TextEncoder().encode(text);

test.each([schema.TextLine, schema.Password, schema.NativeStringLine, schema.ASCIILine])(
  '%p holds no line break, whatever its constraint',
  (Class) => {
    const field = new Class({ constraint: () => true });
    expect(['a\nb', 'a\rb', 'a\n', 'a b'].map((text) => verdict(field, text))).toEqual([
      ...Array(3).fill('ConstraintNotSatisfied'),
      'ok',
    ]);
  },
);

test('a line of bytes holds no carriage return either', () => {
  expect(verdict(new schema.BytesLine(), utf8('a\rb'))).toBe('ConstraintNotSatisfied');
});

test('a scheme starts with a letter', () => {
  expect(['10:30', 'a_b:c', 'x-1:c'].map((text) => verdict(new schema.URI(), text))).toEqual([
    'InvalidURI',
    'InvalidURI',
    'ok',
  ]);
});

test('fromBytes decodes UTF-8 and goes on as fromUnicode', () => {
  expect(new schema.Text().fromBytes(utf8('\ufeffé'))).toBe('é');
  expect(new schema.DottedName().fromBytes(utf8(' a.bé '))).toBe('a.bé');
  expect(new schema.Int().fromBytes(utf8('12'))).toBe(12);
  expect(new schema.Bool().fromBytes(utf8('on'))).toBe(true);
  expect(new schema.Choice({ values: [1] }).fromBytes(utf8('1'))).toBe(1);
  expect(() => new schema.Text().fromBytes(Uint8Array.of(0xff))).toThrow(schema.InvalidValue);
  expect([...new schema.Bytes().fromUnicode('é')]).toEqual([0xc3, 0xa9]);
  expect(() => new schema.Text().fromUnicode(5 as never)).toThrow('must be a string');
});

test('a Bool reads four words as true, in any case, and all else as false', () => {
  const read = (text: string) => new schema.Bool().fromUnicode(text);
  expect(['true', 'TRUE', 'Yes', 'oN', '1', ' yes '].filter((text) => !read(text))).toEqual([]);
  expect(['', 'no', '0', 'maybe', 'truest'].filter(read)).toEqual([]);
  expect(verdict(new schema.Bool(), 1)).toBe('WrongType');
});

describe('a password', () => {
  test('shows in no message, log or documentation', () => {
    const secret = 'hunter2';
    const ILogin = schemaWith({
      long: new schema.Password({ maxLength: 2 }),
      weak: new schema.Password({ constraint: () => false }),
      old: new schema.List({ valueType: new schema.Password(), unique: true }),
      preset: new schema.Password({ default: secret }),
    });
    const data = { long: secret, weak: secret, old: [secret, secret], preset: `${secret}\n` };
    const errors = schema.getValidationErrors(ILogin, data);
    const shown = [
      errors,
      thrownBy(() => schema.parse(ILogin, data)),
      schema.toJSONSchema(ILogin),
      schema.getFields(ILogin).get('preset')!.getDoc(),
    ];
    expect(errors).toHaveLength(4);
    expect(inspect(shown, { depth: 10 })).not.toContain(secret);
  });

  test('can be left unchanged', () => {
    const { UNCHANGED_PASSWORD } = schema.Password;
    const field = new schema.Password({ __name__: 'password' });
    const user = { password: 'old' };
    field.set(user, UNCHANGED_PASSWORD);
    expect(user.password).toBe('old');
    expect([user, {}].map((context) => verdict(field.bind(context), UNCHANGED_PASSWORD))).toEqual(['ok', 'WrongType']);
    field.set(user, 'new');
    expect(user.password).toBe('new');
  });
});
