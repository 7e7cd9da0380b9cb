// Some of these start other processes, which use the built package: run `npm run build` first.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { makeSite } from 'adaptree/location';
import { defineTable } from 'adaptree/store';
import { Link, serialize } from 'adaptree/tree';
import { folder, named, namesIn, page, titleAt } from './testing/content.js';
import { afterTest, engines, expectSoundTables, onEachEngine, temporaryFolder } from './testing/engines.js';
import { formatOf, inFormat1, likes, structureOf } from './testing/formats.js';

const notes = defineTable('notes', { steps: ['CREATE TABLE notes (node TEXT)'], node: 'node' });
const FORMAT_1_COLUMNS = 'id, parent, name, position, revision, value_positions, record';
const rowsOf = (db) => db.sql(`SELECT ${FORMAT_1_COLUMNS} FROM adaptree_nodes ORDER BY id`);
const whole = (store) => store.read(async (tx) => serialize(await tx.load(tx.root, { depth: Infinity })));

async function openElsewhere({ url, options }, task) {
  const script = join(__dirname, 'testing/opener.cjs');
  const child = spawn(process.execPath, ['--no-warnings', script, JSON.stringify({ url, options, ...task })]);
  afterTest(() => child.kill('SIGKILL'));
  let errors = '';
  child.stderr.on('data', (chunk) => (errors += chunk));
  const [code] = await once(child, 'close');
  expect(errors).toBe('');
  return { isKilled: code !== 0 };
}

onEachEngine(({ create, dialect }) => {
  const kept = () => inFormat1(create(), dialect);

  test('a new database is of format 2, and one of a newer format is refused, also by a store that is open', async () => {
    const db = create();
    const store = await db.open();
    expect(await formatOf(db)).toBe(2);
    await db.sql('UPDATE adaptree_store SET format = 3');
    const refusal = named('StoreFormatError', /store format 3.*Upgrade adaptree/);
    await expect(titleAt(store, '/')).rejects.toEqual(refusal);
    await expect(store.transaction((tx) => (tx.root.title = 'x'))).rejects.toEqual(refusal);
    await expect(db.open({ upgrade: true })).rejects.toEqual(refusal);
  });

  test.each([
    ['DROP TABLE adaptree_principals', /part of a store/],
    ['DELETE FROM adaptree_store', /part of a store/],
    ["UPDATE adaptree_store SET settings = '{'", /settings of .* are damaged/],
  ])('after %s a database of format 2 is refused', async (sql, message) => {
    const db = create();
    await db.open();
    await db.sql(sql);
    await expect(db.open()).rejects.toEqual(named('StoreFormatError', message));
  });

  test('a database of format 1 that has been written to has nothing that its own release does not know', async () => {
    const db = await kept();
    const before = await structureOf(db, dialect);
    const store = await db.open({ tables: [] });
    await store.transaction(async (tx) => {
      const docs = await tx.load(await tx.traverse('/acme/docs'));
      const added = Object.assign(page('New'), { related: new Link(docs) });
      added.attrs.set('lang', 'fr');
      likes.get(added).count = 1;
      likes.get(docs.get('a')).count++;
      tx.root.set('site', folder({ added }));
      makeSite(tx.root.get('site'));
      await tx.moveTo(docs.get('c'), tx.root);
      await tx.remove(await tx.traverse('/bag'));
    });
    expect(await structureOf(db, dialect)).toEqual(before);
    expect(await db.sql('SELECT * FROM adaptree_store')).toEqual([{ format: 1 }]);
    const records = (await rowsOf(db)).map(({ record }) => JSON.parse(record));
    const keysOf = (objects) => [...new Set(objects.flatMap(Object.keys))].sort().join(' ');
    expect(new Set(records.map(({ format }) => format))).toEqual(new Set([1, 2]));
    expect(keysOf(records)).toBe('format nodes');
    expect(keysOf(records.flatMap(({ nodes }) => nodes))).toBe(
      'annotations children fields name nodeName nodespaces parent provides site type uuid',
    );
    await expectSoundTables(db);
  });

  test('on format 1 the option `tables` names `upgrade`, and changes nothing', async () => {
    const db = await kept();
    const before = await structureOf(db, dialect);
    await expect(db.open({ tables: [notes] })).rejects.toEqual(named('StoreFormatError', /`tables`.*upgrade: true/));
    await expect(db.open({ upgrade: 'yes' })).rejects.toEqual(named('InvalidArgumentError', /upgrade/));
    expect(await structureOf(db, dialect)).toEqual(before);
  });

  test('`upgrade` gives the tables of a new database, rewrites no row, and does nothing a second time', async () => {
    const [db, fresh] = [await kept(), create()];
    await fresh.open();
    const versions = () =>
      db.sql(`SELECT ${dialect === 'sqlite' ? 'rowid' : 'xmin::text'} FROM adaptree_nodes ORDER BY id`);
    const state = async (store) => [await rowsOf(db), await versions(), await whole(store)];
    const before = await state(await db.open());
    for (let time = 0; time < 2; time++) {
      const store = await db.open({ root: undefined, upgrade: true });
      expect([await formatOf(db), await structureOf(db, dialect)]).toEqual([2, await structureOf(fresh, dialect)]);
      expect(await state(store)).toEqual(before);
    }
    const store = await db.open();
    expect(await store.read(async (tx) => likes.get(await tx.byUuid('uuid-of-a')))).toEqual({ count: 3 });
    await store.transaction(async (tx) => (await tx.traverse('/bag')).set('last', page()));
    expect(await namesIn(store, '/bag')).toEqual(['one', 'row', 'two', 'three', 'last']);
    await expectSoundTables(db);
  });

  test('a step that fails takes the upgrade back with it', async () => {
    const db = await kept();
    const before = await structureOf(db, dialect);
    const tables = [defineTable('bad', { steps: ['CREATE TABEL bad'] })];
    await expect(db.open({ upgrade: true, tables })).rejects.toEqual(named('DatabaseError'));
    expect([await formatOf(db), await structureOf(db, dialect)]).toEqual([1, before]);
  });

  test('a store that was open before the upgrade goes by the new format and settings', async () => {
    const db = await kept();
    const earlier = await db.open();
    expect(await titleAt(earlier, '/acme/docs/a')).toBe('A');
    const later = await db.open({ upgrade: true, tables: [notes] });
    await later.transaction(async (tx) =>
      tx.query('INSERT INTO notes VALUES (?)', [tx.idOf(await tx.traverse('/acme/docs/a'))]),
    );
    await earlier.transaction(async (tx) => {
      await tx.remove(await tx.traverse('/acme'));
      tx.root.set('new', page('New'));
    });
    expect([await db.sql('SELECT * FROM notes'), await titleAt(later, '/new')]).toEqual([[], 'New']);
  });

  test('a process that is killed at any point of the upgrade leaves format 1, and else format 2', async () => {
    const db = await kept();
    const before = [1, await structureOf(db, dialect), await rowsOf(db)];
    let killedAtChange = 1;
    for (; (await openElsewhere(db, { killedAtChange })).isKilled; killedAtChange++) {
      expect([await formatOf(db), await structureOf(db, dialect), await rowsOf(db)]).toEqual(before);
    }
    expect(killedAtChange).toBeGreaterThan(8);
    expect([await formatOf(db), await rowsOf(db)]).toEqual([2, before[2]]);
    expect(await titleAt(await db.open(), '/acme/docs/a')).toBe('A');
  });

  test('of four processes that open it together, one upgrades and runs the steps', async () => {
    const db = await kept();
    const stepLog = join(temporaryFolder(), 'steps');
    await Promise.all([1, 2, 3, 4].map(() => openElsewhere(db, { stepLog })));
    expect([readFileSync(stepLog, 'utf8'), await db.sql('SELECT * FROM notes')]).toEqual([
      'ran\n',
      [{ node: '0-root' }],
    ]);
  });

  test.each(engines)('store.copyTo $dialect keeps format 1', async (target) => {
    const [db, copy, expected] = [await kept(), target.create(), await inFormat1(target.create(), target.dialect)];
    await (await db.open()).copyTo(copy.url, copy.options);
    expect([await formatOf(copy), await rowsOf(copy)]).toEqual([1, await rowsOf(db)]);
    expect(await structureOf(copy, target.dialect)).toEqual(await structureOf(expected, target.dialect));
  });

  test('store.copyTo takes empty tables of its own format, and refuses others', async () => {
    const [old, fresh] = [await (await kept()).open(), await create().open()];
    const target = await kept();
    await target.sql('DELETE FROM adaptree_nodes');
    await expect(old.copyTo(target.url, target.options)).rejects.toEqual(named('StoreFormatError', /other rows/));
    await target.sql('DELETE FROM adaptree_uuids');
    await expect(fresh.copyTo(target.url, target.options)).rejects.toEqual(named('StoreFormatError', /format 1/));
    await old.copyTo(target.url, target.options);
    expect(await titleAt(await target.open(), '/acme/docs/a')).toBe('A');
  });
});
