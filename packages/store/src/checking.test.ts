import { defineIndex } from 'adaptree/store';
import { defineAnnotation, Link } from 'adaptree/tree';
import { folder, page, Page, sample, site } from './testing/content.js';
import { onEachEngine } from './testing/engines.js';
import { dump, editAt, idAt, notes } from './testing/operating.js';
import { longList, OPEN, sharing } from './testing/permissions.js';
import { removeAt, trashAt } from './testing/trash.js';

const since = defineAnnotation('test.since', () => null);
const A = "(SELECT id FROM adaptree_nodes WHERE name = 'a')";
const inRecord = (from, to, name = 'a') =>
  `UPDATE adaptree_nodes SET record = replace(record, '${from}', '${to}') WHERE name = '${name}'`;
const titles = (options) =>
  defineIndex('test.titles', { of: Page, type: 'string', value: (node) => node.title, ...options });
const summary = async (store, options) =>
  (await store.check(options)).map(({ kind, path }) => `${kind} ${path}`).sort();

onEachEngine(({ create, open }) => {
  async function sound() {
    const db = create();
    const store = await db.open({ root: sample, tables: [notes], indexes: [titles()], history: true });
    await editAt(
      store,
      '/acme/docs/a',
      (a) => (since.set(a, new Date(0)), sharing.set(a, OPEN), sharing.set(a.parent, longList())),
    );
    await trashAt(store, '/beta/docs');
    return { db, store };
  }

  test('a sound store has no findings, and a check changes nothing', async () => {
    const { db, store } = await sound();
    const [before, seen] = [await dump(db), []];
    expect(await store.check({ links: true, onProgress: (progress) => seen.push(progress) })).toEqual([]);
    expect([await dump(db), seen.at(-1)]).toEqual([before, { done: 11, total: 11 }]);
    await expect(store.check({ signal: AbortSignal.abort('enough') })).rejects.toBe('enough');
  });

  test.each([
    ['a missing parent', "UPDATE adaptree_nodes SET parent = 'gone' WHERE name = 'acme'", ['orphan undefined']],
    ['a top that the trash has lost', 'DELETE FROM adaptree_trash', ['orphan undefined']],
    ['a missing former parent', "UPDATE adaptree_trash SET parent = 'gone'", ['orphan undefined']],
    [
      'a top that is in the tree too',
      "UPDATE adaptree_nodes SET parent = '0-root' WHERE parent IS NULL AND name = 'docs'",
      ['orphan /docs'],
    ],
    ["a plugin's row without its node", "INSERT INTO test_notes (node) VALUES ('gone')", ['orphan undefined']],
    ['a cycle', `UPDATE adaptree_nodes SET parent = ${A} WHERE name = 'acme'`, Array(3).fill('cycle undefined')],
    [
      'a record that is no JSON',
      "UPDATE adaptree_nodes SET record = '{' WHERE name = 'a'",
      ['unreadable /acme/docs/a'],
    ],
    ['an unknown class above others', inRecord('test.Folder', 'gone', 'acme'), ['unreadable /acme']],
    ['an unknown class of the root', inRecord('test.Folder', 'gone', ''), ['unreadable /']],
    ['a damaged annotation', inRecord('1970-01', '1970-13'), ['unreadable /acme/docs/a']],
    ['an unreadable record in the trash', inRecord('test.Page', 'gone', 'x'), ['unreadable undefined']],
    [
      'an unreadable revision',
      "UPDATE adaptree_revisions SET record = replace(record, 'test.Page', 'gone')",
      ['unreadable /acme/docs/a'],
    ],
    ['a uuid that is not filed', `DELETE FROM adaptree_uuids WHERE node = ${A}`, ['uuid /acme/docs/a']],
    ['a uuid that the record lacks', `INSERT INTO adaptree_uuids VALUES ('other', ${A})`, ['uuid /acme/docs/a']],
    ['a uuid without its node', "INSERT INTO adaptree_uuids VALUES ('other', 'gone')", ['uuid undefined']],
    ['a principal that is not filed', `DELETE FROM adaptree_principals WHERE node = ${A}`, ['acl /acme/docs/a']],
    ['damaged lists', "UPDATE adaptree_nodes SET acls = '[' WHERE name = 'a'", ['acl /acme/docs/a']],
    ['a missing index row', `DELETE FROM adaptree_index_entries WHERE node = ${A}`, ['index /acme/docs/a']],
    ['an index row with another value', inRecord('"A"', '"Z"'), ['index /acme/docs/a']],
    ['a value of another type', inRecord('"A"', '7'), ['bad-value /acme/docs/a', 'index /acme/docs/a']],
  ])('it finds %s', async (_, damage, expected) => {
    const { db, store } = await sound();
    await db.sql(damage);
    expect(await summary(store)).toEqual(expected);
  });

  test('it finds duplicates that a unique index was built with', async () => {
    const db = create();
    await db.open({ root: () => folder({ a: page('Same'), b: page('Same') }) });
    const store = await db.open({ indexes: [titles({ unique: 'store' })], onError() {} });
    expect(await summary(store)).toEqual(['duplicate /a', 'duplicate /b']);
  });

  test('it finds a site whose plugins fail, once', async () => {
    const plugins = () => JSON.parse('bad');
    const store = await open(() => folder({ acme: site({ a: page() }) }), { plugins });
    expect([await summary(store), await summary(store, { classes: false })]).toEqual([['unreadable /acme'], []]);
  });

  test('it lists dead links when asked', async () => {
    const store = await open(sample);
    await editAt(store, '/acme', async (acme, tx) => {
      acme.related = await Promise.all(
        ['/acme/news', '/beta/docs/x', '/acme/docs'].map(async (path) => new Link(await tx.traverse(path))),
      );
    });
    await removeAt(store, '/acme/news');
    await trashAt(store, '/beta');
    const finding = { kind: 'dead-link', id: await idAt(store, '/acme'), path: '/acme' };
    expect(await store.check()).toEqual([]);
    expect(
      (await store.check({ links: true }))
        .map(({ message, ...rest }) => [/has gone|in the trash/.exec(message)[0], rest])
        .sort(),
    ).toEqual([
      ['has gone', finding],
      ['in the trash', finding],
    ]);
  });
});
