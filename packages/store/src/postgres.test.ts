// What only a server can do. `npm run test:postgres` runs it.
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { openStore } from 'adaptree/store';
import { Client } from 'pg';
import { startPostgres } from '../../../scripts/postgres-server.cjs';
import { Folder, folder, named, namesIn, page, sample, titleAt } from './testing/content.js';
import { afterTest, expectSoundTables, postgresDatabase, postgresUrl, signal } from './testing/engines.js';
import { countWholeCommits, ledger } from './testing/ledger.js';
import { listenInPlaceOf, ownPool, testWithSessions, withOwnServer, withServer } from './testing/servers.js';

/** A way to the test's server, which can be cut right after it has passed a commit on. */
async function relay() {
  const url = new URL(postgresUrl);
  const [host, port] = [url.hostname, Number(url.port || 5432)];
  const way = { cutsAtCommit: false };
  way.url = await listenInPlaceOf(postgresUrl, (near) => {
    const far = connect(port, host).on('error', () => {});
    near.pipe(far).pipe(near);
    near.on(
      'data',
      (bytes) => way.cutsAtCommit && bytes.includes('COMMIT') && (far.unpipe(near).end(), near.destroy()),
    );
  });
  return way;
}

withServer('PostgreSQL', () => {
  test('writes are serializable, and reads are on a snapshot', async () => {
    const store = await postgresDatabase().open();
    const level = async (tx) => (await tx.query('SHOW transaction_isolation'))[0].transaction_isolation;
    expect([await store.transaction(level), await store.read(level)]).toEqual(['serializable', 'repeatable read']);
  });

  test("a schema of any name holds a store and its plugins' tables apart, also on one pool of the user's", async () => {
    const pool = ownPool({ max: 1 });
    const dbs = [postgresDatabase(), postgresDatabase(postgresUrl, `A "b"; ? $1 ${process.pid}`)];
    const stores = [await dbs[0].open({ pool }), await dbs[1].open({ pool, root: sample })];
    for (const store of stores) await store.transaction((tx) => tx.query('CREATE TABLE own (a TEXT)'));
    expect(await Promise.all(stores.map((store) => namesIn(store, '/')))).toEqual([[], ['acme', 'beta']]);
    expect(await dbs[1].sql('SELECT * FROM own')).toEqual([]);
    await Promise.all(stores.map((store) => store.close()));
    expect([(await pool.query('SHOW search_path')).rows[0].search_path, pool.listenerCount('error')]).toEqual([
      '"$user", public',
      0,
    ]);
  });

  testWithSessions('a connection that has lost what it prepared for the root still serves', async () => {
    const pool = ownPool({ max: 1 });
    const store = await postgresDatabase().open({ pool, root: sample });
    expect(await titleAt(store, '/acme/docs/a')).toBe('A');
    const { rows } = await pool.query('SELECT name FROM pg_prepared_statements WHERE from_sql');
    expect(rows).toHaveLength(1);
    await pool.query(`DEALLOCATE ${rows[0].name}`);
    expect([await titleAt(store, '/acme/docs/a'), await titleAt(store, '/acme/docs/b')]).toEqual(['A', 'B']);
  });

  test('a connection that was reset after a set-up that failed serves the next one', async () => {
    const pool = ownPool({ max: 1 });
    const db = postgresDatabase();
    const refuse = () => {
      throw new Error('No root.');
    };
    await expect(db.open({ pool, root: refuse })).rejects.toThrow('No root.');
    await pool.query('DEALLOCATE ALL');
    expect(await namesIn(await db.open({ pool, root: sample }), '/')).toEqual(['acme', 'beta']);
  });

  test('a path of any depth, and an id at any depth, take one query', async () => {
    const pool = ownPool({ max: 1 });
    let top = page('end');
    for (let depth = 0; depth < 40; depth++) top = folder({ n: top });
    const store = await postgresDatabase().open({ pool, root: () => top });
    const client = await pool.connect();
    const query = jest.spyOn(client, 'query');
    client.release();
    const counting = (find) =>
      store.read(async (tx) => {
        query.mockClear();
        return [tx.idOf(await find(tx)), query.mock.calls.length];
      });
    const [id, queries] = await counting((tx) => tx.traverse('/n'.repeat(40)));
    expect([queries, await counting((tx) => tx.byId(id))]).toEqual([1, [id, 1]]);
  });

  test('a conflict runs the function, its handlers and beforeCommit again, even if it was caught', async () => {
    const store = await postgresDatabase().open({ root: sample });
    await store.transaction((tx) => tx.query('CREATE TABLE counter AS SELECT 0 AS n'));
    const [hasBegun, hasWritten, log] = [signal(), signal(), []];
    const made = page('made outside');
    const loser = store.transaction(async (tx) => {
      tx.root.set('made', made);
      tx.beforeCommit(() => log.push('before'));
      tx.afterCommit(() => log.push('after'));
      hasBegun.fire();
      await hasWritten.fired;
      await tx.query('UPDATE counter SET n = n + 1').catch((error) => log.push(error.name));
    });
    await hasBegun.fired;
    await store.transaction((tx) => tx.query('UPDATE counter SET n = n + 10'));
    hasWritten.fire();
    await loser;
    expect([log, await store.read((tx) => tx.query('SELECT n FROM counter'))]).toEqual([
      ['ConflictError', 'before', 'after'],
      [{ n: 11 }],
    ]);
    expect(await titleAt(store, '/made')).toBe('made outside');
  });

  test('a transaction that conflicts every time ends with ConflictError at its timeout', async () => {
    const db = postgresDatabase();
    const [store, other] = [await db.open(), await db.open()];
    let [runs, beforeCommits] = [0, 0];
    const work = async (tx) => {
      runs++;
      tx.beforeCommit(() => beforeCommits++);
      await other.transaction((winner) => (winner.root.title += 'x'));
      tx.root.title = 'never';
    };
    await expect(store.transaction(work, { timeout: 1500 })).rejects.toEqual(
      named('ConflictError', /1500 ms.*other transactions/),
    );
    expect(Math.min(runs, beforeCommits)).toBeGreaterThan(3);
    expect(await titleAt(store, '/')).toMatch(/^x+$/);
  });

  test('16 writers add to one folder without running again, and of two with one name the second is refused', async () => {
    const db = postgresDatabase();
    // PostgreSQL tracks reads by the page of an index, so in a table of a few rows everything conflicts.
    const store = await db.open({
      root: () => folder(Array.from({ length: 2000 }, (_, index) => [`old${index}`, page()])),
    });
    let runs = 0;
    const add = (name) => store.transaction((tx) => sleep(5, runs++).then(() => tx.root.set(name, page())));
    await Promise.all(Array.from({ length: 16 }, (_, index) => add(`n${index}`)));
    expect(runs).toBe(16);
    const outcomes = await Promise.allSettled([add('same'), add('same')]);
    expect(outcomes.map(({ reason }) => reason?.name).sort()).toEqual(['NameTakenError', undefined]);
    await expectSoundTables(db);
  });

  test('a lost idle connection ends nothing, and one that is lost in a transaction rejects it once', async () => {
    const db = postgresDatabase();
    const store = await db.open();
    const pidOf = async (tx) => (await tx.query('SELECT pg_backend_pid() AS pid'))[0].pid;
    const cut = (pid) => db.sql(`SELECT pg_terminate_backend(${pid}, 5000)`);
    await cut(await store.transaction(pidOf));
    for (const goOn of [(tx) => (tx.root.title = 'lost'), () => sleep(50)]) {
      const work = jest.fn(async (tx) => cut(await pidOf(tx)).then(() => goOn(tx)));
      await expect(store.transaction(work)).rejects.toEqual(named('ConnectionError', /was lost.*Nothing is saved/));
      expect(work).toHaveBeenCalledTimes(1);
    }
    expect(await titleAt(store, '/')).toBe('');
  });

  test('a connection that is lost during the commit leaves the outcome unknown, and nothing runs again', async () => {
    const [db, way] = [postgresDatabase(), await relay()];
    const store = await openStore(way.url, { ...db.options, root: () => new Folder() });
    afterTest(() => store.close());
    const log = [];
    way.cutsAtCommit = true;
    const work = store.transaction((tx) => {
      log.push((tx.root.title += 'once'));
      tx.afterCommit(() => log.push('after'));
    });
    await expect(work).rejects.toEqual(named('UnknownOutcomeError', /outcome is unknown/));
    expect(log).toEqual(['once']);
    expect(await titleAt(store, '/')).toMatch(/^(once)?$/);
  });

  test("the server's full disk, and a constraint that fails at the commit, are clear errors", async () => {
    const store = await postgresDatabase().open();
    const full = "DO $$ BEGIN RAISE disk_full USING MESSAGE = 'could not extend file'; END $$";
    await expect(store.transaction((tx) => tx.query(full))).rejects.toEqual(
      named('DatabaseError', /disk of PostgreSQL.* is full/),
    );
    const deferred = async (tx) => {
      await tx.query('CREATE TABLE t (a INTEGER UNIQUE DEFERRABLE INITIALLY DEFERRED)');
      await tx.query('INSERT INTO t VALUES (1), (1)');
    };
    await expect(store.transaction(deferred)).rejects.toEqual(named('DatabaseError', /duplicate key/));
  });

  test('a Client is refused as a pool, and printing a store or a transaction shows no password', async () => {
    await expect(openStore(postgresUrl, { pool: new Client() })).rejects.toThrow(/Pool of pg/);
    const store = await postgresDatabase().open();
    const printed = await store.read((tx) => inspect([store, tx], { depth: 20 }));
    expect(printed).not.toMatch(/postgres:\/\/|password/);
  });
});

withOwnServer('a server of its own', () => {
  let server;
  beforeAll(async () => (server = await startPostgres()));
  afterAll(() => server.remove());

  test('takes a store in its default schema, and none with a wrong password or in a narrow encoding', async () => {
    const store = await openStore(server.url, { root: sample });
    afterTest(() => store.close());
    expect(await namesIn(store, '/')).toEqual(['acme', 'beta']);
    const error = await openStore(server.url.replace(/:\w+@/, ':s3cret@')).catch((each) => each);
    expect([error, inspect(error).includes('s3cret')]).toEqual([
      named('ConnectionError', /authentication failed/),
      false,
    ]);
    await postgresDatabase(server.url).sql("CREATE DATABASE narrow ENCODING 'LATIN1' TEMPLATE template0");
    await expect(openStore(server.url.replace(/postgres$/, 'narrow'), { root: sample })).rejects.toThrow(
      /LATIN1.*UTF8/,
    );
  });

  test('that is stopped hard under load loses no acknowledged commit, shows none in part, and serves again', async () => {
    const db = postgresDatabase(server.url);
    const store = await db.open({ root: ledger });
    const failures = new Set();
    let acknowledged = 0;
    const write = async (tx) => {
      const number = ++tx.root.related;
      for (const side of ['left', 'right']) (await tx.get(tx.root, side)).set(`${number}`, page());
      return number;
    };

    for (let crash = 0; crash < 3; crash++) {
      const [goal, isBusy] = [acknowledged + 20, signal()];
      const writer = async () => {
        for (let round = 0; round < 500; round++) {
          const number = await store.transaction(write, { timeout: 30_000 });
          acknowledged = Math.max(acknowledged, number);
          if (acknowledged >= goal) isBusy.fire();
        }
      };
      const writers = Promise.all([1, 2, 3, 4].map(() => writer().catch((error) => failures.add(error.name))));
      await Promise.race([isBusy.fired, writers]);
      await sleep(Math.random() * 20);
      await server.stopHard();
      await writers;
      await expect(titleAt(store, '/')).rejects.toEqual(named('ConnectionError'));
      await server.start();
      expect(await countWholeCommits(store)).toBeGreaterThanOrEqual(Math.max(goal, acknowledged));
    }
    expect([...failures].filter((name) => name !== 'UnknownOutcomeError')).toEqual(['ConnectionError']);
    await expectSoundTables(db);
  });
});
