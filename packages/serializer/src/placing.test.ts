import { reactive } from '@vue/reactivity';
import { ISite, provideHandler, resetGlobalSiteManager } from 'adaptree/component';
import { alsoProvides } from 'adaptree/interface';
import { getPath, IRoot, LocationProxy, makeSite, NewLocalSiteEvent } from 'adaptree/location';
import { deserialize, Lifecycle, Link, Node, NodeAddedEvent, OrderedNode, plumbing, serialize } from 'adaptree/tree';
import { Element } from 'adaptree/tree/dom';
import { Item, Observer } from 'adaptree/tree/observing';
import { expectSame, grow } from '../../tree/src/testing/helpers.js';
import { IPublic, Page } from './testing/sample-tree.js';

const namesOf = (nodes) => nodes.map((node) => node.__name__);
beforeEach(resetGlobalSiteManager);

describe('a list', () => {
  test('comes back as a list, also of one node or of siblings', () => {
    const [a, b] = grow(new Node('root'), 'a', 'b');
    a.attrs.set('peer', b);
    const loaded = deserialize(serialize([b, a]), null, { as: [Node] });
    expect(namesOf(loaded)).toEqual(['b', 'a']);
    expectSame([loaded[1].attrs.get('peer'), loaded[0].__parent__], [loaded[0], null]);
    expect(namesOf(deserialize(serialize([b])))).toEqual(['b']);
    expect(serialize([b, b], { simple: true })).toBe('[{"name":"b"},{"name":"b"}]');
  });

  test('may have a node twice, or one inside another, and each is stored once', () => {
    const [top, root] = [new Node('top'), new Node()];
    const [deep] = grow(grow(top, 'middle')[0], 'deep');
    const [first, second, third] = deserialize(serialize([deep, top, top]), root, { as: [Node] });
    expectSame([first, third, ...root.values()], [second.get('middle').get('deep'), second, second]);
  });

  test('goes into a root whole, or not at all', () => {
    const root = new Node().set('b', new Node());
    expect(() => deserialize(serialize([new Node('a'), new Node('b')]), root)).toThrow('already has');
    expect([[...root.keys()], root.index.size]).toEqual([['b'], 2]);
  });

  test('is told from a node by the option `as`', () => {
    const [list, single] = [serialize([new Page(), new Node()]), serialize(new Node())];
    expect(() => deserialize(list, null, { as: Node })).toThrow('Pass { as: [Node] }');
    expect(() => deserialize(list, null, { as: [Page] })).toThrow('list[1]: it is Node, not Page');
    expect(() => deserialize(single, null, { as: [Node] })).toThrow('not a list');
    expect(() => deserialize(list, null, { as: [Node, Node] as never })).toThrow('a list of one');
  });

  test('holds nodes only, and is the only container that is taken', () => {
    const node = new Node();
    for (const top of [[], [[node]], { node }, new Set([node])]) expect(() => serialize(top)).toThrow('is no node');
    expect(() => serialize([node, 1])).toThrow('each node must be');
    expect(() => serialize(new (class Stranger extends Node {})())).toThrow('registerNodeType()');
    expect(() => serialize(new LocationProxy(node))).toThrow('LocationProxy');
  });

  test('opens as the first release wrote it', () => {
    const text = `{"format":1,"nodes":[
{"type":"adaptree.OrderedNode","name":"a","children":[["c",{"node":2}]]},
{"type":"adaptree.OrderedNode","name":"b"},
{"type":"adaptree.OrderedNode","parent":0,"name":"c"}
]}`;
    expect(namesOf(deserialize(text, null, { as: [OrderedNode] }))).toEqual(['a', 'b']);
  });
});

test('a root that is put into another tree is a root no longer', () => {
  const [old, root] = [new Node('old'), new Node()];
  [old, root].forEach((node) => alsoProvides(node, IRoot));
  const text = serialize(old.set('a', new Node()));
  expect([getPath(deserialize(text, root).get('a')), getPath(deserialize(text).get('a'))]).toEqual(['/old/a', '/a']);
});

test.each([
  ['mapping', () => new (plumbing(Lifecycle, Node))(), () => new Node('site')],
  ['DOM', () => new Element('div'), () => new Element('p')],
  ['observing', () => new Observer(), () => new Item()],
])(
  "a site's handler that throws leaves a %s root untouched, and nobody hears of an addition",
  (_, makeRoot, makeTop) => {
    const [root, site, added] = [makeRoot(), makeTop(), jest.fn()];
    makeSite(site);
    provideHandler(added, { required: [NodeAddedEvent] });
    provideHandler(() => JSON.parse('{'), { required: [NewLocalSiteEvent] });
    expect(() => deserialize(serialize(site), root)).toThrow('JSON');
    expect([[...root].length, added.mock.calls.length, root.index?.size ?? 1]).toEqual([0, 0, 1]);
  },
);

test.each([
  ['reactive()', reactive],
  ['a plain Proxy', (node) => new Proxy(node, {})],
])('a node seen through %s is saved, and loaded into, as itself', (_, wrap) => {
  const root = new Page('root');
  const [child] = grow(root, 'child');
  alsoProvides(root, IPublic);
  makeSite(root);
  root.views = [child, new Link(child)];
  const text = serialize(root);
  root.views = wrap([wrap(child), new Link(child)]);
  expect([serialize(wrap(root)), ISite.providedBy(deserialize(text))]).toEqual([text, true]);
  expectSame([deserialize(serialize(new Node('new')), wrap(root)).__parent__], [root]);
});

test('includeClass names the class of each node in the simple form', () => {
  class Unregistered extends Node {}
  const root = new Page('a').set('b', new Unregistered());
  expect(JSON.parse(serialize(root, { simple: true, includeClass: true }))).toMatchObject({
    class: 'sample.Page',
    children: [{ name: 'b', class: 'Unregistered' }],
  });
});
