import { clone } from 'adaptree/copy';
import * as schema from 'adaptree/schema';
import addFormats from 'ajv-formats';
import Ajv from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { brief, schemaWith, thrownBy, verdict } from '../testing/outcomes.js';

const { Email, safeParse, standardSchema, Text, TextLine, toJSONSchema } = schema;
const ajv = addFormats(new Ajv({ strict: true }));
const writtenFor = (a: schema.Field) => (toJSONSchema(schemaWith({ a })).properties as { a: schema.JSONSchema }).a;

/** The verdicts of the field, of the Standard Schema, of `parse` and of Ajv. */
function judge(field: schema.Field): (text: string) => boolean[] {
  const iface = schemaWith({ a: field });
  const accepts = ajv.compile(toJSONSchema(iface));
  const { validate } = standardSchema(iface)['~standard'];
  return (a) => [verdict(field, a) === 'ok', !validate({ a }).issues, safeParse(iface, { a }).success, accepts({ a })];
}

describe('pattern', () => {
  test.each<[RegExp | string, string[], string[]]>([
    [/^[a-z\d-]+$/, ['a-1'], ['A', 'a b', '', 'a\n']],
    [/\d/, ['a1b'], ['ab']],
    ['^\\p{Lu}.$', ['É😀'], ['éa']],
    [/^a/g, ['a', 'a', 'ab'], ['ba']],
    [/a|b/y, ['a', 'a', 'bc'], ['ca', 'cb']],
    [/^[a-z]{2}\d é$/i, ['aB1 É'], ['a11 é', 'ſa1 é']],
    [/^[^a-c]\x41[-x]$/i, ['da-', 'DAX'], ['Ba-', 'daY']],
    [/^(?<first>k)\W$/iu, ['\u212a!'], ['kſ']],
    [/^a.b$/s, ['a\nb'], ['ab']],
    [/^b$/m, ['a\nb\nc'], ['ab']],
    [new RegExp('^[\\w-.]+\\@\\-{x}]$'), ['a-.@-{x}]'], ['a,@-{x}]']],
    [new RegExp('^[\\p{L}]$', 'v'), ['é'], ['1']],
  ])('%p gives one verdict everywhere', (pattern, good, bad) => {
    const verdicts = judge(new Text({ pattern }));
    for (const text of good) expect([text, ...verdicts(text)]).toEqual([text, true, true, true, true]);
    for (const text of bad) expect([text, ...verdicts(text)]).toEqual([text, false, false, false, false]);
  });

  test('JSON Schema takes what the expression takes, whatever its flags', () => {
    const atom = fc.constantFrom(...String.raw`a K é . \w \W \. [a-k] [^B] [-a] (a|B) ^ $ \n`.split(' '));
    const repeated = fc.tuple(atom, fc.constantFrom('', '?', '+', '{2}')).map(([a, count]) => `(?:${a})${count}`);
    const source = fc.array(repeated, { minLength: 1, maxLength: 3 }).map((parts) => parts.join(''));
    const text = fc.string({ unit: fc.constantFrom(...'aAbBkKéÉſ.-\n'), maxLength: 3 });
    fc.assert(
      fc.property(source, fc.subarray([...'gimsuy']), fc.array(text, { minLength: 20 }), (source, flags, texts) => {
        const pattern = new RegExp(source, flags.join(''));
        const written = new RegExp(writtenFor(new Text({ pattern })).pattern as string, 'u');
        expect(texts.filter((each) => written.test(each))).toEqual(texts.filter((each) => each.search(pattern) >= 0));
      }),
      { numRuns: 150 },
    );
  });

  test("stands in JSON Schema beside the class's own rule", () => {
    expect(writtenFor(new TextLine({ pattern: /^[^x]+$/ }))).toEqual({
      type: 'string',
      pattern: '^[^x]+$',
      allOf: [{ pattern: '^[^\\n\\r]*$' }],
    });
    expect(writtenFor(new Text({ pattern: /^[a-z]$/i })).pattern).toBe('^[A-Za-z]$');
  });

  test.each([/(a)\1/i, new RegExp('[\\w--a]', 'v'), new RegExp('\\8')])('%p is left out of JSON Schema', (pattern) => {
    expect(writtenFor(new Text({ pattern }))).toEqual({ type: 'string' });
  });

  test.each([TextLine, schema.Password, schema.ASCII, schema.URI, schema.DottedName, Email])('holds in %p', (Class) => {
    const { name, message } = thrownBy(() => new Class({ pattern: /^\d/ }).validate('secret'));
    expect([name, message]).toEqual(['ConstraintNotSatisfied', 'The text must match the pattern /^\\d/.']);
  });

  test('is not asked about an empty input, or a text that is too long', () => {
    const iface = schemaWith({ a: new TextLine({ pattern: /^\d+$/, maxLength: 2, required: false }) });
    expect(safeParse(iface, new URLSearchParams('a=')).value).toEqual({ a: null });
    expect(brief(safeParse(iface, new URLSearchParams('a=xyz')).issues)).toEqual(['a TOO_LONG']);
  });

  test('leaves the given expression alone, and holds in copies', () => {
    const pattern = Object.freeze(/a/g);
    const field = new Text({ pattern });
    expect(field).toHaveProperty('pattern', pattern);
    const copy = new Text(clone({ pattern }));
    expect([field, field.bind({}), copy].map((each) => verdict(each, 'b') + verdict(each, 'a'))).toEqual(
      Array(3).fill('ConstraintNotSatisfiedok'),
    );
  });

  test('refuses a text that the matcher has no room for', () => {
    expect(() => new Text({ pattern: /^(?:a|b)*$/ }).validate('a'.repeat(2e7) + 'c')).toThrow(
      schema.ConstraintNotSatisfied,
    );
  });

  test('is checked when the field is made', () => {
    for (const pattern of ['[', 5, {}]) expect(() => new Text({ pattern } as never)).toThrow('pattern must be');
    expect(() => new Text({ pattern: /a/, default: 'b' })).toThrow(schema.ConstraintNotSatisfied);
  });
});

describe('Email', () => {
  const verdicts = judge(new Email());
  const label = 'a'.repeat(63);

  test.each(['kim@example.com', 'a@localhost', ".a..b+c'{}@1-2.x", 'K_@XN--BCHER-KVA.de', `a@${label}.${label}`])(
    'takes %s',
    (text) => expect(verdicts(text)).toEqual([true, true, true, true]),
  );

  test.each([
    ...['', 'a', '@a', 'a@', 'a@b@c', 'a b@c', '"a"@b', 'é@a', 'a@é', 'a@b,c@d', 'a\n@b'],
    ...['a@.b', 'a@b.', 'a@b..c', 'a@-b', 'a@b-', 'a@b-.c', 'a@b_c', 'a@[1.2.3.4]', `a@${label}a.b`],
  ])('refuses %j', (text) => expect(verdicts(text)).toEqual([false, false, false, false]));

  test('is trimmed in input, where a blank one is missing, and keeps its case', () => {
    const iface = schemaWith({ a: new Email({ required: false }) });
    expect([' Kim@Example.com\n', ' '].map((a) => safeParse(iface, { a }).value!.a)).toEqual(['Kim@Example.com', null]);
    expect(brief(safeParse(iface, { a: 'kim' }).issues)).toEqual(['a INVALID_EMAIL']);
  });

  test('judges a text of any length, and is a line', () => {
    expect(verdict(new Email(), `a@${'b.'.repeat(2e6)}c`)).toBe('ok');
    expect([schema.IEmail.providedBy(new Email()), schema.IEmail.extends(schema.ITextLine)]).toEqual([true, true]);
  });
});
