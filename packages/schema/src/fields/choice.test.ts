import {
  Components,
  IComponentLookup,
  ISite,
  provideUtility,
  resetGlobalSiteManager,
  withSite,
} from 'adaptree/component';
import { alsoProvides, conform, defineInterface, Invalid } from 'adaptree/interface';
import * as schema from 'adaptree/schema';
import { brief, schemaWith, thrownBy, verdict } from '../testing/outcomes.js';

const { Choice, SimpleVocabulary } = schema;

afterEach(() => {
  resetGlobalSiteManager();
  schema.setVocabularyRegistry(new schema.VocabularyRegistry());
});

test('a choice takes values, a vocabulary or a source', () => {
  const fields = [
    new Choice({ values: new Set([1, 2]) }),
    new Choice({ vocabulary: SimpleVocabulary.fromValues([1, 2]) }),
    new Choice({ source: { has: (value) => value === 1 } }),
  ];
  for (const field of fields)
    expect([1, '1', 3].map((value) => verdict(field, value))).toEqual([
      'ok',
      'ConstraintNotSatisfied',
      'ConstraintNotSatisfied',
    ]);
  expect(() => new Choice({ values: ['a', 2] }).validate(3)).toThrow('one of the choices: a, 2.');
});

test('values that print alike get tokens of their own', () => {
  const field = new Choice({ values: [{ id: 1 }, { id: 2 }] });
  const read = Array.from(field.vocabulary as schema.SimpleVocabulary, ({ token }) => field.fromUnicode(token));
  expect(read).toEqual([{ id: 1 }, { id: 2 }]);
  expect(() => new Choice({ values: [1, 1] })).toThrow('Term values must be unique');
});

test('fromUnicode takes a value, or else a token', () => {
  const field = new Choice({
    vocabulary: SimpleVocabulary.fromItems([
      ['a', 'b'],
      ['b', 'c'],
    ]),
  });
  expect(['a', 'b', 'c'].map((text) => field.fromUnicode(text))).toEqual(['b', 'b', 'c']);
  expect(() => field.fromUnicode('d')).toThrow(schema.ConstraintNotSatisfied);
  expect(schema.parse(schemaWith({ field }), new URLSearchParams('field=b'))).toEqual({ field: 'c' });
});

describe('a named vocabulary', () => {
  test('is looked up when it is needed, with the context', () => {
    const field = new Choice({ vocabulary: 'sizes', default: 's' });
    expect([field.vocabularyName, field.vocabulary]).toEqual(['sizes', undefined]);
    expect(thrownBy(() => field.validate('s'))).toMatchObject({
      name: 'VocabularyRegistryError',
      vocabularyName: 'sizes',
    });
    schema.getVocabularyRegistry().register('sizes', (context) => SimpleVocabulary.fromValues([context ?? 's']));
    expect([verdict(field, 's'), verdict(field.bind('m'), 's'), field.bind('m').vocabulary!.has('m')]).toEqual([
      'ok',
      'ConstraintNotSatisfied',
      true,
    ]);
    expect(() => field.bind('m').default).toThrow(schema.ConstraintNotSatisfied);
  });

  test('may be a utility, which the registry goes before', () => {
    const field = new Choice({ vocabulary: 'constructor' });
    provideUtility(() => ['utility'], { provided: schema.IVocabularyFactory, name: 'constructor' });
    expect(verdict(field, 'utility')).toBe('ok');
    schema.getVocabularyRegistry().register('constructor', () => ['registry']);
    expect([verdict(field, 'utility'), verdict(field, 'registry')]).toEqual(['ConstraintNotSatisfied', 'ok']);
  });

  test('comes from a registry of your own, or else from a utility', () => {
    const registry = {
      get(_: unknown, name: string) {
        if (name === 'own') return new Set([1]);
        throw new schema.VocabularyRegistryError(name);
      },
    };
    schema.setVocabularyRegistry(registry);
    provideUtility(() => [1], { provided: schema.IVocabularyFactory, name: 'other' });
    expect(schema.getVocabularyRegistry()).toBe(registry);
    expect(['own', 'other', 'none'].map((vocabulary) => verdict(new Choice({ vocabulary }), 1))).toEqual([
      'ok',
      'ok',
      'VocabularyRegistryError',
    ]);
    expect(() => schema.setVocabularyRegistry({} as never)).toThrow('get(context, name)');
    expect(schema.IVocabularyRegistry.providedBy(new schema.VocabularyRegistry())).toBe(true);
  });

  test('differs between sites', () => {
    const field = new Choice({ vocabulary: 'colours' });
    const verdicts = ['red', 'blue'].map((colour) => {
      const registry = new Components();
      registry.registerUtility(() => [colour], { provided: schema.IVocabularyFactory, name: 'colours' });
      const site = { [conform]: (iface: unknown) => (iface === IComponentLookup ? registry : undefined) };
      alsoProvides(site, ISite);
      return withSite(site, () => verdict(field, 'red'));
    });
    expect(verdicts).toEqual(['ok', 'ConstraintNotSatisfied']);
  });
});

describe('a context source', () => {
  const source = (shirt: { offered: string[] }) => shirt.offered.map((size) => size.toLowerCase());
  const IShirt = defineInterface('test.IShirt', {
    members: {
      sizes: new schema.List({ valueType: new Choice({ source }) }),
      offered: new schema.List({ valueType: new schema.TextLine() }),
    },
  });
  const IOrder = defineInterface('test.IOrder', { members: { shirt: new schema.Object({ schema: IShirt }) } });

  test('in a list inside an object sees that object', () => {
    const order = schema.create(IOrder, { shirt: { offered: ['S', 'M'], sizes: ['s', 'm'] } });
    expect(schema.getValidationErrors(IOrder, order)).toEqual([]);
    order.shirt.offered.pop();
    const [[name, error]] = schema.getValidationErrors(IOrder, order) as [[string, schema.WrongContainedType]];
    expect([name, brief(error.issues)]).toEqual(['shirt', ['sizes.1 CONSTRAINT_NOT_SATISFIED']]);
  });

  test('sees the values of a form that come after it', () => {
    expect(schema.parse(IShirt, new URLSearchParams('sizes=s&offered=S'))).toEqual({ sizes: ['s'], offered: ['S'] });
  });

  test("that trips over another field's bad value leaves that value to be reported", () => {
    expect(brief(schema.safeParse(IShirt, { sizes: ['s'], offered: 5 }).issues)).toEqual(['offered WRONG_TYPE']);
    expect(brief(schema.standardSchema(IShirt)['~standard'].validate({ sizes: ['s'] }).issues)).toEqual([
      'offered REQUIRED_MISSING',
    ]);
  });

  test('that fails by itself is not hidden', () => {
    const failing = (error: Error) =>
      schemaWith({
        size: new Choice({
          required: false,
          source: () => {
            throw error;
          },
        }),
      });
    expect(() => schema.safeParse(failing(new RangeError('own')), { size: 's' })).toThrow('own');
    expect(brief(schema.safeParse(failing(new Invalid('closed')), { size: 's' }).issues)).toEqual(['size INVALID']);
    expect(schema.parse(failing(new RangeError()), {})).toEqual({});
  });

  test('needs a bound field, and is asked again by each binding', () => {
    const field = new Choice({ source });
    expect(() => field.validate('s')).toThrow('call bind(object) first');
    expect(verdict(field.bind({ offered: ['S'] }).bind({ offered: ['M'] }), 'm')).toBe('ok');
  });

  test('serves the keys of a mapping too', () => {
    const field = new schema.Dict({ keyType: new Choice({ source }), default: { s: 1 } });
    expect([['S'], []].map((offered) => verdict(field.bind({ offered }), { s: 1 }))).toEqual([
      'ok',
      'WrongContainedType',
    ]);
  });
});
