// What counts as a conflict, and what a transaction says when its time is up.
import { setTimeout as sleep } from 'node:timers/promises';
import { ConflictError } from 'adaptree/store';
import { Client } from 'pg';
import { named, page, sample, titleAt } from './testing/content.js';
import {
  afterTest,
  directUrl,
  holdOpen,
  onEachEngine,
  postgresDatabase,
  signal,
  sqliteDatabase,
} from './testing/engines.js';
import { ownPool, poolWith, withServer } from './testing/servers.js';

const failureOf = (promise) => promise.then(() => Promise.reject(new Error('It did not fail.')), Object);

/** Stops the process just after its timers, so that what the server says meanwhile is heard before they fire again. */
async function stall(milliseconds) {
  await sleep(200);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

onEachEngine(({ open, dialect }) => {
  test("writers that each put a node's next value under a primary key all commit", async () => {
    const store = await open();
    await store.transaction((tx) => tx.query('CREATE TABLE numbers (n INTEGER PRIMARY KEY)'));
    const next = async (tx) => {
      await sleep(5);
      await tx.query('INSERT INTO numbers VALUES (?)', [++tx.root.related]);
    };
    await Promise.all(Array.from({ length: 8 }, () => store.transaction(next, { timeout: 60_000 })));
    expect(await store.read((tx) => tx.query('SELECT count(*) AS n, max(n) AS last FROM numbers'))).toEqual([
      { n: 8, last: 8 },
    ]);
  });

  test("a key that is really taken is the engine's error, which the function may turn into its own", async () => {
    const store = await open();
    await store.transaction(async (tx) => {
      await tx.query('CREATE TABLE slugs (slug TEXT PRIMARY KEY)');
      await tx.query("INSERT INTO slugs VALUES ('a')");
    });
    const insert = jest.fn((tx) => tx.query("INSERT INTO slugs VALUES ('a')"));
    await expect(store.transaction(insert, { timeout: Infinity })).rejects.toEqual(named('DatabaseError', /unique/i));
    expect(insert).toHaveBeenCalledTimes(dialect === 'postgres' ? 2 : 1);
    const explained = (tx) => insert(tx).catch(({ name }) => Promise.reject(new Error(`Taken: ${name}`)));
    await expect(store.transaction(explained)).rejects.toThrow('Taken: DatabaseError');
  });

  test('any timeout works', async () => {
    const store = await open();
    for (const timeout of [2 ** 31 - 50, 2 ** 31 - 1, 2 ** 31, Number.MAX_VALUE, 60_000.5, Infinity]) {
      await store.transaction((tx) => (tx.root.title = `${timeout}`), { timeout });
      expect(await store.read((tx) => tx.root.title, { timeout })).toBe(`${timeout}`);
    }
  });

  test('a function that takes too long is slow', async () => {
    const store = await open();
    await store.transaction(() => {});
    const error = await failureOf(store.transaction(() => signal().fired, { timeout: 1000 }));
    expect([error, error.reason]).toEqual([named('ConflictError', /still at work/), 'slow']);
  });

  test('the sum of whole numbers is a number with a CAST', async () => {
    const sums = await (
      await open()
    ).transaction(async (tx) => {
      await tx.query('CREATE TABLE t (v BIGINT)');
      await tx.query('INSERT INTO t VALUES (2), (3)');
      return tx.query('SELECT SUM(v) AS plain, CAST(SUM(v) AS BIGINT) AS whole FROM t');
    });
    expect(sums).toEqual([{ plain: dialect === 'postgres' ? '5' : 5, whole: 5 }]);
  });
});

test("a ConflictError of one's own is a conflict, unless it says otherwise", () => {
  expect([new ConflictError().reason, new ConflictError('x', { reason: 'slow' }).reason]).toEqual(['conflict', 'slow']);
});

test("a writer that does not get SQLite's lock is waiting, whoever has it", async () => {
  const db = sqliteDatabase();
  const [store, other] = [await db.open(), await db.open()];
  await holdOpen(store);
  for (const each of [store, other]) {
    expect((await failureOf(each.transaction(() => {}, { timeout: 50 }))).reason).toBe('waiting');
  }
});

withServer('PostgreSQL', () => {
  /** Another session, in a transaction that has run a statement. */
  async function holding(db, statement) {
    const client = new Client(directUrl);
    await client.connect();
    afterTest(() => client.end());
    await client.query(`BEGIN; SET LOCAL search_path = ${db.options.schema}; ${statement}`);
    return () => client.query('ROLLBACK');
  }

  test.each([
    ['CREATE TYPE k AS ENUM ()', 'CREATE TABLE IF NOT EXISTS k (a TEXT)', /type "k" already exists/],
    ['CREATE TABLE t (a INTEGER UNIQUE INITIALLY DEFERRED)', 'INSERT INTO t VALUES (1), (1)', /duplicate key/],
    ['CREATE TABLE t (a INTEGER, EXCLUDE (a WITH =))', 'INSERT INTO t VALUES (1), (1)', /exclusion constraint/],
  ])("after %s, %s is the server's error at the second attempt", async (before, statement, message) => {
    const db = postgresDatabase();
    const store = await db.open();
    await db.sql(before);
    const work = jest.fn((tx) => tx.query(statement));
    await expect(store.transaction(work, { timeout: Infinity })).rejects.toEqual(named('DatabaseError', message));
    expect(work).toHaveBeenCalledTimes(2);
  });

  test('a key that is new in each attempt, and always clashes, is not tried for ever', async () => {
    const db = postgresDatabase();
    const store = await db.open();
    await db.sql('CREATE TABLE ids (id TEXT PRIMARY KEY)');
    // No pause between the attempts.
    const random = jest.spyOn(Math, 'random').mockReturnValue(0);
    afterTest(() => random.mockRestore());
    const twice = (tx) => {
      const id = tx.idOf(tx.root.set('new', page()).get('new'));
      return tx.query('INSERT INTO ids VALUES (?), (?)', [id, id]);
    };
    await expect(store.transaction(twice, { timeout: Infinity })).rejects.toEqual(named('DatabaseError', /ids_pkey/));
  });

  test("the server's statement_timeout gives way to every timeout, and is left as it was", async () => {
    const pool = poolWith({}, { max: 1 });
    const store = await postgresDatabase().open({ pool });
    await pool.query('SET statement_timeout = 200');
    const nap = async (tx) => (await tx.query('SELECT 1 AS n FROM pg_sleep(0.25)'))[0].n;
    for (const timeout of [60_000, 2 ** 31, Infinity]) expect(await store.transaction(nap, { timeout })).toBe(1);
    expect(await store.read(nap)).toBe(1);
    expect((await pool.query('SHOW statement_timeout')).rows).toEqual([{ statement_timeout: '200ms' }]);
  });

  test("the server's lock_timeout is a conflict, with the server's reason, and NOWAIT is none", async () => {
    const db = postgresDatabase();
    const store = await db.open({ pool: poolWith({ lock_timeout: 20 }) });
    const letGo = await holding(db, 'SELECT FROM adaptree_nodes FOR UPDATE');
    const impatient = jest.fn((tx) => tx.query('SELECT FROM adaptree_nodes FOR UPDATE NOWAIT'));
    await expect(store.transaction(impatient)).rejects.toEqual(named('DatabaseError', /could not obtain lock/));
    expect(impatient).toHaveBeenCalledTimes(1);

    const error = await failureOf(store.transaction((tx) => (tx.root.title = 'never'), { timeout: 1500 }));
    expect([error, error.reason]).toEqual([named('ConflictError', /lock timeout/), 'conflict']);
    let runs = 0;
    await store.transaction(async (tx) => {
      if (++runs === 3) await letGo();
      tx.root.title = 'third';
    });
    expect([runs, await titleAt(store, '/')]).toEqual([3, 'third']);
  });

  test('a lock timeout before the function begins is waited out, and one in a read fails it once', async () => {
    const db = postgresDatabase();
    const store = await db.open({ pool: poolWith({ lock_timeout: 20 }), root: sample });
    await db.sql('CREATE TABLE t (a TEXT)');
    await holding(db, 'LOCK TABLE t');
    const read = jest.fn((tx) => tx.query('SELECT * FROM t'));
    await expect(store.read(read)).rejects.toEqual(named('ConflictError', /lock timeout/));
    expect(read).toHaveBeenCalledTimes(1);

    const letGo = await holding(db, 'LOCK TABLE adaptree_nodes');
    const patient = titleAt(store, '/acme/docs/a');
    expect((await failureOf(store.transaction(() => {}, { timeout: 200 }))).reason).toBe('waiting');
    await letGo();
    expect(await patient).toBe('A');
  });

  test.each([
    ['lock', { lock_timeout: 800 }],
    ['statement', { lock_timeout: 0 }],
  ])("a writer that hears of the server's %s timeout only after its own was waiting", async (_, settings) => {
    const db = postgresDatabase();
    const store = await db.open({ pool: poolWith(settings) });
    await holding(db, 'LOCK TABLE adaptree_nodes');
    const [error] = await Promise.all([failureOf(store.transaction(() => {}, { timeout: 1000 })), stall(1100)]);
    expect([error, error.reason]).toEqual([named('ConflictError', /timeout of 1000 ms/), 'waiting']);
  });

  test.each(['transaction', 'read'])('a %s whose statement the server stops for lack of time is slow', async (kind) => {
    const store = await postgresDatabase().open();
    const work = (tx) => Promise.all([tx.query('SELECT pg_sleep(60)'), stall(2100)]);
    const error = await failureOf(store[kind](work, { timeout: 2000 }));
    expect([error, error.reason]).toEqual([named('ConflictError', /timeout of 2000 ms/), 'slow']);
  });

  test('a transaction that gets no connection is waiting', async () => {
    const store = await postgresDatabase().open({ pool: ownPool({ max: 1 }) });
    await holdOpen(store);
    expect((await failureOf(store.read(() => {}, { timeout: 50 }))).reason).toBe('waiting');
  });

  test('conflicts over what was only read name the settings that make them rarer', async () => {
    const db = postgresDatabase();
    const [store, other] = [await db.open({ root: sample }), await db.open()];
    const copyTitle = async (tx, from, to) => {
      (await tx.traverse(to)).title += (await tx.traverse(from)).title.length;
    };
    const loser = async (tx) => {
      await copyTitle(tx, '/acme', '/beta');
      await other.transaction((winner) => copyTitle(winner, '/beta', '/acme'));
    };
    const error = await failureOf(store.transaction(loser, { timeout: 1500 }));
    expect([error, error.reason]).toEqual([
      named('ConflictError', /max_pred_locks_per_transaction to 1024 and max_pred_locks_per_page to 64/),
      'conflict',
    ]);
  });
});
