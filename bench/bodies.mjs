// What a request can cost: each body of 1 MB should get its answer within a second, under a heap of 150 MB.
// A slower answer is marked. The command fails for a wrong verdict, for too much memory, and past five seconds.
// Each answer is the first in a process of its own, so it includes loading the libraries and compiling.
// Usage: node bench/bodies.mjs [part of a body's name]
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { defineInterface, Invalid } from 'adaptree/interface';
import * as schema from 'adaptree/schema';

const SIZE = 1_000_000;
const TARGET_MS = 1000;
/** Machines differ by less than this from the target. An answer that is not linear in its body differs by more. */
const LIMIT_MS = 5000;
const HEAP_MB = 150;
/** A time over the limit is taken again after all the others, as the machine may have had a slow minute. */
const ATTEMPTS = 3;

const { Bool, Choice, Datetime, Decimal, Dict, Int, List, ObjectField, Rational, TextLine } = schema;
const holding = (members, invariants) => defineInterface('bench.IBody', { members, invariants });
const object = (members, invariants) => new ObjectField({ schema: holding(members, invariants) });
const listOf = (valueType, options) => holding({ a: new List({ valueType, ...options }) });
const fiveOf = (make) => object(Object.fromEntries([...'bcdef'].map((name) => [name, make()])));

/** As many pieces as fit into the size, joined. */
function fill(piece, separator = ',') {
  const pieces = [];
  for (let length = 0; length < SIZE; length += pieces.at(-1).length + 1) pieces.push(piece(pieces.length));
  return pieces.join(separator);
}
const items = (item, last) => `{"a":[${fill((i) => JSON.stringify(item(i)))}${last ? `,${last}` : ''}]}`;
const nested = (open, middle, close, levels) => open.repeat(levels) + middle + close.repeat(levels);

function chain(more) {
  const IChain = holding({ n: new ObjectField({ schema: () => IChain, required: false }), ...more });
  return IChain;
}

const manyChoices = Array.from({ length: 200 }, (_, index) => index);
const row = () => object({ id: new Int(), name: new TextLine(), role: new Choice({ values: ['a', 'b'] }) });
const goodRow = (id) => ({ id, name: 'x', role: 'a' });
/** A moment that lies years from the one before, so that no cache of a library helps. */
const moment = (i) => new Date(((i * 7919) % 70_000) * 86_400_000 + 43_200_000 + (i % 3600) * 1000).toISOString();
const digits = (i, count) => String((7n + BigInt(i)) ** BigInt(count * 2)).slice(0, count);
const refuseAll = () => {
  throw new Invalid('No.');
};

/** Name, whether it is valid, the schema, and the text. Text that only `parse` reads is marked `typed`. */
const json = [
  ['empty rows, 5 required fields', false, () => listOf(fiveOf(() => new Int())), () => items(() => ({}))],
  [
    'empty rows, 5 optional fields',
    true,
    () => listOf(fiveOf(() => new Int({ required: false }))),
    () => items(() => ({})),
  ],
  ['empty rows, 5 defaults', 'typed', () => listOf(fiveOf(() => new Int({ default: 1 }))), () => items(() => ({}))],
  ['empty rows that fail an invariant', false, () => listOf(object({}, [refuseAll])), () => items(() => ({}))],
  ['good rows', true, () => listOf(row()), () => items(goodRow)],
  ['good rows and a bad last one', false, () => listOf(row()), () => items(goodRow, '{"id":"x"}')],
  [
    'rows with a constraint',
    true,
    () => listOf(object({ n: new Int({ constraint: (n) => n > 0 }) })),
    () => items(() => ({ n: 1 })),
  ],
  [
    'rows with two default factories',
    'typed',
    () =>
      listOf(
        object({
          n: new Int(),
          b: new Int({ defaultFactory: ({ c }) => c }),
          c: new Int({ defaultFactory: ({ n }) => n }),
        }),
      ),
    () => items(() => ({ n: 1 })),
  ],
  [
    'rows with a source and a default factory',
    'typed',
    () => listOf(object({ n: new Choice({ source: () => [1] }), b: new Int({ defaultFactory: ({ n }) => n }) })),
    () => items(() => ({ n: 1 })),
  ],
  [
    'rows with a source of 200 choices',
    true,
    () => listOf(object({ n: new Choice({ source: () => manyChoices }) })),
    () => items((i) => ({ n: i % 200 })),
  ],
  ['unreadable items', false, () => listOf(new Int()), () => items(() => 'x')],
  ['too many items', false, () => listOf(new Decimal(), { maxLength: 10 }), () => items(() => '1')],
  ['wide: unknown keys', true, () => holding({}), () => `{${fill((i) => `"k${i}":1`)}}`],
  [
    'wide: a mapping',
    true,
    () => holding({ a: new Dict({ keyType: new Int(), valueType: new Int(), kind: 'map' }) }),
    () => `{"a":{${fill((i) => `"${i}":1`)}}}`,
  ],
  ['wide: empty lists', true, () => listOf(new List({ valueType: new Int() })), () => items(() => [])],
  ['wide: empty mappings', true, () => listOf(new Dict({ valueType: new Int() })), () => items(() => ({}))],
  [
    'bad items under a long key',
    false,
    () => holding({ a: new Dict({ valueType: new List({ valueType: new Int() }) }) }),
    () => `{"a":{"${'k'.repeat(SIZE / 2)}":[${Array(SIZE / 8).fill('"x"')}]}}`,
  ],
  [
    'deep: bad items 900 levels down',
    false,
    () => chain({ a: new List({ valueType: new Int(), required: false }) }),
    () =>
      nested(
        '{"n":',
        items(() => 'x'),
        '}',
        900,
      ),
  ],
  ['deep: a fault at the end of a chain', false, () => chain(), () => nested('{"n":', '1', '}', SIZE / 6)],
  [
    'deep: a chain that may hold dates',
    false,
    () => chain({ d: new Datetime({ required: false }) }),
    () => nested('{"n":', '1', '}', SIZE / 6),
  ],
  ['deep: a fault at each level', false, () => chain({ a: new Int() }), () => nested('{"n":', '{}', '}', SIZE / 6)],
  [
    'deep: arrays among unique items',
    true,
    () => listOf(undefined, { unique: true }),
    () => `{"a":${nested('[', '', ']', SIZE / 2)}}`,
  ],
  ['unique numbers', true, () => listOf(new Int(), { unique: true }), () => items((i) => i)],
  ['unique rows', true, () => listOf(object({ n: new Int() }), { unique: true }), () => items((n) => ({ n }))],
  [
    'a set of decimals',
    true,
    () => holding({ a: new schema.Set({ valueType: new Decimal() }) }),
    () => items((i) => i),
  ],
  ['numbers as text', 'typed', () => listOf(new schema.Float()), () => items((i) => `${i % 100},5`)],
  ['choices in another case', 'typed', () => listOf(new Choice({ values: ['é', 'b'] })), () => items(() => 'B')],
  ['unknown choices', false, () => listOf(new Choice({ values: ['é', 'b'] })), () => items(String)],
  ['small decimals with bounds', true, () => listOf(new Decimal({ min: 0, max: 100 })), () => items((i) => i % 10)],
  ['prices with bounds', true, () => listOf(new Decimal({ min: 0.01, max: 1e6 })), () => items((i) => `${i}.99`)],
  ['small fractions with bounds', true, () => listOf(new Rational({ min: 0, max: 1e6 })), () => items((i) => `${i}/7`)],
  [
    'fractions of 1,000 digits',
    true,
    () => listOf(new Rational()),
    () => items((i) => `${digits(i, 1000)}/${digits(i + 600, 1000)}`),
  ],
  [
    'fractions of 4,999 digits',
    false,
    () => listOf(new Rational()),
    () => items((i) => `${digits(i, 4999)}/${digits(i + 600, 4999)}`),
  ],
  [
    'fractions like 1e-999',
    'typed',
    () => listOf(new Rational({ min: 0 })),
    () => items((i) => `${1 + (i % 999)}e-999`),
  ],
  ['fractions like 1e-9999', false, () => listOf(new Rational()), () => items(() => '1e-9999')],
  ['whole numbers like 1e308', 'typed', () => listOf(new schema.Integral()), () => items(() => '1e308')],
  ['datetimes', true, () => listOf(new Datetime({ min: new Date(0) })), () => items(moment)],
  ['instants', true, () => listOf(new Datetime({ kind: 'instant' })), () => items(moment)],
  ['plain datetimes', true, () => listOf(new Datetime({ kind: 'plain' })), () => items((i) => moment(i).slice(0, 16))],
  [
    'datetimes in a time zone',
    'typed',
    () => listOf(new Datetime({ timeZone: 'Europe/Paris' })),
    () => items((i) => moment(i).slice(0, 16)),
  ],
  ['zoned datetimes', true, () => listOf(new Datetime({ kind: 'zoned' })), () => items(moment)],
  [
    'zoned datetimes that name their zone',
    true,
    () => listOf(new Datetime({ kind: 'zoned' })),
    () => items((i) => `${moment(i)}[Europe/Paris]`),
  ],
  [
    'dates with bounds',
    true,
    () => listOf(new schema.Date({ min: new schema.Date().fromUnicode('1900-01-01') })),
    () => items((i) => moment(i).slice(0, 10)),
  ],
  ['dates that do not exist', false, () => listOf(new schema.Date()), () => items(() => '2026-02-30')],
  ['times', true, () => listOf(new schema.Time()), () => items((i) => moment(i).slice(11, 19))],
  [
    'durations, all different',
    'Temporal' in globalThis,
    () => listOf(new schema.Timedelta({ min: new schema.Timedelta().fromUnicode('PT0S') })),
    () => items((i) => `P${i}D`),
  ],
  [
    'durations within the limit',
    true,
    () => listOf(new schema.Timedelta({ min: new schema.Timedelta().fromUnicode('PT0S') })),
    () => items((i) => `P${i % 10_000}D`),
  ],
  ['slugs', true, () => listOf(new TextLine({ pattern: /^[a-z\d-]+$/ })), () => items((i) => `a-${i}`)],
  ['e-mail addresses', true, () => listOf(new schema.Email()), () => items((i) => `${i}@a.b`)],
];

const inputs = (input) => fill(input, '&');
const deepRows = () => listOf(new ObjectField({ schema: chain({ v: new Int({ required: false }) }) }));
const deepName = (i) => `a.${i}.${'n.'.repeat(900)}v=1`;
const forms = [
  ['form: repeated inputs', true, () => listOf(new Int()), () => inputs(() => 'a=1')],
  ['form: unreadable inputs', false, () => listOf(new Int()), () => inputs(() => 'a=x')],
  ['form: too many inputs', false, () => listOf(new Int(), { maxLength: 10 }), () => inputs(() => 'a=1')],
  ['form: unknown names', true, () => holding({}), () => inputs((i) => `${i}=1`)],
  ['form: rows', true, () => listOf(object({ n: new Int(), b: new Bool() })), () => inputs((i) => `a.${i + 1}.n=1`)],
  ['form: rows that lack fields', false, () => listOf(fiveOf(() => new Int())), () => inputs((i) => `a.${i}.b=1`)],
  [
    'form: a mapping',
    true,
    () => holding({ a: new Dict({ keyType: new Int(), valueType: new Bool() }) }),
    () => inputs((i) => `a[${i}]=on`),
  ],
  [
    'form: deep names with a space',
    true,
    deepRows,
    () => inputs((i) => (i < 160 ? `a.${i}.${'n.'.repeat(900)}v=+` : `${i}=1`)),
  ],
  ['form: one deep name', false, () => chain(), () => `${'n.'.repeat(SIZE / 2)}n=1`],
  ['form: many deep names', false, deepRows, () => inputs(deepName)],
  ['form: deep names within the limit', true, deepRows, () => inputs((i) => (i < 166 ? deepName(i) : `${i}=1`))],
];

/** Each gives whether the input is valid. */
const readers = {
  parse(iface, input) {
    try {
      schema.parse(iface, input);
      return true;
    } catch (error) {
      if (error instanceof schema.ParseError) return false;
      throw error;
    }
  },
  safeParse: (iface, input) => schema.safeParse(iface, input).success,
  standard: (iface, input) => !schema.standardSchema(iface)['~standard'].validate(input).issues,
  json: (iface, input) => !schema.standardSchema(iface, { input: 'json' })['~standard'].validate(input).issues,
  form: (iface, input) => !schema.standardSchema(iface, { input: 'form' })['~standard'].validate(input).issues,
};

const bodies = [...json, ...forms];

function answer(index, reader) {
  const [name, validity, makeSchema, makeText] = bodies[index];
  const iface = makeSchema();
  const input = index < json.length ? JSON.parse(makeText()) : new URLSearchParams(makeText());
  const start = performance.now();
  const isValid = readers[reader](iface, input);
  const time = performance.now() - start;
  const expected = validity === 'typed' ? reader !== 'standard' : validity;
  if (isValid !== expected) throw new Error(`${reader} gave the wrong verdict on ${name}.`);
  return time;
}

/** The time, or else why there is none. */
function measure(index, reader) {
  const args = [`--max-old-space-size=${HEAP_MB}`, fileURLToPath(import.meta.url), '--answer', index, reader];
  const { status, stdout, stderr, error } = spawnSync(process.execPath, args, { encoding: 'utf8', timeout: 60_000 });
  if (error) return 'timeout';
  if (stderr.includes('out of memory')) return 'memory';
  if (status !== 0) throw new Error(stderr);
  return Math.round(Number(stdout));
}

function printLine(name, cells) {
  console.log(name.padEnd(40) + cells.map((cell) => String(cell).padStart(11)).join(''));
}

/** Measures a body with some readers, prints a line, and gives the readers that were too slow. */
function reportBody(index, chosen) {
  const [name] = bodies[index];
  const slow = [];
  const cells = Object.keys(readers).map((reader) => {
    if (!chosen.includes(reader)) return '';
    const result = measure(index, reader);
    if (result <= TARGET_MS) return result;
    if (typeof result !== 'number') process.exitCode = 1;
    else if (result > LIMIT_MS) slow.push(reader);
    return `${result} !`;
  });
  printLine(name, cells);
  return slow;
}

function readersOf(index) {
  // Without `input`, a Standard Schema takes plain data only.
  return Object.keys(readers).filter((reader) => index < json.length || reader !== 'standard');
}

function report(filter) {
  const indexes = [...bodies.keys()].filter((index) => bodies[index][0].includes(filter));
  let waiting = indexes.map((index) => ({ index, chosen: readersOf(index) }));
  for (let attempt = 1; attempt <= ATTEMPTS && waiting.length > 0; attempt++) {
    printLine(`milliseconds, attempt ${attempt}`, Object.keys(readers));
    const measured = waiting.map(({ index, chosen }) => ({ index, chosen: reportBody(index, chosen) }));
    waiting = measured.filter(({ chosen }) => chosen.length > 0);
  }
  if (waiting.length > 0) process.exitCode = 1;
  if (process.exitCode) console.error(`Some answers took over ${LIMIT_MS} ms or ${HEAP_MB} MB.`);
}

const [first = '', index, reader] = process.argv.slice(2);
if (first === '--answer') console.log(answer(Number(index), reader));
else report(first);
