import { defineInterface } from 'adaptree/interface';
import { Location } from 'adaptree/location';
import * as schema from 'adaptree/schema';
import { Node, OrderedNode } from 'adaptree/tree';
import { Element } from 'adaptree/tree/dom';
import ts from 'typescript';

const { createFieldProperties, FieldProperty, fieldProperty, TextLine, withFieldProperties } = schema;
const schemaOf = (...names: string[]) =>
  defineInterface('test.IPerson', { members: Object.fromEntries(names.map((name) => [name, new TextLine()])) });

let warn: jest.SpyInstance;
beforeEach(() => (warn = jest.spyOn(console, 'warn').mockImplementation(() => {})));
afterEach(() => warn.mockRestore());

function compiled(Base: unknown, name: string, keyword: string, experimentalDecorators: boolean) {
  const source = `class Person extends Base { @fieldProperty(field) ${keyword} ${name}; }`;
  const compilerOptions = { target: ts.ScriptTarget.ES2022, experimentalDecorators };
  const { outputText } = ts.transpileModule(source, { compilerOptions });
  const make = new Function('Base', 'fieldProperty', 'field', `${outputText}; return Person;`);
  return make(Base, fieldProperty, new TextLine());
}

/** Each goes as far as it must for the library to see the class. */
const ways: Record<string, (Base: typeof Node, name: string) => unknown> = {
  withFieldProperties: (Base, name) => withFieldProperties(Base, schemaOf(name)),
  createFieldProperties: (Base, name) => createFieldProperties(class extends Base {}, schemaOf(name)),
  'a standard decorator': (Base, name) => new (compiled(Base, name, 'accessor', false))(),
  'a legacy decorator on an accessor': (Base, name) => compiled(Base, name, 'accessor', true),
  'a legacy decorator on a declared property': (Base, name) => compiled(Base, name, 'declare', true),
  'a decorator of the 2018 proposal': (Base, key) => {
    const element = Reflect.apply(fieldProperty(new TextLine()), undefined, [{ kind: 'field', key, placement: 'own' }]);
    element.finisher(class extends Base {});
  },
  'a descriptor on a prototype': (Base, name) => {
    class Person extends Base {}
    Object.defineProperty(Person.prototype, name, FieldProperty(new TextLine()));
    return new Person()[name];
  },
  'a descriptor on each object': (Base, name) => {
    class Person extends Base {}
    return [1, 2].map(() => Object.defineProperty(new Person(), name, FieldProperty(new TextLine()))[name]);
  },
};

describe.each(Object.entries(ways))('through %s', (_, add) => {
  test.each(['name', 'size', 'parent', 'values'])('a field that hides the member %s gets one warning', (name) => {
    add(Node, name);
    expect(warn.mock.calls).toEqual([[expect.stringContaining(`The field "${name}"`)]]);
  });

  test.each(['keys', 'storage', 'get', 'set', 'delete', 'has'])('a field called %s is refused', (name) => {
    const message = expect.stringContaining(`The field "${name}"`);
    expect(() => add(Node, name)).toThrow(expect.objectContaining({ name: 'InvalidArgumentError', message }));
  });

  test('another name, or a class that is no node, gets no word', () => {
    add(Node, 'title');
    add(Map as never, 'size');
    add(Location as never, 'keys');
    expect(warn).not.toHaveBeenCalled();
  });
});

test('the field still works, and is not warned of again when it is used or replaced', () => {
  class Person extends withFieldProperties(Node, schemaOf('name')) {}
  const person = Object.assign(new Person('kim'), { name: 'Kim' });
  withFieldProperties(Person, schemaOf('name'));
  expect([person.name, person.__name__]).toEqual(['Kim', 'kim']);
  expect(warn.mock.calls).toEqual([[expect.stringContaining('"name" of test.IPerson')]]);
});

test('the members are those of the node at hand', () => {
  withFieldProperties(OrderedNode, schemaOf('uuid'));
  withFieldProperties(Element, schemaOf('name', 'keys', 'length'));
  expect(warn.mock.calls).toEqual([[expect.stringContaining('"length"')]]);
  expect(() => withFieldProperties(Element, schemaOf('__parent__'))).toThrow('"__parent__"');
});

test('a refusal leaves the class as it was, and an omitted field is not refused', () => {
  class Person extends Node {}
  expect(() => createFieldProperties(Person, schemaOf('title', 'keys'))).toThrow('"keys"');
  expect('title' in Person.prototype).toBe(false);
  createFieldProperties(Person, schemaOf('title', 'keys'), { omit: ['keys'] });
  expect('title' in Person.prototype).toBe(true);
});

test.each([Node, Location])('the JSON of a %p with field properties leaves the parent out', (Base) => {
  class Page extends withFieldProperties(Base, schemaOf('title')) {}
  const parent = Object.assign(new Page(), { title: 'Secret' });
  const page = Object.assign(new Page(), { __parent__: parent, __name__: 'a', title: 'A', views: 1 });
  expect(JSON.parse(JSON.stringify(page))).toEqual({ __name__: 'a', title: 'A', views: 1 });
});
