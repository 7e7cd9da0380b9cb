import { Components, definePlugin, getUtility, withSite } from 'adaptree/component';
import { alsoProvides, defineInterface } from 'adaptree/interface';
import { getPath } from 'adaptree/location';
import { onCommit, UnreadableNode } from 'adaptree/store';
import { defineAnnotation, INode, INodeRemovedEvent, Link, registerNodeType, serialize } from 'adaptree/tree';
import { Bag, Folder, folder, named, namesIn, Page, page, sample, site, titleAt } from './testing/content.js';
import { expectSoundTables, onEachEngine } from './testing/engines.js';

class Gadget extends Bag {}
registerNodeType('unreadable.Gadget', Gadget);

class Strict extends Folder {}
Strict.prototype.childConstraints = [Gadget];
registerNodeType('unreadable.Strict', Strict);

const IName = defineInterface('unreadable.IName');
const notes = defineAnnotation('unreadable.notes', () => []);

const gadget = (children = {}) => Object.assign(new Gadget(), { title: 'Gadget' }).update(children);
const content = () =>
  folder({
    shop: folder({ a: page('A'), old: gadget({ one: 1, inner: page('Inner'), two: 2, team: site() }), z: page('Z') }),
    broken: site({ docs: folder({ secret: page() }) }),
    strict: new Strict().set('old', gadget()),
    deep: folder({ box: folder({ old: gadget() }) }),
  });

function plugins({ name }) {
  if (name === 'broken') throw new RangeError('No such theme.');
  return [definePlugin('name', (registry) => void registry.registerUtility({ name }, { provided: IName }))];
}

onEachEngine(({ create, open }) => {
  const renameType = (db, from, to) =>
    db.script(`UPDATE adaptree_nodes SET record = replace(record, '${from}', '${to}')`);

  /** A store whose gadgets have lost their class, and whose site `broken` cannot start. */
  async function openDamaged(options) {
    const db = create();
    await db.open({ root: content });
    await renameType(db, 'unreadable.Gadget', 'gone.Gadget');
    return { db, store: await db.open({ plugins, ...options }) };
  }

  describe('by default', () => {
    test('such a row fails what loads it, and the option is checked', async () => {
      const { db, store } = await openDamaged();
      await expect(namesIn(store, '/shop')).rejects.toEqual(named('DeserializationError', /gone.Gadget/));
      await expect(namesIn(store, '/')).rejects.toThrow('No such theme.');
      await expect(db.open({ unreadable: 'skip' })).rejects.toEqual(named('InvalidArgumentError', /placeholder/));
    });

    test('tx.removeChild needs no class, and no site that starts', async () => {
      const { db, store } = await openDamaged();
      await store.transaction(async (tx) => {
        const shop = await tx.traverse('/shop');
        expect([await tx.removeChild(shop, 'old'), await tx.removeChild(shop, 'old')]).toEqual([true, false]);
        expect([await tx.removeChild(shop, 'a'), await tx.removeChild(tx.root, 'broken')]).toEqual([true, true]);
        await expect(tx.traverse('/strict/old')).rejects.toEqual(named('DeserializationError'));
      });
      expect([await namesIn(store, '/'), await namesIn(store, '/shop')]).toEqual([['shop', 'strict', 'deep'], ['z']]);
      await expectSoundTables(db);
      await expect(store.read((tx) => tx.removeChild(tx.root, 'shop'))).rejects.toEqual(named('ReadOnlyError'));
    });

    test('nor do the rows below it, for the handlers that hear of them', async () => {
      const registry = new Components();
      const { store } = await openDamaged({ registry });
      const [events, commits] = [[], []];
      onCommit(registry, INode, (node, { previous }) => commits.push([node.name, previous.type]), { subtrees: true });
      await store.transaction((tx) => tx.removeChild(tx.root, 'deep'));
      expect(commits).toEqual([
        ['deep', undefined],
        ['box', undefined],
        ['old', 'gone.Gadget'],
      ]);
      registry.registerHandler((node) => events.push(node.name), { required: [Page, INodeRemovedEvent] });
      await store.transaction((tx) => tx.removeChild(tx.root, 'shop'));
      expect(events).toEqual(['a', 'z', 'inner']);
    });
  });

  describe('as a placeholder', () => {
    const options = { unreadable: 'placeholder' };

    test('it is listed with its type and its error, and what is below it is there', async () => {
      const { store } = await openDamaged(options);
      await store.read(async (tx) => {
        const children = new Map(await tx.children(await tx.traverse('/shop')));
        const old = children.get('old');
        expect([[...children.keys()], old instanceof UnreadableNode]).toEqual([['a', 'old', 'z'], true]);
        expect([old.type, old.error, getPath(old)]).toEqual([
          'gone.Gadget',
          named('DeserializationError'),
          '/shop/old',
        ]);
        expect([(await tx.byId(tx.idOf(old))) === old, notes.get(old)]).toEqual([true, []]);
        expect((await tx.traverse('/shop/old/inner')).title).toBe('Inner');
        expect(withSite(await tx.traverse('/shop/old/team'), () => getUtility(IName).name)).toBe('team');
      });
    });

    test('nothing is found below one that is a site', async () => {
      const { db, store } = await openDamaged(options);
      const [{ id, record }] = await db.sql("SELECT id, record FROM adaptree_nodes WHERE name = 'secret'");
      const { uuid } = JSON.parse(record).nodes[0];
      const misses = [
        (tx) => tx.queryTraverse('/broken/docs/secret'),
        (tx) => tx.queryTraverse('/broken/docs/none/further'),
        (tx) => tx.byId(id),
        (tx) => tx.byUuid(uuid),
      ];
      for (const miss of misses) expect(await store.read(miss)).toBeUndefined();
      await store.read(async (tx) => {
        const broken = await tx.traverse('/broken');
        expect([broken.type, broken.error.message]).toEqual(['test.Folder', 'No such theme.']);
        expect([await tx.count(broken), await tx.children(broken)]).toEqual([0, []]);
      });
    });

    test('a record that is no JSON is one too, unless it is the root', async () => {
      const { db, store } = await openDamaged(options);
      await db.script("UPDATE adaptree_nodes SET record = '{' WHERE name = 'deep'");
      expect(await store.read(async (tx) => (await tx.traverse('/deep')).type)).toBeUndefined();
      expect(await namesIn(store, '/deep')).toEqual([]);
      await db.script("UPDATE adaptree_nodes SET record = '{' WHERE parent IS NULL");
      await expect(namesIn(store, '/')).rejects.toEqual(named('DeserializationError'));
    });

    test('it is moved, renamed and removed, and keeps its record', async () => {
      const { db, store } = await openDamaged(options);
      await store.transaction(async (tx) => {
        await tx.moveTo(await tx.traverse('/shop/old'), tx.root);
        await tx.moveTo(await tx.traverse('/old/inner'), tx.root);
        await tx.moveTo(await tx.traverse('/broken'), await tx.traverse('/shop'));
        await tx.rename(await tx.traverse('/strict/old'), 'older');
        await tx.remove(await tx.traverse('/deep/box/old'));
        const moving = tx.moveTo(await tx.traverse('/old'), await tx.traverse('/strict'));
        await expect(moving).rejects.toEqual(named('ChildConstraintError'));
      });
      await renameType(db, 'gone.Gadget', 'unreadable.Gadget');
      const mended = await db.open();
      expect([await titleAt(mended, '/old'), await namesIn(mended, '/old')]).toEqual([
        'Gadget',
        ['one', 'two', 'team'],
      ]);
      expect([await namesIn(mended, '/strict'), await namesIn(mended, '/deep/box')]).toEqual([['older'], []]);
      expect(await namesIn(mended, '/shop/broken/docs')).toEqual(['secret']);
      await expectSoundTables(db);
    });

    test.each([
      ['a child', (old) => old.set('new', page())],
      ['a field', (old) => (old.title = 'Mended')],
      ['a marker', (old) => alsoProvides(old, IName)],
      ['an annotation', (old) => notes.set(old, ['lost'])],
      ['a touch', (old, tx) => tx.touch(old)],
      ['a copy', (old, tx) => tx.copyTo(old.parent, tx.root)],
      ['a place in a record', (old, tx) => tx.root.set('__aside__', old)],
      ['a text', async (old, tx) => serialize(await tx.load(old, { depth: Infinity }))],
    ])('it refuses %s', async (_, change) => {
      const { store } = await openDamaged(options);
      const changing = store.transaction(async (tx) => void (await change(await tx.traverse('/deep/box/old'), tx)));
      await expect(changing).rejects.toThrow(/UnreadableNode/);
    });
  });

  describe('a full load settles the links in it', () => {
    const loadAll = async (tx, path) => tx.load(await tx.traverse(path), { depth: Infinity });

    async function openLinked() {
      const store = await open(sample);
      await store.transaction(async (tx) => {
        const [a, x] = [await tx.traverse('/acme/docs/a'), await tx.traverse('/beta/docs/x')];
        a.related = new Link(x);
        notes.set(a, [new Link(x.parent)]);
      });
      return store;
    }

    test('a dead one is written as empty', async () => {
      const store = await openLinked();
      await store.transaction((tx) => tx.removeChild(tx.root, 'beta'));
      await store.transaction((tx) => void tx.root.set('unloaded', folder()));
      const text = await store.read(async (tx) => serialize(await loadAll(tx, '/acme')));
      expect(text.match(/\{"link":null\}/g)).toHaveLength(2);
    });

    test('so is one whose target goes in this transaction', async () => {
      const store = await openLinked();
      await store.transaction(async (tx) => {
        await tx.removeChild(tx.root, 'beta');
        expect(serialize(await loadAll(tx, '/acme')).match(/\{"link":null\}/g)).toHaveLength(2);
      });
    });

    test('one that leads outside has its target, as in memory', async () => {
      const store = await openLinked();
      await store.read(async (tx) => {
        const a = await loadAll(tx, '/acme/docs/a');
        expect(a.related.target.title).toBe('X');
        expect(() => serialize(a)).toThrow(named('SerializationError', /outside the tree/));
      });
    });

    test('a target that cannot be loaded does not fail the load', async () => {
      const db = create();
      const root = content();
      root.get('shop').get('a').related = new Link(root.get('broken').get('docs'));
      await db.open({ root: () => root });
      await (
        await db.open({ plugins })
      ).read(async (tx) => {
        const a = await loadAll(tx, '/shop/a');
        expect(() => a.related.target).toThrow(named('NotLoadedError'));
      });
    });
  });
});
