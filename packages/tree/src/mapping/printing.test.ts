import { deepStrictEqual } from 'node:assert';
import { inspect, isDeepStrictEqual } from 'node:util';
import { defineInterface } from 'adaptree/interface';
import { createFieldProperties, TextLine } from 'adaptree/schema';
import { BaseNode, ChildFactory, deserialize, Node, Nodify, OdictStorage, OrderedNode } from 'adaptree/tree';
import { plumbing, serialize, Storage } from 'adaptree/tree';
import { Element } from 'adaptree/tree/dom';
import { grow } from '../testing/helpers.js';

class Page extends Node {
  declare title: string;
  related: unknown[] = [];
}
createFieldProperties(Page, defineInterface('test.IPage', { members: { title: new TextLine({ default: 'New' }) } }));

const print = (value: unknown, depth: number | null = 2) =>
  inspect(value, { depth, breakLength: Infinity, compact: true });

describe('printing', () => {
  test('as a string, a node is its class and its name', () => {
    expect([`${new Page('about')}`, String(new OrderedNode()), String(new Element('p'))]).toEqual([
      'Page: about',
      'OrderedNode',
      'Element: p',
    ]);
  });

  test('the console shows children, attributes and fields, but not the parent', () => {
    const root = new Node('root').set('page', new Page().set('leaf', new OrderedNode()));
    root.attrs.set('lang', 'de');
    expect(print(root.get('page'))).toBe(
      "Page(1) [page] { 'leaf' => OrderedNode [leaf] {}, title: 'New', related: [] }",
    );
    expect(print(root, 0)).toBe("Node(1) [root] { 'page' => [Page: page], attrs: [NodeAttributes: __attrs__] }");
    expect(print(root)).toContain("{ 'lang' => 'de' }");
  });

  test('references among nodes end, at any depth', () => {
    const [a, b] = [new Page('a'), new Page('b')];
    a.related.push(b);
    b.related.push(a);
    expect(print(a, null)).toContain('related: [ [Circular Page: a] ]');
  });

  test('it makes no child, and survives a storage that fails and a bare prototype', () => {
    class Lazy extends plumbing(ChildFactory, Nodify, OdictStorage) {}
    const factory = jest.fn();
    expect(print(Object.assign(new Lazy(), { factories: { a: factory } }))).toMatch(/^Lazy { factories/);
    expect(factory).not.toHaveBeenCalled();
    expect(print(new (plumbing(Nodify, Storage))())).toMatch(/not listed: .* has no storage/);
    expect(print(Page.prototype)).toContain('title: [Getter/Setter]');
  });
});

describe('deep equality', () => {
  function sample(): Page {
    const root = new Page();
    grow(grow(root, 'a', 'b')[0]!, 'leaf');
    return root;
  }

  test.each<[string, (root: Page) => unknown]>([
    ['a child', (root) => grow(root, 'c')],
    ['the order', (root) => root.moveFirst('b')],
    ['a grandchild', (root) => root.getOrThrow('a').clear()],
    ['the class of a child', (root) => root.set('b', new Node())],
    ['a field property', (root) => Object.assign(root.getOrThrow('b'), { title: 'Other' })],
    ['an attribute', (root) => root.attrs.set('a', 1)],
    ['a nodespace', (root) => root.set('__x__', new Node())],
  ])('trees that differ in %s are not equal', (_, alter) => {
    const altered = sample();
    deepStrictEqual(altered, sample());
    alter(altered);
    expect(isDeepStrictEqual(altered, sample())).toBe(false);
  });

  test('history, uuids and an order that is not promised do not count', () => {
    const [worn, fresh] = [new Node(), new Node()];
    for (const child of grow(worn, ...Array.from({ length: 100 }, (_, index) => `${index}`))) worn.delete(child.name!);
    expect(worn.attrs.size).toBe(0);
    deepStrictEqual(worn, fresh);
    grow(worn, 'a');
    deepStrictEqual(worn.deepCopy(), worn);
    deepStrictEqual(deserialize(serialize(worn)), worn);

    const [ab, ba] = [new BaseNode(), new BaseNode()];
    grow(ab, 'a', 'b');
    grow(ba, 'b', 'a');
    deepStrictEqual(ab, ba);
  });

  test('DOM nodes compare by name and children', () => {
    const paragraph = () => new Element('p').appendChild(new Element('b'));
    deepStrictEqual(paragraph(), paragraph());
    expect([new Element('p'), new Element('div')].map((other) => isDeepStrictEqual(paragraph(), other))).toEqual([
      false,
      false,
    ]);
  });

  test("assigning one node's properties to another leaves the children of both", () => {
    const [from, to] = [sample(), new Page()];
    grow(to, 'own');
    Object.assign(to, from, { ...from });
    expect([[...to.keys()], from.size, Object.keys(to)]).toEqual([['own'], 2, ['__parent__', '__name__', 'related']]);
  });
});
