import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import fc from 'fast-check';
import {
  getSiteManager,
  ISite,
  ObjectEvent,
  provideAdapter,
  provideHandler,
  resetGlobalSiteManager,
  type Components,
} from 'adaptree/component';
import { alsoProvides, defineInterface, directlyProvidedBy } from 'adaptree/interface';
import { getPath, Located, LocationProxy, makeSite, NewLocalSiteEvent } from 'adaptree/location';
import * as tree from 'adaptree/tree';
import { BaseNode, deserialize, INodeDeserializer, INodeSerializer, Node, OrderedNode, plumbing } from 'adaptree/tree';
import { registerMarker, registerNodeType, registerValueType, serialize, type AnyNode } from 'adaptree/tree';
import { Document, Element, Text } from 'adaptree/tree/dom';
import { Item, NameConflict, NameIndex, Observer } from 'adaptree/tree/observing';
import { expectSame, grow, thrownBy } from '../../tree/src/testing/helpers.js';
import { expectSoundUnderMutation } from './testing/mutations.js';
import { IPublic, Money, Page, sampleTree } from './testing/sample-tree.js';

const fixture = readFileSync(join(__dirname, 'fixtures/format-1.json'), 'utf8');
const again = <T extends Parameters<typeof serialize>[0]>(node: T) => deserialize<T>(serialize(node));
const holding = (value: unknown) => Object.assign(new Page('top'), { views: value });
beforeEach(resetGlobalSiteManager);

describe('format 1', () => {
  test('the kept file opens', () => {
    const root = deserialize(fixture, null, { as: Page });
    const about = root.node('u-about')!;
    expect([root.title, root.views, [...root.keys()].join(' '), root.get('number')]).toEqual([
      'Home',
      3,
      'about place document observer files number',
      1.5,
    ]);
    expect([getPath(about), IPublic.providedBy(about), ISite.providedBy(about)]).toEqual(['/about', true, true]);
    expect(() => (root.title = 'two\nlines')).toThrow();
    for (const key of ['simple', 'objects', 'leaves'])
      expect(root.attrs.get(key)).toStrictEqual(sampleTree().attrs.get(key));
    const [shared, sharedAgain, frozen, ...rest] = root.attrs.get('special') as unknown[];
    expectSame(
      [sharedAgain, Object.isFrozen(frozen), (rest.shift() as Money).cents, ...rest],
      [shared, true, 250n, IPublic, Page, about],
    );

    const paragraph = (root.get('document') as Document).at(0) as Element;
    expect([paragraph.getAttribute('class'), (paragraph.at(0) as Text).data, paragraph.at(0)!.nodeLevel]).toEqual([
      'lead',
      'Hello',
      2,
    ]);
    const observer = root.get('observer') as Observer;
    const first = observer.getItem(new NameIndex('twin', 0))!;
    expectSame(
      [observer.at(1), ...first.getParents(), observer.getLevel(NameConflict)],
      [first, observer, observer.at(2), 'ignore'],
    );
  });

  test('is what is written today', () => {
    expect(serialize(sampleTree())).toBe(fixture);
    expect(serialize(deserialize(fixture))).toBe(fixture);
  });

  test.each([
    '1970-01-02 00:00:00Z',
    '1970-01-02T05:30:00.000000+05:30',
    '1970-01-01T19:00:00-05:00',
    '1970-01-02T01:00:00+0100',
  ])('reads the date %s', (date) => {
    expect(serialize(deserialize(fixture.replace('1970-01-02T00:00:00.000Z', date)))).toBe(fixture);
  });

  test('keeps the first, the last and the invalid date', () => {
    const times = [-8.64e15, 8.64e15, NaN];
    expect((again(holding(times.map((time) => new Date(time)))).views as Date[]).map(Number)).toEqual(times);
  });

  test('is read after a byte order mark, from bytes, and reformatted', () => {
    const marked = `\uFEFF${JSON.stringify(JSON.parse(fixture), null, 2).replaceAll('\n', '\r\n')}`;
    for (const json of [
      marked,
      Buffer.from(marked),
      Buffer.from(marked, 'utf16le'),
      Buffer.from(marked, 'utf16le').swap16(),
    ]) {
      expect(serialize(deserialize(json))).toBe(fixture);
    }
  });
});

test('random trees with awkward names and values come back equal', () => {
  const awkward = fc.constantFrom(
    '',
    '__proto__',
    'constructor',
    'node',
    'ref',
    'format',
    'toJSON',
    '0',
    '/',
    '\uD800',
    '{"node":0}',
    'frozen',
  );
  const name = fc.oneof(awkward, fc.string({ unit: 'binary', maxLength: 4 }));
  const value = fc.anything({
    key: name,
    maxDepth: 3,
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withNullPrototype: true,
  });
  const step = fc.tuple(
    fc.nat(),
    fc.constantFrom(Page, Node, OrderedNode, BaseNode, 'value', 'attribute', 'marker'),
    name,
    fc.oneof(value, fc.uint8Array()),
  );
  const outline = (node: unknown): unknown =>
    !tree.INode.providedBy(node)
      ? { value: node }
      : [
          Object.getPrototypeOf(node) === Page.prototype
            ? { value: (node as unknown as Page).views }
            : node.constructor.name,
          node.path,
          directlyProvidedBy(node).map(String),
          (node as unknown as Node).uuid,
          [...node, ...((node as unknown as Node).nodespaces ?? [])].map(([key, child]) => [key, outline(child)]),
        ];
  fc.assert(
    fc.property(fc.array(step, { maxLength: 30, size: 'max' }), (steps) => {
      const nodes = [new Page('root')] as unknown as AnyNode[];
      for (const [index, kind, key, item] of steps) {
        const parent = nodes[index % nodes.length]!;
        if (typeof kind === 'function') parent.set(key, nodes[nodes.push(new (kind as typeof Node)()) - 1]!);
        else if (kind === 'marker') alsoProvides(parent, IPublic);
        else if (kind === 'value' && parent instanceof Page)
          Object.assign(parent, { views: item }).set(key, item as never);
        else if (parent instanceof Node) parent.attrs.set(key, item);
      }
      // Printed, as Jest's equality misreads a key named `constructor`, and Node 20's two invalid dates.
      const print = (node: unknown) =>
        inspect(outline(node), { depth: null, maxArrayLength: null, maxStringLength: null });
      expect(print(again(nodes[0]!))).toBe(print(nodes[0]));
    }),
    { numRuns: 200 },
  );
});

test('deep, cyclic and shared values come back so', () => {
  let deep: unknown[] = [];
  const innermost = deep;
  for (let level = 0; level < 50_000; level++) deep = [deep];
  innermost.push(deep, new Uint8Array(100_000).fill(7));
  const top = again(holding(deep)).views as unknown[];
  let here = top;
  for (let level = 0; level < 50_000; level++) here = here[0] as unknown[];
  expectSame([here[0], (here[1] as Uint8Array)[99_999]], [top, 7]);
});

describe('what would not come back the same is refused with its path', () => {
  class Stranger {}
  class Broken {}
  class Numeric {}
  registerValueType('test.Broken', Broken, { write: () => JSON.parse('{'), read: () => new Broken() });
  registerValueType('test.Numeric', Numeric, { write: () => 5 as never, read: () => new Numeric() });
  const marked = {};
  alsoProvides(marked, defineInterface('test.IUnknown'));

  test.each(
    [
      [() => 1, 'it is a function'],
      [Symbol(), 'it is a symbol'],
      [new Stranger(), 'registerNodeType()'],
      [new Float32Array(), 'is not known'],
      [new Array(2), 'holes'],
      [Object.assign(new Date(), { a: 1 }), 'properties of its own'],
      [Object.assign(new URL('file:///'), { a: 1 }), 'properties of its own'],
      [
        {
          get a() {
            return 1;
          },
        },
        'accessor',
      ],
      [Object.seal({ a: 1 }), 'sealed'],
      [marked, 'registerMarker(IUnknown)'],
      [new LocationProxy({}), 'LocationProxy'],
      [grow(new Node(), 'a')[0], 'outside the tree'],
      [new Broken(), 'value type failed'],
      [new Numeric(), 'must write a string'],
      [Object.freeze(new Node()), 'frozen'],
      [Object.assign(new Node(), { __name__: 5 }), 'no string'],
    ].map(([value, reason]) => ({ value, reason })),
  )('$reason', ({ value, reason }) => {
    const top = new Node();
    grow(top, 'a b')[0]!.attrs.set('list', [0, { 'the key': value }]);
    expect(thrownBy(() => serialize(top))).toMatchObject({
      name: 'SerializationError',
      path: expect.stringContaining('/a b/__attrs__ children.list[1]["the key"]'),
      message: expect.stringContaining(reason as string),
    });
  });

  test.each([
    [Symbol('key'), { value: 1 }, 'its key is a symbol'],
    ['a', { get: () => 1 }, 'an accessor'],
    ['a', { value: 1 }, 'hidden or read-only'],
    ['size', { value: 1, enumerable: true, writable: true }, 'hides a member'],
  ])('the own property %p', (key, property, reason) => {
    expect(() => serialize(Object.defineProperty(new Node(), key, property))).toThrow(reason);
  });

  test('a reference to an ancestor, a child of another parent, and a top that is no node', () => {
    const top = new OrderedNode();
    const child = holding(top);
    top.set('child', child as never);
    expect(() => serialize(child)).toThrow('/ views: it is OrderedNode, which is outside');
    expect(() => serialize(top.copy())).toThrow('has another parent');
    expect(() => serialize([] as never)).toThrow('is no node');
  });
});

describe("users' classes", () => {
  const service = new WeakMap();
  class Folder extends plumbing(
    tree.Alias,
    tree.Lifecycle,
    tree.NodeChildValidate,
    tree.Adopt,
    tree.Nodify,
    tree.OdictStorage,
  )<Node> {
    override childConstraints = [Node];
    override aliaser = new tree.AliaserChain([new tree.PrefixAliaser('x-')]);
    handlers = new Map([['open', { run: () => this }]]);
    service = service;
    cache: unknown = 'empty';
    constructor(public label: string) {
      super();
      Object.defineProperty(this, 'shout', { get: () => this.label.toUpperCase() });
      this.set(`x-${label.trim()}`, new Node());
    }
  }
  registerNodeType('test.Folder', Folder, { create: () => new Folder('default'), transient: ['cache'] });

  test('come back with their fields, their code, and only the stored children, without events', () => {
    const folder = Object.assign(new Folder('mine'), { cache: Symbol(), constructor: 'a name like any other' });
    const handler = jest.fn();
    provideHandler(handler, { required: [ObjectEvent] });
    handler.mockClear();
    const copy = again(folder);
    expect(handler.mock.calls.length).toBe(0);
    expect({ ...copy, keys: [...copy.keys()] }).toMatchObject({
      label: 'mine',
      cache: 'empty',
      constructor: 'a name like any other',
      keys: ['x-mine'],
    });
    expectSame([copy.handlers.get('open')!.run(), copy.service, Reflect.get(copy, 'shout')], [copy, service, 'MINE']);
  });

  test('code that a new instance would not have is refused', () => {
    for (const change of [
      { handlers: new Map([['open', { run: () => 1 }]]) },
      { handlers: new Map([['close', () => 1]]) },
      { service: new WeakMap() },
    ]) {
      expect(thrownBy(() => serialize(Object.assign(new Folder('a'), change)))?.path).toMatch(
        `/ ${Object.keys(change)[0]}`,
      );
    }
  });

  test('a class that cannot be built again is refused when it is written', () => {
    class Needy extends Folder {}
    class Mistaken extends Node {}
    registerNodeType('test.Needy', Needy);
    registerNodeType('test.Mistaken', Mistaken, { create: () => new Node() });
    expect(() => serialize(new Needy('a'))).toThrow('pass the option `create`');
    expect(() => serialize(new Mistaken())).toThrow('not of that very class');
  });

  test('ids are unique, and a second id for a class is only read', () => {
    registerNodeType('test.OldPage', Page);
    expect(serialize(deserialize(fixture.replace('sample.Page', 'test.OldPage')))).toBe(fixture);
    expect(() => registerNodeType('sample.Page', Folder)).toThrow('is taken');
    expect(() => registerNodeType('', Folder)).toThrow('non-empty');
    expect(() => registerMarker(defineInterface('sample.IPublic'))).toThrow('is taken');
  });

  test('a stored field goes through a setter that the class has gained', () => {
    const text = serialize(holding(1)).replace('"views":1', '"title":"From a field"');
    expect(deserialize<Page>(text).title).toBe('From a field');
  });

  test('adapters store more state, and hidden state needs them', () => {
    class Tags extends Located(Set<string>) {}
    registerNodeType('test.Tags', Tags);
    const tags = new Tags(['a']);
    expect(() => serialize(tags)).toThrow('Register an INodeSerializer');
    const options = { required: [Tags], name: 'members' } as const;
    provideAdapter((set) => ({ serialize: () => [...set] }), { ...options, provided: INodeSerializer });
    expect(() => again(tags)).toThrow('an INodeDeserializer named "members"');
    provideAdapter((set) => ({ deserialize: (state) => (state as string[]).forEach((tag) => set.add(tag)) }), {
      ...options,
      provided: INodeDeserializer,
    });
    expect([...again(tags)]).toEqual(['a']);
  });
});

test('a site comes back as a site, and an event lets plugins fill it once it is in place', () => {
  class Holder extends Node {
    registry: Components | undefined;
    getSiteManager = () => this.registry;
    setSiteManager = (registry: Components) => (this.registry = registry);
  }
  registerNodeType('test.Holder', Holder);
  const outer = new Holder('outer');
  [outer, ...grow(outer, 'inner')].forEach((site) => makeSite(site).registerUtility('old', { provided: IPublic }));
  const text = serialize(outer);
  const seen: unknown[] = [];
  provideHandler(({ object, registry }) => seen.push([(object as Node).path, registry.queryUtility(IPublic)]), {
    required: [NewLocalSiteEvent],
  });
  const copy = deserialize<Holder>(text, new Node('root'));
  expect(seen).toEqual([
    [['root', 'outer'], undefined],
    [['root', 'outer', 'inner'], undefined],
  ]);
  expect(getSiteManager(copy)).toBe(copy.registry);
});

test('root takes the tree as a child, in every style, or stays untouched', () => {
  const [root, document, observer] = [new Node(), new Document(), new Observer()];
  const text = serialize(new Node('a'));
  expectSame(
    [
      deserialize(text, root),
      deserialize(serialize(new Text('t')), document),
      deserialize(serialize(new Item()), observer),
    ],
    [root.get('a'), document.at(0), observer.at(0)],
  );
  expect(() => deserialize(text, root)).toThrow(tree.NameTakenError);
  expect(() => deserialize(text.replace('"a"', '"b"'), root)).toThrow(tree.UuidClashError);
  expect(() => deserialize(serialize(new Node()), root)).toThrow('no name');
  expect(() => deserialize(text, root, { as: Page })).toThrow('it is Node, not Page');
  expect(() => deserialize(text, {} as never)).toThrow('the root must be');
  expect(() => deserialize({} as never)).toThrow('a string or bytes');
  expect([[...root.keys()], root.index.size]).toEqual([['a'], 2]);
});

describe('a damaged file', () => {
  const edited = (from: string, to: string) => fixture.replace(from, to);
  test.each([
    ['cut off', fixture.slice(0, 500)],
    ['is empty', ' '],
    ['UTF-16', Buffer.from(fixture, 'utf16le').toString()],
    ['neither UTF-8', Buffer.from(fixture, 'latin1')],
    ['Upgrade adaptree', edited('"format":1', '"format":3')],
    ['simple mode', '{"name":"a"}'],
    ['simple mode', 'null'],
    ['at least one', '{"format":1,"nodes":[]}'],
    ['nodes[0]: the type "constructor" is not known', edited('sample.Page', 'constructor')],
    ['Import adaptree/tree/fs', edited('fs.File', 'fs.Other')],
    ['the interface "x" is not known', edited('"sample.IPublic"', '"x"')],
    ['the value type "x"', edited('sample.Money', 'x')],
    ['form a cycle', edited('"parent":0', '"parent":1')],
    ['both have the uuid', edited('u-about', 'u-root')],
    ['another parent or name', edited('"name":"about"', '"name":"other"')],
    ['some other node to hold it', edited('["place",{"node":2}],', '')],
    ['the key "about" once', edited('["place"', '["about"')],
    ['would hide a member', edited('"views"', '"get"')],
    ['no field "__parent__"', edited('"views"', '"__parent__"')],
    ['a double can hold', edited('1.5', '1e999')],
    ['a date like', edited('1970-01-02T', '02.01.1970 ')],
    ['a date like', edited('1970-01-02T', '1970-02-30T')],
    ['a date like', edited('00.000Z', '00.000')],
    ['must be the number 1, but is "1"', edited('"format":1', '"format":"1"')],
    ['Base64', edited('AQI=', 'AQ I')],
    ['shaped __x__', edited('["__attrs__"', '["attrs"')],
    [
      'no uuid',
      edited('"name":"place"', '"name":"place","uuid":"u"').replace('adaptree.Location', 'adaptree.BaseNode'),
    ],
  ])('is refused: %s', (reason, json) => {
    const root = new Node();
    expect(thrownBy(() => deserialize(json, root))).toMatchObject({
      name: 'DeserializationError',
      code: 'ERR_DESERIALIZATION',
      message: expect.stringContaining(reason),
    });
    expect([root.size, root.index.size]).toEqual([0, 1]);
  });

  test('is refused clearly or read as a sound tree, for random mutations', () => expectSoundUnderMutation(fixture));
});

test('the simple mode writes plain nested JSON, and needs no registration', () => {
  class Unregistered extends Node {
    run = () => 1;
    list = [() => 1];
  }
  expect(serialize(new Unregistered('u'), { simple: true })).toBe('{"name":"u","fields":{"list":[null]}}');
  const root = sampleTree();
  const json = JSON.parse(serialize(root, { simple: true }));
  expect(json).toMatchObject({ name: 'root', fields: { title: 'Home', views: 3 } });
  expect(json.attrs.leaves).toEqual(['1970-01-02T00:00:00.000Z', {}, 'https://example.org/a', 'AQI=', 'Yg==']);
  expect(json.attrs.special).toEqual([['shared'], ['shared'], [1], { cents: '250' }, 'sample.IPublic', null, 'about']);
  expect([json.children[2], json.children.at(-1)]).toEqual([
    {
      name: 'document',
      children: [{ name: 'p', attrs: { class: 'lead' }, children: [{ name: '#text', data: 'Hello' }] }],
    },
    { name: 'number', value: 1.5 },
  ]);
  const loop: unknown[] = [];
  loop.push(loop);
  expect(() => serialize(holding(loop), { simple: true })).toThrow('/ fields.views[0]: it contains itself');
});
