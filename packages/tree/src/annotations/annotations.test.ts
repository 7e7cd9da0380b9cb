import { isDeepStrictEqual } from 'node:util';
import { reactive } from '@vue/reactivity';
import { ISite, resetGlobalSiteManager } from 'adaptree/component';
import { copy, copyAll } from 'adaptree/copy';
import { alsoProvides } from 'adaptree/interface';
import {
  IRoot,
  Location,
  LocationIterator,
  LocationProxy,
  makeSite,
  registerLocationAdapters,
  walk,
} from 'adaptree/location';
import { copyTo, defineAnnotation, deserialize, Link, Node, OrderedNode, registerNodeType } from 'adaptree/tree';
import { serialize } from 'adaptree/tree';
import { Element } from 'adaptree/tree/dom';
import { File } from 'adaptree/tree/fs';
import { Item } from 'adaptree/tree/observing';
import { expectSame, grow, thrownBy } from '../testing/helpers.js';

// Some tests load a second copy on purpose, as another program.
beforeAll(() => void jest.spyOn(console, 'warn').mockImplementation());

const workflow = defineAnnotation('workflow.state', () => ({ state: 'draft' }));
const notes = defineAnnotation<unknown>('test.notes', () => null);
const again = (node) => deserialize(serialize(node));
beforeEach(resetGlobalSiteManager);

test.each([Node, OrderedNode, Location, File, Item, () => new Element('p')].map((make) => ({ make })))(
  'get, query, set and delete work on $make.name, and the value is saved and copied',
  ({ make }) => {
    const node = make.prototype ? new make() : make();
    const keys = Object.keys(node);
    expect([workflow.query(node), workflow.delete(node)]).toEqual([undefined, false]);
    workflow.get(node).state = 'published';
    for (const twin of [again(node), copy(node)]) {
      expect(workflow.query(twin)).toEqual({ state: 'published' });
      workflow.get(twin).state = 'archived';
    }
    expect([workflow.get(node).state, Object.keys(node), [...walk(node)].length]).toEqual(['published', keys, 1]);
    workflow.set(node, { state: 'set' });
    expect([workflow.get(node).state, workflow.delete(node), workflow.query(again(node))]).toEqual([
      'set',
      true,
      undefined,
    ]);
    expect(serialize(node)).toMatch('"format":1');
  },
);

test('it shows in no listing, and is not inherited', () => {
  const root = new Node('root');
  const [child] = grow(root, 'a');
  const simple = serialize(root, { simple: true });
  notes.set(root, new Node('hidden'));
  expect([[...root.keys()], root.nodespaces.size, root.index.size, notes.query(child)]).toEqual([
    ['a'],
    0,
    2,
    undefined,
  ]);
  expect(serialize(root, { simple: true })).toBe(simple);
});

test('nodes that differ in one are not deeply equal', () => {
  const [node, other] = [new OrderedNode(), new OrderedNode()];
  notes.set(node, 1);
  expect(isDeepStrictEqual(node, other)).toBe(false);
  notes.delete(node);
  expect(isDeepStrictEqual(node, other)).toBe(true);
});

test('undefined is a value like any other, and a shallow copy has its own set of them', () => {
  const made = defineAnnotation<number | undefined>('__proto__', () => 1);
  const node = new OrderedNode();
  made.set(node, undefined);
  expect([made.get(node), made.get(again(node))]).toEqual([undefined, undefined]);
  made.set(node.copy(), 2);
  expect(made.get(node)).toBe(undefined);
});

test("a proxy shares its target's", () => {
  const node = new Node();
  expectSame(
    [workflow.get(reactive(node)), workflow.get(new LocationProxy(node))],
    [workflow.get(node), workflow.get(node)],
  );
});

test('bad input is refused, and two plugins that pick one id are told so', () => {
  expect(() => defineAnnotation('workflow.state', () => 1)).toThrow('the id "workflow.state" is taken');
  expect(() => defineAnnotation('', () => 1)).toThrow('non-empty');
  expect(() => defineAnnotation('test.x', {} as never)).toThrow('the function that makes the first value');
  expect(() => defineAnnotation('test.x', () => 1, { replce: true } as never)).toThrow('replce');
  expect(() => workflow.get({} as never)).toThrow('a node or another location');
  const frozen = new Location();
  notes.set(frozen, 1);
  Object.freeze(frozen);
  for (const change of [workflow.get, notes.delete]) expect(() => change(frozen)).toThrow('frozen');
  expect(notes.get(frozen)).toBe(1);
});

test('every ancestor can be asked, and a root that is no location can have one', () => {
  const root = {};
  const node = new Node('a', root);
  expect([...LocationIterator(node)].map(notes.query)).toEqual([undefined, undefined]);
  alsoProvides(root, IRoot);
  notes.set(root, 1);
  expect([...LocationIterator(node)].map(notes.query)).toEqual([undefined, 1]);
  expect(() => notes.query(null as never)).toThrow('a node or another location');
});

test('a reloaded plugin finds its values', () => {
  const node = new Node();
  defineAnnotation('test.reloaded', () => 1).set(node, 5);
  expect(defineAnnotation('test.reloaded', () => 2, { replace: true }).get(node)).toBe(5);
});

test('what cannot be saved is refused with its path', () => {
  const root = new Node();
  const [a, b] = grow(root, 'a', 'b');
  for (const value of [() => 1, b, new Link(b)]) {
    notes.set(a, { value });
    expect(thrownBy(() => serialize(a))?.path).toBe('/ annotations["test.notes"].value');
  }
  let nested = a;
  for (let level = 0; level < 40; level++) notes.set(nested, (nested = new Location()));
  expect(() => serialize(a)).toThrow('nested more than 32 levels');
});

test('links and references in it follow copies, copied sites and saving', () => {
  registerLocationAdapters();
  const root = new Node();
  const [docs, about] = grow(root, 'docs', 'about');
  const [a, b] = grow(docs, 'a', 'b');
  makeSite(docs);
  notes.set(a, [new Link(b), b, new Link(about)]);
  const seenFrom = (node) => notes.get(node).map((each) => each.target ?? each);

  const [a2, b2] = copyAll([a, b]);
  const pasted = root.get(copyTo(docs, root));
  const loaded = again(root);
  const loadedB = loaded.get('docs-2').get('b');
  expectSame(seenFrom(a2), [b2, b2, about]);
  expectSame(seenFrom(pasted.get('a')), [pasted.get('b'), pasted.get('b'), about]);
  expectSame(seenFrom(loaded.get('docs-2').get('a')), [loadedB, loadedB, loaded.get('about')]);
});

test('an object that it shares with a field or another annotation stays one object', () => {
  const root = Object.assign(new Node(), { tags: ['field'] });
  const [a, b] = grow(root, 'a', 'b');
  const shared = { state: 'shared' };
  notes.set(root, root.tags);
  [a, b].forEach((node) => workflow.set(node, shared));
  const loaded = again(root);
  expectSame([notes.get(loaded), workflow.get(loaded.get('a'))], [loaded.tags, workflow.get(loaded.get('b'))]);
});

test('one that the constructor makes stays deleted', () => {
  class Drafted extends Node {
    constructor() {
      super();
      workflow.get(this);
    }
  }
  registerNodeType('test.Drafted', Drafted);
  const node = new Drafted();
  workflow.delete(node);
  expect(workflow.query(again(node))).toBe(undefined);
});

describe('a program without the plugin', () => {
  /** A program of its own, with nothing registered. */
  function program() {
    let modules;
    jest.isolateModules(() => {
      modules = Object.assign(
        {},
        ...['tree', 'interface', 'location'].map((name) => jest.requireActual(`adaptree/${name}`)),
      );
    });
    return modules;
  }

  function installPlugin(app) {
    class Comment extends app.Node {}
    class Stars {
      constructor(readonly count: number) {}
    }
    const IUrgent = app.defineInterface('plugin.IUrgent');
    app.registerNodeType('plugin.Comment', Comment, { version: 3 });
    app.registerValueType('plugin.Stars', Stars, {
      write: ({ count }) => `${count}`,
      read: (text) => new Stars(+text),
    });
    app.registerMarker(IUrgent);
    return { Comment, Stars, IUrgent, comments: app.defineAnnotation('plugin.comments', () => []) };
  }

  function written() {
    const app = program();
    const { Comment, Stars, IUrgent, comments } = installPlugin(app);
    const root = new app.Node('root');
    const [docs, about] = grow(root, 'docs', 'about');
    const [a, b] = grow(docs, 'a', 'b');
    const comment = Object.assign(new Comment(), {
      stars: new Stars(4),
      on: b,
      links: [b, about].map((each) => new app.Link(each)),
    });
    app.alsoProvides(comment, IUrgent);
    app.makeSite(comment);
    comments.get(a).push(comment.set('reply', new Comment()));
    return app.serialize(root);
  }

  test('writes the same file again', () => {
    const text = written();
    expect(serialize(deserialize(text))).toBe(text);
  });

  test('can reorder, copy and delete nodes, and the plugin finds all in order, even if it comes after loading', () => {
    const edited = deserialize<Node>(written());
    copyTo(edited.get('docs'), edited, 'copy');
    edited.insertFirst(new Node('first'));
    edited.delete('about');

    const app = program();
    const root = app.deserialize(serialize(edited));
    const { Comment, IUrgent, comments } = installPlugin(app);
    for (const folder of [root.get('docs'), root.get('copy')]) {
      const [comment] = comments.get(folder.get('a'));
      expectSame(
        [comment.get('reply').constructor, comment.stars.count, IUrgent.providedBy(comment), comment.on],
        [Comment, 4, true, folder.get('b')],
      );
      expectSame(
        comment.links.map((link) => link.target),
        [folder.get('b'), null],
      );
      expect(app.serialize(comment.get('reply'))).toContain('plugin.Comment');
    }
    expect(app.serialize(root).match(/"site":true/g)).toHaveLength(2);
  });

  test("keeps a known annotation that holds another plugin's types, and says so when it is read", () => {
    const text = written().replace('plugin.comments', 'test.notes');
    const root = deserialize(text);
    expect(() => notes.get(root.get('docs').get('a'))).toThrow(
      'annotations["test.notes"].nodes[0]: the type "plugin.Comment"',
    );
    expect(serialize(root)).toBe(text);
  });
});

test('the objects in it are migrated, and sites among them are sites again', () => {
  class Old extends Node {
    text = 'old';
  }
  class New extends Node {}
  registerNodeType('test.Note', Old);
  const root = new Node('root');
  notes.set(root, new Old());
  makeSite(notes.get(root));
  const text = serialize(root);

  registerNodeType('test.Note', New, { replace: true, version: 2, migrate: ({ text }) => ({ body: text }) });
  const note = notes.get(deserialize(text));
  expect([note.body, ISite.providedBy(note)]).toEqual(['old', true]);

  registerNodeType('test.Note', New, { version: 2, migrate: () => JSON.parse('{') });
  expect(thrownBy(() => deserialize(text))?.path).toBe('nodes[0].annotations["test.notes"].nodes[0]');
});

test.each([false, true])('links and references lead to nodes that an annotation holds (parent: %s)', (hasParent) => {
  const root = new Node('root');
  const [first, second, third] = grow(root, 'first', 'second', 'third');
  const thread = new Node('thread', hasParent ? second : null);
  const [comment] = grow(thread, 'comment');
  notes.set(first, new Link(comment));
  notes.set(second, thread);
  notes.set(third, [comment]);
  for (const pinned of [new Link(thread), comment]) {
    const loaded = again(Object.assign(root, { pinned }));
    const [link, held, [reference]] = [...loaded.values()].map((node) => notes.get(node));
    expectSame([link.target, reference], [held.get('comment'), held.get('comment')]);
    expectSame(
      [loaded.pinned.target ?? loaded.pinned.parent, held.parent],
      [held, hasParent ? loaded.get('second') : null],
    );
  }
});

test('a value that many annotations share is not gone through for each of them', () => {
  let visits = 0;
  const shared = new Proxy({ color: 'red' }, { ownKeys: (target) => (visits++, Reflect.ownKeys(target)) });
  const root = new Node();
  for (let index = 0; index < 100; index++) notes.set(grow(root, `page-${index}`)[0], shared);
  const loaded = again(root);
  expectSame([notes.get(loaded.get('page-0'))], [notes.get(loaded.get('page-99'))]);
  expect(visits).toBeLessThan(10);
});

test('the nodes in an annotation get new uuids in a copy that was made without the plugin', () => {
  const [page, outer, inner] = [new Node(), new Node(), new Node()];
  notes.set(page, outer);
  notes.set(outer, inner);
  const loaded = deserialize(serialize(page).replaceAll('test.notes', 'test.later'));
  const copied = again(loaded.deepCopy());
  const later = defineAnnotation<Node>('test.later', () => new Node());
  const uuidsOf = (node) => [later.query(node).uuid, later.query(later.query(node)).uuid];
  expect(uuidsOf(loaded)).toEqual([outer.uuid, inner.uuid]);
  expect(new Set([...uuidsOf(loaded), ...uuidsOf(copied)]).size).toBe(4);
});
