import * as schema from 'adaptree/schema';
import { brief, schemaWith } from '../testing/outcomes.js';

const { Bool, Choice, create, Dict, Int, List, ObjectField, parse, safeParse, TextLine } = schema;
const form = (query: string) => new URLSearchParams(query);

function read(a: schema.Field, query: string): unknown {
  const result = safeParse(schemaWith({ a }), form(query));
  return result.success ? result.value.a : brief(result.issues).join(', ');
}

const valueType = new TextLine();
const IBoxes = schemaWith({ mail: new Bool(), sms: new Bool() });
const IPrefs = schemaWith({ boxes: new ObjectField({ schema: IBoxes }), name: new TextLine(), tags: new List() });
const ticked = create(IBoxes, { mail: true, sms: true });
const unticked = { mail: false, sms: false };
const prefs = create(IPrefs, { boxes: ticked, name: 'A', tags: ['x'] });
const IRow = schemaWith({ n: new Int() });
const IText = schemaWith({ text: new TextLine() });
const rows = new List({ valueType: new ObjectField({ schema: IRow }) });

test.each<[schema.Field, string, unknown]>([
  [new List({ valueType, default: ['x'] }), 'a=', []],
  [new List({ valueType, default: ['x'] }), 'a=&a=y', ['y']],
  [new List({ valueType, default: ['x'] }), '', ['x']],
  [new schema.Set({ defaultFactory: () => new Set(['x']) }), 'a[]=', new Set()],
  [new Dict({ default: { x: 1 } }), 'a=', {}],
  [new ObjectField({ schema: IBoxes, default: ticked }), '', unticked],
  [new ObjectField({ schema: IBoxes, default: ticked, required: false }), '', unticked],
  [new ObjectField({ schema: IBoxes, defaultFactory: () => ticked }), '', unticked],
  [new ObjectField({ schema: IBoxes, default: ticked }), 'a.sms=on', { mail: false, sms: true }],
  [new ObjectField({ schema: IPrefs, default: prefs }), '', { boxes: unticked, name: 'A', tags: ['x'] }],
  [new ObjectField({ schema: IPrefs, default: prefs }), 'a.name=&a.tags=', { boxes: unticked, name: 'A', tags: [] }],
  [new ObjectField({ schema: IRow, default: create(IRow, { n: 1 }) }), 'a.n=', { n: 1 }],
  [new Choice({ values: ['', 'Dr'], default: 'Dr' }), 'a=', ''],
  [new Choice({ values: ['', 'Dr'], default: 'Dr' }), '', 'Dr'],
  [new Choice({ source: () => ['', 'Dr'], default: 'Dr' }), 'a=', ''],
  [new Choice({ vocabulary: schema.SimpleVocabulary.fromItems([['', 0]]) }), 'a=', 0],
  [new Choice({ values: ['Dr'], default: 'Dr' }), 'a=', 'Dr'],
])('what a form says by leaving inputs empty, or out (%#)', (field, query, expected) => {
  expect(read(field, query)).toEqual(expected);
  expect(ticked).toEqual({ mail: true, sms: true });
});

test.each<[schema.Field, string, unknown]>([
  [new TextLine(), 'a=&a.dir=ltr', 'a REQUIRED_MISSING'],
  [new TextLine(), 'a=x&a.dir=rtl', 'x'],
  [new ObjectField({ schema: IText, required: false }), 'a.text=&a.text.dir=ltr', null],
  [new List({ valueType: new ObjectField({ schema: IText }) }), 'a.0.text=&a.0.text.dir=ltr', []],
  [new List({ valueType }), 'a=x&a.dir=ltr', ['x']],
  [new Dict({ valueType }), 'a.x=&a.x.dir=ltr&a.dir=up', { dir: 'up' }],
])('an input with dirname fills nothing in (%#)', (field, query, expected) => {
  expect(read(field, query)).toEqual(expected);
});

test.each<[schema.Field, string, string]>([
  [rows, 'a.1.n=x&a.2.n=5', 'a.1.n INVALID_INT_LITERAL'],
  [rows, 'a.9.n=5&a.3.n=&a.20.m=1', 'a.3 REQUIRED_MISSING, a.20.n REQUIRED_MISSING'],
  [new List({ valueType: rows }), 'a[4][7][n]=x', 'a.4.7.n INVALID_INT_LITERAL'],
  [
    new Dict({ keyType: new schema.Date(), valueType: rows }),
    'a[2026-03-04].5.n=x',
    'a.2026-03-04.5.n INVALID_INT_LITERAL',
  ],
])("an issue has its input's name (%#)", (field, query, expected) => {
  expect(read(field, query)).toBe(expected);
});

test('a Map has the order of the inputs', () => {
  const field = new Dict({ keyType: new Int(), valueType: new Bool() });
  expect([...(read(field, 'a[17]=on&a[3]=on') as Map<number, boolean>).keys()]).toEqual([17, 3]);
});

test('a form is read where its class has no tag', () => {
  const data = new FormData();
  data.append('n', '1');
  for (const input of [data, form('n=1')]) {
    Object.defineProperty(input, Symbol.toStringTag, { value: undefined });
    expect(parse(IRow, input)).toEqual({ n: 1 });
  }
});
