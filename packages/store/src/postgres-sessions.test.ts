// Pools, roles and search paths, as they are in the field.
import { openStore } from 'adaptree/store';
import { Pool } from 'pg';
import { Folder, folder, named, namesIn, page, sample, titleAt } from './testing/content.js';
import { afterTest, directUrl, postgresDatabase } from './testing/engines.js';
import { newRole, ownPool, poolWith, testWithSessions, withServer } from './testing/servers.js';

const append = (store, text) =>
  store.transaction(async (tx) => ((await tx.traverse('/acme/docs/a')).title += text), { timeout: 60_000 });

async function opened(url, options) {
  const store = await openStore(url, options);
  afterTest(() => store.close());
  return store;
}

withServer('a pool of PostgreSQL', () => {
  test('serves 40 writers and readers at once, and runs each read once', async () => {
    const store = await postgresDatabase().open({ root: sample });
    const read = jest.fn(async (tx) => (await tx.traverse('/beta/docs/x')).title);
    await Promise.all(Array.from({ length: 40 }, () => append(store, '.').then(() => store.read(read))));
    expect([await titleAt(store, '/acme/docs/a'), read.mock.calls.length]).toEqual(['A'.padEnd(41, '.'), 40]);
  });

  testWithSessions.each([0, 1, 2])('may be reset by its owner, from round %i on', async (first) => {
    const pool = ownPool({ max: 1 });
    const store = await postgresDatabase().open({ pool, root: sample });
    const work = jest.fn(async (tx) => (await tx.traverse('/acme/docs/a')).title);
    for (let round = 0; round < 4; round++) {
      if (round >= first) await pool.query('DISCARD ALL');
      expect(await store.read(work)).toBe('A'.padEnd(round + 1, '.'));
      await append(store, '.');
    }
    expect(work).toHaveBeenCalledTimes(4);
  });

  testWithSessions('may lose a single statement, which costs a writer one attempt', async () => {
    const pool = ownPool({ max: 1 });
    const store = await postgresDatabase().open({ pool, root: sample });
    await append(store, '1');
    const { rows } = await pool.query("SELECT name FROM pg_prepared_statements WHERE statement LIKE 'UPDATE%'");
    await pool.query(`DEALLOCATE ${rows[0].name}`);
    await append(store, '2');
    expect(await titleAt(store, '/acme/docs/a')).toBe('A12');
  });

  test('may be of a class that takes no callback', async () => {
    class Wrapped extends Pool {
      async connect() {
        return super.connect();
      }
    }
    const store = await postgresDatabase().open({ pool: ownPool({}, Wrapped), root: sample });
    expect(await namesIn(store, '/')).toEqual(['acme', 'beta']);
  });

  test('in binary mode is refused by that name', async () => {
    await expect(postgresDatabase().open({ pool: ownPool({ binary: true }) })).rejects.toEqual(
      named('InvalidArgumentError', /binary mode/),
    );
  });

  test("gives the server's reason for ending a session between two statements", async () => {
    const pool = poolWith({});
    const store = await postgresDatabase().open({ pool });
    const ended = new Promise((resolve) => pool.once('acquire', (client) => client.once('end', resolve)));
    const idle = async (tx) => {
      await tx.query('SET LOCAL idle_in_transaction_session_timeout = 1');
      await ended;
      await tx.query('SELECT 1');
    };
    await expect(store.transaction(idle)).rejects.toEqual(named('ConnectionError', /idle-in-transaction/));
  });
});

withServer('the schema in PostgreSQL', () => {
  test('is the one that the search path leads to a tree in, whatever schema is made later', async () => {
    const [role, db] = [await newRole(), postgresDatabase()];
    const { schema } = db.options;
    await db.script(`CREATE SCHEMA ${schema} AUTHORIZATION ${role.name};
      ALTER ROLE ${role.name} SET search_path = "$user", ${schema}`);
    const early = await opened(role.url, { root: sample });
    await db.sql(`CREATE SCHEMA AUTHORIZATION ${role.name}`);
    const late = await opened(role.url, { root: () => new Folder() });
    await early.transaction((tx) => tx.query('CREATE TABLE early (a TEXT)'));
    await late.transaction((tx) => tx.query('CREATE TABLE late (a TEXT)'));
    expect([await namesIn(early, '/'), await namesIn(late, '/')]).toEqual(Array(2).fill(['acme', 'beta']));
    expect(await db.sql(`SELECT tablename FROM pg_tables WHERE schemaname = '${role.name}'`)).toEqual([]);
  });

  test("leaves the rest of the search path to a plugin's statements", async () => {
    const [home, other] = [postgresDatabase(), postgresDatabase()];
    for (const db of [home, other]) await db.sql(`CREATE SCHEMA ${db.options.schema}`);
    await other.sql('CREATE TABLE shared AS SELECT 1 AS n');
    const pool = poolWith({ search_path: `missing,${home.options.schema.toUpperCase()},"${other.options.schema}"` });
    const store = await opened(directUrl, { pool, root: sample });
    expect(await store.read((tx) => tx.query('SELECT n FROM shared'))).toEqual([{ n: 1 }]);
    expect(await namesIn(await home.open(), '/')).toEqual(['acme', 'beta']);
    await expect(openStore(directUrl, { pool: poolWith({ search_path: 'missing' }), root: sample })).rejects.toEqual(
      named('DatabaseError', /leads to no schema: missing/),
    );
  });

  test('needs USAGE, and then the rights that the manual lists', async () => {
    const [role, db] = [await newRole(), postgresDatabase()];
    const { schema } = db.options;
    await db.open({ root: sample });
    await db.sql(`ALTER ROLE ${role.name} SET search_path = ${schema}, public`);
    for (const options of [{ schema }, {}]) {
      await expect(openStore(role.url, { ...options, root: sample })).rejects.toEqual(
        named('DatabaseError', new RegExp(`GRANT USAGE ON SCHEMA "${schema}" TO "${role.name}"`)),
      );
    }
    await db.script(`GRANT USAGE ON SCHEMA ${schema} TO ${role.name};
      GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA ${schema} TO ${role.name}`);
    const store = await opened(role.url, { schema });
    const replace = async (tx) => {
      await tx.remove(await tx.traverse('/beta'));
      tx.root.set('new', page()).title = 'edited';
    };
    await expect(store.transaction(replace)).rejects.toEqual(named('DatabaseError', /sequence adaptree_positions/));
    await db.sql(`GRANT USAGE ON ALL SEQUENCES IN SCHEMA ${schema} TO ${role.name}`);
    await store.transaction(replace);
    expect(await namesIn(store, '/')).toEqual(['acme', 'new']);
  });
});

withServer("PostgreSQL's planner", () => {
  test('takes the index by name for each step, though it thinks the other one cheaper', async () => {
    const db = postgresDatabase();
    const pool = poolWith({}, { max: 1 });
    const store = await db.open({ pool, root: () => folder({ docs: folder({ last: folder({ body: page('B') }) }) }) });
    // Long names make the index by name the deeper one, and the statistics say that a folder has one child.
    await db.script(`INSERT INTO adaptree_nodes (id, parent, name, position, revision, record)
        SELECT 'n' || n, parent, repeat(md5(n::text), 12), -n, 1, record
        FROM adaptree_nodes, generate_series(1, 6000) n WHERE name = 'last';
      ALTER TABLE adaptree_nodes ALTER parent SET (n_distinct = -1);
      ANALYZE adaptree_nodes`);
    const rowsRead = async (tx) => {
      const sql = `SELECT pg_stat_get_xact_tuples_returned('adaptree_nodes'::regclass)
        + pg_stat_get_xact_tuples_returned('adaptree_nodes_by_name'::regclass)
        + pg_stat_get_xact_tuples_returned('adaptree_nodes_by_position'::regclass) AS n`;
      return (await tx.query(sql))[0].n;
    };
    // The server keeps one plan for a statement from its sixth run on.
    for (let round = 0; round < 8; round++) {
      await store.read(async (tx) => {
        const before = await rowsRead(tx);
        expect((await tx.traverse('/docs/last/body')).title).toBe('B');
        expect(await tx.queryTraverse('/docs/missing/body')).toBeUndefined();
        expect(await tx.get(await tx.traverse('/docs'), '0')).toBeUndefined();
        expect((await rowsRead(tx)) - before).toBeLessThan(20);
      });
    }
  });
});

test.each([
  'postgres://app:s3cret@127.0.0.1:1,127.0.0.1:2/content',
  'postgres://127.0.0.1,127.0.0.1:1/content',
  'postgres:///content?host=127.0.0.1,127.0.0.1&port=1',
])('%s is refused for its several hosts', async (url) => {
  const error = await openStore(url).catch(Object);
  expect([error, error.message.includes('s3cret')]).toEqual([named('ConnectionError', /several hosts/), false]);
});
