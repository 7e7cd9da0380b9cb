import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { getUtility } from 'adaptree/component';
import { openStore } from 'adaptree/store';
import { Pool } from 'pg';
import { folder, named, page, titleAt } from './testing/content.js';
import {
  afterTest,
  holdOpen,
  onEachEngine,
  postgresDatabase,
  postgresUrl,
  signal,
  sqliteDatabase,
} from './testing/engines.js';
import { IName, nameAt, retitle, skippableTime, slowAcme, tenants, until, watchedPlugins } from './testing/tenants.js';

const PATIENT = { timeout: 60_000 };
const times = (count, work) => Array.from({ length: count }, (_, index) => work(index));

async function openInMemory(root, options) {
  const store = await openStore(':memory:', { root, ...options });
  afterTest(() => store.close());
  return store;
}

function whileAcmeStarts(open) {
  async function withSlowAcme() {
    const watched = slowAcme();
    const store = await open(tenants, { plugins: watched.plugins });
    afterTest(watched.letStart);
    return { store, ...watched };
  }

  test('20 writers that wait hold up no other tenant, and lose no write', async () => {
    const { store, letStart, log } = await withSlowAcme();
    let begun = 0;
    const writers = times(20, () =>
      store.transaction(async (tx) => {
        begun++;
        (await tx.traverse('/acme/page')).title += '+';
      }, PATIENT),
    );
    await until(() => begun === 20);
    await retitle(store, '/beta/page', 'edited');
    expect(await titleAt(store, '/beta/page')).toBe('edited');
    letStart();
    await Promise.all(writers);
    expect([await titleAt(store, '/acme/page'), log]).toEqual([`A${'+'.repeat(20)}`, ['start acme', 'start beta']]);
  });

  test('100 reads that wait hold up no other tenant, and each runs once', async () => {
    const { store, letStart } = await withSlowAcme();
    await store.transaction((tx) => tx.query('CREATE TABLE t (a TEXT)'));
    let runs = 0;
    const reads = times(100, (index) =>
      store.read(async (tx) => {
        runs++;
        if (index % 2) (await tx.query('SELECT count(*) AS n FROM t'))[0].n = 'changed by the caller';
        return (await tx.get(await tx.traverse('/acme'), 'page')).title;
      }),
    );
    await until(() => runs === 100);
    await retitle(store, '/beta/page', 'edited');
    expect(await titleAt(store, '/beta/page')).toBe('edited');
    letStart();
    expect([await Promise.all(reads), runs]).toEqual([Array(100).fill('A'), 100]);
  });

  test('a read never mixes two snapshots: it goes on with what it had seen, or fails', async () => {
    const { store, letStart } = await withSlowAcme();
    let runs = 0;
    const reads = times(100, () =>
      store
        .read(async (tx) => {
          const before = (await tx.traverse('/plain')).title;
          runs++;
          await tx.traverse('/acme');
          return `${before}|${(await tx.traverse('/beta/page')).title}`;
        })
        .catch((error) => error.name),
    );
    await until(() => runs === 100);
    await store.transaction(async (tx) => {
      for (const path of ['/plain', '/beta/page']) (await tx.traverse(path)).title = 'new';
    });
    letStart();
    const outcomes = new Set(await Promise.all(reads));
    outcomes.delete('|B');
    expect([outcomes, runs]).toEqual([new Set(['ConflictError']), 100]);
  });

  test.each([
    ['goes on, if what it has read is unchanged', '/beta/page', 1, 'root:'],
    ['runs again, if that has changed', '/plain', 2, 'root:new'],
  ])('a writer that has waited %s', async (_, changed, expectedRuns, title) => {
    const { store, letStart, log } = await withSlowAcme();
    let runs = 0;
    const writer = store.transaction(async (tx) => {
      runs++;
      tx.root.title = `root:${(await tx.traverse('/plain')).title}`;
      await tx.traverse('/acme');
    });
    await until(() => log.length > 0);
    await retitle(store, changed, 'new');
    letStart();
    await writer;
    expect([runs, await titleAt(store, '/')]).toEqual([expectedRuns, title]);
  });

  test("a writer that had changed a plugin's table runs again, and its change is made once", async () => {
    const { store, letStart, log } = await withSlowAcme();
    await store.transaction((tx) => tx.query('CREATE TABLE t (a TEXT)'));
    const writer = store.transaction(async (tx) => {
      await tx.query("INSERT INTO t VALUES ('waiting')");
      await tx.traverse('/acme');
    });
    await until(() => log.length > 0);
    await store.transaction((tx) => tx.query("INSERT INTO t VALUES ('other')"));
    letStart();
    await writer;
    const rows = await store.read((tx) => tx.query('SELECT a FROM t ORDER BY a'));
    expect(rows).toEqual([{ a: 'other' }, { a: 'waiting' }]);
  });

  test('a writer that runs again gets the failure of the start that it has waited for', async () => {
    const { plugins, log } = watchedPlugins(() => sleep(30).then(() => Promise.reject(new Error('down'))));
    const store = await open(tenants, { plugins });
    const outcome = await store.transaction(async (tx) => {
      await tx.query('SELECT 1');
      return tx.traverse('/acme').catch((error) => error.message);
    });
    expect([outcome, log]).toEqual(['down', ['start acme']]);
  });

  test('a transaction whose time is up says that it was waiting', async () => {
    const { store } = await withSlowAcme();
    for (const kind of ['transaction', 'read']) {
      const waiting = store[kind]((tx) => tx.traverse('/acme'), { timeout: 300 });
      await expect(waiting).rejects.toMatchObject({ name: 'ConflictError', reason: 'waiting' });
    }
  });
}

describe("in ':memory:'", () => whileAcmeStarts(openInMemory));

describe.each([
  ['tx.query', 10_000, 1000, (tx) => tx.query('SELECT 1 FROM adaptree_nodes LIMIT 1000')],
  // This search reads the folder's rows, and as many candidates.
  ["the store's calls", 100_000, 2000, (tx) => tx.find({ within: '/many', limit: 1000 })],
])('a read that has given its connection back, with rows from %s,', (_, limit, rowsOfOneCall, readSome) => {
  async function outcomeAfter(rows) {
    const { plugins, letStart, log } = slowAcme();
    const many = folder(Object.fromEntries(times(1000, (index) => [`p${index}`, page()])));
    const store = await openInMemory(() => tenants().set('many', many), { plugins });
    const reading = store.read(async (tx) => {
      for (let read = 0; read < rows; read += rowsOfOneCall) await readSome(tx);
      return (await tx.get(await tx.traverse('/acme'), 'page')).title;
    }, PATIENT);
    await until(() => log.length > 0);
    // This needs the only connection.
    await titleAt(store, '/plain');
    letStart();
    return reading.catch((error) => error);
  }

  test(`goes on below ${limit}`, async () => expect(await outcomeAfter(limit * 0.9)).toBe('A'));

  test(`fails above ${limit}`, async () => {
    expect(await outcomeAfter(limit * 1.1)).toEqual(named('ConflictError', /cannot be repeated/));
  });
});

test("writers that do not get SQLite's lock back after a start were waiting", async () => {
  const { plugins, letStart } = slowAcme();
  const store = await openInMemory(tenants, { plugins });
  const edit = async (tx) => ((await tx.traverse('/acme/page')).title = 'never');
  // Each has two timers that end together, and either may fire first.
  const reasons = times(30, () => store.transaction(edit, { timeout: 2000 }).catch(({ reason }) => reason));
  await holdOpen(store);
  letStart();
  expect(new Set(await Promise.all(reasons))).toEqual(new Set(['waiting']));
});

onEachEngine(({ open, create }) => {
  whileAcmeStarts(open);

  test('a read that waits keeps its snapshot while there are connections to spare', async () => {
    const { plugins, letStart, log } = slowAcme();
    const db = create();
    const [store, other] = [await db.open({ root: tenants, plugins }), await db.open()];
    const reading = store.read(async (tx) => (await tx.get(await tx.traverse('/acme'), 'page')).title);
    await until(() => log.length > 0);
    await sleep(60);
    await retitle(other, '/acme', 'new');
    await retitle(other, '/acme/page', 'new');
    letStart();
    expect(await reading).toBe('A');
  });

  test('a writer that waits leaves the lock to another process', async () => {
    const { plugins, letStart, log } = slowAcme();
    const db = create();
    const [store, other] = [await db.open({ root: tenants, plugins }), await db.open()];
    const writer = store.transaction(async (tx) => void ((await tx.traverse('/acme/page')).title += ' mine'));
    await until(() => log.length > 0);
    await retitle(other, '/acme/page', 'theirs');
    letStart();
    await writer;
    expect(await titleAt(store, '/acme/page')).toBe('theirs mine');
  });

  describe('a start that does not end', () => {
    async function withHangingStarts() {
      const [starts, reported] = [[], []];
      const watched = watchedPlugins(() => new Promise((resolve, reject) => starts.push({ resolve, reject })));
      const db = create();
      const onError = (error) => reported.push(error.message);
      const store = await db.open({ root: tenants, plugins: watched.plugins, onError });
      const skip = skippableTime();
      let asked = 0;
      /** Resolves once the request waits for a start. */
      async function request() {
        const expected = asked + 1;
        const result = store.read(async (tx) => {
          const loading = tx.traverse('/acme');
          void sleep(50).then(() => asked++);
          return getUtility(IName, '', await loading);
        });
        const outcome = result.catch((error) => error.message);
        await until(() => asked === expected);
        return { outcome };
      }
      return { ...watched, db, store, starts, reported, skip, request };
    }

    test('is begun afresh after 10 s, then 20; the first to end is used, and the others are stopped', async () => {
      const { store, starts, reported, skip, request, news } = await withHangingStarts();
      const requests = [];
      for (const [wait, expected] of [
        [0, 1],
        [5_000, 1],
        [5_000, 2],
        [15_000, 2],
        [5_000, 3],
      ]) {
        await skip(wait);
        requests.push(await request());
        await until(() => starts.length >= expected);
        expect(starts.length).toBe(expected);
      }
      expect(reported).toEqual(['10 s', '20 s'].map((time) => expect.stringMatching(`"/acme".*${time}`)));
      await news();

      starts[1].resolve();
      expect(await Promise.all(requests.map(({ outcome }) => outcome))).toEqual(Array(5).fill('acme'));
      starts[0].resolve();
      starts[2].reject(new Error('too late'));
      expect([await news(), reported.at(-1), await nameAt(store, '/acme')]).toEqual([
        ['stop acme'],
        'too late',
        'acme',
      ]);
      await store.close();
      expect(await news()).toEqual(['stop acme']);
    });

    test('is begun afresh for those who wait for a version that no new request will ask for', async () => {
      const { store, starts, skip, request, db } = await withHangingStarts();
      const old = await request();
      await retitle(await db.open(), '/acme', 'new');
      const latest = nameAt(store, '/acme');
      await until(() => starts.length === 2);
      starts[1].resolve();
      expect(await latest).toBe('acme new');
      await skip(10_000);
      starts[2].resolve();
      expect(await old.outcome).toBe('acme');
      starts[0].resolve();
    });

    test('has 10 s of its own, if a transaction comes to it while the store is closing', async () => {
      const { store, starts, skip } = await withHangingStarts();
      const mayGoOn = signal();
      const reading = store.read((tx) => mayGoOn.fired.then(() => tx.traverse('/acme')));
      const closing = store.close();
      await skip(7_000);
      mayGoOn.fire();
      await until(() => starts.length === 1);
      await skip(6_000);
      starts[0].resolve();
      expect((await reading).name).toBe('acme');
      await closing;
    });

    test('holds close() up for 10 s, fails those who wait, and is stopped should it end', async () => {
      const { store, starts, skip, request, news } = await withHangingStarts();
      const { outcome } = await request();
      await until(() => starts.length === 1);
      let isClosed = false;
      const closing = store.close().then(() => (isClosed = true));
      await skip(5_000);
      expect(isClosed).toBe(false);
      await skip(5_000);
      await closing;
      expect(await outcome).toMatch(/closing.*"\/acme" have not started/);
      starts[0].resolve();
      expect(await news()).toEqual(['start acme', 'stop acme']);
    });

    test('does not keep the site above from stopping', async () => {
      const isStarting = signal();
      const { plugins, log } = watchedPlugins((label) => label === 'inner' && new Promise(isStarting.fire));
      const root = tenants();
      root.get('acme').set('inner', tenants().detach('beta'));
      const store = await open(() => root, { plugins, onError: () => {} });
      const skip = skippableTime();
      const reading = nameAt(store, '/acme/inner').catch((error) => error);
      await isStarting.fired;
      const closing = store.close();
      await skip(10_000);
      await closing;
      expect([await reading, log]).toEqual([named('StoreError'), ['start acme', 'start inner', 'stop acme']]);
    });
  });
});

test("a read that waits does not keep SQLite's -wal file growing", async () => {
  const { plugins, letStart, log } = slowAcme();
  const db = sqliteDatabase();
  const store = await db.open({ root: tenants, plugins });
  afterTest(letStart);
  const reading = store.read(async (tx) => (await tx.get(await tx.traverse('/acme'), 'page')).title);
  await until(() => log.length > 0);
  for (let index = 0; index < 24; index++) {
    await retitle(store, '/beta/page', String(index % 10).repeat(2 ** 20));
    await sleep(10);
  }
  expect(statSync(`${db.url}-wal`).size).toBeLessThan(16 * 2 ** 20);
  letStart();
  expect(await reading).toBe('A');
});

(postgresUrl ? describe : describe.skip)("the application's own pool", () => {
  test.each([1, 10])('of %d serves a start that queries it while as many reads wait', async (max) => {
    const pool = new Pool({ connectionString: postgresUrl, max });
    afterTest(() => pool.end());
    let begun = 0;
    const { plugins } = watchedPlugins(async () => {
      await until(() => begun === max);
      await Promise.all(times(3, () => pool.query('SELECT 1')));
    });
    const store = await postgresDatabase().open({ root: tenants, plugins, pool });
    const read = async (tx) => {
      begun++;
      return (await tx.get(await tx.traverse('/acme'), 'page')).title;
    };
    expect(await Promise.all(times(max, () => store.read(read)))).toEqual(Array(max).fill('A'));
  });
});
