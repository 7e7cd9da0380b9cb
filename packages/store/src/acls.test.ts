// Lists of permissions as the store keeps them. One test starts another process, which uses the built package.
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Components } from 'adaptree/component';
import { makeSite } from 'adaptree/location';
import { allow, authenticated, check, defineAcl, deny, entriesAt, everyone, explain } from 'adaptree/security';
import { group, may, permissionsOf, system, user, view } from 'adaptree/security';
import { onCommit } from 'adaptree/store';
import { deserialize, serialize } from 'adaptree/tree';
import { named, page } from './testing/content.js';
import { engines, onEachEngine, rowsWritten } from './testing/engines.js';
import { inFormat1 } from './testing/formats.js';
import { boss, doc, Doc, edit, FOR_THE_BOARD, guest, longList, office, OPEN } from './testing/permissions.js';
import { sharing, workflow } from './testing/permissions.js';

const listAt = (store, path, acl = sharing) => store.read(async (tx) => acl.get(await tx.traverse(path)));
const share = (store, path, entries) => store.transaction(async (tx) => sharing.set(await tx.traverse(path), entries));
const finds = (store, caller, path) => store.read(async (tx) => Boolean(await tx.queryTraverse(path)), { caller });
const summary = ({ kind, path, fields, acls }) => [kind, path, [...fields], [...acls].sort()];

async function principalsOf(db, name) {
  const sql = `SELECT principal FROM adaptree_principals JOIN adaptree_nodes ON id = node WHERE name = '${name}' ORDER BY 1`;
  return (await db.sql(sql)).map(({ principal }) => principal);
}

async function rowCounts(db) {
  const count = async (table) => (await db.sql(`SELECT count(*) AS n FROM adaptree_${table}`))[0].n;
  return [await count('long_acls'), await count('principals')];
}

onEachEngine(({ create, open, dialect }) => {
  test('lists come back as they were set, short and long, with any text in their ids', async () => {
    const odd = defineAcl('__proto__', { replace: true });
    const entries = [deny(user('\0 \ud800 \\ "'), edit), allow(group('g'.repeat(5000)), view)];
    const store = await open(office);
    for (const list of [entries.slice(0, 1), entries, longList(10_000), OPEN, []]) {
      await store.transaction(async (tx) => odd.set(await tx.traverse('/board'), list));
      expect([await listAt(store, '/board', odd), await listAt(store, '/board')]).toEqual([list, FOR_THE_BOARD]);
    }
    expect(Object.isFrozen((await listAt(store, '/board'))[0].permissions)).toBe(true);
  });

  test('a change of a list writes one row, and leaves the record, the revision and the plugins as they are', async () => {
    const db = create();
    const plugins = jest.fn(() => []);
    const root = office();
    makeSite(root.get('board'));
    const store = await db.open({ root: () => root, plugins });
    const rowOfBoard = () => db.sql("SELECT id, revision, record FROM adaptree_nodes WHERE name = 'board'");
    const before = await rowOfBoard();
    expect(await finds(store, boss, '/board/minutes')).toBe(true);
    const written = await rowsWritten(db, dialect, () =>
      store.transaction(async (tx) => {
        const board = await tx.load(await tx.traverse('/board'));
        sharing.set(board, OPEN);
        expect(tx.revisionOf(board)).toBe(1);
      }),
    );
    expect([written, await rowOfBoard()]).toEqual([[before[0].id], before]);
    expect([await finds(store, guest, '/board/minutes'), plugins.mock.calls.length]).toEqual([true, 1]);
    expect(before[0].record).not.toContain('sharing');
  });

  test('it is an edit with `acls`, by its net effect', async () => {
    const store = await open(office);
    const changes = await store.transaction(async (tx) => {
      const [docs, board, secret] = await Promise.all(['/docs', '/board', '/docs/secret'].map((p) => tx.traverse(p)));
      workflow.set(board, OPEN);
      sharing.set(board, OPEN);
      sharing.set(board, structuredClone(FOR_THE_BOARD));
      sharing.set(docs, OPEN);
      sharing.delete(docs);
      sharing.delete(secret);
      await tx.rename(secret, 'open');
      secret.set('new', doc(OPEN));
      return tx.changes().map(summary);
    });
    expect(changes).toEqual([
      ['edited', '/board', [], ['test.workflow']],
      ['moved', '/docs/open', [], ['test.sharing']],
      ['added', '/docs/open/new', expect.any(Array), ['test.sharing']],
    ]);
  });

  test('a handler hears of it, reads the lists of `previous`, and hears of its own change in the next round', async () => {
    const [registry, heard] = [new Components('store'), []];
    const store = await open(office, { registry });
    onCommit(registry, Doc, (node, change) => {
      heard.push([[...change.acls], sharing.get(change.previous)]);
      workflow.set(node, OPEN);
    });
    await share(store, '/board', OPEN);
    expect(heard).toEqual([
      [['test.sharing'], FOR_THE_BOARD],
      [['test.workflow'], OPEN],
    ]);
    expect([await listAt(store, '/board'), await listAt(store, '/board', workflow)]).toEqual([OPEN, OPEN]);
  });

  test('it holds at once in its own transaction, and not at all if that fails', async () => {
    const store = await open(office);
    const hiding = async (tx) => {
      sharing.set(await tx.traverse('/docs'), FOR_THE_BOARD);
      sharing.set(await tx.unrestricted.traverse('/board'), OPEN);
      const found = await Promise.all(['/docs', '/docs/a', '/board/minutes'].map((path) => tx.queryTraverse(path)));
      throw new Error(found.map(Boolean).join());
    };
    await expect(store.transaction(hiding, { caller: guest })).rejects.toThrow('false,false,true');
    expect([await finds(store, guest, '/docs/a'), await finds(store, guest, '/board')]).toEqual([true, false]);
  });

  test('the next transaction sees what another process has changed, also in a long list', async () => {
    const db = create();
    const store = await db.open({ root: office });
    const script = join(__dirname, 'testing/sharer.cjs');
    for (const entries of [[...longList(), ...OPEN], [...longList(), ...FOR_THE_BOARD], OPEN, FOR_THE_BOARD]) {
      const task = { url: db.url, options: db.options, path: '/page', entries };
      await store.transaction(async (tx) => (await tx.get(tx.root, 'page')) ?? tx.root.set('page', page()));
      await promisify(execFile)(process.execPath, [script, JSON.stringify(task)]);
      expect(await finds(store, guest, '/page')).toBe(entries.includes(OPEN[0]));
    }
  });

  test('a long list is read once for each version', async () => {
    const db = create();
    const store = await db.open({ root: office });
    const spoil = () => db.sql("UPDATE adaptree_long_acls SET acls = 'spoilt'");
    await share(store, '/board', longList());
    expect(await finds(store, { id: 'u99' }, '/board/minutes')).toBe(true);
    await spoil();
    expect(await finds(store, { id: 'u98' }, '/board/minutes')).toBe(true);
    await expect(listAt(await db.open(), '/board')).rejects.toEqual(named('StoreFormatError', /lists.*damaged/));
    await share(store, '/board', longList(101));
    expect(await listAt(store, '/board')).toHaveLength(101);
  });

  test('of more long lists than a store keeps, it drops the one that was used longest ago', async () => {
    const db = create();
    // Two of these fit into 16,000,000 characters, and three do not.
    const bulky = (name) => doc([...OPEN, ...Array(6000).fill(allow(user(name.repeat(1000)), view))]);
    await db.open({ root: () => doc(OPEN, { a: bulky('a'), b: bulky('b'), c: bulky('c') }) });
    const store = await db.open();
    const sees = (name) => finds(store, { id: 'u' }, `/${name}`);
    for (const name of 'abac') expect(await sees(name)).toBe(true);
    await db.sql("UPDATE adaptree_long_acls SET acls = 'spoilt'");
    expect([await sees('a'), await sees('c')]).toEqual([true, true]);
    await expect(sees('b')).rejects.toEqual(named('StoreFormatError', /lists.*damaged/));
  });

  test('the principals of a row are filed as its lists change, and all goes with a subtree', async () => {
    const db = create();
    const store = await db.open({ root: () => doc([], { top: doc([], { deep: doc(longList()) }) }) });
    expect(await rowCounts(db)).toEqual([1, 100]);
    await store.transaction(async (tx) => {
      const deep = await tx.traverse('/top/deep');
      sharing.set(deep, [allow(user('u1'), view), deny(group('u1'), edit), deny(everyone, view)]);
      workflow.set(deep, [allow(user('u1'), edit), allow(authenticated, view)]);
    });
    expect(await principalsOf(db, 'deep')).toEqual(['authenticated', 'everyone', 'group:u1', 'user:u1']);
    expect(await rowCounts(db)).toEqual([0, 4]);
    await share(store, '/top/deep', longList());
    await store.transaction(async (tx) => tx.remove(await tx.traverse('/top')));
    expect(await rowCounts(db)).toEqual([0, 0]);
  });

  test('lists go with a copy unless they say otherwise, and through a text', async () => {
    const store = await open(office);
    await store.transaction(async (tx) => workflow.set(await tx.traverse('/board'), OPEN));
    await store.transaction(async (tx) => tx.copyTo(await tx.traverse('/board'), tx.root, 'copy'));
    const text = await store.read(async (tx) => serialize(await tx.load(tx.root, { depth: Infinity })));
    const imported = await open(() => deserialize(text));
    const lists = ['/board', '/copy'].flatMap((path) => [listAt(imported, path), listAt(imported, path, workflow)]);
    expect(await Promise.all(lists)).toEqual([FOR_THE_BOARD, OPEN, FOR_THE_BOARD, []]);

    const damaged = text.replace('"stopInheriting"', '"stop"');
    await expect(open(() => deserialize(damaged))).rejects.toThrow(/must be an entry/);
  });

  test.each(engines)('store.copyTo $dialect takes them along', async (engine) => {
    const [db, target] = [create(), engine.create()];
    const store = await db.open({ root: office });
    await share(store, '/docs', longList());
    await store.copyTo(target.url, target.options);
    const copy = await target.open();
    expect([await listAt(copy, '/docs'), await listAt(copy, '/board')]).toEqual([longList(), FOR_THE_BOARD]);
    expect(await rowCounts(target)).toEqual(await rowCounts(db));
  });

  test.each([
    ['attrs that reading has made', (node) => sharing.set(node.attrs, OPEN)],
    ['a node in a field', (node) => sharing.set(node.related, OPEN)],
    ['a new node in a field', (node) => (node.related = doc(OPEN))],
    ['a node in a nodespace', (node) => node.set('__meta__', doc(OPEN))],
    ['a node in the record of a new one', (node) => node.set('new', Object.assign(doc(), { related: doc(OPEN) }))],
  ])('the commit refuses a list on %s', async (_, change) => {
    const store = await open(() => Object.assign(doc(), { related: doc() }));
    await expect(store.transaction((tx) => change(tx.root))).rejects.toThrow(/list/);
  });

  test('lists that an earlier release has left in a record hide its node, and move out with its next change', async () => {
    const db = create();
    const store = await db.open({ root: () => doc(OPEN, { edited: doc(), shared: doc() }) });
    for (const name of ['edited', 'shared']) {
      await db.sql(`UPDATE adaptree_nodes SET record = '${serialize(doc(FOR_THE_BOARD))}' WHERE name = '${name}'`);
    }
    expect([await finds(store, guest, '/edited'), await listAt(store, '/edited')]).toEqual([false, FOR_THE_BOARD]);
    await store.transaction(async (tx) => ((await tx.traverse('/edited')).title = 'Edited'));
    await share(store, '/shared', []);
    expect([await listAt(store, '/edited'), await listAt(store, '/shared')]).toEqual([FOR_THE_BOARD, []]);
    expect(await principalsOf(db, 'edited')).toEqual(['group:board']);
  });

  test('a list cannot be changed in a read, or after its transaction', async () => {
    const store = await open(office);
    await expect(store.read((tx) => sharing.delete(tx.root))).rejects.toEqual(named('ReadOnlyError'));
    const root = await store.transaction((tx) => tx.root);
    expect(() => sharing.delete(root)).toThrow(named('TransactionEndedError'));
    expect(may(guest, view, root)).toBe(true);
  });

  test("a question about a plugin's site, its ancestors or `previous` throws", async () => {
    const [registry, copies] = [new Components('store'), []];
    const root = office();
    makeSite(root.get('docs'));
    const plugins = (site) => (copies.push(site, site.parent, site.attrs), []);
    const store = await open(() => root, { registry, plugins });
    onCommit(registry, Doc, (_node, { previous }) => copies.push(previous));
    await store.transaction(async (tx) => ((await tx.traverse('/docs/a')).title = 'A'));
    expect(copies).toHaveLength(4);
    const refusal = named('ReadOnlyError', /read-only copy/);
    for (const copy of copies) {
      for (const ask of [may, check, explain]) expect(() => ask(system, view, copy)).toThrow(refusal);
      expect(() => permissionsOf(guest, copy)).toThrow(refusal);
      expect(() => entriesAt(copy)).toThrow(refusal);
    }
    expect(() => sharing.get(copies[0])).toThrow(refusal);
  });

  test('on format 1, a list, a caller and `requireCaller` name `upgrade`, and work once that is done', async () => {
    const db = await inFormat1(create(), dialect);
    const store = await db.open();
    const refusal = named('StoreFormatError', /upgrade: true/);
    await expect(share(store, '/acme', OPEN)).rejects.toEqual(refusal);
    await expect(store.transaction((tx) => tx.root.set('new', doc(OPEN)))).rejects.toEqual(refusal);
    await expect(finds(store, guest, '/acme')).rejects.toEqual(refusal);
    await expect(db.open({ requireCaller: true })).rejects.toEqual(refusal);
    expect([await finds(store, system, '/acme'), await listAt(store, '/acme')]).toEqual([true, []]);

    await share(await db.open({ upgrade: true }), '/', OPEN);
    expect(await finds(store, guest, '/acme')).toBe(true);
  });
});
