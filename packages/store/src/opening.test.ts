import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import { getPath } from 'adaptree/location';
import { openStore } from 'adaptree/store';
import { freePort } from '../../../scripts/postgres-server.cjs';
import { Folder, folder, named, namesIn, page, sample, titleAt } from './testing/content.js';
import { afterTest, onEachEngine, sqliteDatabase, temporaryFolder } from './testing/engines.js';

const root = () => new Folder();

onEachEngine(({ create }) => {
  test('`root` runs only for an empty database, once for two that open it together, and its nodes stay ordinary', async () => {
    const db = create();
    const given = sample();
    const makeRoot = jest.fn(async () => given);
    await Promise.all([db.open({ root: makeRoot }), db.open({ root: makeRoot })]);
    given.get('acme').set('later', page());
    expect([makeRoot.mock.calls.length, await namesIn(await db.open({ root: undefined }), '/acme')]).toEqual([
      1,
      ['docs', 'news'],
    ]);
  });

  test.each([
    ['is missing', undefined, /pass the option `root`/],
    ['throws', () => JSON.parse('{'), /JSON/],
    ['gives no node', () => ({}), /a node that has no parent/],
    ['gives a child', () => sample().get('acme'), /a node that has no parent/],
    ['gives what cannot be saved', () => folder({ a: Object.assign(page(), { related: new WeakMap() }) }), /related/],
  ])('where `root` %s, the database stays empty', async (_, bad, message) => {
    const db = create();
    await expect(db.open({ root: bad })).rejects.toThrow(message);
    expect(await namesIn(await db.open({ root: sample }), '/')).toEqual(['acme', 'beta']);
  });

  test.each([
    ['UPDATE adaptree_store SET format = 3', /store format 3.*Upgrade/],
    ['DROP TABLE adaptree_uuids', /part of a store/],
    ['DROP TABLE adaptree_store', /part of a store/],
  ])('after %s the database is refused', async (sql, message) => {
    const db = create();
    await db.open();
    await db.sql(sql);
    await expect(db.open()).rejects.toEqual(named('StoreFormatError', message));
  });

  test('a store whose rows were deleted says so, and gets a new root on opening', async () => {
    const db = create();
    const store = await db.open();
    await db.script('DELETE FROM adaptree_nodes; DELETE FROM adaptree_uuids');
    await expect(titleAt(store, '/')).rejects.toEqual(named('StoreFormatError', /lost its root/));
    expect(await titleAt(await db.open({ root: () => page('again') }), '/')).toBe('again');
  });

  test('a row in a cycle of a damaged table is a miss, and no endless walk', async () => {
    const db = create();
    const store = await db.open({ root: sample });
    const [{ id }] = await db.sql("UPDATE adaptree_nodes SET parent = id WHERE name = 'news' RETURNING id");
    expect(await store.read((tx) => tx.byId(id))).toBeUndefined();
  });
});

describe('a SQLite file', () => {
  test('is in WAL mode with full synchronisation, and may be named by a file URL', async () => {
    const db = sqliteDatabase();
    await db.open({ root: sample });
    const store = await openStore(pathToFileURL(db.url).href);
    afterTest(() => store.close());
    const settings = (tx) =>
      Promise.all([
        tx.query('PRAGMA journal_mode'),
        tx.query('PRAGMA synchronous'),
        tx.traverse('/acme').then(getPath),
      ]);
    expect(await store.transaction(settings)).toEqual([[{ journal_mode: 'wal' }], [{ synchronous: 2 }], '/acme']);
  });

  test('that is no database is refused, and left as it is', async () => {
    const { url } = sqliteDatabase();
    const text = '{"format":1,"nodes":[]}\n'.repeat(100);
    writeFileSync(url, text);
    await expect(openStore(url, { root })).rejects.toEqual(
      named('StoreFormatError', /content\.db" is not a SQLite database/),
    );
    expect(readFileSync(url, 'utf8')).toBe(text);
  });

  test('that is damaged says so', async () => {
    const db = sqliteDatabase();
    await (await db.open({ root: sample })).close();
    writeFileSync(db.url, readFileSync(db.url).fill(0xff, 4096));
    await expect(db.open()).rejects.toEqual(named('StoreFormatError', /damaged.*backup/));
  });

  test('is not made without `root`, nor in a folder that is missing, nor in the place of a folder', async () => {
    const home = temporaryFolder();
    await expect(openStore(join(home, 'typo.db'))).rejects.toThrow(/no store at/);
    expect(existsSync(join(home, 'typo.db'))).toBe(false);
    for (const path of [join(home, 'missing/a.db'), home]) {
      await expect(openStore(path, { root })).rejects.toEqual(named('ConnectionError', /Cannot open/));
    }
  });

  test('that is full gives a clear error, and works again once there is room', async () => {
    const store = await sqliteDatabase().open();
    const fill = (pages) =>
      store.transaction(async (tx) => {
        await tx.query(`PRAGMA max_page_count = ${pages}`);
        tx.root.title += 'x';
        tx.root.set('large', page('x'.repeat(1_000_000)));
      });
    await expect(fill(50)).rejects.toEqual(named('DatabaseError', /disk of .* is full/));
    await fill(50_000);
    expect([await titleAt(store, '/'), await namesIn(store, '/')]).toEqual(['x', ['large']]);
  });
});

describe('a location', () => {
  const failureOf = (...args) => openStore(...args).catch((error) => error);

  test('at which the connection is refused gives a clear error, without the password', async () => {
    const port = await freePort();
    for (const url of [
      `postgres://app:s3cret@127.0.0.1:${port}/content`,
      `postgresql://127.0.0.1:${port}/content?password=s3cret`,
    ]) {
      const error = await failureOf(url, { root });
      expect(error).toEqual(
        named('ConnectionError', new RegExp(`connect to PostgreSQL at 127.0.0.1:${port}/content: .*ECONNREFUSED`)),
      );
      expect(inspect(error, { depth: 9 })).not.toContain('s3cret');
    }
  });

  test.each([
    'postgress://app:s3cret@127.0.0.1/content',
    'postgres:/app:s3cret@127.0.0.1/content',
    ' postgres://app:s3cret@127.0.0.1/content',
    'app:s3cret@127.0.0.1/content',
    'host=127.0.0.1 password=s3cret',
    'postgres://app:s3cret/more@127.0.0.1/content',
    'postgres://app:s3cret#more@127.0.0.1/content',
    'postgres://app:s3cret@127.0.0.1:port/content',
    '',
    undefined,
  ])('%j is refused before anything is opened, and not repeated', async (url) => {
    const error = await failureOf(url, { root });
    expect(error.message).toMatch(/location must be|not valid/);
    expect(inspect(error, { depth: 9 })).not.toContain('s3cret');
  });

  test.each([
    [':memory:', { root: new Folder() }],
    [':memory:', { root, schema: 'app' }],
    [':memory:', { root, plugin: [] }],
    ['postgres://127.0.0.1:1/content', { schema: 'x'.repeat(64) }],
    ['postgres://127.0.0.1:1/content', { pool: {} }],
  ])('%s refuses bad options (%#)', async (url, options) => {
    expect(await failureOf(url, options)).toEqual(named('InvalidArgumentError'));
  });
});
