import { Components } from 'adaptree/component';
import { clone } from 'adaptree/copy';
import { alsoProvides, defineInterface, getDoc, Interface, Invalid } from 'adaptree/interface';
import * as schema from 'adaptree/schema';
import { schemaWith, thrownBy, verdict } from '../testing/outcomes.js';

const { Field, Int, List, TextLine } = schema;

test('a field has the stated defaults, and takes its options', () => {
  expect(new Field()).toMatchObject({
    title: '',
    description: '',
    required: true,
    readonly: false,
    missingValue: null,
    default: null,
    __name__: '',
  });
  const options = { title: 'T', description: 'D', required: false, readonly: true, default: 5, missingValue: -1 };
  expect(new Field(options)).toMatchObject(options);
  expect(new Field({ required: undefined }).required).toBe(true);
  expect(() => new Field(5 as never)).toThrow("A field's options must be an object");
});

test('undefined and the missing value are missing, and nothing else is', () => {
  expect([null, undefined, 0, '', false].map((value) => verdict(new Field(), value))).toEqual([
    'RequiredMissing',
    'RequiredMissing',
    'ok',
    'ok',
    'ok',
  ]);
  expect(
    [-1, undefined, null].map((value) => verdict(new Int({ missingValue: -1, min: 0, required: false }), value)),
  ).toEqual(['ok', 'ok', 'WrongType']);
  expect([[], [1]].map((value) => verdict(new List({ missingValue: [] }), value))).toEqual(['RequiredMissing', 'ok']);
});

test('validate checks type, line and constraint, length, and then the own rule', () => {
  const field = new schema.URI({ maxLength: 4, constraint: (text) => !text.startsWith('!') });
  const verdicts = [5, 'a\nlong one', '!too long', 'too long', 'bad', 'a:b'].map((value) => verdict(field, value));
  expect(verdicts).toEqual([
    'WrongType',
    'ConstraintNotSatisfied',
    'ConstraintNotSatisfied',
    'TooLong',
    'InvalidURI',
    'ok',
  ]);
});

test('a constraint may stop the validation, or throw its own error', () => {
  const raising = (error: Error) =>
    new TextLine({
      maxLength: 1,
      constraint: () => {
        throw error;
      },
    });
  expect(verdict(raising(new schema.StopValidation()), 'long')).toBe('ok');
  const own = new schema.ValidationError('Taken.');
  const field = raising(own);
  expect(thrownBy(() => field.validate('x'))).toBe(own);
  expect([own.field, own.value, own.reason]).toEqual([field, 'x', 'Taken.']);
  expect(verdict(raising(new RangeError()), 'x')).toBe('RangeError');
});

test('bind gives a copy with a context and the same declarations', () => {
  const IWide = defineInterface('test.IWide');
  const field = new Int({
    constraint(value) {
      return value < (this.context as { limit: number }).limit;
    },
  });
  alsoProvides(field, IWide);
  const bound = field.bind({ limit: 3 });
  expect([verdict(bound, 2), verdict(bound, 3), field.context]).toEqual(['ok', 'ConstraintNotSatisfied', undefined]);
  expect(bound).toBeInstanceOf(Int);
  expect(IWide.providedBy(bound)).toBe(true);
});

test('get, query and set reach the property of that name', () => {
  const field = new Int({ __name__: 'size' });
  const object = {};
  expect([field.query(object), field.query(object, 7)]).toEqual([undefined, 7]);
  expect(() => field.get(object)).toThrow('has no size');
  field.set(object, 3);
  expect([object, field.get(object), field.query(object, 7)]).toEqual([{ size: 3 }, 3, 3]);
  expect(() => new Int({ __name__: 'size', readonly: true }).set(object, 4)).toThrow(TypeError);
  expect(object).toEqual({ size: 3 });
});

describe('defaults', () => {
  test('are validated', () => {
    expect(() => new Int({ min: 5, default: 1 })).toThrow(schema.TooSmall);
    expect(() => new List({ valueType: new Int(), default: ['a' as never] })).toThrow(schema.WrongContainedType);
    expect(() => new Int({ defaultFactory: () => 1.5 }).default).toThrow(schema.WrongType);
    expect(() => (new Int().default = 1.5)).toThrow(schema.WrongType);
  });

  test('a factory is given the bound context, and goes first', () => {
    const field = new TextLine({ default: 'fixed', defaultFactory: (page: { id: string }) => page.id });
    expect(field.bind({ id: 'made' }).default).toBe('made');
  });

  const IPoint = defineInterface('test.IPoint', { members: { x: new Int() } });
  test.each<schema.Field>([
    new List({ default: [[1]] }),
    new schema.Set({ default: new Set([1]) }),
    new schema.Collection({ default: new Uint8Array(1) }),
    new schema.Dict({ default: { a: [1] } }),
    new schema.Dict({ default: new Map([['a', 1]]) }),
    new schema.Bytes({ default: Uint8Array.of(1) }),
    new schema.Datetime({ default: new Date(0) }),
    new schema.Object({ schema: IPoint, default: schema.create(IPoint, { x: 1 }) }),
  ])('a mutable one is never shared (%#)', (field) => {
    expect(field.default).toEqual(field.default);
    expect(field.default).not.toBe(field.default);
  });

  test('the copy is deep, but choices keep their identity', () => {
    const nested = new List({ default: [[1]] });
    expect(nested.default![0]).not.toBe(nested.default![0]);
    const red = new (class Colour {})();
    expect(new List({ valueType: new schema.Choice({ values: [red] }), default: [red] }).default![0]).toBe(red);
    const IBag = schemaWith({ bag: new Field({ default: { items: [] } }) });
    expect(schema.parse(IBag, {}).bag).not.toBe(schema.parse(IBag, {}).bag);
  });
});

test('getDoc gives the words and the settings', () => {
  const valueType = new schema.Object({ schema: Interface, title: 'Any' });
  const field = new schema.Dict({
    title: 'Map',
    description: 'Of things.',
    required: false,
    valueType,
    keyType: new Int({ default: 1 }),
  });
  expect(getDoc(field)).toBe('Map\n\nOf things.');
  expect(field.getDoc()).toContain('Map\n\nOf things.\n\nRequired: false\nRead only: false\nValue type:\n  Any\n');
  expect(field.getExtraDocLines()).toEqual(
    expect.arrayContaining(['  Must provide: adaptree.Interface', 'Key type:', '  Default: 1']),
  );
  expect(new List().getDoc()).toBe('Required: true\nRead only: false');
});

test('clone shares a field', () => {
  const field = new TextLine();
  expect(clone({ field }).field).toBe(field);
});

describe('markers', () => {
  const names =
    'Field Text TextLine SourceText Password NativeString NativeStringLine ASCII ASCIILine URI Id DottedName PythonIdentifier Bytes BytesLine Bool Int Integral Float Decimal Rational Real Complex Number Datetime Date Time Timedelta Collection Sequence MutableSequence List Tuple Set FrozenSet Mapping MutableMapping Dict Container Iterable MinMaxLen Orderable InterfaceField Choice Object';
  test.each(names.split(' '))('%s provides its own', (name) => {
    const field = new (Reflect.get(schema, name))({ Choice: { values: [1] }, Object: { schema: Interface } }[name]);
    expect(Reflect.get(schema, `I${name}`).providedBy(field)).toBe(true);
    expect(schema.IField.providedBy(field)).toBe(true);
  });

  test('the nearest marker chooses an adapter', () => {
    const IWidget = defineInterface<string>('test.IWidget');
    const registry = new Components();
    for (const marker of [
      schema.IField,
      schema.IText,
      schema.ITextLine,
      schema.IMinMax,
      schema.IRational,
      schema.IUnorderedCollection,
    ]) {
      registry.registerAdapter(() => marker.name, { required: [marker], provided: IWidget });
    }
    const fields = [
      new schema.Bool(),
      new schema.ASCII(),
      new schema.URI(),
      new schema.Time(),
      new Int(),
      new schema.FrozenSet(),
    ];
    expect(fields.map((field) => registry.getAdapter(field, IWidget)).join(' ')).toBe(
      'IField IText ITextLine IMinMax IRational IUnorderedCollection',
    );
  });

  test('the general ones follow from the special ones', () => {
    for (const marker of [schema.ILen, schema.IFromUnicode, schema.IFromBytes])
      expect(marker.providedBy(new TextLine())).toBe(true);
    expect(schema.IFromUnicode.providedBy(new List())).toBe(false);
    expect(schema.IAbstractBag.extends(schema.IUnorderedCollection)).toBe(true);
    expect([schema.Object, schema.Set, schema.Date, schema.Number]).toEqual([
      schema.ObjectField,
      schema.SetField,
      schema.DateField,
      schema.NumberField,
    ]);
  });
});

describe('errors', () => {
  const classes = Object.entries(schema).filter(
    ([, each]) => (each as { prototype?: object }).prototype instanceof Error,
  );
  const argumentsFor: Record<string, unknown[]> = {
    SchemaNotProvided: [Interface],
    ParseError: [Interface, []],
    WrongContainedType: [[]],
    SchemaNotCorrectlyImplemented: [[]],
  };

  test('each has its name, and a code of its own', () => {
    const errors = classes.map(
      ([name, Class]) => Reflect.construct(Class as typeof Error, argumentsFor[name] ?? []) as Invalid,
    );
    expect(errors.map((error) => error.name)).toEqual(classes.map(([name]) => name));
    expect(new Set(errors.map((error) => error.code)).size).toBe(classes.length);
    expect(
      errors
        .filter((error) => !(error instanceof schema.ValidationError))
        .map((error) => error.name)
        .sort(),
    ).toEqual(['StopValidation', 'TermLookupError', 'VocabularyRegistryError']);
  });

  test('they carry the field, the value and what was expected', () => {
    const field = new Int({ __name__: 'age', min: 1, max: 9 });
    const error = thrownBy<schema.WrongType>(() => field.validate('5'));
    expect(error).toBeInstanceOf(Invalid);
    expect([error.field, error.value, error.expectedType]).toEqual([field, '5', 'safe integer']);
    expect(error.message).toBe('age: The value must be of type safe integer.');
  });

  test.each([
    [new Int({ min: 1 }), 0, schema.OrderableOutOfBounds, 1, schema.TOO_SMALL],
    [new Int({ max: 9 }), 10, schema.OrderableOutOfBounds, 9, schema.TOO_LARGE],
    [new TextLine({ minLength: 2 }), '🌳', schema.LenOutOfBounds, 2, schema.TOO_SMALL],
    [new List({ maxLength: 0 }), [1], schema.LenOutOfBounds, 0, schema.TOO_LARGE],
  ])('out of bounds tells the bound and the side (%#)', (field, value, Class, bound, violationDirection) => {
    const error = thrownBy(() => field.validate(value));
    expect(error).toBeInstanceOf(Class);
    expect(error).toBeInstanceOf(schema.OutOfBounds);
    expect(error).toMatchObject({ bound, violationDirection });
  });

  test('NotAnInterface is both a WrongType and a SchemaNotProvided', () => {
    class Special extends schema.SchemaNotProvided {}
    const error = thrownBy(() => new schema.InterfaceField().validate(class {}));
    expect(
      [schema.NotAnInterface, schema.WrongType, schema.SchemaNotProvided, Special].map(
        (Class) => error instanceof Class,
      ),
    ).toEqual([true, true, true, false]);
    expect(verdict(new schema.InterfaceField(), Interface)).toBe('ok');
  });
});

test.each([
  () => new TextLine({ minLength: -1 }),
  () => new TextLine({ minLength: 3, maxLength: 2 }),
  () => new TextLine({ maxLength: '5' as never }),
  () => new schema.DottedName({ minDots: 2, maxDots: 1 }),
  () => new Int({ min: '1' as never }),
  () => new Int({ min: NaN }),
  () => new Int({ min: 2, max: 1 }),
  () => new schema.Date({ min: new Date() as never }),
  () => new schema.Datetime({ kind: 'toString' as never }),
  () => new schema.Datetime({ timeZone: 'Mars/Olympus' }),
  () => new List({ valueType: Int as never }),
  () => new schema.Set({ unique: false }),
  () => new schema.Dict({ keyType: 'text' as never }),
  () => new schema.Dict({ kind: 'Map' as never }),
  () => new schema.Choice({}),
  () => new schema.Choice({ values: [1], vocabulary: 'x' }),
  () => new schema.Choice({ values: 'ab' }),
  () => new schema.Choice({ source: {} as never }),
])('a bad option is refused at once (%#)', (make) => {
  expect(thrownBy(make).name).toBe('InvalidArgumentError');
});

test('the general fields take what their names say', () => {
  const verdicts = (field: schema.Field, ...values: unknown[]) =>
    values.map((value) => verdict(field, value)).join(' ');
  expect(verdicts(new schema.Container(), new WeakSet(), 5)).toBe('ok NotAContainer');
  expect(verdicts(new schema.Iterable(), new Map().keys(), new WeakSet())).toBe('ok NotAnIterator');
  expect(verdicts(new schema.Orderable({ min: 'b', max: 'd' }), 'a', 'c', 'e', 3)).toBe('TooSmall ok TooBig WrongType');
  expect(verdicts(new schema.Orderable({ max: 3 }), 2n, NaN)).toBe('ok TooBig');
  expect(verdicts(new schema.Orderable({ min: { valueOf: () => 1 } }), { valueOf: () => 2 }, Object.create(null))).toBe(
    'ok TooSmall',
  );
  expect(verdicts(new schema.MinMaxLen({ maxLength: 1 }), 'a', [1, 2], new Set([1]), { length: 9 }, 5)).toBe(
    'ok TooLong ok ok WrongType',
  );
});
