import { reactive } from '@vue/reactivity';
import { resetGlobalSiteManager } from 'adaptree/component';
import { clone, copy, copyAll } from 'adaptree/copy';
import { alsoProvides } from 'adaptree/interface';
import { IRoot, Location, LocationProxy, makeSite, registerLocationAdapters } from 'adaptree/location';
import { copyAllTo, copyTo, deserialize, Link, moveTo, Node, registerNodeType, rename, serialize } from 'adaptree/tree';
import { Element } from 'adaptree/tree/dom';
import { Item, Observer } from 'adaptree/tree/observing';
import { expectSame, grow, thrownBy } from '../testing/helpers.js';

class Page extends Node<Page> {
  override childConstraints = null;
  next = new Link<Page>(null);
  extra: unknown = null;
}
registerNodeType('links.Page', Page);

const again = (page: Page) => deserialize(serialize(page), null, { as: Page });
beforeEach(() => {
  resetGlobalSiteManager();
  registerLocationAdapters();
});

/** `docs/a` links to `docs/b`, which links to `about`. */
function site() {
  const root = new Page('root');
  const [docs, about] = grow(root, 'docs', 'about');
  const [a, b] = grow(docs, 'a', 'b');
  a.next = new Link(b);
  b.next = new Link(about);
  return { root, docs, about, a, b };
}

test('a link follows renames and moves, also after saving', () => {
  const { root, a, b, about } = site();
  rename(b, 'c');
  moveTo(b, about);
  const loaded = again(root);
  expectSame([a.next.target, loaded.get('docs').get('a').next.target], [b, loaded.get('about').get('c')]);
});

test('a link takes a location or null, and sees through a foreign proxy', () => {
  for (const target of [undefined, 'a', {}]) expect(() => new Link(target as never)).toThrow('The target of a link');
  const page = new Page();
  expectSame([new Link(reactive(page)).target, new Link(null).target], [page, null]);
});

describe('in a copy, a link leads to the copy of its target, or else to the same node', () => {
  test.each([
    ['copy', (docs) => copy(docs)],
    ['clone', (docs) => clone(docs)],
    ['deepCopy', (docs) => docs.deepCopy()],
    ['copyTo', (docs) => docs.__parent__.get(copyTo(docs, docs.__parent__))],
    ['a copied site', (docs) => (makeSite(docs), docs.__parent__.get(copyTo(docs, docs.__parent__)))],
  ])('%s', (_, copyOf) => {
    const { docs, about, a, b } = site();
    const copied = copyOf(docs);
    expectSame([copied.get('a').next.target, copied.get('b').next.target, a.next.target], [copied.get('b'), about, b]);
  });

  test('pasted pages lead to each other', () => {
    const { about, a, b } = site();
    const [a2, b2] = copyAll([a, b]);
    const [a3, b3] = copyAllTo([a, b], about).map((name) => about.get(name));
    expectSame([a2.next.target, b2.next.target, a3.next.target, b3.next.target], [b2, about, b3, about]);
  });

  test('a target that is a root, or was deleted, is not brought along', () => {
    const { docs, a, b } = site();
    const stranger = new Page();
    docs.delete('b');
    a.extra = new Link(stranger);
    const copied = copy(a);
    expectSame([copied.next.target, copied.extra.target], [b, stranger]);
  });
});

describe('a link to a node that has left the tree is saved as empty', () => {
  test.each([
    ['deleted', ({ root }) => root.delete('about')],
    ['detached', ({ root }) => root.detach('about')],
    ['replaced', ({ root }) => root.set('about', new Page())],
    ['kept by a plain reference', ({ root, about }) => ((root.extra = about), root.delete('about'))],
    ['below a deleted node', ({ root, about }) => (moveTo(about, grow(root, 'old')[0]), root.delete('old'))],
  ])('%s', (_, remove) => {
    for (const nodes of [site(), again(site().root)]) {
      const { root, about } = nodes instanceof Page ? { root: nodes, about: nodes.get('about') } : nodes;
      remove({ root, about });
      expect(again(root).get('docs').get('b').next.target).toBe(null);
      expect(again(root.get('docs')).get('b').next.target).toBe(null);
    }
  });

  test('and the node is not in the file', () => {
    const { root, about } = site();
    about.extra = 'secret';
    root.delete('about');
    expect(serialize(root)).not.toContain('secret');
  });

  test('if it was linked before it had a place, in every style of tree', () => {
    const targets = [new Page(), new Element('p'), new Item()];
    const root = Object.assign(new Page(), { extra: targets.map((target) => new Link(target)) });
    const [element, observer] = [new Element('div').appendChild(targets[1]), new Observer({}, targets[2])];
    root.update({ page: targets[0], element, observer });
    expect(again(root).extra.map((link) => link.target.constructor)).toEqual([Page, Element, Item]);
    root.delete('page');
    element.deleteAt(0);
    observer.popItems(targets[2]);
    expect(again(root).extra.map((link) => link.target)).toEqual([null, null, null]);
  });

  test("if a user's own container let it go", () => {
    const root = new Page();
    const place = Object.assign(new Location(), { __parent__: root });
    root.extra = new Link(place);
    place.__parent__ = null;
    expect(again(root).extra.target).toBe(null);
  });

  test('but links within a node that has left are kept when that is saved', () => {
    const { root, docs, b } = site();
    b.next = new Link(docs);
    root.extra = root.detach('docs');
    for (const loaded of [again(docs), again(root).extra]) {
      expectSame([loaded.get('a').next.target, loaded.get('b').next.target], [loaded.get('b'), loaded]);
    }
  });
});

describe('a link to a live node outside what is saved is refused', () => {
  test.each([
    ['a subtree', ({ docs }) => docs],
    ['a copy of a subtree', ({ docs }) => docs.deepCopy()],
    ['a subtree that has left', ({ root }) => root.detach('docs')],
    ['a target in another tree', ({ root, about }) => (moveTo(about, new Page()), root)],
    ['a target that became a root', ({ root, about }) => (root.delete('about'), alsoProvides(about, IRoot), root)],
  ])('%s', (_, top) => {
    expect(thrownBy(() => serialize(top(site())))).toMatchObject({
      name: 'SerializationError',
      path: expect.stringMatching(/\/b next$/),
      message: expect.stringContaining('outside the tree that is saved'),
    });
  });

  test('unless the target is in the same list', () => {
    const { docs, about } = site();
    const [docs2, about2] = deserialize(serialize([docs, about]), null, { as: [Page] });
    expectSame([docs2.get('b').next.target], [about2]);
  });
});

test('the simple form gives the name of the target', () => {
  const { docs } = site();
  expect(JSON.parse(serialize(docs, { simple: true }))).toMatchObject({
    fields: { next: null },
    children: [{ fields: { next: 'b' } }, { fields: { next: 'about' } }],
  });
});

test('the simple form gives null for a target that has left the tree', () => {
  const { root, docs } = site();
  root.delete('about');
  expect(JSON.parse(serialize(docs, { simple: true })).children[1].fields.next).toBe(null);
});

describe('a link with more than a target', () => {
  class Relation extends Link {
    label = { text: 'see also' };
  }
  registerNodeType('links.Relation', Relation, { create: () => new Relation(null) });

  test.each([
    ['of a subclass', (target) => new Relation(target)],
    ['with a further property', (target) => Object.assign(new Link(target), { label: { text: 'see also' } })],
  ])('%s is copied whole, and is not saved in part', (_, linkTo) => {
    const { root, docs, a, b } = site();
    a.extra = linkTo(b);
    const copied = docs.deepCopy();
    const { constructor, target, label } = copied.get('a').extra;
    expectSame([constructor, target], [a.extra.constructor, copied.get('b')]);
    expect([label, label === a.extra.label]).toEqual([{ text: 'see also' }, false]);
    expect(() => serialize(root)).toThrow('Keep further data beside a plain link');
  });
});

describe('a reference that a migration turns into a link', () => {
  function migrated(change) {
    class Before extends Node {}
    registerNodeType('links.Migrated', Before, { replace: true });
    const root = new Node('root').set('from', new Before()).set('to', new Node());
    root.get('from').see = root.get('to');
    change(root);
    const text = serialize(root);
    const migrate = ({ see }) => ({ see: new Link(see) });
    registerNodeType('links.Migrated', class After extends Node {}, { version: 2, migrate, replace: true });
    return deserialize(text);
  }

  test('is saved as empty if its node had been deleted', () => {
    const root = migrated((root) => root.delete('to'));
    expect(deserialize(serialize(root)).get('from').see.target).toBe(null);
  });

  test('is kept if a field still holds its node', () => {
    const root = migrated((root) => (root.trash = root.detach('to')));
    const loaded = deserialize(serialize(root));
    expectSame([loaded.get('from').see.target], [loaded.trash]);
    expect(() => serialize(root.get('from'))).toThrow('outside the tree that is saved');
  });
});

test('a link to a LocationProxy is refused as such', () => {
  const { root, about } = site();
  root.extra = new Link(new LocationProxy(about));
  expect(() => serialize(root)).toThrow('it is a link to a LocationProxy');
});
