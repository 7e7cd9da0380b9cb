import { provideHandler, resetGlobalSiteManager } from 'adaptree/component';
import { alsoProvides, attribute, defineInterface, Interface, Invalid, method } from 'adaptree/interface';
import * as schema from 'adaptree/schema';
import { brief, schemaWith, thrownBy, verdict } from '../testing/outcomes.js';

const { Int, ObjectField, TextLine } = schema;

const IRange = defineInterface('test.IRange', {
  members: { low: new Int(), high: new Int(), note: new TextLine({ required: false }) },
  invariants: [
    ({ low, high }) => {
      if (low > high) throw new Invalid('low is above high');
    },
  ],
});
const IPlan = defineInterface('test.IPlan', { members: { range: new ObjectField({ schema: IRange }) } });

function providing<T extends object>(iface: Interface, object: T): T {
  alsoProvides(object, iface);
  return object;
}

afterEach(resetGlobalSiteManager);

test('the value must provide the schema', () => {
  const field = new ObjectField({ schema: IRange });
  expect(thrownBy(() => field.validate({ low: 1, high: 2 }))).toMatchObject({
    name: 'SchemaNotProvided',
    schema: IRange,
  });
  expect(verdict(field, providing(IRange, { low: 1, high: 2 }))).toBe('ok');
  expect(verdict(new ObjectField({ schema: Interface }), 5)).toBe('ok');
});

test('the errors of its fields are given by name', () => {
  const error = thrownBy<schema.SchemaNotCorrectlyImplemented>(() =>
    new ObjectField({ schema: IRange }).validate(providing(IRange, { low: 'x' })),
  );
  expect(error).toBeInstanceOf(schema.WrongContainedType);
  expect([...error.schemaErrors].map(([name, each]) => [name, each.name])).toEqual([
    ['low', 'WrongType'],
    ['high', 'SchemaNotFullyImplemented'],
  ]);
  expect(error.invariantErrors).toEqual([]);
});

test("a nested object's failing invariant is reported, unless it is turned off", () => {
  const range = providing(IRange, { low: 2, high: 1 });
  const error = thrownBy<schema.SchemaNotCorrectlyImplemented>(() =>
    new ObjectField({ schema: IPlan }).validate(providing(IPlan, { range })),
  );
  expect(error.issues).toEqual([{ path: ['range'], message: 'low is above high', code: 'ERR_INVALID' }]);
  expect((error.errors[0] as typeof error).invariantErrors).toEqual([new Invalid('low is above high')]);
  expect(verdict(new ObjectField({ schema: IRange, validateInvariants: false }), range)).toBe('ok');
});

test('a schema that is no interface is refused, with the likely cause', () => {
  expect(() => new ObjectField({ schema: undefined })).toThrow(/import cycle/);
  expect(() => new ObjectField({ schema: class {} as never })).toThrow(schema.NotAnInterface);
  expect(() => new ObjectField({ schema: () => undefined as never }).validate({})).toThrow(/import cycle/);
  expect(() => new (class extends ObjectField {})().validate({})).toThrow('must be an interface');
});

test('a subclass fixes the schema, and may add a rule that runs after the contents', () => {
  class Narrow extends ObjectField<{ low: number; high: number }> {
    override schema = IRange;
    protected override _validate(range: { low: number; high: number }): void {
      super._validate(range);
      if (range.high - range.low > 5) throw new schema.InvalidValue('Too wide.');
    }
  }
  const INarrow = schemaWith({ range: new Narrow() });
  const issuesFor = (high: unknown) => brief(schema.safeParse(INarrow, { range: { low: 0, high } }).issues);
  expect([5, 6, 9.5].map(issuesFor)).toEqual([[], ['range INVALID_VALUE'], ['range.high WRONG_TYPE']]);
});

test('an object that is reached twice is reported at both places', () => {
  const range = providing(IRange, { low: 'x', high: 1 });
  const error = thrownBy<schema.WrongContainedType>(() =>
    new schema.List({ valueType: new ObjectField({ schema: IRange }) }).validate([range, range]),
  );
  expect(brief(error.issues)).toEqual(['0.low WRONG_TYPE', '1 SCHEMA_NOT_CORRECTLY_IMPLEMENTED']);
});

test('set sends an event whose handlers may replace the object', () => {
  const seen: unknown[] = [];
  provideHandler(
    (event) => {
      seen.push({ ...event });
      event.object = 'replaced';
    },
    { required: [schema.IBeforeObjectAssignedEvent] },
  );
  const context = {};
  new ObjectField({ schema: Interface, __name__: 'part' }).set(context, 'given');
  expect(() => new ObjectField({ schema: Interface, readonly: true }).set(context, 'refused')).toThrow(TypeError);
  expect(seen).toEqual([{ object: 'given', name: 'part', context }]);
  expect(context).toEqual({ part: 'replaced' });
});

describe('the functions on a schema', () => {
  const early = new Int();
  const IBase = defineInterface('test.IBase', { members: { b: new Int(), plain: attribute(), act: method() } });
  const IMore = defineInterface('test.IMore', { extends: [IBase], members: { c: new Int(), a: early } });

  test('list own and inherited fields, and nothing else', () => {
    expect(schema.getFieldNames(IMore)).toEqual(['b', 'c', 'a']);
    expect(schema.getFields(IMore).get('a')).toBe(early);
    expect(schema.getFieldNamesInOrder(IMore)).toEqual(['a', 'b', 'c']);
    expect(schema.getFieldsInOrder(IMore)[0]).toEqual(['a', early]);
    expect(() => schema.getFields(undefined as never)).toThrow('must be an interface');
  });

  test('give errors by name, and invariants only once the fields pass', () => {
    const names = (pairs: [string | null, Error][]) => pairs.map(([name, error]) => `${name} ${error.name}`);
    expect(names(schema.getSchemaValidationErrors(IRange, { low: 2, high: 1 }))).toEqual([]);
    expect(names(schema.getValidationErrors(IRange, { low: 2, high: 1 }))).toEqual(['null Invalid']);
    expect(names(schema.getValidationErrors(IRange, { low: 2, high: 1, note: 5 }))).toEqual(['note WrongType']);
    expect(names(schema.getValidationErrors(IRange, { low: undefined }))).toEqual([
      'low RequiredMissing',
      'high SchemaNotFullyImplemented',
    ]);
  });

  test("let a crash in users' code pass through", () => {
    const crash = () => {
      throw new RangeError('own');
    };
    expect(() => schema.getValidationErrors(schemaWith({}, crash), {})).toThrow('own');
    expect(() => schema.getValidationErrors(schemaWith({ a: new Int({ constraint: crash }) }), { a: 1 })).toThrow(
      'own',
    );
  });
});
