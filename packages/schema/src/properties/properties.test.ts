import { provideHandler, resetGlobalSiteManager, withSite } from 'adaptree/component';
import { clone } from 'adaptree/copy';
import { defineInterface, Interface, verifyObject } from 'adaptree/interface';
import { ILocation, located, Location, makeSite } from 'adaptree/location';
import * as schema from 'adaptree/schema';
import ts from 'typescript';
import { thrownBy, verdict } from '../testing/outcomes.js';

const { FieldProperty, fieldProperty, Int, TextLine } = schema;

let serial = 0;
const IPage = defineInterface('test.IPage', {
  members: {
    title: new TextLine({ maxLength: 5, default: 'new' }),
    tags: new schema.List({ default: [] }),
    id: new Int({ readonly: true, defaultFactory: () => ++serial }),
  },
});
type PageClass = new () => { title: string; tags: unknown[]; id: number };

/** A class as TypeScript compiles it with those options. */
function compiled(body: string, options: ts.CompilerOptions): PageClass {
  const { outputText } = ts.transpileModule(`class Page { ${body} }`, {
    compilerOptions: { target: ts.ScriptTarget.ES2022, ...options },
  });
  return new Function('fieldProperty', 'IPage', `${outputText}; return Page;`)(fieldProperty, IPage);
}

const declarations = (keyword: string) =>
  IPage.names()
    .map((name) => `@fieldProperty(IPage.get('${name}')) ${keyword} ${name};`)
    .join('\n');
const legacy = { experimentalDecorators: true };

/** Applies the decorator to class fields as Babel's `applyDecoratedDescriptor` does. */
function withBabelLegacy(initializers: Record<string, () => unknown> = {}): PageClass {
  class Page {}
  for (const name of IPage.names()) {
    const given = { configurable: true, enumerable: true, writable: true, initializer: initializers[name] ?? null };
    Object.defineProperty(Page.prototype, name, fieldProperty(IPage.get(name))(Page.prototype, name, given)!);
  }
  return Page as PageClass;
}

/** Applies it as the `decorate` helper of SWC and Babel does, which Next.js uses by default. */
function with2018(initializers: Record<string, () => unknown> = {}, kind = 'field'): PageClass {
  class Page {}
  for (const key of IPage.names()) {
    const given = { kind, key, placement: 'own', descriptor: { writable: true }, initializer: initializers[key] };
    const element = Reflect.apply(fieldProperty(IPage.get(key)), undefined, [given]);
    expect(element).toMatchObject({ kind: 'method', key, placement: 'prototype' });
    Object.defineProperty(Page.prototype, key, element.descriptor);
    element.finisher(Page);
  }
  return Page as PageClass;
}

afterEach(resetGlobalSiteManager);

describe.each<[string, () => PageClass]>([
  ['standard decorators', () => compiled(declarations('accessor'), {})],
  ['experimentalDecorators', () => compiled(declarations('accessor'), legacy)],
  ['experimentalDecorators on a declared property', () => compiled(declarations('declare'), legacy)],
  ['withFieldProperties', () => class Page extends schema.withFieldProperties(Object, IPage) {}],
  ["Babel's legacy decorators", () => withBabelLegacy()],
  ['decorators of the 2018 proposal', () => with2018()],
  [
    'createFieldProperties',
    () => {
      class Page {}
      schema.createFieldProperties(Page, IPage);
      return Page as PageClass;
    },
  ],
])('with %s', (_, makeClass) => {
  const Page = makeClass();

  test('an assignment is validated, and a refused one changes nothing', () => {
    const page = new Page();
    page.title = 'Home';
    expect(() => (page.title = 'Too long')).toThrow(schema.TooLong);
    expect([page.title, new Page().title]).toEqual(['Home', 'new']);
  });

  test('each object keeps its own default', () => {
    const page = new Page();
    page.tags.push('a');
    expect([page.tags, new Page().tags, page.id]).toEqual([['a'], [], page.id]);
    const frozen = Object.freeze(new Page());
    expect(frozen.tags).toBe(frozen.tags);
    expect(() => ((frozen as { title: string }).title = 'x')).toThrow(TypeError);
  });

  test('a read-only field takes one write, also after its default was read', () => {
    const page = new Page();
    expect(page.id).toBeGreaterThan(0);
    page.id = -1;
    expect(() => (page.id = -2)).toThrow(TypeError);
    expect(() => (clone(page).id = -2)).toThrow('read-only');
    expect(page.id).toBe(-1);
  });

  test('a default that was never read is the same in a copy, which still takes its one write', () => {
    const page = new Page();
    const copy = clone(page);
    expect(copy.id).toBe(page.id);
    [page.id, copy.id] = [-1, -2];
    expect([page.id, copy.id]).toEqual([-1, -2]);
  });

  test("a frozen object's copy has its defaults too", () => {
    const page = Object.freeze(new Page());
    const copy = clone(page);
    expect([copy.id, Object.isFrozen(copy)]).toEqual([page.id, true]);
  });

  test('an event tells each change', () => {
    const seen: unknown[] = [];
    provideHandler((event) => void seen.push(event), { required: [schema.IFieldEvent] });
    const page = new Page();
    page.title = 'a';
    page.title = 'b';
    expect(seen).toMatchObject([
      { object: page, field: { __name__: 'title', context: page }, oldValue: 'new', newValue: 'a' },
      { oldValue: 'a', newValue: 'b' },
    ]);
  });

  test('the values are copied and serialized with the object', () => {
    const page = Object.assign(new Page(), { title: 'Home', tags: ['a'], id: 1, extra: true });
    const copy = clone(page);
    copy.tags.push('b');
    expect(JSON.parse(JSON.stringify([page, copy]))).toEqual([
      { extra: true, title: 'Home', tags: ['a'], id: 1 },
      { extra: true, title: 'Home', tags: ['a', 'b'], id: 1 },
    ]);
    expect(Object.getOwnPropertyDescriptor(page, Symbol.for('adaptree.field:title'))).toEqual({
      value: 'Home',
      enumerable: false,
      writable: true,
      configurable: true,
    });
  });
});

test.each([{}, legacy])("an accessor's initializer is its first value (%p)", (options) => {
  const make = (title: string) =>
    new (compiled(`@fieldProperty(IPage.get('title')) accessor title = '${title}'`, options))();
  const page = make('Start');
  expect([page.title, clone(page).title]).toEqual(['Start', 'Start']);
  expect(() => make('Too long').title).toThrow(schema.TooLong);
});

test.each([withBabelLegacy, with2018])("a class field's initializer is its first value (%p)", (makeClass) => {
  const Page = makeClass({ title: () => 'Start' });
  expect([new Page().title, new Page().tags]).toEqual(['Start', []]);
});

test('withFieldProperties leaves the base class and omitted fields alone', () => {
  class Base {
    constructor(readonly kind: string) {}
  }
  const page = new (schema.withFieldProperties(Base, IPage, { omit: ['id'] }))('page');
  expect([page.kind, page.title, 'id' in page, 'title' in new Base('')]).toEqual(['page', 'new', false, false]);
});

test('a default that was never read is the same in a copy, for a bare descriptor too', () => {
  const own = Object.defineProperty({}, 'id', FieldProperty(IPage.get('id'))) as { id: number };
  const heir = Object.create(Object.defineProperty({}, 'id', FieldProperty(IPage.get('id'))));
  const frozen = Object.freeze(Object.defineProperty({}, 'id', FieldProperty(IPage.get('id'))));
  for (const object of [own, heir, frozen]) expect(clone(object).id).toBe(object.id);
});

test('a default factory that cannot work yet does not stop a copy', () => {
  const slug = new TextLine({ defaultFactory: (page: { title: string }) => page.title.toLowerCase() });
  const copy = clone(Object.defineProperty({}, 'slug', FieldProperty(slug))) as { slug: string };
  expect(Object.assign(copy, { title: 'Home' }).slug).toBe('home');
});

test("an object's events are heard in its own site, whichever is current", () => {
  const IHolder = defineInterface('test.IHolder', { members: { part: new schema.Object({ schema: Interface }) } });
  class Holder extends schema.withFieldProperties(Location, IHolder) {}
  const [a, b] = [new Location(), new Location()];
  const heard: string[] = [];
  for (const [name, site] of Object.entries({ a, b })) {
    for (const kind of [schema.IBeforeObjectAssignedEvent, schema.IFieldUpdatedEvent] as Interface[]) {
      makeSite(site).registerHandler(() => void heard.push(`${name} ${kind.name}`), { required: [kind] });
    }
  }
  withSite(a, () => (located(new Holder(), b, 'holder').part = 1));
  expect(heard).toEqual(['b IBeforeObjectAssignedEvent', 'b IFieldUpdatedEvent']);
});

test('under experimentalDecorators, a class field that would hide the property is refused', () => {
  const decorated = "@fieldProperty(IPage.get('title'))";
  for (const body of ['title', "title = 'a'"]) {
    expect(() => compiled(`${decorated} ${body}`, legacy)).toThrow('"useDefineForClassFields": false');
  }
  const bySwc = new Function('return class { constructor() { _define_property(this, "title", void 0); } }')();
  expect(() => fieldProperty(IPage.get('title'))(bySwc.prototype, 'title')).toThrow('declare title');

  const Assigning = compiled(`${decorated} title = 'a'`, { ...legacy, useDefineForClassFields: false });
  const Mentioning = compiled(`${decorated} declare title; static title; m(title) { title = 'title'; }`, legacy);
  expect([new Assigning().title, new Mentioning().title]).toEqual(['a', 'new']);
});

test('a field of a second installed copy is refused, with the cause', () => {
  let foreign!: schema.Field;
  const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
  jest.isolateModules(() => void (foreign = new (jest.requireActual('adaptree/schema').TextLine)()));
  warn.mockRestore();
  for (const use of [
    () => fieldProperty(foreign),
    () => schema.accessors(foreign),
    () => new schema.List({ valueType: foreign }),
    () => new schema.Dict({ keyType: foreign }),
    () => defineInterface('test.IForeign', { members: { foreign } }),
  ]) {
    expect(use).toThrow('second installed copy');
  }
});

test('a field property is refused where it cannot work', () => {
  expect(() => with2018({}, 'method')).toThrow('version "2023-11"');
  expect(() => compiled(declarations(''), {})).toThrow('needs a public accessor');
  expect(() => fieldProperty(IPage.get('missing'))).toThrow('must be a field');
});

test('a descriptor finds its own name, and a class keeps its own toJSON', () => {
  const field = new Int();
  const point = Object.defineProperties({ z: 0 }, { x: FieldProperty(field), y: FieldProperty(field) });
  Object.assign(point, { x: 1, y: 2 });
  expect(JSON.stringify(point)).toBe('{"z":0,"x":1,"y":2}');
  expect(() => Object.assign(point, { y: 'a' })).toThrow(/^y: /);

  class Own {
    toJSON() {
      return 'own';
    }
  }
  schema.createFieldProperties(Own, IPage, { omit: ['id'] });
  expect([JSON.stringify(new Own()), 'id' in new Own(), 'tags' in new Own()]).toEqual(['"own"', false, true]);
});

test('a default factory that cannot work yet does not stop a write', () => {
  const slug = new TextLine({ defaultFactory: (page: { title: string }) => page.title.toLowerCase() });
  const page = Object.defineProperty({}, 'slug', FieldProperty(slug)) as { slug: string };
  page.slug = 'given';
  expect(page.slug).toBe('given');
});

test('an unchanged password stays', () => {
  const user = Object.defineProperty({}, 'password', FieldProperty(new schema.Password())) as { password: unknown };
  user.password = 'old';
  user.password = schema.Password.UNCHANGED_PASSWORD;
  expect(user.password).toBe('old');
});

test('a location with a number for its name is refused', () => {
  class Holder {
    @fieldProperty(new schema.Object({ schema: ILocation })) accessor place!: unknown;
  }
  const assign = (__name__: unknown) => (new Holder().place = Object.assign(new Location(), { __name__ }));
  const error = thrownBy<schema.WrongContainedType>(() => assign(5));
  expect(error).toBeInstanceOf(schema.WrongContainedType);
  expect(error.errors).toMatchObject([{ name: 'WrongType', field: { __name__: '__name__' } }]);
  expect([assign('a').__name__, assign(null).__name__]).toEqual(['a', null]);
});

test("an Object's event is sent once, by assignment or by set", () => {
  const field = new schema.Object({ schema: Interface, __name__: 'part' });
  const whole = Object.create(Object.defineProperty({}, 'part', FieldProperty(field)));
  provideHandler((event) => void (event.object = [event.object]), { required: [schema.BeforeObjectAssignedEvent] });
  whole.part = 1;
  expect(whole.part).toEqual([1]);
  field.set(whole, 2);
  expect(whole.part).toEqual([2]);
});

describe('accessors', () => {
  const [getAge, setAge] = schema.accessors(new Int({ title: 'Age', min: 0 }));
  const [getId] = schema.accessors(new Int({ readonly: true }));
  const IAged = defineInterface('test.IAged', { members: { getAge, setAge, getId } });

  test('read and write through methods', () => {
    let age = 1;
    const person = { getAge: () => age, setAge: (value: number) => (age = value), getId: () => 7 };
    getAge.bind(person).set(person, 2);
    expect([getAge.get(person), getAge.query(person), getAge.query({}, 'none')]).toEqual([2, 2, 'none']);
    expect(() => getId.set(person, 1)).toThrow(TypeError);
    expect(() => getAge.get({})).toThrow('the method "getAge"');
    expect(verifyObject(IAged, person, { tentative: true })).toBe(true);
    expect(() => verifyObject(IAged, { ...person, getAge: 5 }, { tentative: true })).toThrow('must be a method');
  });

  test('the reader acts as the field', () => {
    const reader = schema.getFields(IAged).get('getAge')!;
    expect(schema.getFieldNamesInOrder(IAged)).toEqual(['getAge', 'getId']);
    expect([schema.IInt.providedBy(reader), reader.title, verdict(reader, -1), reader.bind(5).context]).toEqual([
      true,
      'Age',
      'TooSmall',
      5,
    ]);
    expect(() => schema.accessors(5 as never)).toThrow('must be a field');
  });
});
