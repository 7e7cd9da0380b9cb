import { getGlobalSiteManager } from 'adaptree/component';
import { ParentInTrashError } from 'adaptree/store';
import { INodeAddedEvent, INodeRemovedEvent, Link } from 'adaptree/tree';
import { folder, named, namesIn, Page, page, sample, titleAt } from './testing/content.js';
import { afterTest, onEachEngine, rowsWritten } from './testing/engines.js';
import { inFormat1 } from './testing/formats.js';
import { atTime, retitle } from './testing/log.js';
import { countRows, expectSoundTrash, moveAt, pathsIn, pathsInTrash } from './testing/trash.js';
import { purge, removeAt, trashAt, untrash } from './testing/trash.js';

onEachEngine(({ create, dialect }) => {
  async function open(options = {}) {
    const db = create();
    const store = await db.open({ root: sample, ...options });
    afterTest(() => expectSoundTrash(db));
    return { db, store };
  }

  describe('tx.trash', () => {
    test('writes the top alone, and so does tx.untrash', async () => {
      const { db, store } = await open();
      let id;
      expect(await rowsWritten(db, dialect, async () => (id = await trashAt(store, '/acme')))).toEqual([id]);
      expect(await rowsWritten(db, dialect, () => untrash(store, id))).toEqual([id]);
      expect(await namesIn(store, '/acme/docs')).toEqual(['a', 'b', 'c']);
    });

    test('no path, id, uuid, link or count finds any of it, until it is back', async () => {
      const { store } = await open();
      const known = await store.transaction(async (tx) => {
        const nodes = [await tx.traverse('/acme/docs'), await tx.traverse('/acme/docs/a')];
        tx.root.related = nodes.map((node) => new Link(node));
        return nodes.map((node) => ({ id: tx.idOf(node), uuid: node.uuid }));
      });
      const finds = async (tx) => {
        const found = [await tx.queryTraverse('/acme/docs'), await tx.queryTraverse('/acme/docs/a')];
        for (const [at, { id, uuid }] of known.entries()) {
          found.push(await tx.byId(id), await tx.byUuid(uuid), await tx.resolve(tx.root.related[at]));
        }
        return [found.filter(Boolean).length, await tx.count(await tx.traverse('/acme'))];
      };

      await store.transaction(async (tx) => {
        await tx.trash(await tx.traverse('/acme/docs'));
        expect(await finds(tx)).toEqual([0, 1]);
      });
      await retitle(store, '/', 'Written with its dead links');
      expect(await store.read(finds)).toEqual([0, 1]);
      await store.transaction(async (tx) => {
        await finds(tx);
        await tx.untrash(known[0].id);
        expect(await tx.byUuid(known[1].uuid)).toBeInstanceOf(Page);
        expect(await finds(tx)).toEqual([8, 2]);
      });
      expect(await store.read(finds)).toEqual([8, 2]);
    });

    test('keeps the edits so far, with the nodes that came, went and moved', async () => {
      const { store } = await open();
      const id = await store.transaction(async (tx) => {
        const docs = await tx.load(await tx.traverse('/acme/docs'));
        docs.title = 'Documents';
        docs.get('a').title = 'Edited';
        docs.set('new', page('New'));
        docs.delete('b');
        await tx.moveTo(docs.get('c'), tx.root);
        await tx.moveTo(await tx.traverse('/beta/docs/x'), docs);
        await tx.trash(docs);
        return tx.idOf(docs);
      });
      expect([await namesIn(store, '/'), await namesIn(store, '/beta/docs')]).toEqual([['acme', 'beta', 'c'], []]);
      await untrash(store, id);
      expect(await namesIn(store, '/acme/docs')).toEqual(['a', 'new', 'x']);
      expect([await titleAt(store, '/acme/docs'), await titleAt(store, '/acme/docs/a')]).toEqual([
        'Documents',
        'Edited',
      ]);
    });

    test('takes a new node, and keeps the links to it and from it', async () => {
      const { store } = await open();
      const id = await store.transaction(async (tx) => {
        const [top, inner] = [folder(), page('Inner')];
        tx.root.set('outer', folder({ top: top.set('inner', inner) }));
        tx.root.related = new Link(inner);
        top.related = new Link(tx.root);
        await tx.trash(top);
        return tx.idOf(top);
      });
      expect(await untrash(store, id)).toBe('/outer/top');
      await store.read(async (tx) => {
        const inner = await tx.resolve(tx.root.related);
        expect([inner.title, inner.parent.related.target === tx.root]).toEqual(['Inner', true]);
      });
    });

    test('frees the name at once, and no uuid until the purge', async () => {
      const { store } = await open();
      const [id, uuid] = await store.transaction(async (tx) => {
        const a = await tx.traverse('/acme/docs/a');
        const docs = a.parent;
        await tx.trash(docs);
        await tx.rename(await tx.traverse('/acme/news'), 'docs');
        return [tx.idOf(docs), a.uuid];
      });
      expect(await namesIn(store, '/acme/docs')).toEqual([]);
      const takeUuid = (tx) => void tx.root.set('twin', Object.assign(page(), { uuid }));
      await expect(store.transaction(takeUuid)).rejects.toEqual(named('UuidClashError'));
      await store.transaction(async (tx) => {
        await tx.purge(id);
        takeUuid(tx);
      });
    });

    test('sends the events of a removal, and keeps the node if a handler fails', async () => {
      const { store } = await open();
      const heard = [];
      const registry = getGlobalSiteManager();
      const onRemoval = ({ object }) => {
        heard.push(`removed ${object.title}`);
        throw new Error('handler');
      };
      const registrations = [
        registry.registerHandler(onRemoval, { required: [INodeRemovedEvent] }),
        registry.registerHandler(({ object }) => heard.push(`added ${object.title}`), { required: [INodeAddedEvent] }),
      ];
      afterTest(() => registrations.forEach((each) => each.dispose()));
      const id = await store.transaction(async (tx) => {
        const a = await tx.traverse('/acme/docs/a');
        await expect(tx.trash(a)).rejects.toThrow('handler');
        return tx.idOf(a);
      });
      expect(await untrash(store, id)).toBe('/acme/docs/a');
      expect(heard).toEqual(['removed A', 'added A']);
    });

    test('a node that is given a parent again has left the trash', async () => {
      const { store } = await open();
      await store.transaction(async (tx) => {
        const [a, b] = [await tx.traverse('/acme/docs/a'), await tx.traverse('/acme/docs/b')];
        for (const node of [a, b]) await tx.trash(node);
        tx.root.update({ a, b });
        await tx.remove(b);
      });
      expect([await namesIn(store, '/'), await pathsInTrash(store)]).toEqual([['acme', 'beta', 'a'], []]);
    });

    test('refuses the root, a node in a record, and one that is out of the tree', async () => {
      const { store } = await open();
      await store.transaction(async (tx) => {
        const a = await tx.traverse('/acme/docs/a');
        const [inRecord, news] = [page(), await tx.traverse('/acme/news')];
        tx.root.attrs.set('inner', inRecord);
        await tx.remove(a.parent);
        await tx.trash(news);
        for (const node of [tx.root, inRecord, a, page(), news]) {
          await expect(tx.trash(node)).rejects.toEqual(named('UnsupportedOperationError', /into the trash/));
        }
        await expect(tx.trash('/beta')).rejects.toEqual(named('InvalidArgumentError'));
      });
      expect(await pathsInTrash(store)).toEqual(['/acme/news']);
    });
  });

  describe('tx.trashed', () => {
    test('gives each top with its path, time, caller and a read-only copy, the latest first', async () => {
      const { store } = await open();
      const name = 'a/b\0\ud800';
      await store.transaction((tx) => void tx.root.set(name, page('Odd')));
      const first = await atTime(1000, () => trashAt(store, '/acme/docs'));
      const second = await atTime(2000, () => trashAt(store, [name]));
      await store.transaction(async (tx) => {
        const { items, next } = await tx.trashed();
        expect(items.map(({ node, ...rest }) => [rest, node.name, node.parent.name])).toEqual([
          [
            { id: second, path: expect.stringMatching(/^\/a[^/]+b/), time: new Date(2000), caller: undefined },
            name,
            null,
          ],
          [{ id: first, path: '/acme/docs', time: new Date(1000), caller: undefined }, 'docs', 'acme'],
        ]);
        expect([items[0].node.title, next]).toEqual(['Odd', undefined]);
        expect(() => items[1].node.set('z', page())).toThrow(named('ReadOnlyError'));
        expect((await tx.untrash(second)).name).toBe(name);
      });
    });

    test('pages give each top once, also within one millisecond and after their last has gone', async () => {
      const { store } = await open();
      const paths = ['/acme/docs/b', '/beta/docs', '/acme/docs/a', '/acme/news', '/acme/docs/c'];
      await atTime(5, async () => {
        for (const path of paths) await trashAt(store, path);
      });
      const pages = [];
      let after;
      do {
        const { items, next } = await store.read((tx) => tx.trashed({ after, limit: 2 }));
        pages.push(items.map(({ path }) => path));
        await purge(store, items.at(-1).id);
        after = next;
      } while (after !== undefined);
      paths.reverse();
      expect(pages).toEqual([paths.slice(0, 2), paths.slice(2, 4), paths.slice(4)]);
    });

    test('gives 100 by default', async () => {
      const names = Array.from({ length: 101 }, (_, index) => `n${index}`);
      const { store } = await open({ root: () => folder(names.map((name) => [name, page()])) });
      await store.transaction(async (tx) => {
        for (const node of [...(await tx.load(tx.root)).values()]) await tx.trash(node);
      });
      await store.read(async (tx) => {
        const { items, next } = await tx.trashed();
        expect([items.length, await pathsIn(tx, { after: next })]).toEqual([100, ['/n0']]);
        expect(await pathsIn(tx, { limit: Infinity })).toHaveLength(101);
      });
      expect((await store.prune({ trash: 0 })).trash).toBe(101);
    });

    test("sees its transaction's own changes", async () => {
      const { store } = await open();
      const ids = [];
      for (const name of ['a', 'b', 'c']) ids.push(await trashAt(store, `/acme/docs/${name}`));
      await trashAt(store, '/beta/docs/x');
      await store.transaction(async (tx) => {
        await tx.untrash(ids[0]);
        await tx.purge(ids[1]);
        await tx.remove(await tx.traverse('/beta'));
        await tx.trash(Object.assign(await tx.traverse('/acme/news'), { title: 'Edited' }));
        const { items } = await tx.trashed();
        expect(items.map(({ node }) => node.title)).toEqual(['Edited', 'C']);
        expect([await tx.untrash(ids[0]), await tx.purge(ids[0]), await tx.purge(ids[1])]).toEqual([
          undefined,
          false,
          false,
        ]);
      });
    });

    test('`within` goes by where the former parent is now, be that the trash', async () => {
      const { store } = await open();
      const a = await trashAt(store, '/acme/docs/a');
      const x = await trashAt(store, '/beta/docs/x');
      expect(await pathsInTrash(store, { within: '/acme' })).toEqual(['/acme/docs/a']);
      expect([await untrash(store, x, { within: '/acme' }), await purge(store, x, { within: '/acme' })]).toEqual([
        undefined,
        false,
      ]);
      await moveAt(store, '/acme/docs', '/beta');
      await trashAt(store, '/beta/docs-2');
      expect(await pathsInTrash(store, { within: '/acme' })).toEqual([]);
      expect(await pathsInTrash(store, { within: '/beta' })).toEqual(['/beta/docs-2', '/beta/docs/x', '/acme/docs/a']);
      expect(await purge(store, a, { within: '/beta' })).toBe(true);
    });
  });

  describe('tx.untrash', () => {
    test('goes last into the former parent, wherever that is, under a free name', async () => {
      const { store } = await open();
      const id = await trashAt(store, '/acme/docs/a');
      await store.transaction(async (tx) => void (await tx.traverse('/acme/docs')).set('a', page('Other')));
      await moveAt(store, '/acme/docs', '/');
      expect(await untrash(store, id)).toBe('/docs/a-2');
      expect([await namesIn(store, '/docs'), await pathsInTrash(store)]).toEqual([['b', 'c', 'a', 'a-2'], []]);
    });

    test('brings the history back', async () => {
      const { store } = await open({ history: true });
      await retitle(store, '/acme/docs/a', 'Second');
      await untrash(store, await trashAt(store, '/acme/docs'));
      await store.read(async (tx) => {
        const a = await tx.traverse('/acme/docs/a');
        expect([tx.revisionOf(a), (await tx.atRevision(a, 1)).title]).toEqual([2, 'A']);
      });
    });

    test('needs `into` while the former parent is in the trash, which comes back without it', async () => {
      const { store } = await open();
      const [a, b] = [await trashAt(store, '/acme/docs/a'), await trashAt(store, '/acme/docs/b')];
      const acme = await trashAt(store, '/acme');
      await store.transaction(async (tx) => {
        const error = await tx.untrash(a).catch((thrown) => thrown);
        expect(error).toBeInstanceOf(ParentInTrashError);
        expect([error.code, error.message]).toEqual(['ERR_STORE_PARENT_IN_TRASH', expect.stringContaining('{ into }')]);
        await tx.untrash(a, { into: tx.root.set('found', folder()).get('found') });
        await tx.untrash(acme);
        expect([...(await tx.load(await tx.traverse('/acme/docs'))).keys()]).toEqual(['c']);
        await tx.untrash(b);
      });
      expect([await namesIn(store, '/found'), await namesIn(store, '/acme/docs')]).toEqual([['a'], ['c', 'b']]);
    });

    test('undoes a tx.trash of its own transaction, and can be undone by one', async () => {
      const { db, store } = await open();
      const id = await store.transaction(async (tx) => {
        const c = await tx.traverse('/acme/docs/c');
        await tx.trash(c);
        expect((await tx.untrash(tx.idOf(c))) === c).toBe(true);
        return tx.idOf(c);
      });
      expect([await namesIn(store, '/acme/docs'), await countRows(db, 'adaptree_trash')]).toEqual([['a', 'b', 'c'], 0]);
      await trashAt(store, '/acme/docs/c');
      await store.transaction(async (tx) => {
        await tx.trash(Object.assign(await tx.untrash(id, { into: tx.root }), { title: 'Edited' }));
      });
      expect([await untrash(store, id), await titleAt(store, '/c')]).toEqual(['/c', 'Edited']);
    });

    test('leaves the node in the trash if `into` does not take it', async () => {
      const { store } = await open();
      const id = await trashAt(store, '/acme/docs/a');
      await store.transaction(async (tx) => {
        await expect(tx.untrash(id, { into: folder() })).rejects.toEqual(named('UnsupportedOperationError'));
        const choosy = tx.root.set('choosy', folder()).get('choosy');
        choosy.childConstraints = [Date];
        await expect(tx.untrash(id, { into: choosy })).rejects.toThrow();
        tx.root.delete('choosy');
        expect([await tx.byId(id), tx.changes()]).toEqual([undefined, []]);
      });
      expect(await untrash(store, id)).toBe('/acme/docs/a');
    });

    test('misses what is no top of the trash', async () => {
      const { store } = await open();
      const ids = await store.read(async (tx) => [
        tx.idOf(await tx.traverse('/beta')),
        tx.idOf(await tx.traverse('/acme/docs')),
      ]);
      await trashAt(store, '/acme');
      for (const id of [...ids, '0-root', 'none', '', 'a\0b']) {
        expect([await untrash(store, id), await purge(store, id)]).toEqual([undefined, false]);
      }
    });
  });

  describe('a removal', () => {
    const TABLES = ['nodes', 'trash', 'uuids', 'revisions'];
    const countsIn = (db) => Promise.all(TABLES.map((table) => countRows(db, `adaptree_${table}`)));

    test.each([
      ['tx.remove', (store) => removeAt(store, '/acme')],
      ['tx.purge', async (store) => expect(await purge(store, await trashAt(store, '/acme'))).toBe(true)],
      [
        'tx.trash and tx.purge at once',
        (store) =>
          store.transaction(async (tx) => {
            const [acme, news] = [await tx.traverse('/acme'), await tx.traverse('/acme/news')];
            await tx.trash(acme);
            await tx.trash(news);
            expect((await pathsIn(tx)).slice(0, 2)).toEqual(['/acme/news', '/acme']);
            await tx.purge(tx.idOf(acme));
            expect(await pathsIn(tx)).toEqual(['/beta/docs']);
          }),
      ],
    ])('by %s leaves nothing of the subtree, nor of its trash', async (_, remove) => {
      const { db, store } = await open({ history: true });
      await retitle(store, '/acme/docs/a', 'Second');
      for (const path of ['/acme/docs/a', '/acme/docs', '/beta/docs']) await trashAt(store, path);
      await remove(store);
      expect(await pathsInTrash(store)).toEqual(['/beta/docs']);
      expect(await countsIn(db)).toEqual([4, 1, 4, 4]);
    });

    test('spares what has left the subtree or its trash just before', async () => {
      const { store } = await open();
      const [news] = [await trashAt(store, '/acme/news'), await trashAt(store, '/acme/docs/a')];
      await store.transaction(async (tx) => {
        await tx.untrash(news, { into: tx.root });
        await tx.moveTo(await tx.traverse('/acme/docs'), tx.root);
        await tx.remove(await tx.traverse('/acme'));
      });
      expect([await namesIn(store, '/'), await pathsInTrash(store)]).toEqual([
        ['beta', 'news', 'docs'],
        ['/acme/docs/a'],
      ]);
    });
  });

  test('a record that cannot be read costs that top alone, and can be purged', async () => {
    const { db, store } = await open();
    const [a] = [await trashAt(store, '/acme/docs/a'), await trashAt(store, '/acme/docs/b')];
    await db.sql(`UPDATE adaptree_nodes SET record = replace(record, 'test.Page', 'test.Gone') WHERE id = '${a}'`);
    const { items } = await store.read((tx) => tx.trashed());
    expect(items[0].node.title).toBe('B');
    expect(() => items[1].node).toThrow(named('DeserializationError', /test\.Gone/));
    await expect(untrash(store, a)).rejects.toEqual(named('DeserializationError'));
    expect([await purge(store, a), await pathsInTrash(store)]).toEqual([true, ['/acme/docs/b']]);
  });

  test('bad calls are refused', async () => {
    const { store } = await open();
    const id = await trashAt(store, '/acme');
    await store.read(async (tx) => {
      for (const call of [tx.trash(await tx.traverse('/beta')), tx.untrash(id), tx.purge(id)].map((each) =>
        each.catch((error) => error),
      )) {
        expect(await call).toEqual(named('ReadOnlyError'));
      }
    });
    await store.transaction(async (tx) => {
      const calls = [
        () => tx.trashed({ after: 'x' }),
        () => tx.trashed({ limit: -1 }),
        () => tx.trashed({ within: undefined }),
        () => tx.untrash(7),
        () => tx.untrash(id, { into: '/beta' }),
        () => tx.untrash(id, { within: undefined }),
        () => tx.purge(id, { into: tx.root }),
      ];
      for (const call of calls) await expect(call()).rejects.toEqual(named('InvalidArgumentError'));
    });
  });

  test('store.copyTo takes the trash along', async () => {
    const { store } = await open();
    const id = await trashAt(store, '/acme/docs');
    await trashAt(store, '/beta/docs');
    const target = create();
    await store.copyTo(target.url, target.options);
    expect(await untrash(await target.open(), id)).toBe('/acme/docs');
  });

  test('a database of format 1 has no trash until it is upgraded', async () => {
    const db = await inFormat1(create(), dialect);
    const store = await db.open();
    const name = await store.transaction(async (tx) => {
      const [[first, node]] = await tx.children(tx.root, { limit: 1 });
      for (const call of [() => tx.trash(node), () => tx.trashed(), () => tx.untrash('x'), () => tx.purge('x')]) {
        await expect(call()).rejects.toEqual(named('StoreFormatError', /upgrade/));
      }
      return first;
    });
    await db.open({ upgrade: true });
    expect(await untrash(store, await trashAt(store, [name]))).toContain(`/${name}`);
  });
});
