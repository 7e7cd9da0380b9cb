import { getSiteManager, provideHandler, resetGlobalSiteManager } from 'adaptree/component';
import { copy, copyHook, ResumeCopy } from 'adaptree/copy';
import { alsoProvides } from 'adaptree/interface';
import {
  getPath,
  ILocation,
  IRoot,
  ISublocations,
  makeSite,
  registerLocationAdapters,
  traverse,
  type Location,
} from 'adaptree/location';
import {
  BaseNode,
  copyTo,
  deserialize,
  moveTo,
  NameTakenError,
  Node,
  NodeAttributes,
  OrderedNode,
} from 'adaptree/tree';
import { rename, serialize, TreeCycleError } from 'adaptree/tree';
import { Document, Element } from 'adaptree/tree/dom';
import { Directory } from 'adaptree/tree/fs';
import { Item } from 'adaptree/tree/observing';
import { expectSame, grow } from './testing/helpers.js';

describe('moveTo, copyTo and rename', () => {
  test.each([
    ['a.txt', 'a-2.txt', 'a-3.txt'],
    ['a', 'a-2', 'a-3'],
    ['.env', '.env-2', '.env-3'],
  ])('%s becomes %s, then %s', (name, second, third) => {
    const [target, source] = [new Node(), new Node()];
    const [[original], [moved]] = [grow(target, name), grow(source, name)];
    expect([copyTo(original!, target), moveTo(moved!, target), moveTo(moved!, target), source.size]).toEqual([
      second,
      third,
      third,
      0,
    ]);
    expect([[...target.keys()], target.index.size]).toEqual([[name, second, third], 4]);
  });

  test('hundreds of copies are numbered in a row', () => {
    const target = new BaseNode();
    const names = Array.from({ length: 300 }, () => copyTo(new BaseNode('a'), target));
    expect(names.slice(1)).toEqual(names.slice(1).map((_, index) => `a-${index + 2}`));
  });

  test('a root can be copied into itself, and its copy is no root', () => {
    const root = new OrderedNode();
    alsoProvides(root, IRoot);
    grow(root, 'a');
    expect(getPath(root.getOrThrow(copyTo(root, root, 'copy')).get('a'))).toBe('/copy/a');
  });

  test('rename keeps the position, and refusals change nothing', () => {
    const parent = new OrderedNode();
    const [a, b] = grow(parent, 'a', 'b', 'c');
    expect([rename(b!, 'x'), rename(b!, 'x')]).toEqual(['x', 'x']);
    expect(() => rename(a!, 'c')).toThrow(NameTakenError);
    expect(() => rename(a!, '')).toThrow('non-empty');
    expect(() => rename(parent, 'p')).toThrow('no node holds it');
    expect(() => moveTo(parent, a!, 'p')).toThrow(TreeCycleError);
    expect(() => moveTo(a!, Object.assign(new OrderedNode(), { childConstraints: [] }))).toThrow('takes no children');
    expect(() => moveTo(new Node(), parent)).toThrow('Pass one');
    expect(() => moveTo({} as never, parent)).toThrow('a node or another location');
    expect(() => copyTo(a!, new Map() as never)).toThrow('holds its children by name');
    expect([...parent.keys()]).toEqual(['a', 'x', 'c']);
  });

  test('a node leaves its parent for one that does not adopt, too', () => {
    const [parent, target] = [new OrderedNode(), new NodeAttributes()];
    moveTo(grow(parent, 'a')[0]!, target);
    expect([parent.size, target.size]).toEqual([0, 1]);
  });

  test('nodes move between styles', () => {
    const folder = Object.assign(new OrderedNode<unknown>(), { childConstraints: [ILocation] });
    const [element, item, document, parent] = [new Element('p'), new Item({ name: 'i' }), new Document(), new Item()];
    document.appendChild(element);
    parent.addItems(item);
    expect([moveTo(element, folder, 'e'), moveTo(item, folder), document.length, parent.size]).toEqual([
      'e',
      'i',
      0,
      0,
    ]);
    expectSame([element.__parent__, element.parentNode, element.__name__], [folder, null, 'e']);
    expect([...deserialize(serialize(folder)).values()].map(({ __name__ }) => __name__)).toEqual(['e', 'i']);
    document.appendChild(element);
    parent.addItems(item);
    expect([folder.size, element.__name__]).toEqual([0, 'p[1]']);
  });
});

type Style = [
  style: string,
  create: (name: string) => Location,
  add: (parent: never, child: never, name: string) => unknown,
];
const byName = (parent: Node, child: Node, name: string) => parent.set(name, child);
const styles: Style[] = [
  ['Node', () => new Node(), byName],
  ['Directory', () => new Directory(), byName],
  ['Item', (name) => new Item({ name }), (parent: Item, child: Item) => parent.addItems(child)],
  ['Element', (name) => new Element(name), (parent: Element, child: Element) => parent.appendChild(child)],
];

describe.each(styles)('a tree of %s', (_, create, add) => {
  const under = (parent: Location, name: string, child = create(name)) => (
    add(parent as never, child as never, name),
    child
  );
  const childrenOf = (node: unknown) => [...ISublocations(node).sublocations()] as Location[];
  beforeEach(() => {
    resetGlobalSiteManager();
    registerLocationAdapters();
  });

  test('has paths once its root is marked, sites and events', () => {
    const root = create('root');
    const site = under(root, 'a b');
    const leaf = under(site, '%2F');
    expect(() => getPath(leaf)).toThrow('alsoProvides(top, IRoot)');
    alsoProvides(root, IRoot);
    const handler = jest.fn();
    provideHandler(handler, { required: [ILocation, Object] });
    const registry = makeSite(site);
    expectSame(
      [traverse(root, getPath(leaf)), traverse(leaf, '../..'), getSiteManager(leaf), handler.mock.calls[0][0]],
      [leaf, root, registry, site],
    );
  });

  test('a copy of one child among 100,000 does not touch its siblings, and can be attached elsewhere', () => {
    const [parent, other] = [create('parent'), create('other')];
    const children = Array.from({ length: 100_000 }, (_, index) => under(parent, `n${index}`));
    const original = children[50_000]!;
    under(original, 'leaf');
    const touched = new Set<unknown>();
    const hook = {
      get(this: object) {
        touched.add(this);
        return () => ResumeCopy;
      },
    };
    for (const node of [parent, ...children]) Object.defineProperty(node, copyHook, hook);

    const copied = copy(original);
    expectSame([...touched, copied.__parent__, copied.__name__], [original, null, null]);
    alsoProvides(other, IRoot);
    const [leaf] = childrenOf(under(other, 'n50000', copied));
    expectSame(
      [traverse(other, getPath(leaf)), leaf!.__parent__, original.__parent__, childrenOf(parent).length],
      [leaf, copied, parent, 100_000],
    );
    expect(leaf).not.toBe(childrenOf(original)[0]);
  });

  test('20,000 levels, more than a stack holds, are built, copied and serialized', () => {
    const top = create('top');
    let last = top;
    for (let level = 0; level < 20_000; level++) last = under(last, 'n');
    expect(() => under(last, 'loop', top)).toThrow(TreeCycleError);
    let depth = 0;
    for (let node: unknown = deserialize(serialize(copy(top))); node; [node] = childrenOf(node)) depth++;
    expect([depth, serialize(top, { simple: true }).split('"children"').length]).toEqual([20_001, 20_001]);
  });
});
