import { Components, getUtility } from 'adaptree/component';
import { defineTable, onCommit } from 'adaptree/store';
import { Folder, folder, named, page, Page, sample, site } from './testing/content.js';
import { onEachEngine } from './testing/engines.js';
import { atTime } from './testing/log.js';
import { IName, nameAt, tenants, watchedPlugins } from './testing/tenants.js';
import { countRows, expectSoundTrash, pathsInTrash, purge, removeAt, trashAt, untrash } from './testing/trash.js';

const summaryOf = ({ kind, previousPath, path }) => `${kind} ${previousPath ?? '-'} ${path ?? '-'}`;

onEachEngine(({ create }) => {
  /** `heard()` gives what a handler of all folders has heard since it was last asked. */
  async function open(options = {}, handlerOptions = {}) {
    const [db, registry, changes] = [create(), new Components(), []];
    const store = await db.open({ root: sample, registry, ...options });
    onCommit(registry, Folder, (node, change) => changes.push(`${node.name}: ${summaryOf(change)}`), handlerOptions);
    return { db, store, registry, heard: () => changes.splice(0) };
  }

  describe('the changes of the trash', () => {
    test('are of the top alone, for handlers and in the log', async () => {
      const { store, heard } = await open({ log: true });
      const id = await trashAt(store, '/acme/docs');
      await untrash(store, id, { into: '/' });
      await purge(store, await trashAt(store, '/docs'));
      const expected = ['trashed /acme/docs -', 'untrashed - /docs', 'trashed /docs -', 'removed - -'];
      expect(heard()).toEqual(expected.map((summary) => `docs: ${summary}`));
      const logged = (await store.commits()).slice(-4).flatMap(({ changes }) => changes);
      expect(logged.map(summaryOf)).toEqual(expected);
      expect(new Set(logged.map((change) => `${change.id} ${change.type}`))).toEqual(new Set([`${id} test.Folder`]));
    });

    test('reach the nodes below with `subtrees`, but not the trash of those', async () => {
      const { store, heard } = await open({}, { subtrees: true });
      await trashAt(store, '/acme/docs/b');
      heard();
      const id = await trashAt(store, '/acme/docs');
      expect(heard()).toEqual(['docs: trashed /acme/docs -', 'a: trashed /acme/docs/a -', 'c: trashed /acme/docs/c -']);
      await untrash(store, id);
      expect(heard()).toEqual([
        'docs: untrashed - /acme/docs',
        'a: untrashed - /acme/docs/a',
        'c: untrashed - /acme/docs/c',
      ]);
      await trashAt(store, '/acme/docs');
      heard();
      await purge(store, id);
      expect(heard()).toEqual(['docs: removed - -', 'a: removed - -', 'c: removed - -']);
    });

    test('come with what else has happened in the subtree, which has no path any more', async () => {
      const { store, heard } = await open({ history: true });
      await store.transaction(async (tx) => {
        const docs = await tx.load(await tx.traverse('/acme/docs'));
        docs.title = 'Documents';
        docs.get('a').title = 'Edited';
        docs.set('new', page());
        await tx.moveTo(await tx.traverse('/beta/docs/x'), docs);
        await tx.trash(docs);
        const [{ fields, previous }] = tx.changes();
        expect([[...fields], previous.title]).toEqual([['title'], '']);
      });
      expect(heard()).toEqual([
        'docs: trashed /acme/docs -',
        'a: edited /acme/docs/a -',
        'new: added - -',
        'x: trashed /beta/docs/x -',
      ]);
    });

    test('are the net effect', async () => {
      const { store, heard } = await open();
      await store.transaction(async (tx) => {
        const [a, b, c] = (await tx.load(await tx.traverse('/acme/docs'))).values();
        const made = tx.root.set('made', page()).get('made');
        for (const node of [a, b, c, made]) await tx.trash(node);
        await tx.untrash(tx.idOf(a), { into: tx.root });
        await tx.purge(tx.idOf(b));
        await tx.untrash(tx.idOf(c));
        await tx.purge(tx.idOf(made));
      });
      expect(heard()).toEqual(['a: moved /acme/docs/a /a', 'b: removed /acme/docs/b -']);
    });

    test('may be made, and undone, by a handler', async () => {
      const { db, store, registry, heard } = await open();
      onCommit(registry, Page, async (node, { kind, id, tx }) => {
        if (kind === 'edited' && node.title === 'Spam') await tx.trash(node);
        if (kind === 'trashed') await (node.title === 'Spam' ? tx.purge(id) : tx.untrash(id, { into: tx.root }));
      });
      await store.transaction(async (tx) => void ((await tx.traverse('/acme/docs/a')).title = 'Spam'));
      expect(heard().slice(1)).toEqual(['a: trashed /acme/docs/a -', 'a: removed - -']);
      await trashAt(store, '/acme/docs/b');
      expect(heard()).toEqual(['b: trashed /acme/docs/b -', 'b: untrashed - /b']);
      expect(await pathsInTrash(store)).toEqual([]);
      await expectSoundTrash(db);
    });
  });

  const titles = defineTable('trash_titles', { steps: ['CREATE TABLE trash_titles (node TEXT)'], node: 'node' });
  const fillTitles = (store) =>
    store.transaction((tx) =>
      tx.query("INSERT INTO trash_titles SELECT id FROM adaptree_nodes WHERE name IN ('a', 'b', 'x')"),
    );

  test("plugins' rows stay until the purge, or the removal of the former parent", async () => {
    const { db, store } = await open({ tables: [titles] });
    await fillTitles(store);
    await trashAt(store, '/beta/docs');
    const id = await trashAt(store, '/acme');
    expect(await countRows(db, 'trash_titles')).toBe(3);
    await purge(store, id);
    expect(await countRows(db, 'trash_titles')).toBe(1);
    await removeAt(store, '/beta');
    expect(await countRows(db, 'trash_titles')).toBe(0);
  });

  describe('a site in the trash', () => {
    test('has its plugins stopped, however deep it lies, and started again when it is back', async () => {
      const { plugins, news } = watchedPlugins();
      const { store } = await open({ root: tenants, plugins });
      for (const [top, path, name] of [
        ['/acme', '/acme/page', 'acme'],
        ['/plain', '/plain/gamma', 'gamma'],
      ]) {
        await nameAt(store, path);
        const id = await trashAt(store, top);
        await pathsInTrash(store);
        expect(await news()).toEqual([`start ${name}`, `stop ${name}`]);
        await untrash(store, id);
        expect([await nameAt(store, path), await news()]).toEqual([name, [`start ${name}`]]);
      }
    });

    test('is purged without a start', async () => {
      const { plugins, news } = watchedPlugins();
      const db = create();
      const id = await trashAt(await db.open({ root: tenants }), '/acme');
      expect([await purge(await db.open({ plugins }), id), await news()]).toEqual([true, []]);
    });

    test('stops in another process that finds it gone', async () => {
      const { plugins, news } = watchedPlugins();
      const { db, store } = await open({ root: tenants, plugins });
      await nameAt(store, '/acme');
      await trashAt(await db.open(), '/acme');
      await store.read((tx) => tx.queryTraverse('/acme'));
      expect(await news()).toEqual(['start acme', 'stop acme']);
    });

    test.each(['stored', 'new'])('stands on the sites above the %s node that it comes back into', async (age) => {
      const { plugins } = watchedPlugins();
      const root = () => folder({ acme: site({ inner: site() }), beta: site({ stored: folder() }) });
      const { store } = await open({ root, plugins: (copy) => (copy.name === 'inner' ? [] : plugins(copy)) });
      const id = await trashAt(store, '/acme/inner');
      await store.transaction(async (tx) => {
        const beta = (await tx.traverse('/beta')).set('new', folder());
        expect(getUtility(IName, '', await tx.untrash(id, { into: await tx.get(beta, age) }))).toBe('beta');
      });
      expect(await nameAt(store, `/beta/${age}/inner`)).toBe('beta');
    });

    test('is heard of in the site that it leaves, and in the one that it comes to', async () => {
      const { store, registry } = await open({ root: tenants, plugins: watchedPlugins().plugins });
      const heard = [];
      onCommit(registry, Page, (_, { kind }) => heard.push(`${kind} in ${getUtility(IName)}`));
      await untrash(store, await trashAt(store, '/acme/page'), { into: '/plain/gamma' });
      await purge(store, await trashAt(store, '/beta/page'));
      expect(heard).toEqual(['trashed in acme', 'untrashed in gamma', 'trashed in beta', 'removed in beta']);
    });
  });

  describe('store.prune', () => {
    test('purges what is old enough, logs that, and runs no handlers', async () => {
      const { db, store, heard } = await open({ log: true, tables: [titles] });
      await fillTitles(store);
      const a = await atTime(1000, () => trashAt(store, '/acme/docs/a'));
      const docs = await atTime(2000, () => trashAt(store, '/acme/docs'));
      await atTime(2001, () => trashAt(store, '/beta/docs'));
      heard();
      expect((await store.prune({ history: 0 })).trash).toBe(0);
      expect((await atTime(5000, () => store.prune({ trash: 3000 }))).trash).toBe(2);

      expect([await pathsInTrash(store), await countRows(db, 'trash_titles'), heard()]).toEqual([
        ['/beta/docs'],
        1,
        [],
      ]);
      const { changes } = (await store.commits()).at(-1);
      expect(changes.map(({ kind, id, type }) => [kind, id, type])).toEqual([
        ['removed', a, 'test.Page'],
        ['removed', docs, 'test.Folder'],
      ]);
      await expectSoundTrash(db);
    });

    test('refuses a bad age before it removes anything', async () => {
      const { store } = await open();
      await trashAt(store, '/acme');
      for (const ages of [{ trash: -1 }, { trash: '1d' }, { trash: 0, log: NaN }]) {
        await expect(store.prune(ages)).rejects.toEqual(named('InvalidArgumentError'));
      }
      expect(await pathsInTrash(store)).toEqual(['/acme']);
    });
  });
});
