import { alsoProvides, defineInterface, InvalidArgumentError } from 'adaptree/interface';
import { allow, user } from 'adaptree/security';
import { defineIndex } from 'adaptree/store';
import { Link, Node, registerMarker } from 'adaptree/tree';
import { onEachEngine } from './testing/engines.js';
import { boss, Doc, doc, edit, guest, office, sharing } from './testing/permissions.js';
import { moveAt, removeAt, trashAt } from './testing/trash.js';

const [asGuest, asBoss] = [{ caller: guest }, { caller: boss }];
const IMarked = defineInterface('test.within.IMarked');
registerMarker(IMarked);

const idAt = (store, path) => store.read(async (tx) => tx.idOf(await tx.traverse(path)));
const change = (store, path, fn) => store.transaction(async (tx) => void fn(await tx.traverse(path), tx));
const retitle = (store, path, title) => change(store, path, (node) => (node.title = title));
const pathsOf = ({ items }) => items.map(({ path }) => path);
const spoil = (db, id) => db.sql(`UPDATE adaptree_nodes SET record = '{' WHERE id = '${id}'`);

onEachEngine(({ open, create }) => {
  describe('a path for `within`', () => {
    test('serves ids, uuids and links, also if it is of a hidden node', async () => {
      const store = await open(office);
      const id = await idAt(store, '/board/shared');
      await change(store, '/board/shared', (node, tx) => (tx.root.seeAlso = new Link(node)));
      const found = (within) =>
        store.read(async (tx) => {
          const nodes = [await tx.byId(id, { within }), await tx.resolve(tx.root.seeAlso, { within })];
          expect(await tx.byUuid('none', { within })).toBeUndefined();
          expect(await tx.queryTraverse('/board')).toBeUndefined();
          return nodes.map((node) => node && node.name);
        }, asGuest);
      for (const within of ['/', '/board', ['board'], '/board/shared'])
        expect(await found(within)).toEqual(['shared', 'shared']);
      for (const within of ['/docs', '/docs/secret', '/nowhere', '/board/..', ['', 'board']])
        expect(await found(within)).toEqual([undefined, null]);
    });

    test('serves the trash', async () => {
      const store = await open(office);
      const [shared, other] = [await trashAt(store, '/board/shared'), await trashAt(store, '/board/other')];
      await store.transaction(async (tx) => {
        for (const within of ['/docs', '/docs/secret', '/nowhere']) {
          expect(await tx.trashed({ within })).toEqual({ items: [], next: undefined });
          expect([await tx.untrash(shared, { within }), await tx.purge(other, { within })]).toEqual([undefined, false]);
        }
        const within = '/board';
        expect(pathsOf(await tx.trashed({ within }))).toEqual(['/board/other', '/board/shared']);
        expect([(await tx.untrash(shared, { within })).name, await tx.purge(other, { within })]).toEqual([
          'shared',
          true,
        ]);
      }, asGuest);
    });

    test('does not tell of a hidden node that cannot be read', async () => {
      const db = await create();
      const store = await db.open({ root: office, log: true });
      const id = await idAt(store, '/docs/a');
      await spoil(db, await idAt(store, '/docs/secret'));
      const within = '/docs/secret';
      await store.read(async (tx) => {
        expect(await tx.byId(id, { within })).toBeUndefined();
        expect([(await tx.find({ within })).items, (await tx.trashed({ within })).items]).toEqual([[], []]);
        expect(await tx.latestCommits({ within })).toEqual([]);
      }, asGuest);
      await expect(store.read((tx) => tx.byId(id, { within }), asBoss)).rejects.toThrow();
    });
  });

  describe('the options of the trash', () => {
    test('`as` leaves other tops out, and the pages are full', async () => {
      const store = await open(() =>
        doc([], { a: new Node(), b: doc(), c: new Node(), d: new Node(), e: doc(), f: new Node() }),
      );
      await change(store, '/c', (node) => alsoProvides(node, IMarked));
      for (const name of 'abcdef') await trashAt(store, `/${name}`);
      await store.read(async (tx) => {
        const first = await tx.trashed({ as: Doc, limit: 1 });
        const second = await tx.trashed({ as: Doc, limit: 1, after: first.next });
        expect([pathsOf(first), pathsOf(second), second.next]).toEqual([['/e'], ['/b'], undefined]);
        expect(pathsOf(await tx.trashed({ as: IMarked }))).toEqual(['/c']);
      });
    });

    test('with `as`, `untrash` leaves any other top where it is', async () => {
      const db = await create();
      const store = await db.open({ root: () => doc([], { a: new Node(), b: doc(), c: doc(), d: doc() }) });
      const [a, b, c] = [await trashAt(store, '/a'), await trashAt(store, '/b'), await trashAt(store, '/c')];
      await spoil(db, c);
      await store.transaction(async (tx) => {
        expect([await tx.untrash(a, { as: Doc }), await tx.untrash(c, { as: Doc })]).toEqual([undefined, undefined]);
        expect(await tx.untrash(b, { as: Doc })).toBe(await tx.traverse('/b'));
        await expect(tx.untrash(a, { as: undefined })).rejects.toThrow(InvalidArgumentError);

        const justTrashed = await tx.traverse('/d');
        const d = tx.idOf(justTrashed);
        await tx.trash(justTrashed);
        expect(await tx.untrash(d, { as: IMarked })).toBeUndefined();
        expect(await tx.untrash(d, { as: Doc })).toBe(justTrashed);
      });
      expect(pathsOf(await store.read((tx) => tx.trashed()))).toEqual(['/c', '/a']);
    });

    test('`permission` is asked where the top was, besides `view`', async () => {
      const store = await open(office);
      await change(store, '/docs', (node) => sharing.set(node, [allow(user('guest'), edit)]));
      const ids = [];
      for (const path of ['/docs/a', '/docs/b', '/docs/secret', '/board/shared']) ids.push(await trashAt(store, path));
      const [a, b, ...others] = ids;
      const options = { permission: edit };
      await store.transaction(async (tx) => {
        expect(pathsOf(await tx.trashed(options))).toEqual(['/docs/b', '/docs/a']);
        expect(pathsOf(await tx.unrestricted.trashed(options))).toHaveLength(4);
        for (const id of others)
          expect([await tx.untrash(id, options), await tx.purge(id, options)]).toEqual([undefined, false]);
        expect([(await tx.untrash(a, options)).name, await tx.purge(b, options)]).toEqual(['a', true]);
        await expect(tx.purge(others[1], { permission: undefined })).rejects.toThrow(InvalidArgumentError);
      }, asGuest);
    });
  });

  describe('the latest commits within a node', () => {
    const feed = (store, options, how = asGuest) => store.read((tx) => tx.latestCommits(options), how);
    const brief = (commits) => commits.map(({ changes }) => changes.map(({ kind, node }) => `${kind} ${node.name}`));

    test('have what the caller may view there, in full pages, without messages', async () => {
      const store = await open(office, { log: true });
      await store.transaction(async (tx) => {
        for (const path of ['/docs/a', '/docs/secret', '/board/shared']) (await tx.traverse(path)).title = 'One';
        tx.emit('secret');
      });
      for (const title of 'abcde') await retitle(store, '/board/shared', title);
      await retitle(store, '/docs/b', 'Two');
      await retitle(store, '/docs/secret', 'Three');
      const page = await feed(store, { within: '/docs', limit: 2 });
      expect(brief(page)).toEqual([['edited b'], ['edited a']]);
      expect([page[1].messages, page[1].changes[0].path, page[1].changes[0].node.title]).toEqual([
        [],
        '/docs/a',
        'One',
      ]);
      const rest = await feed(store, { within: '/docs', before: page[1].cursor, limit: Infinity });
      expect(brief(rest)).toEqual([['added docs', 'added a', 'added b']]);
      expect(brief(await feed(store, { within: '/docs', limit: 1 }, asBoss))).toEqual([['edited secret']]);
      expect(brief(await feed(store, { within: '/board', limit: 1 }))).toEqual([['edited shared']]);
      for (const within of ['/nowhere', '/docs/secret']) expect(await feed(store, { within })).toEqual([]);
      await expect(feed(store, { within: undefined })).rejects.toThrow(InvalidArgumentError);
    });

    test('do not tell where a node came from, or where it went', async () => {
      const store = await open(() => doc([], { acme: doc(), acme2: doc([], { page: doc() }) }), { log: true });
      await moveAt(store, '/acme2/page', '/acme');
      const commits = await feed(store, { within: '/acme' }, {});
      const paths = commits.flatMap(({ changes }) => changes.map(({ previousPath, path }) => [previousPath, path]));
      expect(paths).toEqual([
        [undefined, '/acme/page'],
        [undefined, '/acme'],
        [undefined, undefined],
      ]);
      expect(brief(await feed(store, { within: '/acme2' }, {}))).toEqual([['added acme2']]);
      expect((await feed(store, { within: '/' }, {}))[0].changes[0].previousPath).toBe('/acme2/page');
    });

    test('have copies of what is in the trash, also below a top, and nothing of what is gone', async () => {
      const store = await open(office, { log: true });
      for (const path of ['/board/shared/note', '/board/minutes', '/board/other']) await retitle(store, path, 'New');
      for (const path of ['/board/shared', '/board/minutes']) await trashAt(store, path);
      await removeAt(store, '/board/other');
      const commits = await feed(store, { within: '/board' });
      expect(brief(commits)).toEqual([['trashed shared'], ['edited note'], ['added shared', 'added note']]);
      const { node, isInTrash } = commits[1].changes[0];
      expect([node.title, isInTrash]).toEqual(['New', true]);
      expect(() => node.set('child', doc())).toThrow();
    });

    test('go on past a record that cannot be read', async () => {
      const db = await create();
      const store = await db.open({ root: office, log: true });
      await spoil(db, await idAt(store, '/docs/a'));
      const [{ changes }] = await feed(store, { within: '/docs' });
      expect(() => changes[1].node).toThrow();
      expect([changes[1].path, changes[2].node.name]).toEqual(['/docs/a', 'b']);
    });
  });

  test('an index says that a date is invalid', async () => {
    const due = defineIndex('test.due', { of: Doc, type: 'date', value: (node) => node.due });
    const store = await open(office, { indexes: [due] });
    const message = 'must be a valid Date, but is an invalid one';
    await expect(change(store, '/docs', (node) => (node.due = new Date('soon')))).rejects.toThrow(message);
    expect(() => due.above(new Date(NaN))).toThrow(message);
  });
});
