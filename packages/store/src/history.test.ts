import { may, view } from 'adaptree/security';
import { folder, named, page, sample } from './testing/content.js';
import { onEachEngine } from './testing/engines.js';
import { retitle } from './testing/log.js';

const A = '/acme/docs/a';

function historyAt(store, path, options) {
  return store.read(async (tx) => tx.history(await tx.traverse(path), options));
}

async function revisionsAt(store, path, options) {
  return (await historyAt(store, path, options)).map(({ revision }) => revision);
}

function titlesAt(store, path, revisions) {
  return store.read(async (tx) => {
    const node = await tx.traverse(path);
    return Promise.all(revisions.map(async (revision) => (await tx.atRevision(node, revision))?.title));
  });
}

onEachEngine(({ create, open }) => {
  test('each revision tells who made it, when and why, and what changed', async () => {
    const store = await open(sample, { history: true, log: true });
    await retitle(store, A, 'Second', { note: 'Better\0' });
    await store.transaction(async (tx) => (await tx.unrestricted.traverse(A)).attrs.set('lang', 'en'), {
      caller: { id: '7' },
    });
    const times = (await store.commits()).map(({ time }) => time);
    expect(await historyAt(store, A)).toEqual([
      { revision: 3, time: times[2], caller: '7', fields: ['attrs'], annotations: [] },
      { revision: 2, time: times[1], note: 'Better\0', fields: ['title'], annotations: [] },
      { revision: 1, time: times[0], fields: ['title', 'related', 'tags'], annotations: [] },
    ]);
  });

  test('revisions come in pages', async () => {
    const store = await open(sample, { history: true });
    for (const title of 'bcde') await retitle(store, A, title);
    expect(await revisionsAt(store, A, { limit: 2 })).toEqual([5, 4]);
    expect(await revisionsAt(store, A, { before: 4, limit: 2 })).toEqual([3, 2]);
    expect(await revisionsAt(store, A, { before: 99, limit: Infinity })).toEqual([5, 4, 3, 2, 1]);
    expect([await revisionsAt(store, A, { before: 1 }), await revisionsAt(store, A, { limit: 0 })]).toEqual([[], []]);
  });

  test('a move, a child and an edit that is not committed make no revision, and a new node has none', async () => {
    const store = await open(sample, { history: true });
    await store.transaction(async (tx) => {
      const node = await tx.traverse(A);
      await tx.moveTo(node, tx.root);
      node.set('child', page());
      expect([await tx.history(node.get('child')), await tx.atRevision(node.get('child'), 1)]).toEqual([[], undefined]);
    });
    await store.transaction(async (tx) => {
      const node = await tx.traverse('/a');
      node.title = 'Pending';
      expect([(await tx.history(node)).length, (await tx.atRevision(node, 1)).title]).toEqual([1, 'A']);
    });
  });

  test('an earlier revision is a read-only copy of its type, in the place of its node, without children', async () => {
    const store = await open(sample, { history: true });
    await retitle(store, '/acme/docs', 'Documents');
    await store.transaction(async (tx) => {
      const docs = await tx.load(await tx.traverse('/acme/docs'));
      const copy = await tx.atRevision(docs, 1);
      expect([copy.constructor, copy.title, copy.path]).toEqual([docs.constructor, '', docs.path]);
      expect([copy.get('a'), copy.size, [...copy.keys()]]).toEqual([undefined, 0, []]);
      expect(() => copy.set('x', page())).toThrow(named('ReadOnlyError'));
      expect(() => copy.attrs.set('x', 1)).toThrow(named('ReadOnlyError'));
      expect(() => may({}, view, copy)).toThrow(/copy/);
      await expect(tx.restore(copy, 1)).rejects.toEqual(named('StoreError', /former state/));
      expect((await tx.atRevision(tx.root, 1)).parent).toBe(null);
    });
    expect(await titlesAt(store, '/acme/docs', [0, 1, 2, 3])).toEqual([undefined, '', 'Documents', undefined]);
  });

  test('one from before the history began has no time, and every process keeps the setting', async () => {
    const db = create();
    const running = await db.open({ root: sample });
    await retitle(running, A, 'Second');
    const bare = { revision: 2, time: undefined, caller: undefined, note: undefined, fields: [], annotations: [] };
    expect(await historyAt(running, A)).toStrictEqual([bare]);
    await db.open({ history: true });
    await retitle(running, A, 'Third');
    expect(await historyAt(running, A)).toEqual([expect.objectContaining({ time: expect.any(Date) }), bare]);
    expect(await titlesAt(running, A, [1, 2, 3])).toEqual([undefined, 'Second', 'Third']);
  });

  test('switching it off deletes nothing, and what was replaced meanwhile is not kept', async () => {
    const db = create();
    const store = await db.open({ root: sample, history: true });
    await retitle(store, A, '2');
    await db.open({ history: false });
    for (const title of '34') await retitle(store, A, title);
    expect(await revisionsAt(store, A)).toEqual([4, 1]);
    await db.open({ history: true });
    await retitle(store, A, '5');
    expect(await revisionsAt(store, A)).toEqual([5, 4, 1]);
    expect(await titlesAt(store, A, [1, 2, 3, 4, 5])).toEqual(['A', undefined, undefined, '4', '5']);
  });

  test('`keep` is for each node, and a lower one holds from its next edit', async () => {
    const db = create();
    const store = await db.open({ root: sample, history: { keep: 3 } });
    await retitle(store, '/beta', 'Once');
    for (const title of '23456') await retitle(store, A, title);
    expect([await revisionsAt(store, A), await revisionsAt(store, '/beta')]).toEqual([
      [6, 5, 4, 3],
      [2, 1],
    ]);
    await db.open({ history: { keep: 1 } });
    await retitle(store, A, '7');
    expect(await titlesAt(store, A, [5, 6, 7])).toEqual([undefined, '6', '7']);
    await db.open({ history: { keep: Infinity } });
    await retitle(store, A, '8');
    expect(await revisionsAt(store, A)).toEqual([8, 7, 6]);
  });

  test('100 are kept by default', async () => {
    const store = await open(sample, { history: true });
    for (let count = 0; count < 102; count++) await retitle(store, '/', `${count}`);
    const revisions = await revisionsAt(store, '/', { limit: Infinity });
    expect([revisions[0], revisions.at(-1), (await revisionsAt(store, '/')).length]).toEqual([103, 3, 100]);
  });

  test('a commit keeps the records of many nodes, and a removal leaves none of those below', async () => {
    const db = create();
    const wide = () => folder(Array.from({ length: 300 }, (_, index) => [`p${index}`, page(`${index}`)]));
    const store = await db.open({ root: () => folder({ top: folder({ wide: wide() }) }), history: true });
    await store.transaction(async (tx) => {
      for (const child of (await tx.load(await tx.traverse('/top/wide'))).values()) child.title += '!';
    });
    expect(await titlesAt(store, '/top/wide/p299', [1, 2])).toEqual(['299', '299!']);
    await store.transaction((tx) => tx.get(tx.root, 'top').then((top) => tx.remove(top)));
    expect(await db.sql('SELECT node FROM adaptree_revisions')).toEqual([{ node: '0-root' }]);
  });

  test('bad arguments are refused', async () => {
    for (const history of ['yes', null, { keep: -1 }, { keep: 1.5 }, { kept: 1 }]) {
      await expect(open(sample, { history })).rejects.toEqual(named('InvalidArgumentError', /history/));
    }
    const store = await open(sample, { history: true });
    for (const call of [
      (tx) => tx.history('/acme'),
      (tx) => tx.history(tx.root, { before: '2' }),
      (tx) => tx.atRevision(tx.root, '1'),
      (tx) => tx.restore(tx.root, 1, { annotations: 'views' }),
      (tx) => tx.restore(tx.root, 1, { annotations: [null] }),
    ]) {
      await expect(store.transaction(call)).rejects.toEqual(named('InvalidArgumentError'));
    }
    await expect(store.read((tx) => tx.restore(tx.root, 1))).rejects.toEqual(named('ReadOnlyError'));
  });
});
