import { allow, defineAcl, user, view } from 'adaptree/security';
import { defineIndex, defineTable } from 'adaptree/store';
import { Folder } from './testing/content.js';
import { onEachEngine } from './testing/engines.js';
import { formatOf, inFormat1 } from './testing/formats.js';

const sharing = defineAcl('inspecting.sharing');

onEachEngine(({ create, open, dialect }) => {
  describe('store.inspect', () => {
    test('lists children in order over several pages, with paths that lead back to them', async () => {
      const names = ['a/b', '..', '\0', ...Array.from({ length: 197 }, (_, index) => `n${200 - index}`)];
      const store = await open(() => new Folder().update(names.map((name) => [name, new Folder()])));
      await store.inspect(async (inspector) => {
        const children = [];
        for await (const child of inspector.children((await inspector.along('/'))[0])) children.push(child);
        expect(children.map(({ name }) => name)).toEqual(names);
        for (const child of children.slice(0, 4)) expect((await inspector.along(child.path))[1]).toEqual(child);
        expect(await inspector.along('/../n200/./..')).toMatchObject([{ path: '/', hasChildren: true }]);
        const miss = { name: 'LocationError', resolved: '/n200' };
        await expect(inspector.along(['n200', 'x'.repeat(501)])).rejects.toMatchObject(miss);
        await expect(inspector.acls({ ...children[0] })).rejects.toThrow('one that this inspector has given');
      });
    });

    test('gives a damaged record as it is, and long lists', async () => {
      const entries = Array.from({ length: 50 }, (_, index) => allow(user(`u${index}`), view));
      const db = create();
      const store = await db.open({ root: () => new Folder().set('a', new Folder()) });
      await store.transaction(async (tx) => sharing.set(await tx.traverse('/a'), entries));
      await db.sql("UPDATE adaptree_nodes SET record = '{' WHERE name = 'a'");
      await store.inspect(async (inspector) => {
        const [root, a] = await inspector.along('/a');
        expect(a).toMatchObject({ record: '{', type: undefined, isSite: false, revision: 1 });
        expect(await inspector.acls(a)).toEqual([{ id: sharing.id, copied: true, entries }]);
        expect(await inspector.acls(root)).toEqual([]);
      });
    });

    test('refuses a transaction inside it, and its inspector afterwards', async () => {
      const store = await open();
      await expect(store.inspect(() => store.read(() => 1))).rejects.toThrow('inside store.inspect()');
      const inspector = await store.inspect((given) => given);
      await expect(inspector.along('/')).rejects.toMatchObject({ name: 'TransactionEndedError' });
    });
  });

  describe('setUp: false', () => {
    const options = {
      setUp: false,
      upgrade: true,
      log: true,
      tables: [defineTable('slugs', { steps: ['CREATE TABLE slugs (slug TEXT)'] })],
      indexes: [defineIndex('inspecting.name', { of: Folder, type: 'string', value: (node) => node.name })],
    };

    test('stores no setting, and still commits', async () => {
      const db = create();
      await db.open();
      const before = await db.sql('SELECT * FROM adaptree_store');
      const store = await db.open(options);
      await store.transaction((tx) => tx.root.set('a', new Folder()));
      expect(await store.read((tx) => tx.count(tx.root))).toBe(1);
      expect(await db.sql('SELECT * FROM adaptree_store')).toEqual(before);
    });

    test('makes no store, and upgrades none', async () => {
      await expect(create().open(options)).rejects.toThrow(/no store|no tree/);
      const db = await inFormat1(create(), dialect);
      expect(await (await db.open(options)).inspect(({ format }) => format)).toBe(1);
      expect(await formatOf(db)).toBe(1);
    });
  });
});
