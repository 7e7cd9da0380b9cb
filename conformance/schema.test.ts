// Replays what record_schema.py recorded from zope.schema. Set CASES to a folder to replay another recording.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineInterface, directlyProvides, Invalid, type Interface } from 'adaptree/interface';
import * as schema from 'adaptree/schema';
import Complex from 'complex.js';
import Decimal from 'decimal.js';
import Fraction from 'fraction.js';
import { Temporal } from 'temporal-polyfill';

type Description = { type: string } & Record<string, unknown>;
type ErrorTree = string | ErrorTree[];

interface FieldCase {
  field: Description;
  validate: [value: unknown, error: string | null][];
  fromUnicode: [text: string, outcome: { value?: unknown; error?: string }][];
}
interface ObjectCase {
  ranges: { provides: boolean; values: object; next: number | null; parts: number[] }[];
  validateInvariants: boolean;
  errors: [string | null, ErrorTree][];
}
interface Lookups {
  size: number;
  tokens: string[];
  byValue: [value: unknown, has: boolean, term: unknown][];
  byToken: [token: string, term: unknown][];
}
interface VocabularyCase {
  items: [unknown, unknown][];
  swallowDuplicates: boolean;
  answers: Lookups | null;
}
type Pairs = [[string, unknown], Pairs][];
interface TreeCase {
  tree: Pairs;
  answers: Lookups;
  paths: [unknown, unknown[]][];
}

const all: object[] = JSON.parse(
  readFileSync(join(process.env.CASES ?? join(__dirname, 'cases'), 'schema.json'), 'utf8'),
);
const casesWith = <Case>(key: keyof Case) => all.filter((each) => key in each) as Case[];

const decoders: Record<string, (content: never) => unknown> = {
  $float: Number,
  $bigint: BigInt,
  $set: (items: unknown[]) => new Set(items.map(decode)),
  $map: (entries: unknown[]) => new Map(decode(entries) as [unknown, unknown][]),
  $bytes: (bytes: number[]) => Uint8Array.from(bytes),
  $decimal: (text: string) => new Decimal(text),
  $fraction: ([top, bottom]: [string, string]) => new Fraction(BigInt(top), BigInt(bottom)),
  $complex: ([re, im]: [number, number]) => new Complex(re, im),
  $datetime: (text: string) => new Date(text),
  $date: (text: string) => Temporal.PlainDate.from(text),
  $time: (text: string) => Temporal.PlainTime.from(text),
  $seconds: (seconds: number) => Temporal.Duration.from({ seconds }),
};

function decode(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(decode);
  if (typeof value !== 'object' || value === null) return value;
  if ('type' in value) return build(value as Description);
  const [tag, content] = Object.entries(value)[0]!;
  return decoders[tag]!(content as never);
}

function build({ type, ...options }: Description): schema.Field {
  const decoded = Object.entries(options).map(([name, value]) => [name, decode(value)]);
  return new (Reflect.get(schema, type))(Object.fromEntries(decoded));
}

function outcome(action: () => unknown): { value?: unknown; error?: string } {
  try {
    const value = action();
    // Node makes the bytes of a text outside Jest's sandbox.
    return { value: ArrayBuffer.isView(value) ? Uint8Array.from(value as Uint8Array) : value };
  } catch (error) {
    if (error instanceof Invalid) return { error: error.name };
    throw error;
  }
}

const fieldCases = casesWith<FieldCase>('field');

test.each([...new Set(fieldCases.map(({ field }) => field.type))])('%s validates and reads text as in Zope', (type) => {
  for (const { field: description, validate, fromUnicode } of fieldCases.filter(({ field }) => field.type === type)) {
    const field = build(description) as schema.Text;
    const verdicts = validate.map(([value]) => [value, outcome(() => field.validate(decode(value))).error ?? null]);
    expect({ description, verdicts }).toEqual({ description, verdicts: validate });
    for (const [text, { value, error }] of fromUnicode) {
      const expected = error ? { error } : { value: decode(value) };
      expect([description, text, outcome(() => field.fromUnicode(text))]).toEqual([description, text, expected]);
    }
  }
});

/** Zope gives an object's errors in no fixed order. */
const sorted = <T>(list: T[]) => list.toSorted((a, b) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1));
const inOrder = (tree: ErrorTree): ErrorTree =>
  Array.isArray(tree) ? [tree[0]!, ...sorted(tree.slice(1).map(inOrder))] : tree;
const treeOf = (error: Invalid): ErrorTree =>
  error instanceof schema.WrongContainedType ? [error.name, ...error.errors.map(treeOf)] : error.name;

test.each(casesWith<ObjectCase>('ranges'))(
  'object graph %# has the errors that Zope finds',
  ({ ranges, validateInvariants, errors }) => {
    const IRange: Interface = defineInterface('app.IRange', {
      members: {
        low: new schema.Int({ min: 0 }),
        high: new schema.Int({ min: 0 }),
        next: new schema.Object({ schema: () => IRange, required: false, validateInvariants }),
        parts: new schema.List({
          valueType: new schema.Object({ schema: () => IRange, validateInvariants }),
          maxLength: 2,
        }),
      },
      invariants: [
        ({ low, high }) => {
          if (low > high) throw new Invalid('low is above high');
        },
      ],
    });
    const things = ranges.map(({ values }) => ({ ...values }));
    ranges.forEach(({ provides, next, parts }, index) => {
      Object.assign(things[index]!, {
        next: next === null ? null : things[next],
        parts: parts.map((part) => things[part]),
      });
      if (provides) directlyProvides(things[index]!, IRange);
    });

    const found = schema.getValidationErrors(IRange, things[0]).map(([name, error]) => [name, inOrder(treeOf(error))]);
    expect(sorted(found)).toEqual(sorted(errors.map(([name, tree]) => [name, inOrder(tree)])));
  },
);

function lookups(vocabulary: schema.TokenizedVocabulary, { byValue, byToken }: Lookups): Lookups {
  function ask(find: () => schema.TokenizedTerm) {
    try {
      return [find().token, find().value];
    } catch (error) {
      if (error instanceof schema.TermLookupError) return null;
      throw error;
    }
  }
  return {
    size: vocabulary.size,
    tokens: Array.from(vocabulary, (term) => term.token),
    byValue: byValue.map(([value]) => [value, vocabulary.has(value), ask(() => vocabulary.getTerm(value))]),
    byToken: byToken.map(([token]) => [token, ask(() => vocabulary.getTermByToken(token))]),
  };
}

test.each(casesWith<VocabularyCase>('items'))(
  'vocabulary %# answers as in Zope',
  ({ items, swallowDuplicates, answers }) => {
    const make = () => schema.SimpleVocabulary.fromItems(items, { swallowDuplicates });
    if (answers) expect(lookups(make(), answers)).toEqual(answers);
    else expect(make).toThrow('must be unique');
  },
);

test.each(casesWith<TreeCase>('tree'))('tree vocabulary %# answers as in Zope', ({ tree, answers, paths }) => {
  const vocabulary = schema.TreeVocabulary.fromDict<unknown>(tree);
  expect(lookups(vocabulary, answers)).toEqual(answers);
  expect(paths.map(([value]) => [value, vocabulary.getTermPath(value)])).toEqual(paths);
});
