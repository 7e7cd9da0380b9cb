import { ISite } from 'adaptree/component';
import { alsoProvides } from 'adaptree/interface';
import { getPath, IRoot, Location, LocationProxy, makeSite, traverse } from 'adaptree/location';
import * as tree from 'adaptree/tree';
import { Adopt, Alias, AliaserChain, Attributes, Cache, ChildFactory, DefaultInit, DictAliaser } from 'adaptree/tree';
import { DictStorage, Fallback, FixedChildren, Invalidate, KeyError, Node, NodeChildValidate } from 'adaptree/tree';
import { Nodespaces, Nodify, OdictStorage, Order, OrderedNode, plumbing, PrefixAliaser } from 'adaptree/tree';
import { Storage, SuffixAliaser, UnicodeAware, UUIDAware, VolatileStorageInvalidate } from 'adaptree/tree';
import { expectSame, grow, thrownBy } from '../testing/helpers.js';

const keysOf = (node: { keys(): Iterable<string> }) => [...node.keys()].join(' ');

test('Storage works on the storage that a subclass supplies', () => {
  class Own extends plumbing(Nodify, Storage) {
    override storage = new Map<string, unknown>([['a', undefined]]);
  }
  const node = new Own().set('b', 2);
  node.copy().delete('b');
  expect([...node.storage]).toEqual([
    ['a', undefined],
    ['b', 2],
  ]);
  expect([node.has('a'), node.getOrThrow('a'), [...node.values()]]).toEqual([true, undefined, [undefined, 2]]);
});

test('NodeChildValidate takes nodes by default, and whatever childConstraints say', () => {
  const node = new OrderedNode<unknown>('n');
  expect(thrownBy(() => node.set('a', 5))).toMatchObject({
    name: 'ChildConstraintError',
    message: 'Cannot store 5 as "a": OrderedNode takes only INode.',
  });
  node.childConstraints = [String, Location];
  node.update({ text: 'x', place: new Location() });
  expect(() => node.set('a', null)).toThrow('takes only String or Location');
  node.childConstraints = null;
  expect(keysOf(node.set('a', null))).toBe('text place a');
  expect(node.get('place')).toMatchObject({ __name__: 'place' });
});

test('UnicodeAware decodes bytes and normalises keys', () => {
  const bytes = (text: string) => new TextEncoder().encode(text);
  const node = new (plumbing(Adopt, UnicodeAware, Order, Nodify, OdictStorage))();
  const child = new OrderedNode();
  node.set(bytes('e\u0301'), child).set('v', bytes('ü'));
  expect([keysOf(node), child.name, node.get('v'), node.nextKey('e\u0301')]).toEqual(['é v', 'é', 'ü', 'v']);
  expect(tree.rename(child, 'o\u0308')).toBe('ö');
  expect([node.has(bytes('ö')), node.delete('o\u0308'), child.parent]).toEqual([true, true, null]);
  expect(() => node.set(Uint8Array.of(0xff), 1)).toThrow('not valid UTF-8');
  expect(() => node.set(1 as never, 1)).toThrow('must be a string');
});

describe.each([
  ['outside', plumbing(Alias, NodeChildValidate, Adopt, Order, Nodify, OdictStorage)],
  ['inside', plumbing(NodeChildValidate, Adopt, Order, Alias, Nodify, OdictStorage)],
])('Alias %s Adopt', (_, Aliased) => {
  test.each([
    [new DictAliaser({ out: 'in' }), 'out'],
    [new DictAliaser([['out', 'in']], { strict: false }), 'out'],
    [new PrefixAliaser('pre-'), 'pre-in'],
    [new SuffixAliaser('.txt'), 'in.txt'],
    [new AliaserChain([new DictAliaser({ x: 'in' }), new PrefixAliaser('<'), new SuffixAliaser('>')]), '<x>'],
  ])('%p maps outer keys to inner ones, and errors name the outer', (aliaser, outer) => {
    const node = Object.assign(new Aliased(), { aliaser });
    const child = new OrderedNode();
    alsoProvides(node.set(outer, child), IRoot);
    expect([keysOf(node), keysOf(node.storage), node.firstKey, node.size]).toEqual([outer, 'in', outer, 1]);
    expectSame(
      [traverse(node, getPath(child)), node.get('in'), node.has('in'), node.delete('in')],
      [child, undefined, false, false],
    );
    expect(() => node.set(outer, 5 as never)).toThrow(`as "${outer}"`);
    expect(thrownBy(() => node.set('in', child))).toMatchObject({ name: 'KeyError', key: 'in' });
    node.delete(outer);
    expect(thrownBy(() => node.getOrThrow(outer))?.key).toBe(outer);
  });

  test('a strict table hides other keys, and a lax one passes them', () => {
    const node = new Aliased();
    const [, b] = grow(node, 'a', 'b');
    node.aliaser = new AliaserChain([new DictAliaser({ B: 'b' }), new SuffixAliaser()]);
    expect([keysOf(node), node.firstKey, node.prevKey('B'), node.at(0)]).toEqual(['B', 'B', undefined, undefined]);
    node.aliaser = new DictAliaser({ B: 'b' }, { strict: false });
    expect([keysOf(node), node.has('a')]).toEqual(['a B', true]);
    new OrderedNode().set('moved', b!);
    expect(keysOf(node)).toBe('a');
    expect(() => new DictAliaser({ a: 'x', b: 'x' })).toThrow('in the table once');
  });
});

test('AsAttrAccess gives a view whose properties are the children', () => {
  const node = new OrderedNode();
  const view = node.asAttributeAccess();
  const [a, b] = [new OrderedNode(), new OrderedNode()];
  view.a = a;
  Object.defineProperty(view, '__proto__', { value: b });
  expectSame([view.a, a.parent, node.get('__proto__'), view.constructor, 'a' in view], [a, node, b, undefined, true]);
  expect([Object.keys(view), Object.hasOwn(view, 'z'), Reflect.get(view, Symbol.iterator)]).toEqual([
    ['a', '__proto__'],
    false,
    undefined,
  ]);
  expect([delete view.a, delete view.a, keysOf(node), Reflect.preventExtensions(view)]).toEqual([
    true,
    true,
    '__proto__',
    false,
  ]);
});

test('GetattrChildren reads a child for an unknown property only', () => {
  class Dotted extends plumbing(tree.GetattrChildren, Adopt, Nodify, DictStorage) {
    declare a: unknown;
  }
  const node = new Dotted().update({ a: 1, size: 'child', toString: 'child' });
  expect([node.a, node.size, String(node), node.deepCopy().a, Dotted.prototype.a]).toEqual([
    1,
    3,
    'Dotted',
    1,
    undefined,
  ]);
});

describe('factories', () => {
  test('ChildFactory lists its keys, and makes a child on first read', () => {
    const made: string[] = [];
    class Lazy extends plumbing(Adopt, ChildFactory, Nodify, OdictStorage) {
      override factories = { a: OrderedNode, b: () => (made.push('b'), new Node()) };
    }
    const node = new Lazy().set('own', 1);
    expect([keysOf(node), node.has('b'), node.has('constructor'), node.size, made]).toEqual([
      'a b own',
      true,
      false,
      3,
      [],
    ]);
    expectSame([node.get('b'), (node.get('b') as Node).parent], [node.get('b'), node]);
    expect([keysOf(node), made, node.get('a') instanceof OrderedNode]).toEqual(['a b own', ['b'], true]);
    node.delete('b');
    node.get('b');
    expect(made).toEqual(['b', 'b']);
  });

  test('with Order, the children of factories can be moved', () => {
    const node = new (plumbing(ChildFactory, Order, Nodify, OdictStorage))();
    node.factories = new Map([
      ['a', () => 1],
      ['b', () => 2],
    ]);
    node.moveFirst('b');
    expect([...node]).toEqual([
      ['b', 2],
      ['a', 1],
    ]);
  });

  test('FixedChildren makes all children at once, and refuses changes', () => {
    class Fixed extends plumbing(Adopt, FixedChildren, Nodify, OdictStorage)<OrderedNode> {
      override factories = { a: OrderedNode, b: OrderedNode };
    }
    const node = new Fixed();
    const a = node.getOrThrow('a');
    expect([keysOf(node.storage), keysOf(node.copy()), a.parent === node]).toEqual(['a b', 'a b', true]);
    const other = new OrderedNode();
    for (const refused of [() => node.set('a', other), () => node.delete('a'), () => other.set('a', a)]) {
      expect(thrownBy(refused)?.message).toMatch('are fixed');
    }
    expectSame([a.parent, other.size, other.parent], [node, 0, null]);
  });
});

describe.each([
  ['Node', Node],
  [
    'a stack with Adopt outermost',
    plumbing(Adopt, tree.Lifecycle, Cache, Attributes, Nodespaces, Nodify, OdictStorage),
  ],
] as [string, typeof Node][])('Nodespaces and Attributes in %s', (_, Class) => {
  test('keys shaped __x__ are adopted but not listed', () => {
    const node = new Class();
    const [space] = grow(node, '__x__', '____');
    expectSame(
      [node.get('__x__'), node.nodespaces.get('__x__'), space!.parent, node.has('__x__')],
      [space, space, node, true],
    );
    expect(keysOf(node)).toBe('____');
    expect(() => space!.set('loop', node)).toThrow(tree.TreeCycleError);
    node.set('plain', space!);
    expect([node.has('__x__'), node.nodespaces.size]).toEqual([false, 0]);
    node.set('__proto__', space!);
    expect([node.delete('__proto__'), node.delete('__proto__'), space!.parent]).toEqual([true, false, null]);
  });

  test('attrs is a lazy ordered node for any values', () => {
    const node = new Class();
    const [sibling] = grow(node, 'sibling');
    expect(node.nodespaces.size).toBe(0);
    node.attrs.update([
      ['z', 1],
      ['a', sibling],
    ]);
    expectSame(
      [keysOf(node.attrs), node.attrs.parent, node.attrs.name, sibling!.parent],
      ['z a', node, '__attrs__', node],
    );
    for (const copy of [node.copy(), node.deepCopy()]) {
      copy.attrs.set('z', 2);
      expectSame([node.attrs.get('z'), copy.attrs.parent], [1, copy]);
    }
  });

  test('attrs comes from attributesFactory, and may be a view', () => {
    class Own extends tree.NodeAttributes {}
    const node = Object.assign(new Class(), { attributesFactory: Own, attributeAccessForAttrs: true });
    Object.assign(node.attrs, { title: 'x' });
    expect([{ ...node.attrs }, node.get('__attrs__') instanceof Own]).toEqual([{ title: 'x' }, true]);
    expect(() => Object.assign(new Class(), { attributesFactory: Map }).attrs).toThrow('must be a node');
  });
});

describe('Cache and invalidation', () => {
  class Counting extends Map<string, unknown> {
    reads = 0;
    override get(key: string) {
      this.reads++;
      return super.get(key);
    }
  }

  test.each([Invalidate, VolatileStorageInvalidate])('reads are remembered; set, delete and %p evict', (behavior) => {
    class Cached extends plumbing(behavior, Cache, Nodify, Storage) {
      override storage = new Counting([
        ['a', 1],
        ['b', 2],
        ['c', 3],
      ]);
    }
    const node = new Cached();
    expect([node.get('a'), node.get('a'), node.get('b'), node.get('c'), node.storage.reads]).toEqual([1, 1, 2, 3, 3]);
    expect(node.set('a', 4).get('a')).toBe(4);
    node.delete('a');
    node.invalidate('b');
    expect([node.get('a'), node.get('b'), node.get('c')]).toEqual([undefined, undefined, 3]);
    expect(() => node.invalidate('b')).toThrow(KeyError);
    node.invalidate();
    expect([node.get('c'), node.size]).toEqual([undefined, 0]);
  });

  test('a volatile child is dropped without a delete, and loaded again', () => {
    class Volatile extends plumbing(Cache, VolatileStorageInvalidate, Adopt, ChildFactory, Nodify, DictStorage)<Node> {
      override factories = { a: Node, b: Node };
      override delete(): boolean {
        throw new Error('deleted');
      }
    }
    const node = new Volatile();
    const first = node.getOrThrow('a');
    expect(node.deepCopy().get('a')).not.toBe(first);
    node.invalidate('a');
    node.invalidate('b');
    expect([first.parent, node.get('a') === first, node.getOrThrow('a').node(first.uuid)]).toEqual([
      null,
      false,
      undefined,
    ]);
  });
});

describe('Order', () => {
  test('works by key or by node, and names what is wrong', () => {
    const node = new OrderedNode();
    expect([node.firstKey, node.lastKey, node.at(0)]).toEqual([undefined, undefined, undefined]);
    const [a, b] = grow(node, 'a', 'b');
    node.insertAfter(new OrderedNode('c'), a!);
    node.insertFirst(new OrderedNode('ignored'), 'd');
    expect([keysOf(node), node.nextKey(b!), node.prevKey('c'), node.at(-1) === b]).toEqual([
      'd a c b',
      undefined,
      'a',
      true,
    ]);
    expect(() => node.insertLast(new OrderedNode())).toThrow('The name of a new child');
    expect(() => node.insertLast(new OrderedNode('a'))).toThrow(tree.NameTakenError);
    expect(() => node.moveFirst(new OrderedNode('a'))).toThrow('is not a child of');
    expect(() => node.swap('a', 'z')).toThrow('has no child "z"');
    expect(() => node.at(0.5)).toThrow('must be an integer');
  });

  test('finds objects that it has not adopted', () => {
    const [a, b] = [{}, new OrderedNode('b')];
    const node = new tree.NodeAttributes().update({ a, b, c: 1 });
    node.swap(a, b);
    expect([keysOf(node), node.indexOf({}), node.indexOf(5)]).toEqual(['b a c', -1, -1]);
  });
});

describe('uuids', () => {
  const UUID = /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/;
  class Unique extends plumbing(UUIDAware, Adopt, DefaultInit, Nodify, DictStorage)<Unique> {}

  test('UUIDAware gives deep copies new ones, and refuses a shallow copy', () => {
    const node = new Unique();
    const [child] = grow(node, 'a');
    node.uuid = 'mine';
    const copy = node.deepCopy();
    expect(new Set([node, child!, copy, copy.getOrThrow('a')].map(({ uuid }) => uuid)).size).toBe(4);
    expect(copy.uuid).toMatch(UUID);
    expect(() => node.copy()).toThrow('Use deepCopy()');
    expect(() => (node.uuid = '')).toThrow('non-empty');
  });

  test('they are made on pages without randomUUID too', () => {
    Object.defineProperty(crypto, 'randomUUID', { value: undefined, configurable: true });
    const { uuid } = new Unique();
    Reflect.deleteProperty(crypto, 'randomUUID');
    expect(uuid).toMatch(UUID);
  });

  test('the index is a live view of the whole tree, through nodes of any class', () => {
    const [top, middle, leaf, unique] = [new Node(), new OrderedNode(), new Node(), new Unique()];
    const { index } = leaf;
    top.set('middle', middle);
    middle.update({ leaf, unique });
    const seen: unknown[] = [];
    index.forEach((node, uuid) => seen.push(node.uuid === uuid));
    expect([index.size, index.has(top.uuid), seen, [...index.keys()].length, [...index].length]).toEqual([
      3,
      true,
      [true, true, true],
      3,
      3,
    ]);
    expectSame([index.get(unique.uuid), top.copy().index.size], [unique, 1]);
    expect(() => (unique.uuid = top.uuid)).toThrow(tree.UuidClashError);
    const copy = top.deepCopy();
    expect(() => copy.getOrThrow('middle').set('x', Object.assign(new Unique(), { uuid: copy.uuid }))).toThrow(
      'both have the uuid',
    );
    middle.delete('leaf');
    expectSame([...index.values(), top.index.size], [leaf, 2]);
  });
});

test('a proxy of a node is stored as a link, and leaves the node and its index alone', () => {
  const [home, other] = [new Node(), new Node()];
  const [page] = grow(home, 'page');
  for (const parent of [home, other]) parent.set('link', new LocationProxy(page!));
  home.delete('link');
  expectSame([page!.parent, page!.node(home.uuid), home.node(page!.uuid), other.index.size], [home, home, page, 1]);
});

test('a shallow copy is no site, and is refused for #private members', () => {
  const site = new OrderedNode();
  makeSite(site);
  expect(ISite.providedBy(site.copy())).toBe(false);
  class Secretive extends OrderedNode {
    #secret = 1;
    secret = () => this.#secret;
  }
  expect(() => new Secretive().copy()).toThrow('#private');
});

test('Fallback follows the rest of the path in a sibling, then climbs on', () => {
  class Level extends plumbing(Fallback, Cache, Adopt, Nodify, OdictStorage) {}
  const level = (entries: Record<string, unknown>, fallbackKey: string | null = null) =>
    Object.assign(new Level(), { fallbackKey }).update(entries);
  const page = level({ own: 'own' });
  const english = level(
    { x: level({ near: 'near', both: 'near' }), y: level({ far: 'far', both: 'far' }), z: level({ nested: 'nested' }) },
    'z',
  );
  level({ en: english, de: level({ x: level({ near: 'x', both: 'x' }), y: page }, 'x'), plain: 5 }, 'en');
  expect(['own', 'near', 'both', 'far', 'nested', 'none'].map((key) => page.get(key))).toEqual([
    'own',
    'x',
    'x',
    'far',
    'nested',
    undefined,
  ]);
  expect([page.getOrThrow('far'), page.has('far'), keysOf(page)]).toEqual(['far', false, 'own']);
  (english.get('y') as Level).set('far', 'changed');
  expect(page.get('far')).toBe('changed');
});

test('no uuid is drawn until one is read, and the index knows it then', () => {
  const draw = jest.spyOn(globalThis.crypto, 'randomUUID');
  const root = new tree.Node();
  const [kept, dropped] = [new tree.Node(), new tree.Node()];
  root.update({ kept, dropped }).delete('dropped');
  root.deepCopy();
  expect(draw).not.toHaveBeenCalled();
  expect([root.node(kept.uuid) === kept, root.node(dropped.uuid), root.index.size]).toEqual([true, undefined, 2]);
  draw.mockRestore();
});
