import { defineInterface, alsoProvides, verifyObject } from 'adaptree/interface';
import { ILocation, ISublocations, traverse } from 'adaptree/location';
import { FieldProperty, Int } from 'adaptree/schema';
import * as tree from 'adaptree/tree';
import { Adopt, BaseNode, DefaultInit, DictStorage, INode, KeyError, Node, Nodify } from 'adaptree/tree';
import { OdictStorage, OrderedNode, plumbing, type AnyNode } from 'adaptree/tree';
import { Directory } from 'adaptree/tree/fs';
import { expectSame, temporaryDirectory, thrownBy } from '../testing/helpers.js';

const { Alias, Attributes, Cache, ChildFactory, Fallback, GetattrChildren, Invalidate, Lifecycle } = tree;
const { NodeChildValidate, Nodespaces, Order, Reference, Storage, UnicodeAware } = tree;

class Custom extends plumbing(
  Nodespaces,
  Attributes,
  Lifecycle,
  NodeChildValidate,
  Adopt,
  DefaultInit,
  Nodify,
  OdictStorage,
) {}
class Reversed extends plumbing(
  OdictStorage,
  Nodify,
  DefaultInit,
  Adopt,
  NodeChildValidate,
  Lifecycle,
  Attributes,
  Nodespaces,
) {}
class Aliased extends plumbing(Alias, Adopt, Order, Nodify, OdictStorage) {
  override aliaser = { alias: (key: string) => key.slice(1), unalias: (key: string) => `_${key}` };
}
class Everything extends plumbing(
  GetattrChildren,
  Fallback,
  Cache,
  Invalidate,
  Adopt,
  UnicodeAware,
  Reference,
  ChildFactory,
  Nodify,
  DictStorage,
) {}
class OwnStorage extends plumbing(Adopt, Nodify, Storage) {
  private readonly map = new Map<string, unknown>();
  override get storage() {
    const { map } = this;
    return { get: map.get.bind(map), set: map.set.bind(map), delete: map.delete.bind(map), keys: map.keys.bind(map) };
  }
}

const classes = { BaseNode, OrderedNode, Node, Custom, Reversed, Aliased, Everything, OwnStorage };
const kinds = Object.entries(classes).map(([name, Class]) => [name, () => new Class(), () => new Class()]);
kinds.push(['Directory', () => new Directory(temporaryDirectory()), () => new Directory()] as never);

describe.each(kinds as [string, () => AnyNode, () => AnyNode][])('%s as a mapping', (kind, createTop, create) => {
  let node: AnyNode, a: AnyNode, b: AnyNode;
  beforeEach(() => {
    [node, a, b] = [createTop(), create(), create()];
    node.set('a', a).set('b', b);
    if (node instanceof Directory) node.save();
  });

  test('provides INode, and is a location with sublocations', () => {
    for (const iface of [INode, ILocation, ISublocations]) expect(() => verifyObject(iface, node)).not.toThrow();
    expectSame(ISublocations(node).sublocations(), [a, b]);
    expect(traverse(node, 'b')).toBe(b);
  });

  test('reads like a Map', () => {
    expect([node.size, node.has('a'), node.has('z'), node.get('z')]).toEqual([2, true, false, undefined]);
    expect([...node.keys()]).toEqual(['a', 'b']);
    expectSame(node.values(), [a, b]);
    expectSame([...node].flat(), ['a', a, 'b', b]);
    const calls: unknown[] = [];
    node.forEach(function (this: unknown, ...args) {
      calls.push(this, ...args);
    }, calls);
    expectSame(calls, [calls, a, 'a', node, calls, b, 'b', node]);
  });

  test.each(['constructor', '__proto', 'toString', 'size', '0', 'é ü%2F', 'a.b'])('takes the key %s', (key) => {
    expect(node.has(key)).toBe(false);
    node.set(key, a);
    expect([node.get(key) === a, a.name, node.has('a'), node.size]).toEqual([true, key, false, 2]);
  });

  test('refuses a key that is no string', () => {
    expect(thrownBy(() => node.set(1 as never, create()))?.name).toBe('InvalidArgumentError');
    expect(node.size).toBe(2);
  });

  test('deletes, pops, detaches and clears', () => {
    expect([node.delete('a'), node.delete('a'), a.parent]).toEqual([true, false, null]);
    expect(node.pop('b')).toBe(b);
    expect([node.pop('b', 5), node.pop('b', undefined)]).toEqual([5, undefined]);
    for (const method of ['pop', 'getOrThrow', 'detach'] as const) {
      expect(thrownBy(() => node[method]('b'))).toMatchObject({ name: 'KeyError', code: 'ERR_TREE_KEY', key: 'b' });
    }
    expect(() => node.popItem()).toThrow(KeyError);
    node.update({ a, b });
    expectSame(node.popItem(), ['b', b]);
    expect([node.detach('a') === a, a.parent, a.name]).toEqual([true, null, 'a']);
    node
      .update([
        ['a', a],
        ['b', b],
      ])
      .clear();
    expect([node.size, a.parent, b.parent]).toEqual([0, null, null]);
  });

  test('setDefault keeps what is there', () => {
    const c = create();
    expectSame([node.setDefault('a', c), c.parent, node.setDefault('c', c), c.parent], [a, null, c, node]);
  });

  test('a replaced child loses its parent, and a stored one leaves its old parent', () => {
    const c = create();
    a.set('c', c);
    node.set('b', c).set('b', c);
    expectSame([b.parent, c.parent, c.name, a.size, node.size], [null, node, 'b', 0, 2]);
  });

  test('refuses to put a node inside itself, and takes back the rest of an update', () => {
    const c = create();
    a.set('c', c);
    expect(() => a.set('x', a)).toThrow(tree.TreeCycleError);
    expect(() => c.update({ first: b, second: a })).toThrow(/which is inside it/);
    expectSame([c.size, b.parent, b.name, ...node.values()], [0, node, 'b', a, b]);
  });

  test('knows its place', () => {
    const IMarked = defineInterface('test.IMarked');
    const c = create();
    a.set('c', c);
    expectSame([c.root, node.root, c.parent, c.acquire(IMarked), c.acquire(INode)], [node, node, a, undefined, a]);
    alsoProvides(node, IMarked);
    alsoProvides(b, IMarked);
    expectSame([c.acquire(IMarked), node.acquire(IMarked), c.acquire(a.constructor)], [node, undefined, a]);
    expect(c.path).toEqual([null, 'a', 'c']);
    expectSame([...node.filteredValues(IMarked), ...[...node.filteredEntries(IMarked)].flat()], [b, 'b', b]);
    expect(node.treeRepr()).toBe(`${kind}: null\n  ${kind}: a\n    ${kind}: c\n  ${kind}: b\n`);
  });

  test('may be changed while it is iterated', () => {
    const seen = [];
    for (const [key] of node) {
      seen.push(key);
      node.delete('b');
      node.set(`${key}${key}`, create());
    }
    expect(seen).toEqual(['a']);
  });

  test('copies shallowly, leaving the children where they are', () => {
    const copy = node.copy();
    expect(copy).toBeInstanceOf(node.constructor);
    expectSame([...copy.values(), a.parent], [a, b, node]);
    // A storage behind a getter is the user's, and is shared.
    if (kind === 'OwnStorage') return;
    copy.delete('a');
    expectSame([a.parent, node.size, copy.size], [node, 2, 1]);
  });

  test('copies deeply, without the parent', () => {
    a.set('c', create());
    const copy = a.deepCopy();
    expectSame([copy.parent, copy.name, copy.getOrThrow('c').parent], [null, null, copy]);
    b.set('copy', copy);
    copy.clear();
    expect([a.size, copy.path]).toEqual([1, [null, 'b', 'copy']]);
  });
});

test('a shallow copy has the same value of a defaultFactory, also if that was never read', () => {
  let serial = 0;
  class Ticket extends OrderedNode {}
  Object.defineProperty(
    Ticket.prototype,
    'serial',
    FieldProperty(new Int({ defaultFactory: () => ++serial }), 'serial'),
  );
  const ticket = new Ticket();
  expect([ticket.copy().serial, ticket.serial]).toEqual([1, 1]);
});
