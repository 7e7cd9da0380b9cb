import { folder, named, page, sample } from './testing/content.js';
import { onEachEngine } from './testing/engines.js';
import { inFormat1 } from './testing/formats.js';
import { atTime, dataOf, emitEach, listener, retitle } from './testing/log.js';

const DAY = 86_400_000;
const daysAgo = (days, work) => atTime(Date.now() - days * DAY, work);

onEachEngine(({ create, dialect }) => {
  const open = (db = create(), root = sample) => daysAgo(9, () => db.open({ root, log: true, history: true }));

  test('it removes the commits that are older, and a number before them has expired', async () => {
    const store = await open();
    await daysAgo(5, () => emitEach(store, 'a'));
    await daysAgo(1, () => emitEach(store, 'b'));
    expect(await store.prune({ log: Infinity })).toMatchObject({ log: 0 });
    expect(await store.prune({ log: 3 * DAY })).toMatchObject({ log: 2, history: 0, heldBy: [] });
    const expired = expect.objectContaining({ name: 'LogExpiredError', code: 'ERR_STORE_LOG_EXPIRED' });
    for (const after of [0, 1]) await expect(store.commits({ after })).rejects.toEqual(expired);
    expect([dataOf(await store.commits({ after: 2 })), dataOf(await store.commits())]).toEqual([['b'], ['b']]);
  });

  test('numbers go on after all has been pruned, and whoever had caught up misses nothing', async () => {
    const store = await open();
    await emitEach(store, 'a');
    await store.prune({ log: 0 });
    expect(await store.commits({ after: 2 })).toEqual([]);
    await emitEach(store, 'b');
    expect(await store.commits({ after: 2 })).toEqual([expect.objectContaining({ number: 3 })]);
  });

  test('a clock that was behind makes no hole in the log', async () => {
    const store = await open();
    await emitEach(store, 'a');
    await daysAgo(5, () => emitEach(store, 'b'));
    await store.prune({ log: DAY });
    expect(dataOf(await store.commits({ after: 1 }))).toEqual(['a', 'b']);
  });

  test('it keeps the commits that a consumer has yet to get, and names that one', async () => {
    const store = await open();
    for (const name of ['slowest', 'slow', 'done']) {
      await daysAgo(5, () => emitEach(store, `before ${name}`));
      await store.consume(name, () => {}).stop();
    }
    await emitEach(store, 'new');
    expect(await store.prune({ log: DAY })).toMatchObject({ log: 2, heldBy: ['slowest', 'slow'] });
    const { handler, until } = listener();
    const consumer = store.consume('slowest', handler);
    expect(await until('new')).toEqual(['before slow', 'before done', 'new']);
    await consumer.stop();
    await store.dropConsumer('slow');
    expect(await store.prune({ log: DAY })).toMatchObject({ log: 2, heldBy: [] });
  });

  test("it removes the revisions that were replaced long ago, and never today's", async () => {
    const store = await open();
    const history = (path) => store.read(async (tx) => tx.history(await tx.traverse(path)));
    await daysAgo(5, () => retitle(store, '/acme', 'Second'));
    await retitle(store, '/acme', 'Third');
    expect(await store.prune({ history: DAY })).toMatchObject({ history: 1, log: 0 });
    expect((await history('/acme')).map(({ revision }) => revision)).toEqual([3, 2]);
    await store.prune({ history: 0 });
    const today = (revision) => [expect.objectContaining({ revision, time: expect.any(Date) })];
    expect([await history('/acme'), await history('/beta')]).toEqual([today(3), today(1)]);
    expect(await store.commits()).toHaveLength(3);
  });

  test('it goes through more than one batch', async () => {
    const db = create();
    const store = await open(db, () => folder(Array.from({ length: 1100 }, (_, index) => [`p${index}`, page()])));
    await store.transaction(async (tx) => {
      for (const child of (await tx.load(tx.root)).values()) child.title = 'New';
    });
    await store.commits();
    await db.script(`WITH RECURSIVE numbers (n) AS (SELECT 3 UNION ALL SELECT n + 1 FROM numbers WHERE n < 2500)
      INSERT INTO adaptree_commits (ticket, number, time, changes, messages) SELECT -n, n, 0, '[]', '[]' FROM numbers`);
    expect(await store.prune({ log: 0, history: 0 })).toMatchObject({ log: 2500, history: 1100 });
    expect(await db.sql('SELECT * FROM adaptree_commits')).toEqual([]);
  });

  test('a bad age is refused before anything is removed', async () => {
    const store = await open();
    for (const options of [undefined, { log: 0, history: -1 }, { log: NaN }, { log: '1 day' }, { logs: 0 }]) {
      await expect(store.prune(options)).rejects.toEqual(named('InvalidArgumentError'));
    }
    expect(await store.commits()).toHaveLength(1);
  });

  test('a database of format 1 has no room for any of this, until it is upgraded', async () => {
    const db = await inFormat1(create(), dialect);
    const needsUpgrade = named('StoreFormatError', /upgrade/);
    for (const options of [{ log: true }, { history: true }])
      await expect(db.open(options)).rejects.toEqual(needsUpgrade);
    const store = await db.open({ log: false, history: false });
    for (const call of [
      () => store.commits(),
      async () => store.consume('mailer', () => {}),
      () => store.dropConsumer('mailer'),
      () => store.prune({ log: 0 }),
      () => emitEach(store, 'a'),
      () => store.read((tx) => tx.history(tx.root)),
    ]) {
      await expect(call()).rejects.toEqual(needsUpgrade);
    }
    await db.open({ upgrade: true, log: true, history: true });
    await store.transaction((tx) => tx.emit('test', (tx.root.title = 'New')));
    expect(dataOf(await store.commits({ after: 0 }))).toEqual(['New']);
    expect(await store.read((tx) => tx.history(tx.root))).toHaveLength(2);
  });
});
