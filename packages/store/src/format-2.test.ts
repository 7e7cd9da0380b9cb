import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ISite } from 'adaptree/component';
import { defineIndex } from 'adaptree/store';
import { named, namesIn, page, Page } from './testing/content.js';
import { onEachEngine } from './testing/engines.js';
import { likes, structureOf } from './testing/formats.js';
import { editAt, notes } from './testing/operating.js';
import { FOR_THE_BOARD, guest, longList, sharing } from './testing/permissions.js';
import { countRows, pathsInTrash, untrash } from './testing/trash.js';

const ODD_NAME = "it's \\ \0 \ud800 😀/..";
const title = defineIndex('test.title', { of: Page, type: 'string', unique: 'site', value: (node) => node.title });
const words = defineIndex('test.words', { of: Page, type: 'text', value: (node) => node.title });
const tags = defineIndex('test.tags', { of: Page, type: 'string', many: true, value: (node) => node.tags });

const found = (store, where) =>
  store.read(async (tx) => (await tx.find({ within: '/', where })).items.map(({ name }) => name));

/** What both the database and the export have of `/acme`. */
async function expectAcme(store) {
  await store.read(async (tx) => {
    const a = await tx.byUuid('uuid-of-a');
    const b = await tx.resolve(a.related);
    expect([a.title, a.tags, likes.get(a), b.title, ISite.providedBy(a.parent.parent)]).toEqual([
      'Second',
      ['x'],
      { count: 3 },
      'Crème brûlée',
      true,
    ]);
    expect([sharing.get(a), sharing.get(b)]).toEqual([FOR_THE_BOARD, longList(16)]);
    expect(await tx.query('SELECT * FROM test_notes')).toEqual([
      { node: tx.idOf(a), about: tx.idOf(b), text: 'See b', big: 2n ** 60n, data: Buffer.of(0, 255) },
    ]);
  });
  expect([
    await namesIn(store, '/acme'),
    await namesIn(store, '/acme/docs'),
    await namesIn(store, '/acme/bag'),
  ]).toEqual([
    ['docs', 'bag', ODD_NAME],
    ['a', 'b'],
    ['one', 'row', 'two'],
  ]);
  expect(await store.check({ links: true })).toEqual([]);
}

onEachEngine(({ create, open, dialect }) => {
  async function kept() {
    const db = create();
    if (dialect === 'postgres') await db.script(`CREATE SCHEMA ${db.options.schema}`);
    await db.script(readFileSync(join(__dirname, `fixtures/format-2.${dialect}.sql`), 'utf8'));
    return db;
  }
  const options = { root: undefined, tables: [notes], indexes: [title, words, tags], reindex: false };

  test('the kept database of store format 2 has the tables of a new one, and rows in each', async () => {
    const [db, fresh] = [await kept(), create()];
    await fresh.open({ tables: [notes] });
    expect(await structureOf(db, dialect)).toEqual(await structureOf(fresh, dialect));
    const text = readFileSync(join(__dirname, `fixtures/format-2.${dialect}.sql`), 'utf8');
    const tables = Array.from(text.matchAll(/CREATE TABLE (\w+)/g), ([, name]) => name);
    const empty = [];
    for (const table of tables) if ((await countRows(db, table)) === 0) empty.push(table);
    expect([tables.length > 10, empty]).toEqual([true, []]);
  });

  test('it opens whole', async () => {
    const store = await (await kept()).open(options);
    await expectAcme(store);
    expect([await found(store, words.matches('creme')), await found(store, title.is('Noted'))]).toEqual([
      ['b'],
      ['noted'],
    ]);
    await expect(found(store, tags.is('x'))).rejects.toEqual(named('IndexNotReadyError'));
    await expect(store.commits({ after: 0 })).rejects.toEqual(named('LogExpiredError'));
    expect((await store.commits({ after: 1 }))[0]).toMatchObject({
      caller: 'ann',
      note: 'A better title',
      messages: [{ topic: 'edited' }],
    });
    expect(await store.read(async (tx) => (await tx.atRevision(await tx.byUuid('uuid-of-a'), 1)).title)).toBe('First');
    expect(await store.read((tx) => tx.byUuid('uuid-of-a'), { caller: guest })).toBeUndefined();
    expect(await pathsInTrash(store)).toEqual(['/acme/docs/old']);
  });

  test('and goes on where it was', async () => {
    const store = await (await kept()).open(options);
    const next = await new Promise((resolve) => store.consume('mailer', resolve));
    expect([next.number, next.changes[0].kind]).toEqual([3, 'trashed']);
    await untrash(store, next.changes[0].id);
    await store.reindex();
    expect([await found(store, tags.is('x')), await found(store, title.is('Old'))]).toEqual([['a'], ['old']]);
    await expect(editAt(store, '/acme', (acme) => acme.set('again', page('Second')))).rejects.toEqual(
      named('UniqueError'),
    );
    expect(await store.check()).toEqual([]);
  });

  test('the kept export of format 1 is imported whole', async () => {
    const store = await open(undefined, { tables: [notes] });
    const result = await store.import(join(__dirname, 'fixtures/export-1.jsonl'), { into: '/' });
    expect(result).toEqual({ path: '/acme', nodes: 7, emptiedLinks: 1, newUuids: 0 });
    await expectAcme(store);
  });
});
