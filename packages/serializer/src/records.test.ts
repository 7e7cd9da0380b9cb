import { readRecord, writeRecord } from '@adaptree/serializer/contract';
import { storedIdOf } from '@adaptree/tree/internal';
import { ISite } from 'adaptree/component';
import { makeSite } from 'adaptree/location';
import { defineAnnotation, deserialize, Link, Node, registerNodeType, rename, serialize } from 'adaptree/tree';
import { Element } from 'adaptree/tree/dom';
import { expectSame, grow, thrownBy } from '../../tree/src/testing/helpers.js';
import { RowReferenceError } from './rows/rows.js';
import { Page } from './testing/sample-tree.js';

let serial = 0;
const ticket = defineAnnotation('test.ticket', () => ({ number: serial++, links: [] as Link[] }));

/** A store in which a row's id is the name that its node had at first. */
function store() {
  const root = new Page('root');
  const [docs, about] = grow(root, 'docs', 'about');
  const [a] = grow(docs, 'a');
  const loaded = new Map<string, object | null>(Object.entries({ root, docs, about, a }));
  const rows = {
    idOf: (node) => [...loaded].find(([, each]) => each === node)?.[0],
    loadedTarget: (id) => loaded.get(id),
    notLoaded: (id) => new Error(`${id} is not loaded`),
  };
  const reread = (node) => readRecord(writeRecord(node, rows), rows).node;
  return { root, docs, about, a, loaded, rows, reread };
}

test('a record has all of a node but its name and the children that are rows', () => {
  const { docs, rows } = store();
  docs.title = 'Documents';
  docs.set('count', 3).set('__draft__', new Page().set('inner', new Page()));
  docs.attrs.set('body', new Element('p').appendChild('Hello'));
  makeSite(docs);
  const text = writeRecord(docs, rows);
  const { node, sites } = readRecord(text, rows);
  expect([node.title, node.uuid, node.__name__, [...node]]).toEqual(['Documents', docs.uuid, null, [['count', 3]]]);
  expect([[...node.get('__draft__').keys()], node.attrs.get('body').at(0).data]).toEqual([['inner'], 'Hello']);
  expectSame([...sites, ISite.providedBy(node)], [node, false]);
  expect(deserialize(text).title).toBe('Documents');
  makeSite(node);
  expect(writeRecord(node, rows)).toBe(text);
});

describe('records are equal until something changes', () => {
  test('reading, renaming and changing other rows is no change', () => {
    const { docs, a, rows, reread } = store();
    for (const node of [docs, reread(docs)]) {
      const before = writeRecord(node, rows);
      void [node.attrs, node.nodespaces, node.title, ticket.get(node)];
      grow(node, 'new');
      if (node === docs) rename(docs, 'other');
      a.views = 5;
      expect(writeRecord(node, rows)).toBe(before);
    }
  });

  test.each([
    ['a field', (node) => node.views++],
    ['an attribute', (node) => node.attrs.set('a', 1)],
    ['an annotation of empty attributes', (node) => ticket.set(node.attrs, null)],
    ['a default annotation', (node) => ticket.get(node).links.push(new Link(node))],
    ['a default annotation that is set', (node) => ticket.set(node, ticket.get(node))],
  ])('%s is one', (_, change) => {
    const { docs, rows, reread } = store();
    const node = reread(docs);
    const before = writeRecord(node, rows);
    change(node);
    expect(writeRecord(node, rows)).not.toBe(before);
    expect(writeRecord(reread(node), rows)).toBe(writeRecord(node, rows));
  });

  test('a default annotation that cannot be saved is refused, and one with a link is no change', () => {
    const { docs, about, rows } = store();
    const before = writeRecord(docs, rows);
    defineAnnotation('test.related', () => new Link(about)).get(docs);
    expect(writeRecord(docs, rows)).toBe(before);
    defineAnnotation('test.callback', () => () => 1).get(docs);
    expect(() => writeRecord(docs, rows)).toThrow('it is a function');
  });

  test('attributes count as changed if they differ from what their factory makes, or are referred to', () => {
    class Filled extends Page {
      attributesFactory = () => Object.assign(new Node(), { childConstraints: null }).set('lang', 'en');
    }
    registerNodeType('test.Filled', Filled);
    const { docs, rows, reread } = store();
    const node = new Filled();
    const before = writeRecord(node, rows);
    expect([node.attrs.get('lang'), writeRecord(node, rows)]).toEqual(['en', before]);
    node.attrs.delete('lang');
    expect(reread(node).attrs.size).toBe(0);
    docs.views = docs.attrs;
    const loaded = reread(docs);
    expectSame([loaded.views], [loaded.attrs]);
  });
});

test("a field that holds another row's node is refused", () => {
  const { root, docs, about, a, rows } = store();
  for (const node of [root, about, a, grow(a, 'deep')[0], about.attrs]) {
    for (const hold of [() => (docs.views = [node]), () => ticket.set(docs, node)]) {
      hold();
      const error = thrownBy(() => writeRecord(docs, rows));
      expectSame([error instanceof RowReferenceError, error.node, error.message.includes('Link')], [true, node, true]);
      docs.views = 0;
      ticket.delete(docs);
    }
  }
});

describe('a link to another row', () => {
  test('is written as its id, and finds its target once that is loaded', () => {
    const { docs, about, a, loaded, rows } = store();
    docs.views = new Link(about);
    ticket.get(docs).links.push(new Link(a));
    const text = writeRecord(docs, rows);
    loaded.delete('about');
    const { node } = readRecord(text, rows);
    expect(() => node.views.target).toThrow('about is not loaded');
    expect(() => serialize(node)).toThrow('about is not loaded');
    expect([storedIdOf(node.views, rows), storedIdOf(docs.views, rows)]).toEqual(['about', undefined]);
    for (const target of [undefined, about, null]) {
      loaded.set('about', target);
      expect(writeRecord(node, rows)).toBe(text);
      if (target !== undefined) expectSame([node.views.target, ticket.get(node).links[0].target], [target, a]);
    }
    expect(() => deserialize(text)).toThrow('a link to be an index');
  });

  test('leads to the copy if its target is copied, and else keeps its id', () => {
    const { docs, about, a, loaded, rows, reread } = store();
    docs.views = [new Link(a), new Link(about)];
    const node = reread(docs).set('a', a);
    loaded.delete('about');
    const copy = node.deepCopy();
    expectSame(
      [copy.views[0].target, ...copy.views.map((link) => storedIdOf(link, rows))],
      [copy.get('a'), undefined, 'about'],
    );
  });

  test('is empty if the target has left, and refused if it has no row', () => {
    const { root, docs, about, rows, reread } = store();
    docs.views = new Link(about.attrs);
    expect(() => writeRecord(docs, rows)).toThrow('which has no row');
    root.delete('about');
    expect(reread(docs).views.target).toBe(null);
  });
});

test('a list is no record', () => {
  expect(() => readRecord(serialize([new Node()]), store().rows)).toThrow('not the record of one node');
});
