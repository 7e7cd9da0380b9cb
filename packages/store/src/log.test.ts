import { allow, system, user, view } from 'adaptree/security';
import { onCommit } from 'adaptree/store';
import { Components } from 'adaptree/component';
import { defineAnnotation } from 'adaptree/tree';
import { named, page, Page, sample } from './testing/content.js';
import { engines, onEachEngine, postgresDatabase, signal } from './testing/engines.js';
import { dataOf, emitEach, retitle } from './testing/log.js';
import { sharing } from './testing/permissions.js';
import { withServer } from './testing/servers.js';

const views = defineAnnotation('log.views', () => 0);
const numbersOf = (commits) => commits.map(({ number }) => number);

onEachEngine(({ create, open }) => {
  const logged = (options) => open(sample, { log: true, ...options });

  test('a commit has its number, time, caller, note, messages and changes, and no values', async () => {
    const store = await logged();
    const start = Date.now();
    const ids = await store.transaction(
      async ({ unrestricted: tx }) => {
        const [a, b, beta] = await Promise.all(['/acme/docs/a', '/acme/docs/b', '/beta'].map((at) => tx.traverse(at)));
        const fresh = page('Secret');
        a.title = 'Secret';
        views.set(a, 3);
        sharing.set(a, [allow(user('7'), view)]);
        await tx.moveTo(b, tx.root, 'x/y');
        await tx.remove(beta);
        tx.root.set('new', fresh);
        tx.emit('first', { n: [1, null, '\0\ud800'] });
        tx.emit('second');
        return [a, b, beta, fresh].map((node) => tx.idOf(node));
      },
      { caller: { id: 'a\\\0' }, note: 'Tidy \ud800 up' },
    );
    const none = { fields: [], annotations: [], acls: [] };
    const [commit, ...others] = await store.commits({ after: 1 });
    expect([commit, others]).toEqual([
      {
        number: 2,
        time: expect.any(Date),
        caller: 'a\\\0',
        note: 'Tidy \ud800 up',
        messages: [{ topic: 'first', data: { n: [1, null, '\0\ud800'] } }, { topic: 'second' }],
        changes: [
          { ...none, kind: 'removed', id: ids[2], type: 'test.Folder', previousPath: '/beta' },
          { ...none, kind: 'moved', id: ids[1], type: 'test.Page', path: '/x%2Fy', previousPath: '/acme/docs/b' },
          { ...none, kind: 'added', id: ids[3], type: 'test.Page', path: '/new', fields: ['title', 'related', 'tags'] },
          {
            ...{ kind: 'edited', id: ids[0], type: 'test.Page', path: '/acme/docs/a', previousPath: '/acme/docs/a' },
            ...{ fields: ['title'], annotations: ['log.views'], acls: [sharing.id] },
          },
        ],
      },
      [],
    ]);
    expect(commit.time.getTime()).toBeGreaterThanOrEqual(start);
  });

  test('the first content is logged, and so is what handlers change and emit', async () => {
    const registry = new Components();
    onCommit(registry, Page, (node, { kind, fields, tx }) => {
      if (kind !== 'edited' || !fields.has('title')) return;
      node.tags.push('edited');
      tx.emit('retitled', node.title);
    });
    const store = await logged({ registry });
    await retitle(store, '/acme/docs/a', 'New', { caller: system });
    const [first, second] = await store.commits();
    expect(first.changes.map(({ kind }) => kind)).toEqual(Array(10).fill('added'));
    expect([second.caller, second.changes[0].fields, dataOf([second])]).toEqual([
      undefined,
      ['title', 'tags'],
      ['New'],
    ]);
  });

  test('a transaction that fails, or does nothing, leaves no commit', async () => {
    const store = await logged();
    await retitle(store, '/acme/docs/a', 'A', { note: 'The same' });
    const failing = store.transaction((tx) => {
      tx.emit('test', 'lost');
      tx.root.set('acme', page());
    });
    await expect(failing).rejects.toEqual(named('NameTakenError'));
    expect(await store.commits({ after: 1 })).toEqual([]);
  });

  test('commits come in pages, of 100 by default', async () => {
    const store = await logged();
    await emitEach(store, ...Array(104).keys());
    expect(numbersOf(await store.commits())).toEqual(Array.from({ length: 100 }, (_, index) => index + 1));
    expect(dataOf(await store.commits({ after: 100, limit: 2 }))).toEqual([99, 100]);
    expect(await store.commits({ after: 0, limit: Infinity })).toHaveLength(105);
    expect([await store.commits({ limit: 0 }), await store.commits({ after: 105 })]).toEqual([[], []]);
  });

  test('whoever asks again misses none, and gets each after those that it saw', async () => {
    const store = await logged();
    const write = async (name) => {
      for (let round = 0; round < 15; round++) {
        await emitEach(store, `${name}${round}`);
        await store.transaction((tx) => tx.emit('test', (tx.root.related += 1)), { timeout: 60_000 });
      }
    };
    let isWriting = true;
    const writing = Promise.all([...'pqrs'].map(write)).finally(() => (isWriting = false));
    const poll = async () => {
      const commits = [];
      while (isWriting) commits.push(...(await store.commits({ after: commits.at(-1)?.number, limit: 7 })));
      return [...commits, ...(await store.commits({ after: commits.at(-1)?.number, limit: Infinity }))];
    };
    const [first, second] = await Promise.all([poll(), poll(), writing]);
    expect(first).toEqual(second);
    expect(new Set(dataOf(first)).size).toBe(120);
    const counts = dataOf(first).filter((data) => typeof data === 'number');
    expect(counts).toEqual(Array.from({ length: 60 }, (_, index) => index + 1));
  });

  test('a message is what its data was when it was emitted', async () => {
    const store = await logged();
    await store.transaction((tx) => {
      const data = { list: [1], missing: undefined };
      tx.emit('test', data);
      data.list.push(2);
    });
    expect(dataOf(await store.commits())).toEqual([{ list: [1] }]);
  });

  test('what JSON would change is refused, as are other bad arguments', async () => {
    const store = await logged();
    const cycle = {};
    cycle.self = cycle;
    for (const data of [new Date(), { a: new Map() }, [NaN], [undefined], 1n, () => {}, page(), cycle]) {
      await expect(emitEach(store, data)).rejects.toEqual(named('InvalidArgumentError', /"test" is no JSON/));
    }
    for (const call of [
      () => store.transaction((tx) => tx.emit(7)),
      () => store.transaction(() => {}, { note: 7 }),
      () => store.commits({ after: -1 }),
      () => store.commits({ after: '1' }),
      () => store.commits({ limit: 0.5 }),
      () => store.read((tx) => tx.latestCommits({ before: '1; --' })),
      () => open(sample, { log: 'yes' }),
    ]) {
      await expect(call()).rejects.toEqual(named('InvalidArgumentError'));
    }
    await expect(store.read((tx) => tx.emit('test'))).rejects.toEqual(named('ReadOnlyError'));
    await expect(store.transaction((tx) => tx.latestCommits())).rejects.toEqual(named('StoreError', /store\.read/));
    await expect(store.read(() => store.commits())).rejects.toEqual(named('StoreError', /wait for itself/));
    const ended = await store.transaction((tx) => tx);
    expect(() => ended.emit('test')).toThrow(named('TransactionEndedError'));
  });

  test('a store without the settings writes no row for them, and says what is missing', async () => {
    const db = create();
    const store = await db.open({ root: sample });
    await retitle(store, '/acme', 'New', { note: 'Not kept' });
    const missing = named('StoreError', /\{ log: true \}/);
    await expect(emitEach(store, 1)).rejects.toEqual(missing);
    await expect(store.commits()).rejects.toEqual(missing);
    await expect(store.read((tx) => tx.latestCommits())).rejects.toEqual(missing);
    expect(() => store.consume('mailer', () => {})).toThrow(missing);
    for (const table of ['commits', 'log', 'consumers', 'revisions']) {
      expect(await db.sql(`SELECT * FROM adaptree_${table}`)).toEqual([]);
    }
  });

  test('every process keeps the log, also one that was running, until one passes false', async () => {
    const db = create();
    const running = await db.open({ root: sample });
    await db.open({ log: true });
    await emitEach(running, 'a');
    await emitEach(await db.open(), 'b');
    expect(dataOf(await running.commits())).toEqual(['a', 'b']);

    await db.open({ log: false });
    await retitle(running, '/acme', 'Not logged');
    await expect(emitEach(running, 'c')).rejects.toEqual(named('StoreError'));
    expect(await db.sql('SELECT number FROM adaptree_commits')).toHaveLength(2);
  });

  test('switching the log off expires every number, and numbers never start again', async () => {
    const db = create();
    const store = await db.open({ log: true });
    await emitEach(store, 'a');
    await db.open({ log: false });
    await expect(store.commits({ after: 2 })).rejects.toEqual(named('LogExpiredError'));
    await store.prune({ log: 0 });
    await db.open({ log: true });
    await emitEach(store, 'b');
    for (const after of [0, 1, 2]) await expect(store.commits({ after })).rejects.toEqual(named('LogExpiredError'));
    const commits = await store.commits();
    expect([dataOf(commits), commits[0].number > 2]).toEqual([['b'], true]);
    expect(await store.commits({ after: commits[0].number })).toEqual([]);
  });

  test('a read pages through the commits of its snapshot, the newest first, and hides none', async () => {
    const store = await logged();
    const latest = (options) => store.read((tx) => tx.latestCommits(options), { caller: {} });
    await emitEach(store, 'a', 'b');
    await store.commits();
    await emitEach(store, 'c', 'd', 'e');
    const first = await latest({ limit: 2 });
    await emitEach(store, 'f');
    await store.commits();
    const second = await latest({ before: first[1].cursor, limit: 3 });
    expect([dataOf(first), dataOf(second), numbersOf(second)]).toEqual([[...'ed'], [...'cba'], [4, 3, 2]]);
    expect((await latest({ before: second[2].cursor })).map(({ changes }) => changes.length)).toEqual([10]);

    const [begun, written] = [signal(), signal()];
    const reading = store.read(async (tx) => (begun.fire(), await written.fired, tx.latestCommits({ limit: 1 })));
    await begun.fired;
    await emitEach(store, 'g').finally(written.fire);
    expect(dataOf(await reading)).toEqual(['f']);
  });

  test.each(engines)('a copy on $dialect goes on with the log, its consumers and the history', async (target) => {
    const store = await logged({ history: true });
    await emitEach(store, 'a');
    const consumer = store.consume('mailer', () => Promise.reject(new Error('never called')));
    await consumer.stop();
    for (const title of ['b', 'c']) await store.transaction((tx) => tx.emit('test', (tx.root.title = title)));
    const db = target.create();
    await store.copyTo(db.url, db.options);

    const copy = await db.open();
    await emitEach(copy, 'd');
    expect(dataOf(await copy.read((tx) => tx.latestCommits()))).toEqual([...'dcba']);
    const commits = await copy.commits();
    expect([dataOf(commits), numbersOf(commits)]).toEqual([[...'abcd'], [1, 2, 3, 4, 5]]);
    expect(dataOf([await new Promise((resolve) => copy.consume('mailer', resolve))])).toEqual(['b']);
    expect(await copy.read(async (tx) => (await tx.atRevision(tx.root, 2)).title)).toBe('b');
  });
});

withServer('the log on postgres', () => {
  test('a commit that was written first and ends last is not passed by', async () => {
    const db = postgresDatabase();
    const store = await db.open({ root: sample, log: true });
    // The trigger holds the slow commit once its row is in the log.
    await db.script(`CREATE SEQUENCE arrivals; CREATE SEQUENCE openings;
      CREATE FUNCTION hold() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
        PERFORM nextval('arrivals');
        WHILE NOT (SELECT is_called FROM openings) LOOP PERFORM pg_sleep(0.01); END LOOP;
        RETURN NULL;
      END $$;
      CREATE TRIGGER hold AFTER INSERT ON adaptree_commits FOR EACH ROW WHEN (new.note = 'slow') EXECUTE FUNCTION hold()`);
    const slow = store.transaction((tx) => tx.emit('test', 'slow'), { note: 'slow', timeout: 60_000 });
    while (!(await db.sql('SELECT is_called FROM arrivals'))[0].is_called);
    await emitEach(store, 'quick');
    const first = await store.commits();
    await db.sql("SELECT nextval('openings')");
    await slow;
    expect([dataOf(first), dataOf(await store.commits({ after: first.at(-1).number }))]).toEqual([['quick'], ['slow']]);
  });

  test('more commits than are numbered at once keep their order', async () => {
    const db = postgresDatabase();
    const store = await db.open({ log: true });
    await db.sql(`INSERT INTO adaptree_commits (ticket, time, note, changes, messages)
      SELECT nextval('adaptree_positions'), 0, n, '[]', '[]' FROM generate_series(2, 12000) n`);
    const commits = await store.commits({ after: 1, limit: Infinity });
    expect([commits.length, commits.every(({ number, note }) => note === `${number}`)]).toEqual([11_999, true]);
  });
});
