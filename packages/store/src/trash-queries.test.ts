import { getUtility } from 'adaptree/component';
import { defineInterface } from 'adaptree/interface';
import { Choice, withFieldProperties } from 'adaptree/schema';
import { defineIndex } from 'adaptree/store';
import { Link, registerNodeType } from 'adaptree/tree';
import { article, editAt, found, indexOn, indexRowsWritten, namesFound } from './testing/catalog.js';
import { seeAlso, title, words } from './testing/catalog.js';
import { Folder, folder, named, site } from './testing/content.js';
import { onEachEngine } from './testing/engines.js';
import { IName, watchedPlugins } from './testing/tenants.js';
import { countRows, pathsInTrash, purge, trashAt, untrash } from './testing/trash.js';

const content = () =>
  folder({
    acme: site({ docs: article({ title: 'T' }, { deep: article({ title: 'T', email: 'x' }) }), news: folder() }),
    beta: site({ other: article({ title: 'T' }) }),
  });
const titled = { where: title.is('T') };

onEachEngine(({ create, open, dialect }) => {
  describe('a query', () => {
    test('finds nothing of the trash, and all of it again, though no index row is written', async () => {
      const db = create();
      const store = await db.open({ root: content, indexes: [title, words] });
      const answersIn = async (tx) => [
        await namesFound(tx, { where: words.matches('t'), orderBy: title.ascending }).then((names) => names.sort()),
        await tx.countOf({ within: '/acme', ...titled }),
        (await tx.countBy(title, { within: '/' })).get('T'),
      ];
      const [without, whole] = [
        [['other'], 0, 1],
        [['deep', 'docs', 'other'], 2, 3],
      ];
      const written = await indexRowsWritten(db, dialect, async () => {
        const id = await store.transaction(async (tx) => {
          const docs = await tx.traverse('/acme/docs');
          await tx.trash(docs);
          expect(await answersIn(tx)).toEqual(without);
          return tx.idOf(docs);
        });
        expect(await store.read(answersIn)).toEqual(without);
        await store.transaction(async (tx) => {
          expect(await answersIn(tx)).toEqual(without);
          await tx.untrash(id);
          expect(await answersIn(tx)).toEqual(whole);
        });
        expect(await store.read(answersIn)).toEqual(whole);
      });
      expect(written).toBe(0);
    });

    test('finds what comes back by the edits that went along, and by an index that is newer', async () => {
      const db = create();
      const store = await db.open({ root: content, indexes: [title, seeAlso] });
      const id = await store.transaction(async (tx) => {
        const deep = Object.assign(await tx.traverse('/acme/docs/deep'), { title: 'Edited' });
        (await tx.traverse('/beta/other')).seeAlso = new Link(deep);
        await tx.trash(deep.parent);
        return tx.idOf(deep.parent);
      });
      const later = await db.open({ indexes: [title, seeAlso, words] });
      await untrash(later, id);
      for (const where of [title.is('Edited'), words.matches('edit')])
        expect(await found(later, { where })).toEqual(['deep']);
      const linking = async (tx) => namesFound(tx, { where: seeAlso.is(await tx.traverse('/acme/docs/deep')) });
      expect(await later.read(linking)).toEqual(['other']);
    });

    test('finds what comes back by an index that was built meanwhile, though only its site can read it', async () => {
      class Plain extends Folder {
        theme = 'acme';
      }
      registerNodeType('trash.Themed', Plain, { replace: true });
      const db = create();
      const earlier = await db.open({
        root: () => folder({ acme: site({ first: new Plain(), second: new Plain() }) }),
      });
      const ids = [await trashAt(earlier, '/acme/first'), await trashAt(earlier, '/acme')];

      const members = { theme: new Choice({ source: () => [getUtility(IName)] }) };
      class Themed extends withFieldProperties(Folder, defineInterface(`trash.IThemed.${dialect}`, { members })) {}
      registerNodeType('trash.Themed', Themed, { replace: true });
      const theme = defineIndex('trash.theme', { of: Themed, type: 'string', value: (node) => node.theme });
      const { plugins, news } = watchedPlugins();
      const store = await db.open({ plugins, indexes: [theme] });
      expect([await found(store, { where: theme.is('acme') }), await news()]).toEqual([
        [],
        ['start acme', 'stop acme'],
      ]);
      for (const id of ids.reverse()) await untrash(store, id);
      expect(await found(store, { where: theme.is('acme') })).toEqual(['first', 'second']);
    });

    test('has no index row of what is purged', async () => {
      const db = create();
      const store = await db.open({ root: content, indexes: [title] });
      await trashAt(store, '/acme/docs');
      await purge(store, await trashAt(store, '/acme'));
      expect(await countRows(db, 'adaptree_index_entries')).toBe(1);
    });
  });

  describe.each(['store', 'site', 'parent'])('a value that is unique in the %s', (unique) => {
    const email = indexOn('email', 'string', { unique });
    const add = (store, path) =>
      store.transaction(async (tx) => void (await tx.traverse(path)).set('rival', article({ email: 'x' })));
    const [top, parent] = unique === 'parent' ? ['/acme/docs/deep', '/acme/docs'] : ['/acme/docs', '/acme'];

    test('is free while its node is in the trash, which cannot come back once it is taken', async () => {
      const store = await open(content, { indexes: [email] });
      const id = await trashAt(store, top);
      await add(store, parent);
      await expect(untrash(store, id)).rejects.toEqual(named('UniqueError', /test\.email/));
      expect(await pathsInTrash(store)).toEqual([top]);
      if (unique === 'store') await editAt(store, `${parent}/rival`, { email: 'y' });
      expect(await untrash(store, id, { into: '/beta' })).toMatch(/^\/beta\//);
    });

    test('does not get past the check by way of the trash', async () => {
      const store = await open(content, { indexes: [email] });
      const id = await store.transaction(async (tx) => {
        const docs = (await tx.traverse('/acme/docs')).set('twin', article({ email: 'x' }));
        await tx.trash(docs);
        return tx.idOf(docs);
      });
      await expect(untrash(store, id)).rejects.toEqual(named('UniqueError'));
      await store.transaction(async (tx) => void ((await tx.get(await tx.untrash(id), 'twin')).email = 'y'));
      expect(await pathsInTrash(store)).toEqual([]);
    });
  });
});
