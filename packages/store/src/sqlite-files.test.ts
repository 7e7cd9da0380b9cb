// Which file a location means, and what is left of one that is refused.
import { readdirSync, readFileSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { openStore } from 'adaptree/store';
import { named, namesIn, page, sample, titleAt } from './testing/content.js';
import { afterTest, sqliteDatabase, temporaryFolder } from './testing/engines.js';

async function opened(url, options) {
  const store = await openStore(url, options);
  afterTest(() => store.close());
  return store;
}

function workInNewFolder() {
  const [home, before] = [temporaryFolder(), process.cwd()];
  process.chdir(home);
  afterTest(() => process.chdir(before));
  return home;
}

describe('a location', () => {
  test.each([
    ['file:x.db', 'x.db'],
    ['sqlite:y.db', 'y.db'],
    ['FILE:./a%20b.db', 'a b.db'],
    ['file:HOME/x.db', 'x.db'],
    ['sqlite:HOME/x.db', 'x.db'],
    ['file://localhostHOME/x.db', 'x.db'],
    ['100%.db', '100%.db'],
  ])('%s means the file %s', async (url, name) => {
    const home = workInNewFolder();
    await (await opened(url.replace('HOME', pathToFileURL(home).pathname), { root: sample })).close();
    expect(readdirSync(home)).toEqual([name]);
  });

  (process.platform === 'win32' ? test.skip : test)('means a file of that very name, if there is one', async () => {
    workInNewFolder();
    await (await opened('x.db', { root: () => page('literal') })).close();
    renameSync('x.db', 'file:x.db');
    expect(await titleAt(await opened('file:x.db', { root: sample }), '/')).toBe('literal');
  });

  test.each([
    ['file:x.db?cache=shared', /no parameter but mode=ro/],
    ['file:x.db?mode=ro&immutable=1', /no parameter but mode=ro/],
    ['sqlite:x.db?mode=memory', /no parameter but mode=ro/],
    ['file:x.db?mode=ro', /no store at/],
    ['sqlite::memory:', /write ':memory:' alone/],
    ['file:', /names no SQLite file/],
    ['file:100%.db', /not valid/],
    ['sqlite://x.db', /location must be/],
  ])('%s is refused, and makes no file', async (url, message) => {
    const home = workInNewFolder();
    await expect(openStore(url, { root: sample })).rejects.toEqual(named('InvalidArgumentError', message));
    expect(readdirSync(home)).toEqual([]);
  });

  test('with mode=ro only reads, and sees what others write', async () => {
    const db = sqliteDatabase();
    const writer = await db.open({ root: sample });
    const url = `${pathToFileURL(db.url)}?mode=ro`;
    const reader = await opened(url);
    await expect(reader.transaction((tx) => (tx.root.title = 'never'))).rejects.toEqual(
      named('ReadOnlyError', /mode=ro/),
    );
    await writer.transaction((tx) => (tx.root.title += 'written'));
    expect(await titleAt(reader, '/')).toBe('written');
  });
});

describe('a file that is not in WAL mode', () => {
  async function storeWithJournal() {
    const db = sqliteDatabase();
    await (await db.open({ root: sample })).close();
    await db.sql('PRAGMA journal_mode = DELETE');
    return db;
  }

  async function expectUntouched({ url }, work) {
    const before = readFileSync(url);
    await work();
    expect([readFileSync(url).equals(before), readdirSync(dirname(url))]).toEqual([true, ['content.db']]);
  }

  test.each([
    ['UPDATE adaptree_store SET format = 99', /Upgrade/],
    ['DROP TABLE adaptree_uuids', /part of a store/],
    ['DELETE FROM adaptree_nodes', /holds no tree/],
  ])('is left as it was when it is refused after %s', async (sql, message) => {
    const db = await storeWithJournal();
    await db.sql(sql);
    await expectUntouched(db, () => expect(openStore(db.url)).rejects.toThrow(message));
  });

  test('is left as it was by a copy that it refuses, and by mode=ro', async () => {
    const [db, source] = [await storeWithJournal(), await sqliteDatabase().open()];
    await expectUntouched(db, async () => {
      await expect(source.copyTo(db.url)).rejects.toThrow(/holds a tree/);
      expect(await namesIn(await opened(`file:${db.url}?mode=ro`), '/')).toEqual(['acme', 'beta']);
    });
  });

  test('is put in that mode when it is opened', async () => {
    const db = await storeWithJournal();
    await db.open();
    expect(await db.sql('PRAGMA journal_mode')).toEqual([{ journal_mode: 'wal' }]);
  });
});

describe("a plugin's values", () => {
  const echo = async (value) => {
    const store = await opened(join(temporaryFolder(), 'content.db'), { root: sample });
    return store.read(async (tx) => (await tx.query('SELECT ? AS value', [value]))[0].value);
  };

  test.each([
    [() => new Uint8Array(0)],
    [() => new Uint8Array(new ArrayBuffer(0))],
    [() => new TextEncoder().encode('')],
    [() => Buffer.from('')],
  ])('may be empty bytes: %s', async (make) => {
    expect(await echo(make())).toEqual(Buffer.alloc(0));
  });

  test('come back whole with a \\0 in them, or are refused by a driver that would cut them', async () => {
    const [{ text }] = await sqliteDatabase().sql("SELECT 'a' || char(0) || 'b' AS text");
    expect(await echo('a\0b').catch(Object)).toEqual(
      text === 'a\0b' ? text : named('InvalidArgumentError', /params\[0].*cuts a text short/),
    );
  });
});

test('a commit is flushed from the cache of a drive on macOS too', async () => {
  const store = await sqliteDatabase().open();
  expect(await store.transaction((tx) => tx.query('PRAGMA fullfsync'))).toEqual([{ fullfsync: 1 }]);
});
