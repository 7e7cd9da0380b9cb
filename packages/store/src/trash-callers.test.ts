import { allow, group, may, view } from 'adaptree/security';
import { named, namesIn } from './testing/content.js';
import { onEachEngine } from './testing/engines.js';
import { boss, doc, FOR_THE_BOARD, guest, longList, office, sharing } from './testing/permissions.js';
import { pathsIn, pathsInTrash, purge, trashAt, untrash } from './testing/trash.js';

const [asGuest, asBoss] = [{ caller: guest }, { caller: boss }];
const share = (store, path, entries) => store.transaction(async (tx) => sharing.set(await tx.traverse(path), entries));

onEachEngine(({ open }) => {
  describe('the trash, for a caller', () => {
    test('has what it might view where that was, and says who put it there', async () => {
      const store = await open(office);
      for (const path of ['/docs/a', '/docs/secret', '/board/minutes', '/board/shared'])
        await trashAt(store, path, asBoss);
      expect(await pathsInTrash(store, {}, asGuest)).toEqual(['/board/shared', '/docs/a']);
      const { items } = await store.read((tx) => tx.trashed(), asBoss);
      expect(items.map(({ caller }) => caller)).toEqual(Array(4).fill('boss'));
      expect(await store.read((tx) => pathsIn(tx.unrestricted), asGuest)).toHaveLength(4);
    });

    test("goes by today's lists of the former ancestors, also of those in the trash, and by its own changes", async () => {
      const store = await open(office);
      await trashAt(store, '/docs/a');
      await share(store, '/docs', [...longList(), ...FOR_THE_BOARD]);
      const docs = await trashAt(store, '/docs');
      expect(await pathsInTrash(store, {}, asGuest)).toEqual([]);
      await store.transaction(async (tx) => {
        sharing.delete(await tx.unrestricted.untrash(docs));
        expect(await pathsIn(tx)).toEqual(['/docs/a']);
      }, asGuest);
    });

    test('fills its pages, and no cursor tells of a hidden top', async () => {
      const store = await open(office);
      for (const path of ['/board/minutes', '/docs/a', '/docs/secret/plan', '/docs/secret', '/docs/b'])
        await trashAt(store, path);
      await store.read(async (tx) => {
        const first = await tx.trashed({ limit: 1 });
        const second = await tx.trashed({ limit: 1, after: first.next });
        expect([first.items[0].path, second.items[0].path, second.next]).toEqual(['/docs/b', '/docs/a', undefined]);
      }, asGuest);
    });

    test('misses a hidden top, even where its parent is in the trash or it has been loaded', async () => {
      const store = await open(office);
      const [plan, secret] = [await trashAt(store, '/docs/secret/plan'), await trashAt(store, '/docs/secret')];
      for (const id of [plan, secret]) {
        expect([await untrash(store, id, {}, asGuest), await purge(store, id, {}, asGuest)]).toEqual([
          undefined,
          false,
        ]);
      }
      await store.transaction(async (tx) => {
        await tx.trash(await tx.unrestricted.untrash(secret));
        expect([await tx.untrash(secret), await tx.purge(secret), await pathsIn(tx)]).toEqual([undefined, false, []]);
      }, asGuest);
      await expect(untrash(store, plan, {}, asBoss)).rejects.toEqual(named('ParentInTrashError'));
    });

    test('takes hidden nodes along, and brings them back with their lists', async () => {
      const store = await open(office);
      const id = await trashAt(store, '/docs', asGuest);
      await store.transaction(async (tx) => {
        const docs = await tx.untrash(id);
        expect([await tx.count(tx.root), await tx.count(docs), await tx.get(docs, 'secret')]).toEqual([
          1,
          2,
          undefined,
        ]);
      }, asGuest);
      expect(await namesIn(store, '/docs')).toEqual(['a', 'secret', 'b']);
    });

    test('puts a shared node back into its hidden parent, past a hidden name', async () => {
      const store = await open(office);
      const id = await trashAt(store, '/board/shared', asGuest);
      await store.transaction(
        async (tx) => void (await tx.traverse('/board')).set('shared', doc([allow(group('x'), view)])),
      );
      expect(await untrash(store, id, {}, asGuest)).toBe('/board/shared-2');
    });

    test('gives copies about which no permission can be asked', async () => {
      const store = await open(office);
      await trashAt(store, '/docs/secret');
      const { items } = await store.read((tx) => tx.trashed());
      expect(sharing.get(items[0].node)).toEqual(FOR_THE_BOARD);
      expect(() => may(boss, view, items[0].node)).toThrow(named('ReadOnlyError'));
    });
  });
});
