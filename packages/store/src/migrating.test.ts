import { getUtility } from 'adaptree/component';
import { alsoProvides, defineInterface } from 'adaptree/interface';
import { defineIndex } from 'adaptree/store';
import {
  defineAnnotation,
  Link,
  OrderedNode,
  plumbing,
  registerMarker,
  registerNodeType,
  UUIDAware,
} from 'adaptree/tree';
import { Bag, Folder, folder, named, site } from './testing/content.js';
import { onEachEngine } from './testing/engines.js';
import { dump, editAt } from './testing/operating.js';
import { OPEN, sharing } from './testing/permissions.js';
import { IName, watchedPlugins } from './testing/tenants.js';
import { trashAt, untrash } from './testing/trash.js';

const replace = true;

/** Registers the next release's class. */
function release(options = {}, Class = class extends Folder {}) {
  registerNodeType('test.Article', Class, { replace, ...options });
  return (title = '') => Object.assign(new Class(), { title });
}
const toVersion2 = { version: 2, migrate: (fields) => ({ ...fields, title: `${fields.title}!` }) };
const many = (make, count) => folder(Array.from({ length: count }, (_, index) => [`a${index}`, make(`A${index}`)]));
const versionsIn = async (store) =>
  (await store.census()).types.filter(({ id }) => id === 'test.Article').map(({ version, count }) => [version, count]);

onEachEngine(({ create, open }) => {
  test('a census counts records by type, version, annotation, marker and list, in the trash and the history too', async () => {
    const article = release();
    const IFeatured = defineInterface('test.IFeatured');
    registerMarker(IFeatured, { replace });
    const stars = defineAnnotation('test.stars', () => 0, { replace });
    const db = create();
    const root = () => folder({ a: article(), b: article(), bag: new Bag().set('x', [article(), article()]) });
    const store = await db.open({ root, history: true });
    await editAt(store, '/a', (a) => (stars.set(a, 3), alsoProvides(a, IFeatured), sharing.set(a, OPEN)));
    await editAt(store, '/b', (b) => (stars.set(b, 1), sharing.set(b, OPEN)));
    await trashAt(store, '/a');
    await db.sql(`UPDATE adaptree_nodes SET record = replace(record, 'test.stars', 'gone.stars'),
      acls = replace(acls, 'test.sharing', 'gone.list') WHERE name = 'b'`);
    release(toVersion2);

    const seen = [];
    const current = { version: 1, isKnown: true, isOutdated: false };
    expect(await store.census({ onProgress: (progress) => seen.push(progress) })).toEqual({
      nodes: 4,
      revisions: 2,
      damaged: 0,
      types: [
        { id: 'test.Article', ...current, count: 5, isOutdated: true },
        { id: 'test.Bag', ...current, count: 1 },
        { id: 'test.Folder', ...current, count: 1 },
      ],
      annotations: [
        { id: 'gone.stars', ...current, count: 1, isKnown: false },
        { id: 'test.stars', ...current, count: 1 },
      ],
      markers: [
        { id: 'adaptree.location.IRoot', count: 1, isKnown: true },
        { id: 'test.IFeatured', count: 1, isKnown: true },
      ],
      valueTypes: [],
      acls: [
        { id: 'gone.list', count: 1, isKnown: false },
        { id: 'test.sharing', count: 1, isKnown: true },
      ],
    });
    expect(seen.at(-1)).toEqual({ done: 6, total: 6 });
    await db.sql("UPDATE adaptree_nodes SET record = '{' WHERE name = 'b'");
    expect((await store.census()).damaged).toBe(1);
  });

  test('migrate rewrites the tree, the trash and the history, with new fields, and is no edit', async () => {
    const article = release();
    const db = create();
    const root = () =>
      folder({ a: article('A'), gone: folder({ b: article('B') }), bag: new Bag().set('x', [article('X')]) });
    const store = await db.open({ root, history: true, log: true });
    await editAt(store, '/a', (a, tx) => Object.assign(a, { title: 'A2', related: new Link(tx.root) }));
    const id = await trashAt(store, '/gone');
    const rest = async () => [
      await store.commits(),
      await db.sql('SELECT id, parent, name, position, revision, value_positions FROM adaptree_nodes ORDER BY id'),
      await db.sql('SELECT node, revision, time, changed, replaced FROM adaptree_revisions ORDER BY 1, 2'),
    ];
    const before = await rest();
    const withLang = (lang) =>
      class extends Folder {
        lang = lang;
      };

    release(toVersion2, withLang('en'));
    expect(await store.migrate()).toEqual({ migrated: 4, failed: 0 });
    expect([await rest(), await versionsIn(store), await store.migrate()]).toEqual([
      before,
      [[2, 4]],
      { migrated: 0, failed: 0 },
    ]);

    release({ version: 2, migrate: () => JSON.parse('no longer needed') }, withLang('de'));
    await untrash(store, id);
    await store.read(async (tx) => {
      const a = await tx.traverse('/a');
      const nodes = [
        a,
        await tx.atRevision(a, 1),
        await tx.traverse('/gone/b'),
        (await tx.traverse('/bag')).get('x')[0],
      ];
      expect(nodes.map(({ title, lang }) => `${title} ${lang}`)).toEqual(['A2! en', 'A! en', 'B! en', 'X! en']);
      expect(await tx.resolve(a.related)).toBe(tx.root);
    });
  });

  test('it migrates annotations, and former ids of a type', async () => {
    const votes = defineAnnotation('test.votes', () => 0, { replace });
    const db = create();
    const store = await db.open({ root: () => folder({ a: folder(), b: folder() }) });
    await editAt(store, '/a', (a) => votes.set(a, 2));
    registerNodeType('test.FormerFolder', Folder);
    await db.sql(
      "UPDATE adaptree_nodes SET record = replace(record, 'test.Folder', 'test.FormerFolder') WHERE name = 'b'",
    );
    const next = defineAnnotation('test.votes', () => [], { replace, version: 2, migrate: (count) => [count] });
    expect(await store.migrate()).toEqual({ migrated: 2, failed: 0 });
    const { types, annotations } = await store.census();
    expect([types, annotations]).toMatchObject([
      [{ id: 'test.Folder', count: 3 }],
      [{ version: 2, isOutdated: false }],
    ]);
    expect(await store.read(async (tx) => next.get(await tx.traverse('/a')))).toEqual([2]);
  });

  test('each record is migrated in its site, also in the trash', async () => {
    const { plugins, news } = watchedPlugins();
    const article = release();
    const root = () => folder({ acme: site({ a: article() }), beta: site({ a: article() }) });
    const store = await open(root, { plugins });
    const id = await trashAt(store, '/beta');
    release({ version: 2, migrate: (fields) => ({ ...fields, title: getUtility(IName) }) });
    expect(await store.migrate()).toEqual({ migrated: 2, failed: 0 });
    expect((await news()).filter((line) => line.endsWith('beta')).slice(-2)).toEqual(['start beta', 'stop beta']);
    await untrash(store, id);
    const titles = await store.read(async (tx) => [
      (await tx.traverse('/acme/a')).title,
      (await tx.traverse('/beta/a')).title,
    ]);
    expect(titles).toEqual(['acme', 'beta']);
  });

  test('it can be stopped and run again, beside a writer, whose edit stays', async () => {
    const article = release();
    const store = await open(() => many(article, 300));
    release(toVersion2);
    const controller = new AbortController();
    const onProgress = () => controller.abort('enough');
    await expect(store.migrate({ onProgress, signal: controller.signal })).rejects.toBe('enough');
    expect(await versionsIn(store)).toEqual([
      [1, 45],
      [2, 255],
    ]);

    const editAll = () =>
      store.transaction(async (tx) =>
        (await tx.children(tx.root, { limit: 300 })).forEach(([, a]) => a.attrs.set('by', 'writer')),
      );
    await Promise.all([store.migrate(), editAll()]);
    const states = await store.read(async (tx) =>
      (await tx.children(tx.root, { limit: 300 })).map(([, a]) => `${a.title} ${a.attrs.get('by')}`),
    );
    expect([states, await versionsIn(store)]).toEqual([states.map((_, index) => `A${index}! writer`), [[2, 300]]]);
  });

  test('a record whose migration fails stays as it is, and the others go on', async () => {
    const article = release();
    const onError = jest.fn();
    const store = await open(() => many(article, 3), { onError });
    release({ version: 2, migrate: (fields) => (fields.title === 'A1' ? JSON.parse('bad') : fields) });
    expect([await store.migrate(), await versionsIn(store)]).toEqual([
      { migrated: 2, failed: 1 },
      [
        [1, 1],
        [2, 2],
      ],
    ]);
    expect(onError.mock.calls).toEqual([[named('StoreError', /not migrated.*failed for version 1/s)]]);
  });

  test('a record of a newer version is unknown, and is left alone', async () => {
    const article = release(toVersion2);
    const db = create();
    const store = await db.open({ root: () => many(article, 1) });
    const before = await dump(db);
    release();
    expect((await store.census()).types[0]).toMatchObject({ version: 2, isKnown: false, isOutdated: false });
    expect([await store.migrate(), await dump(db)]).toEqual([{ migrated: 0, failed: 0 }, before]);
  });

  test('it keeps the uuids and the indexes right', async () => {
    const article = release({}, class extends OrderedNode {});
    const db = create();
    await db.open({ root: () => many(article, 3) });
    let serial = 0;
    class Numbered extends plumbing(UUIDAware, OrderedNode) {
      serial = serial++;
    }
    release(toVersion2, Numbered);
    const index = defineIndex('test.serial', { of: Numbered, type: 'number', value: (node) => node.serial });
    const store = await db.open({ indexes: [index] });
    expect([await store.migrate(), await store.check()]).toEqual([{ migrated: 3, failed: 0 }, []]);
    const { uuid } = await store.read((tx) => tx.traverse('/a1'));
    expect(await store.read(async (tx) => (await tx.byUuid(uuid)).name)).toBe('a1');
  });
});
