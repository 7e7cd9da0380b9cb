import { defineInterface, verifyClass, verifyObject, type Interface } from 'adaptree/interface';
import * as interfaces from 'adaptree/interface';
import * as schema from 'adaptree/schema';
import { Node } from 'adaptree/tree';
import { schemaWith, thrownBy, verdict } from '../testing/outcomes.js';

const { Field, Int, List, TextLine } = schema;
const IEmpty = defineInterface('test.IEmpty');

const fieldClasses = Object.entries(schema).filter(
  ([, each]) => each === Field || (each as { prototype?: object }).prototype instanceof Field,
) as [string, typeof Field][];
const needed = (Class: unknown) =>
  Class === schema.Choice ? { values: [1] } : Class === schema.Object ? { schema: IEmpty } : {};

describe('a misspelt option', () => {
  test.each([
    [TextLine, 'max_length', 'maxLength'],
    [TextLine, 'maxlength', 'maxLength'],
    [schema.URI, 'min-length', 'minLength'],
    [schema.DottedName, 'max_dots', 'maxDots'],
    [Int, 'Min', 'min'],
    [schema.Set, 'value_type', 'valueType'],
    [schema.Dict, 'key_type', 'keyType'],
    [schema.Datetime, 'timezone', 'timeZone'],
    [schema.Object, 'validate_invariants', 'validateInvariants'],
    [schema.Choice, 'Values', 'values'],
    [Field, 'readOnly', 'readonly'],
    [Field, 'default_factory', 'defaultFactory'],
  ])('is refused, with the right one (%#)', (Class, wrong, right) => {
    expect(thrownBy(() => Reflect.construct(Class, [{ [wrong]: 3 }]))).toMatchObject({
      name: 'InvalidArgumentError',
      message: `Write the option ${wrong} as ${right}.`,
    });
  });

  test.each(fieldClasses)('is refused by %s', (_, Class) => {
    expect(() => new Class({ ...needed(Class), missing_value: 0 } as never)).toThrow('as missingValue');
  });

  test("passes beside the right one, in a user's class, and where it is no option of the class", () => {
    class Column extends TextLine {}
    const others = { widget: 'wide', name: 'a', _title: 't', max_length: 3 };
    expect(new TextLine({ max_length: 9, maxLength: 3 } as never).maxLength).toBe(3);
    expect(new Column(others as never)).toMatchObject(others);
    expect(new Int(others as never)).toMatchObject(others);
  });
});

test.each(fieldClasses)('%s takes its title and description as a first argument', (_, Class) => {
  const field = new Class('Title\n\nFirst.\n\nSecond.', { ...needed(Class), required: false });
  expect(field).toMatchObject({ title: 'Title', description: 'First.\n\nSecond.', required: false });
  expect(field.__doc__).toBe('Title\n\nFirst.\n\nSecond.');
});

test('a text alone is enough, and options go before it', () => {
  expect(new TextLine('Name')).toMatchObject({ title: 'Name', description: '', __doc__: 'Name' });
  expect(new TextLine('Name\r\n\r\nIn full.', { title: 'Who' }).__doc__).toBe('Who\n\nIn full.');
  expect(() => new TextLine('Name', { max_length: 1 } as never)).toThrow('as maxLength');
});

test('every field has a constraint that can be asked', () => {
  expect([new Int().constraint(1), new Int({ constraint: (n) => n > 1 }).constraint(1)]).toEqual([true, false]);
  for (const line of [new TextLine(), new schema.ASCIILine()]) {
    expect([line.constraint('a'), line.constraint('a\nb')]).toEqual([true, false]);
  }
  const bytes = new schema.BytesLine();
  expect([bytes.constraint(Uint8Array.of(1)), bytes.constraint(Uint8Array.of(10))]).toEqual([true, false]);
});

test('bytes are the wrong type for fromUnicode', () => {
  for (const field of [new schema.Text(), new schema.URI()]) {
    expect(() => field.fromUnicode(Uint8Array.of(97) as never)).toThrow(schema.WrongType);
  }
});

test('the directions are found on OutOfBounds', () => {
  expect([schema.OutOfBounds.TOO_LARGE, schema.TooShort.TOO_SMALL]).toEqual([schema.TOO_LARGE, schema.TOO_SMALL]);
});

describe('a missing value', () => {
  test.each<schema.Field>([
    new List({ required: false, missingValue: [] }),
    new List({ required: false, missingValue: Object.freeze([]) }),
    new schema.Set({ required: false, missingValue: new Set() }),
    new schema.Dict({ required: false, missingValue: {} }),
    new schema.Dict({ required: false, missingValue: new Map() }),
  ])('that could be filled is never shared (%#)', (a) => {
    const IOne = schemaWith({ a });
    class Holder extends schema.withFieldProperties(Object, IOne) {}
    const values = [
      schema.parse(IOne, { a: null }).a,
      schema.parse(IOne, { a: null }).a,
      schema.parse(IOne, new URLSearchParams('a=')).a,
      a.default,
      new Holder().a,
      a.missingValue,
    ];
    expect(values).toEqual(values.map(() => a.missingValue));
    expect(new Set(values).size).toBe(values.length);
  });

  test('that is a marker keeps its identity', () => {
    const missingValue = {};
    for (const a of [List, Int, Field].map((Class) => new (Class as typeof Field)({ required: false, missingValue }))) {
      expect(schema.parse(schemaWith({ a }), { a: null }).a).toBe(missingValue);
      expect(a.default).toBe(missingValue);
    }
  });
});

test("a collection's subclass may fix its type", () => {
  class Stack extends Array {}
  class Stacks extends List {
    override _type = Stack;
  }
  class Either extends schema.Set {
    override _type = [Stack, Uint8Array];
  }
  const stacks = new Stacks({ valueType: new Int() });
  expect([Stack.of(1), [1], Stack.of('a')].map((value) => verdict(stacks, value))).toEqual([
    'ok',
    'WrongType',
    'WrongContainedType',
  ]);
  expect(verdict(new Either(), Uint8Array.of(1))).toBe('ok');
  expect(() => new Either().validate(new Set())).toThrow('of type Stack or Uint8Array');
  const { validate } = schema.standardSchema(schemaWith({ stacks }))['~standard'];
  expect(validate({ stacks: [1] }).issues).toMatchObject([{ code: 'ERR_WRONG_TYPE' }]);
});

test('Mapping and MutableMapping take any mapping, and Dict does not', () => {
  class Table {
    get = (key: string) => key.length;
    keys = () => ['a', 'bb'];
  }
  const node = new Node();
  node.set('child', new Node());
  const verdicts = (Class: typeof schema.Mapping) => [node, new Table(), []].map((each) => verdict(new Class(), each));
  expect(verdicts(schema.Mapping)).toEqual(['ok', 'ok', 'WrongType']);
  expect(verdicts(schema.MutableMapping as never)).toEqual(['ok', 'WrongType', 'WrongType']);
  expect(verdicts(schema.Dict as never)).toEqual(['WrongType', 'WrongType', 'WrongType']);

  expect(verdict(new schema.Mapping({ maxLength: 1 }), new Table())).toBe('TooLong');
  const issuesOf = (field: schema.Field, value: unknown) =>
    thrownBy<schema.WrongContainedType>(() => field.validate(value)).issues;
  expect(issuesOf(new schema.Mapping({ valueType: new Int({ max: 1 }) }), new Table())).toMatchObject([
    { path: ['bb'] },
  ]);
  expect(issuesOf(new schema.Mapping({ keyType: new Int() }), node)).toMatchObject([{ path: ['child'] }]);
});

describe('a marker is the schema of its options', () => {
  test('which lists them', () => {
    expect(schema.getFieldNamesInOrder(schema.ITextLine).join(' ')).toBe(
      'title description required readonly default missingValue order minLength maxLength',
    );
    expect([schema.IInt.get('min'), schema.IBool.get('default'), schema.IList.get('valueType')]).toEqual([
      expect.any(Int),
      expect.any(schema.Bool),
      expect.any(schema.Object),
    ]);
  });

  test.each(fieldClasses)('which %s meets', (_, Class) => {
    const field = new Class(needed(Class));
    for (const marker of interfaces.providedBy(field)) {
      expect([verifyObject(marker, field), verifyClass(marker, Class)]).toEqual([true, true]);
      expect(schema.getValidationErrors(marker, field)).toEqual([]);
    }
  });

  test('and an option whose input is empty counts as left out', () => {
    const empty = new URLSearchParams('title=&description=&readonly=&order=&keyType=&valueType=');
    const [list, dict] = [
      new schema.List(schema.parse(schema.IList, empty)),
      new schema.Dict(schema.parse(schema.IDict, empty)),
    ];
    expect([list.title, list.description, list.readonly, list.order]).toEqual(['', '', false, dict.order - 1]);
    const edited = interfaces.defineInterface('test.IEdited', { members: { list, dict } });
    expect(schema.toJSONSchema(edited).properties).toEqual({
      list: { type: ['array', 'null'] },
      dict: { type: ['object', 'null'] },
    });
  });

  test('so a form can edit a field', () => {
    const options = schema.parse(schema.IInt, new URLSearchParams('title=Age&required=on&min=0&max=&default=18'));
    const field = new Int(options);
    expect([field.title, field.default, verdict(field, -1), verdict(field, 500)]).toEqual([
      'Age',
      18,
      'TooSmall',
      'ok',
    ]);
    expect(schema.parse(schema.IDecimal, { min: '0.5', max: '9007199254740993' })).toMatchObject({
      min: 0.5,
      max: 9007199254740993n,
    });
    expect(schema.safeParse(schema.IDecimal, { min: 'x' }).issues).toMatchObject([{ path: ['min'] }]);
    expect(schema.safeParse(schema.ITextLine, { maxLength: -1 }).issues).toMatchObject([{ path: ['maxLength'] }]);
  });

  test('so bad options are found', () => {
    const faultsOf = (marker: Interface, field: object) =>
      schema.getValidationErrors(marker, field).map(([name]) => name);
    const valueType = Object.assign(new TextLine(), { required: 'yes' });
    expect(faultsOf(schema.IList, new List({ valueType }))).toEqual(['valueType']);
    expect(faultsOf(schema.ISet, Object.assign(new schema.Set(), { unique: false }))).toEqual(['unique']);
    expect(faultsOf(schema.IAbstractBag, new schema.Collection({ unique: true }))).toEqual(['unique']);
  });

  test('and no default is made while a field is checked', () => {
    const slug = new TextLine({ defaultFactory: (page: { title: string }) => page.title });
    expect(verdict(new schema.Object({ schema: schema.IField }), slug)).toBe('ok');
    expect(verdict(new schema.Object({ schema: schema.IInt }), new Int({ missingValue: '' }))).toBe('ok');
  });
});

describe('the interfaces of vocabularies and events list their members', () => {
  const term = new schema.SimpleTerm(1, 'one', 'One');
  test.each<[Interface, string, object]>([
    [
      schema.IVocabularyTokenized,
      'Symbol(Symbol.iterator) getTerm getTermByToken has size',
      new schema.SimpleVocabulary([term]),
    ],
    [
      schema.ITreeVocabulary,
      'Symbol(Symbol.iterator) entries get getTerm getTermByToken has keys size values',
      schema.TreeVocabulary.fromDict({}),
    ],
    [schema.ITitledTokenizedTerm, 'title token value', term],
    [schema.IIterableSource, 'Symbol(Symbol.iterator) has size', new Set()],
    [schema.ISourceQueriables, 'getQueriables', { getQueriables: () => [] }],
    [schema.IVocabularyRegistry, 'get', new schema.VocabularyRegistry()],
    [schema.IFromUnicode, 'fromUnicode', new Int()],
    [schema.IFromBytes, 'fromBytes', new Int()],
    [schema.IFieldUpdatedEvent, 'field newValue object oldValue', new schema.FieldUpdatedEvent({}, new Int(), 1, 2)],
    [schema.IBeforeObjectAssignedEvent, 'context name object', new schema.BeforeObjectAssignedEvent(1, 'a', {})],
  ])('%s', (iface, members, good) => {
    const { errors } = thrownBy<interfaces.MultipleInvalid>(() => verifyObject(iface, {}, { tentative: true }));
    const missing = errors.map((error) => String((error as interfaces.BrokenImplementation).member));
    expect(missing.sort().join(' ')).toBe(members);
    expect(verifyObject(iface, good, { tentative: true })).toBe(true);
  });
});

test('TreeVocabulary.get takes a fallback', () => {
  const tree = schema.TreeVocabulary.fromDict({ europe: { spain: {} } });
  expect([tree.get(tree.getTerm('europe'), 'none'), tree.get(tree.getTerm('spain'), 'none')]).toEqual([
    expect.any(Map),
    'none',
  ]);
});
