import { writeRecord } from '@adaptree/serializer/contract';
import { aclsOf } from '@adaptree/tree/internal';
import { allow, defineAcl, deny, everyone, group, may, view } from 'adaptree/security';
import { defineAnnotation, deserialize, Node, serialize } from 'adaptree/tree';

const sharing = defineAcl('test.sharing');
const lock = defineAcl('test.lock', { copied: false });
const draft = defineAnnotation('test.draft', () => new Node());
const rows = { idOf: () => undefined, loadedTarget: () => null, notLoaded: () => new Error() };

function guarded() {
  const node = new Node('top').set('child', new Node());
  const entries = [allow(group('staff'), view)];
  for (const each of [node, node.get('child')]) sharing.set(each, entries);
  lock.set(node, [deny(everyone, view)]);
  return node;
}

test('lists are saved as annotations of plain data, and come back frozen', () => {
  const text = serialize(guarded());
  const { format, nodes, objects } = JSON.parse(text);
  expect([format, objects]).toEqual([2, undefined]);
  expect(Object.keys(nodes[0].annotations)).toEqual(['adaptree.acl:test.lock', 'adaptree.acl:test.sharing']);
  const loaded = deserialize(text);
  expect(sharing.get(loaded.get('child'))).toEqual([allow(group('staff'), view)]);
  expect(Object.isFrozen(sharing.get(loaded)[0])).toBe(true);
  expect(serialize(loaded)).toBe(text);
});

test('a program without their plugin obeys them, saves them, and copies those that are to be copied', () => {
  const text = serialize(guarded()).replaceAll(':test.', ':other.');
  const loaded = deserialize(text);
  expect(serialize(loaded)).toBe(text);
  const staff = { id: '1', groups: ['staff'] };
  expect([loaded, loaded.deepCopy(), loaded.copy()].map((node) => may(staff, view, node))).toEqual([false, true, true]);
  expect([...aclsOf(loaded.deepCopy()).keys()]).toEqual(['other.sharing']);
});

test.each([
  ['"copied":false', '"copied":0', /"test.lock" to have "copied"/],
  ['"copied":false', '"copied":false,"at":{"date":null}', /"test.lock" to be plain data/],
])('a list with %s made into %s is refused', (from, to, message) => {
  expect(() => deserialize(serialize(guarded()).replace(from, to))).toThrow(message);
});

test("their ids are no annotation's", () => {
  expect(() => defineAnnotation('adaptree.acl:test.sharing', () => 0)).toThrow('is taken');
});

test("a row's record leaves out its node's lists", () => {
  expect(writeRecord(guarded(), rows)).not.toContain('acl');
});

test.each([
  ['attrs', (node) => node.attrs],
  ['a field', (node) => (node.inner = new Node())],
  ['a default annotation', (node) => draft.get(node)],
])('a list on a node in %s of a record is refused', (_, innerOf) => {
  const node = new Node();
  writeRecord(node, rows);
  sharing.set(innerOf(node), [deny(everyone, view)]);
  expect(() => writeRecord(node, rows)).toThrow('only a node with a row can have');
});
