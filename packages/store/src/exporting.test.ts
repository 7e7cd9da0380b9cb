import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough, Readable, Writable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { Components, getGlobalSiteManager } from 'adaptree/component';
import { IRoot, Location } from 'adaptree/location';
import { defineIndex, defineTable, onCommit, openStore } from 'adaptree/store';
import { INodeAddedEvent, Link } from 'adaptree/tree';
import { Bag, Folder, folder, named, namesIn, page, Page, sample, site, titleAt } from './testing/content.js';
import {
  afterTest,
  onEachEngine,
  postgresDatabase,
  postgresUrl,
  sqliteDatabase,
  temporaryFolder,
} from './testing/engines.js';
import { inFormat1 } from './testing/formats.js';
import { dump, editAt, exportText, idAt, importText, linesOf, notes, textOf } from './testing/operating.js';
import { FOR_THE_BOARD, office, sharing } from './testing/permissions.js';
import { removeAt, trashAt } from './testing/trash.js';

const wide = (count) => folder(Array.from({ length: count }, (_, index) => [`p${index}`, page(`P${index}`)]));
const refusal = (line, message) =>
  expect.objectContaining({ name: 'ImportError', line, message: expect.stringMatching(message) });

onEachEngine(({ create, open, dialect }) => {
  describe('an export', () => {
    test('has a header, the records as they are stored, and a count, but no history and no trash', async () => {
      const db = create();
      const store = await db.open({ root: sample, history: true });
      await editAt(store, '/acme/docs/a', (a) => (a.title = 'New'));
      await trashAt(store, '/acme/docs/b');
      const file = join(temporaryFolder(), 'acme.jsonl');
      expect(await store.export(file, { path: '/acme' })).toEqual({ nodes: 5, rows: 0 });

      const [header, ...lines] = linesOf(readFileSync(file, 'utf8'));
      expect([header, lines.pop()]).toEqual([
        { kind: 'adaptree-export', format: 1, path: '/acme' },
        { kind: 'end', nodes: 5, rows: 0 },
      ]);
      expect(lines.map(({ name, index }) => `${name} ${index}`)).toEqual(['acme 0', 'docs 0', 'a 0', 'c 1', 'news 1']);
      const stored = new Map((await db.sql('SELECT * FROM adaptree_nodes')).map(({ id, record }) => [id, record]));
      expect(lines.map(({ record }) => record)).toEqual(lines.map(({ id }) => stored.get(id)));
      expect(await store.import(file, { into: '/beta' })).toEqual({
        path: '/beta/acme',
        nodes: 5,
        emptiedLinks: 0,
        newUuids: 5,
      });
    });

    test('is one snapshot, and lets a writer through', async () => {
      const store = await open(() => wide(600));
      const seen = [];
      const onProgress = async (progress) => {
        if (seen.push(progress) === 1) await store.transaction((tx) => tx.removeChild(tx.root, 'p599'));
      };
      expect(linesOf(await exportText(store, { onProgress })).at(-2).name).toBe('p599');
      expect([seen.length > 1, seen.at(-1)]).toEqual([true, { done: 601, total: 601 }]);
      expect(await store.read((tx) => tx.count(tx.root))).toBe(599);
    });

    test('has no control character as it is', async () => {
      const text = await exportText(await open(() => folder({ '\x1b\x7f\x9b\u2028': page('\x85') })));
      expect([/[^\n -~]/.test(text), linesOf(text)[2].name]).toEqual([false, '\x1b\x7f\x9b\u2028']);
    });

    test('goes deep, and takes large records', async () => {
      const large = 'é'.repeat(100_000);
      const nest = (depth) => (depth === 0 ? page(large) : folder({ in: nest(depth - 1), next: page() }));
      const store = await open(() => nest(30));
      expect((await importText(store, await exportText(store), { name: 'copy' })).nodes).toBe(61);
      expect(await titleAt(store, `/copy${'/in'.repeat(30)}`)).toBe(large);
      expect(await store.check()).toEqual([]);
    });

    test('that fails leaves the file as it was', async () => {
      const store = await open(() => wide(300));
      const place = temporaryFolder();
      const file = join(place, 'all.jsonl');
      writeFileSync(file, 'before');
      const controller = new AbortController();
      const options = { signal: controller.signal, onProgress: () => controller.abort('enough') };
      await expect(store.export(file, options)).rejects.toBe('enough');
      await expect(store.export(file, { path: '/p1/x' })).rejects.toEqual(named('LocationError', /\/p1 has no "x"/));
      await expect(store.export(join(place, 'no/file'))).rejects.toEqual(named('StoreError', /Cannot write/));
      expect([readdirSync(place), readFileSync(file, 'utf8')]).toEqual([['all.jsonl'], 'before']);
    });

    test('ends with a stream that fails, and with the signal while one is stalled', async () => {
      const store = await open(() => wide(300));
      const broken = new Writable({ write: (_chunk, _encoding, done) => done(new Error('No room.')) });
      await expect(store.export(broken)).rejects.toThrow('No room.');
      const controller = new AbortController();
      const stalled = new Writable({ write: () => controller.abort('enough') });
      await expect(store.export(stalled, { signal: controller.signal })).rejects.toBe('enough');
    });
  });

  describe('an import', () => {
    test('gives new ids, has links follow or emptied, and replaces only the uuids that are taken', async () => {
      const store = await open(sample);
      await editAt(store, '/acme/docs/a', async (a, tx) => {
        a.related = new Link(await tx.traverse('/acme/news'));
        a.tags = [new Link(await tx.traverse('/beta')), new Link(tx.root)];
        a.uuid = 'free';
      });
      const text = await exportText(store, { path: '/acme' });
      await editAt(store, '/acme/docs/a', (a) => (a.uuid = 'another'));
      expect(await importText(store, text, { name: 'x/y' })).toEqual({
        path: '/x%2Fy',
        nodes: 6,
        emptiedLinks: 2,
        newUuids: 5,
      });
      await store.read(async (tx) => {
        const a = await tx.byUuid('free');
        expect([a.path, (await tx.resolve(a.related)).path].map((path) => path.slice(1).join())).toEqual([
          'x/y,docs,a',
          'x/y,news',
        ]);
        expect([text.includes(tx.idOf(a)), a.tags.map((link) => tx.idOf(link))]).toEqual([
          false,
          [undefined, undefined],
        ]);
      });
      await editAt(store, ['x/y', 'docs'], (docs) => docs.set('last', page()));
      expect([await namesIn(store, '/'), await namesIn(store, ['x/y', 'docs'])]).toEqual([
        ['acme', 'beta', 'x/y'],
        ['a', 'b', 'c', 'last'],
      ]);
    });

    test('runs no handlers, is one change in the log, and its top is no root', async () => {
      const registry = new Components('store', [getGlobalSiteManager()]);
      const store = await open(sample, { log: true, history: true, registry });
      const handler = jest.fn();
      onCommit(registry, Folder, handler);
      registry.registerHandler(handler, { required: [INodeAddedEvent] });
      const text = await exportText(store);
      await expect(importText(store, text)).rejects.toEqual(refusal(2, /has no name/));
      await importText(store, text, { into: '/beta', name: 'all' });
      const [, commit, ...later] = await store.commits();
      const id = await idAt(store, '/beta/all');
      expect(commit.changes).toMatchObject([{ kind: 'added', id, type: 'test.Folder', path: '/beta/all' }]);
      expect([later, handler.mock.calls]).toEqual([[], []]);
      await store.read(async (tx) => {
        const top = await tx.byId(id);
        expect([IRoot.providedBy(top), await tx.history(top)]).toMatchObject([
          false,
          [{ revision: 1, time: commit.time }],
        ]);
      });
    });

    test('keeps the lists, unless acls is false', async () => {
      const store = await open(office);
      const text = await exportText(store, { path: '/board' });
      await importText(store, text, { name: 'with' });
      await importText(store, text, { name: 'without', acls: false });
      const lists = await store.read(async (tx) => [
        sharing.get(await tx.traverse('with')),
        sharing.get(await tx.traverse('without')),
      ]);
      expect([lists, await store.check()]).toEqual([[FOR_THE_BOARD, []], []]);
    });

    test('needs no class, and neither do export and census', async () => {
      const db = create();
      const store = await db.open({ root: sample });
      await db.sql(`UPDATE adaptree_nodes SET record = replace(record, '"test.', '"gone.')`);
      expect((await importText(store, await exportText(store, { path: '/acme' }), { into: '/beta' })).nodes).toBe(6);
      expect((await store.census()).types.map(({ id, count, isKnown }) => [id, count, isKnown])).toEqual([
        ['gone.Folder', 9, false],
        ['gone.Page', 7, false],
      ]);
      expect(await store.check({ classes: false })).toEqual([]);
    });

    test('refuses a name that is taken, also by a value, and a parent that can have no rows', async () => {
      const store = await open(() =>
        folder({ a: page(), bag: new Bag().set('a', 1), leaf: new Bag().set('x', new Location()) }),
      );
      const text = await exportText(store, { path: '/a' });
      for (const into of ['/', '/bag'])
        await expect(importText(store, text, { into })).rejects.toEqual(refusal(2, /has a child "a" already/));
      await expect(importText(store, text, { into: '/none' })).rejects.toEqual(named('LocationError'));
      const bare = await open(() => new Location());
      await expect(importText(bare, text)).rejects.toEqual(refusal(2, /cannot have stored children/));
    });

    test('refuses a file that is cut short or damaged, with its line, and saves nothing', async () => {
      const db = create();
      const store = await db.open({ root: sample });
      const text = await exportText(store, { path: '/acme' });
      const lines = linesOf(text);
      const changed = (at, change) => textOf(lines.with(at, { ...lines[at], ...change }));
      const before = await dump(db);
      const files = [
        ['', 1, /empty/],
        ['{"format":1,"nodes":[', 1, /not the header/],
        [gzipSync(text), 1, /compressed/],
        [changed(0, { format: 2 }), 1, /newer/],
        [textOf(lines.slice(0, -1)), 7, /cut short/],
        [text.slice(0, -60), 7, /cut short/],
        [text + text, 9, /cannot follow/],
        [textOf(lines.toSpliced(2, 1)), 3, /its parent/],
        [textOf(lines.toSpliced(4, 1)), 5, /missing/],
        [textOf(lines.toSpliced(4, 0, lines[3])), 5, /twice/],
        [textOf(lines.toSpliced(6, 1)), 7, /counts 6 nodes/],
        [changed(4, { id: lines[3].id }), 5, /another node's/],
        [changed(4, { name: 'a' }), 5, /another node's/],
        [changed(4, { name: 7 }), 5, /"name" cannot be 7/],
        [changed(4, { acsl: [] }), 5, /unknown key/],
        [changed(4, { record: lines[4].record.slice(0, 40) }), 5, /record cannot be read/],
        [changed(4, { acls: [{ id: 'x', copied: true, entries: [1] }] }), 5, /lists of permissions/],
        [Buffer.from(changed(4, { name: 'é' }), 'latin1'), 5, /UTF-8/],
      ];
      for (const [file, line, message] of files) {
        await expect(importText(store, file, { name: 'new' })).rejects.toEqual(refusal(line, message));
      }
      expect(await dump(db)).toEqual(before);
    });

    test('takes a byte order mark, CRLF, blank lines, UTF-16, and chunks that end anywhere', async () => {
      const store = await open(() => folder({ a: page('é😀') }));
      const text = `\ufeff${(await exportText(store, { path: '/a' })).replaceAll('\n', '\r\n \r\n').trimEnd()}`;
      const file = join(temporaryFolder(), 'a.jsonl');
      writeFileSync(file, text, 'utf16le');
      const sources = [
        file,
        Readable.from(text.split('')),
        Readable.from([...Buffer.from(text)].map((byte) => Uint8Array.of(byte))),
      ];
      for (const [at, source] of sources.entries()) {
        const { path } = await store.import(source, { into: '/', name: `n${at}` });
        expect(await titleAt(store, path)).toBe('é😀');
      }
    });

    test('tells its progress, and saves nothing after the signal', async () => {
      const store = await open(sample);
      const text = await exportText(store);
      const [controller, seen] = [new AbortController(), []];
      const onProgress = (progress) => (seen.push(progress), controller.abort('enough'));
      await expect(importText(store, text, { name: 'new', onProgress, signal: controller.signal })).rejects.toBe(
        'enough',
      );
      expect([seen, await namesIn(store, '/')]).toEqual([
        [{ done: text.length, total: text.length }],
        ['acme', 'beta'],
      ]);
    });

    test('holds no lock while it waits for a stream', async () => {
      const store = await open(sample);
      const controller = new AbortController();
      const importing = store.import(new PassThrough(), { into: '/', signal: controller.signal });
      await editAt(store, '/acme', (acme) => (acme.title = 'Meanwhile'));
      controller.abort('enough');
      await expect(importing).rejects.toBe('enough');
    });

    test("refuses a plugin's row that clashes, and a table that is missing or at another step", async () => {
      const steps = ['CREATE TABLE test_slugs (node TEXT NOT NULL, slug TEXT PRIMARY KEY, next TEXT NOT NULL)'];
      const slugs = (more = []) => ({
        tables: [defineTable('test_slugs', { steps: [...steps, ...more], node: 'node', references: ['next'] })],
      });
      const store = await open(sample, slugs());
      const [a, beta] = [await idAt(store, '/acme/docs/a'), await idAt(store, '/beta')];
      await store.transaction((tx) =>
        tx.query("INSERT INTO test_slugs VALUES (?, 'one', ?), (?, 'two', ?)", [a, beta, a, beta]),
      );
      const text = await exportText(store, { path: '/acme/docs/a' });
      await store.transaction((tx) => tx.query("DELETE FROM test_slugs WHERE slug = 'one'"));

      await expect(importText(store, text)).rejects.toEqual(refusal(5, /does not take this row/));
      const stray = text.replace(`["${a}","one"`, '["other","one"');
      await expect(importText(store, stray)).rejects.toEqual(refusal(4, /not in the export/));
      await expect(importText(await open(), text)).rejects.toEqual(refusal(3, /no table "test_slugs"/));
      const later = await open(undefined, slugs(['CREATE INDEX test_slugs_node ON test_slugs (node)']));
      await expect(importText(later, text)).rejects.toEqual(refusal(3, /1 steps in the export, and 2/));
      expect(await namesIn(store, '/')).toEqual(['acme', 'beta']);

      await store.transaction((tx) => tx.query('DELETE FROM test_slugs'));
      await importText(store, text);
      const targets = await store.read(async (tx) =>
        Promise.all((await tx.query('SELECT next FROM test_slugs')).map(({ next }) => tx.byId(next))),
      );
      expect(targets).toEqual([undefined, undefined]);
    });

    test("empties a plugin's reference that led outside", async () => {
      const store = await open(sample, { tables: [notes] });
      const ids = [await idAt(store, '/acme'), await idAt(store, '/beta')];
      await store.transaction((tx) => tx.query('INSERT INTO test_notes (node, about) VALUES (?, ?)', ids));
      await importText(store, await exportText(store, { path: '/acme' }), { name: 'new' });
      const id = await idAt(store, '/new');
      expect(await store.read((tx) => tx.query('SELECT about FROM test_notes WHERE node = ?', [id]))).toEqual([
        { about: null },
      ]);
    });

    test('keeps the indexes, and refuses a unique value that is taken; a process without them notes the rows', async () => {
      const title = defineIndex('test.title', {
        of: Page,
        type: 'string',
        unique: 'site',
        value: (node) => node.title,
      });
      const db = create();
      const root = () =>
        folder({ acme: site({ docs: folder({ a: page('A'), b: page('B') }) }), beta: site({ b: page('B') }) });
      const store = await db.open({ root, indexes: [title] });
      const count = () => store.read((tx) => tx.countOf({ within: '/', where: title.is('A') }));
      const [tenant, docs] = [
        await exportText(store, { path: '/acme' }),
        await exportText(store, { path: '/acme/docs' }),
      ];
      await expect(importText(store, docs, { into: '/beta' })).rejects.toEqual(named('UniqueError', /line 4.*"B"/));
      await importText(store, tenant, { name: 'second' });
      expect([await count(), await db.sql('SELECT * FROM adaptree_index_notes'), await store.check()]).toEqual([
        2,
        [],
        [],
      ]);
      await importText(await db.open(), tenant, { name: 'third' });
      expect(await count()).toBe(3);
    });

    test('works in store format 1, but for lists', async () => {
      const store = await (await inFormat1(create(), dialect)).open();
      expect(await importText(store, await exportText(store))).toMatchObject({
        path: '/top',
        nodes: 10,
        emptiedLinks: 1,
      });
      expect([
        await namesIn(store, '/top/bag'),
        await store.check(),
        await store.migrate(),
        (await store.census()).nodes,
      ]).toEqual([['one', 'row', 'two', 'three'], [], { migrated: 0, failed: 0 }, 20]);
      const lists = await exportText(await open(office), { path: '/board' });
      await expect(importText(store, lists)).rejects.toEqual(named('StoreFormatError', /line 2.*upgrade/));
      expect((await importText(store, lists, { acls: false })).path).toBe('/board');
    });
  });
});

test('an export does not replace a database', async () => {
  const db = sqliteDatabase();
  await expect((await db.open()).export(db.url)).rejects.toEqual(named('StoreError', /is a database/));
});

test("an export can be piped into an import of the same store, in ':memory:' too", async () => {
  const store = await openStore(':memory:', { root: () => wide(600) });
  afterTest(() => store.close());
  const pipe = new PassThrough();
  const [{ nodes }] = await Promise.all([store.import(pipe, { into: '/', name: 'copy' }), store.export(pipe)]);
  expect(nodes).toBe(601);
  await expect(store.census({ onProgress: () => store.read(() => {}) })).rejects.toThrow('inside onProgress');
});

test('a line of more than 256 MB is refused before its end', async () => {
  const store = await sqliteDatabase().open();
  const megabyte = Buffer.alloc(2 ** 20, 'x');
  let given = 0;
  async function* endless() {
    yield '{"kind":"adaptree-export","format":1,"path":"/"}\n';
    for (; ; given++) yield megabyte;
  }
  await expect(store.import(endless(), { into: '/' })).rejects.toEqual(refusal(2, /longer than 256 MB/));
  expect(given).toBe(256);
}, 60_000);

test('wrong arguments are refused', async () => {
  const store = await sqliteDatabase().open();
  const calls = [
    () => store.export(7),
    () => store.export('x', { paht: '/' }),
    () => store.import(7, { into: '/' }),
    () => store.import('x', {}),
    () => store.import('x', { into: '/', acls: 'no' }),
    () => store.import('x', { into: '/', name: 'x'.repeat(501) }),
    () => store.census({ onProgress: 1 }),
    () => store.migrate({ signal: {} }),
    () => store.check({ links: 1 }),
  ];
  for (const call of calls) await expect(call()).rejects.toEqual(named('InvalidArgumentError'));
  await expect(store.import(join(temporaryFolder(), 'none'), { into: '/' })).rejects.toEqual(
    named('StoreError', /Cannot read/),
  );
});

// SQLite has one writer at a time.
(postgresUrl ? describe : describe.skip)('beside other writers on PostgreSQL, an import', () => {
  /** `meanwhile` runs in another store, once the first rows are written. */
  async function importBeside(meanwhile) {
    const db = postgresDatabase();
    const [store, other] = [await db.open({ root: sample }), await db.open()];
    let running;
    const onProgress = () => (running ??= meanwhile(other));
    const text = await exportText(store, { path: '/acme' });
    return {
      store,
      outcome: await importText(store, text, { into: '/beta/docs', onProgress }).catch((error) => error),
    };
  }

  test('leaves no orphan if its parent is removed', async () => {
    const { store, outcome } = await importBeside((other) => removeAt(other, '/beta/docs'));
    expect([outcome, await store.check()]).toEqual([named('LocationError'), []]);
  });

  test('is saved though its parent is edited', async () => {
    const edit = (docs) => docs.set('new', page()).attrs.set('edited', true);
    const { store, outcome } = await importBeside((other) => editAt(other, '/beta/docs', edit));
    expect([outcome.nodes, await store.check()]).toEqual([6, []]);
    expect((await namesIn(store, '/beta/docs')).sort()).toEqual(['acme', 'new', 'x']);
  });
});
