import { namesIn, page, sample, titleAt } from './testing/content.js';
import { onEachEngine, signal } from './testing/engines.js';
import { expectSoundTrash, pathsInTrash, trashAt, untrash } from './testing/trash.js';

onEachEngine(({ create, dialect }) => {
  /** Runs both, and where writers can overlap, neither commits before both have done their work. */
  async function race(store, ...works) {
    const done = works.map(() => signal());
    const run = (work, at) =>
      store.transaction(async (tx) => {
        const result = await work(tx);
        done[at].fire();
        if (dialect === 'postgres') await Promise.all(done.map(({ fired }) => fired));
        return result;
      });
    return Promise.all(works.map(run));
  }

  async function open() {
    const db = create();
    return { db, store: await db.open({ root: sample }) };
  }

  /** Does nothing if the node has gone. */
  const at = (path, work) => async (tx) => {
    const node = await tx.queryTraverse(path);
    if (node) await work(tx, node);
    return node !== undefined;
  };
  const trashing = (path) => at(path, (tx, node) => tx.trash(node));
  const removing = (path) => at(path, (tx, node) => tx.remove(node));
  const puttingBack = (id, into) => async (tx) =>
    (await tx.untrash(id, { into: await tx.queryTraverse(into) })) !== undefined;

  describe('of two transactions at once', () => {
    test('one trashes a node, one puts it back, and one decides between that and a purge', async () => {
      const { db, store } = await open();
      const id = await store.read(async (tx) => tx.idOf(await tx.traverse('/acme/docs')));
      expect((await race(store, trashing('/acme/docs'), trashing('/acme/docs'))).sort()).toEqual([false, true]);
      expect((await race(store, puttingBack(id, '/acme'), puttingBack(id, '/acme'))).sort()).toEqual([false, true]);
      await trashAt(store, '/acme/docs');
      const [isBack, isPurged] = await race(store, puttingBack(id, '/acme'), (tx) => tx.purge(id));
      expect([isPurged, await namesIn(store, '/acme')]).toEqual([!isBack, isBack ? ['news', 'docs'] : ['news']]);
      await expectSoundTrash(db);
    });

    test('two tops that had one name get two', async () => {
      const { store } = await open();
      const ids = [await trashAt(store, '/acme/docs'), await trashAt(store, '/beta/docs')];
      await race(store, ...ids.map((id) => puttingBack(id, '/acme/news')));
      expect((await namesIn(store, '/acme/news')).sort()).toEqual(['docs', 'docs-2']);
    });

    test('an edit below a node that the other trashes is kept, or is not made', async () => {
      const { store } = await open();
      const id = await store.read(async (tx) => tx.idOf(await tx.traverse('/acme')));
      const [, isEdited] = await race(
        store,
        trashing('/acme'),
        at('/acme/docs/a', (_, a) => (a.title = 'Edited')),
      );
      await untrash(store, id);
      expect(await titleAt(store, '/acme/docs/a')).toBe(isEdited ? 'Edited' : 'A');
    });

    test.each([
      ['a stored node', () => trashing('/acme/docs/a')],
      ['a new node', () => at('/acme/docs', (tx, docs) => tx.trash(docs.set('new', page()).get('new')))],
      ['putting back', (id) => at('/acme/docs', (tx) => tx.untrash(id))],
    ])('a removal leaves no trash behind: %s', async (_, workFor) => {
      for (const order of [(works) => works, (works) => works.reverse()]) {
        const { db, store } = await open();
        await race(store, ...order([workFor(await trashAt(store, '/acme/docs/b')), removing('/acme')]));
        expect(await pathsInTrash(store)).toEqual([]);
        await expectSoundTrash(db);
      }
    });

    test('store.prune purges nothing that has been put back', async () => {
      const { db, store } = await open();
      const id = await trashAt(store, '/acme/docs');
      const [path, { trash }] = await Promise.all([untrash(store, id), store.prune({ trash: 0 })]);
      expect([trash, await namesIn(store, '/acme')]).toEqual(path ? [0, ['news', 'docs']] : [1, ['news']]);
      await expectSoundTrash(db);
    });
  });
});
