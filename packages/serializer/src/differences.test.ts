import { differences, writeRecord } from '@adaptree/serializer/contract';
import { defineAnnotation, Link, Node } from 'adaptree/tree';
import { Page } from './testing/sample-tree.js';

const notes = defineAnnotation('test.notes', () => []);
const rows = { idOf: () => undefined, loadedTarget: () => null, notLoaded: () => new Error() };

function rich() {
  const node = Object.assign(new Page(), {
    first: null,
    object: { link: 1, node: 2 },
    inner: new Node().set('a', new Node()),
  });
  node.object.self = node.object;
  node.link = new Link(node.inner.get('a'));
  node.attrs.set('lang', 'en');
  notes.set(node, [node, new Node(), { text: 'Note' }]);
  return node;
}

function namesIn(before, after) {
  const { fields, annotations } = differences(before, after);
  return [...fields, ...Array.from(annotations, (id) => `@${id}`)].sort();
}

test.each([
  ['nothing', () => {}, []],
  ['a field property', (node) => (node.title = 'Other'), ['title']],
  ['a deleted field', (node) => delete node.first, ['first']],
  ['a node that shifts the indexes of others', (node) => (node.first = new Node()), ['first']],
  ['an object that others come to share', (node) => (node.first = notes.get(node)[2]), ['first']],
  ['a key that looks like a tag', (node) => (node.object.link = 0), ['object']],
  ['a node deep in a field', (node) => (node.inner.get('a').extra = 1), ['inner']],
  ['the target of a link', (node) => (node.link = new Link(node.inner)), ['link']],
  ['an attribute', (node) => node.attrs.set('lang', 'de'), ['attrs']],
  ['another nodespace', (node) => node.set('__meta__', new Node()), ['__meta__']],
  ['a node in an annotation', (node) => (notes.get(node)[1].extra = 1), ['@test.notes']],
  ['a deleted annotation', (node) => notes.delete(node), ['@test.notes']],
])('a change of %s shows in its own name alone', (_, change, names) => {
  const node = rich();
  const before = writeRecord(node, rows);
  change(node);
  const after = writeRecord(node, rows);
  expect([namesIn(before, after), namesIn(after, before)]).toEqual([names, names]);
});

test('a new node has all its names', () => {
  const node = Object.assign(new Node(), { title: undefined });
  node.attrs.set('lang', 'en');
  notes.set(node, []);
  expect(namesIn(undefined, writeRecord(node, rows))).toEqual(['@test.notes', 'attrs', 'title']);
});
