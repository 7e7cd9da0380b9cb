import { IndexNotReadyError, defineIndex } from 'adaptree/store';
import { registerNodeType } from 'adaptree/tree';
import { Article, article, articlesWith, editAt, found, indexOn, indexRowsWritten } from '../testing/catalog.js';
import { rank, rowsIn, title, until } from '../testing/catalog.js';
import { Folder, folder, named, site } from '../testing/content.js';
import { onEachEngine } from '../testing/engines.js';
import { inFormat1 } from '../testing/formats.js';

const numbers = (length) => Array.from({ length }, (_, at) => at);
const count = (store, where) => store.read((tx) => tx.countOf({ within: '/', where }));

onEachEngine(({ create, dialect }) => {
  async function filled(root) {
    const db = create();
    return { db, plain: await db.open({ root }) };
  }

  test('a new index is built when the store opens, and only then', async () => {
    const { db } = await filled(() => articlesWith('rank', [1, 2]));
    expect(await found(await db.open({ indexes: [rank] }), { where: rank.is(2) })).toEqual(['n1']);
    const value = jest.fn();
    await db.open({ indexes: [indexOn('rank', 'number', { value })] });
    expect(value).not.toHaveBeenCalled();
  });

  test('another version, or another option, has it built again', async () => {
    const { db } = await filled(() => articlesWith('title', ['A']));
    await db.open({ indexes: [title] });
    const doubled = indexOn('title', 'string', { version: 2, value: (node) => node.title.repeat(2) });
    expect(await count(await db.open({ indexes: [doubled] }), doubled.is('AA'))).toBe(1);
    const folded = indexOn('title', 'string', { fold: true });
    expect(await count(await db.open({ indexes: [folded] }), folded.is('a'))).toBe(1);
  });

  test('so does another set or version of the types that `of` matches, and no other type', async () => {
    class Base extends Folder {}
    const id = `test.Base.${dialect}`;
    registerNodeType(id, Base);
    const { db } = await filled(() => folder({ a: new Base() }));
    const index = defineIndex('test.base', { of: Base, type: 'string', value: (node) => node.title });
    const isBuiltAgain = async () => {
      const store = await db.open({ indexes: [index], reindex: false });
      const answer = await count(store, index.exists()).catch((error) => error);
      await store.reindex();
      return answer instanceof IndexNotReadyError;
    };
    expect(await isBuiltAgain()).toBe(true);
    registerNodeType(`${id}.other`, class extends Folder {});
    expect(await isBuiltAgain()).toBe(false);
    registerNodeType(`${id}.sub`, class extends Base {});
    expect(await isBuiltAgain()).toBe(true);
    registerNodeType(id, Base, { version: 2, migrate: (fields) => ({ ...fields, title: 'migrated' }) });
    expect(await isBuiltAgain()).toBe(true);
    expect(await count(await db.open({ indexes: [index] }), index.is('migrated'))).toBe(1);
  });

  test('with reindex: false a query of it throws until a build has ended, which lets writers through and goes on', async () => {
    const { db, plain } = await filled(() => articlesWith('rank', numbers(2500)));
    const store = await db.open({ indexes: [rank], reindex: false });
    const notReady = expect.objectContaining({ name: 'IndexNotReadyError', code: 'ERR_STORE_INDEX_NOT_READY' });
    await expect(found(store, { orderBy: rank.ascending })).rejects.toEqual(notReady);
    expect(await count(store, [])).toBe(2501);

    const stopping = new AbortController();
    const stopped = store.reindex({ signal: stopping.signal, onProgress: () => stopping.abort() });
    await expect(stopped).rejects.toEqual(named('AbortError'));
    await expect(count(store, rank.exists())).rejects.toEqual(notReady);

    const progress = [];
    const onProgress = async ({ indexed, total }) => {
      progress.push([indexed, total]);
      if (indexed === total) return;
      for (const name of ['n0', 'n2400']) await editAt(store, name, { rank: -1 });
      for (const name of ['n1', 'n2499']) await editAt(plain, name, { rank: -1 });
    };
    await store.reindex({ onProgress });
    expect(progress).toEqual([
      [2048, 2501],
      [2501, 2501],
    ]);
    expect(await found(store, { where: rank.is(-1) })).toEqual(['n0', 'n1', 'n2400', 'n2499']);
    expect(await rowsIn(db, 'adaptree_index_entries')).toBe(2500);
  }, 60_000);

  test('a build never fails on what is stored, and onError hears of it', async () => {
    const { db } = await filled(() =>
      articlesWith('rank', ['bad', 1, 1, 2, 3]).set('broken', site({ below: article({ rank: 4 }) })),
    );
    await db.sql("UPDATE adaptree_nodes SET record = 'damaged' WHERE name = 'n4'");
    const errors = [];
    const index = indexOn('rank', 'number', { unique: 'store' });
    const plugins = () => {
      throw new Error('No plugins today.');
    };
    const store = await db.open({ indexes: [index], plugins, onError: (error) => errors.push(error) });
    expect(errors).toHaveLength(3);
    expect(errors).toContainEqual(named('StoreError', /"test.rank" cannot take the node "n0".*must be a number/));
    expect(errors).toContainEqual(named('StoreError', /"n4".*cannot be read/));
    expect(errors).toContainEqual(named('UniqueError', /"test.rank".* has 1\./));
    expect(await count(store, index.exists())).toBe(4);
    await editAt(store, '/n1', { title: 'A duplicate can still be edited' });
    expect(await found(store, { where: index.is(1) })).toEqual(['n1', 'n2']);
    await editAt(store, '/n0', { rank: 0 });
    expect(await found(store, { where: index.is(0) })).toEqual(['n0']);
  });

  test('two versions of a program each have their own rows, and see what the other writes', async () => {
    const negated = indexOn('rank', 'number', { version: 2, value: (node) => -node.rank });
    const { db } = await filled(() => articlesWith('rank', [1, 2]));
    const [older, newer] = [await db.open({ indexes: [rank] }), await db.open({ indexes: [negated] })];
    await editAt(older, '/n0', { rank: 3 });
    await newer.transaction((tx) => void tx.root.set('new', article({ rank: 0.5 })));
    expect(await found(older, { as: Article, orderBy: rank.ascending })).toEqual(['new', 'n1', 'n0']);
    expect(await found(newer, { as: Article, orderBy: negated.ascending })).toEqual(['n0', 'n1', 'new']);
  });

  test('a process that was running before the index notes its rows, and the other catches up by itself', async () => {
    const { db, plain } = await filled(() => articlesWith('rank', [1]));
    await db.open({ indexes: [rank] });
    await plain.transaction((tx) => void tx.root.set('new', article({ rank: 2 })));
    await until(async () => (await rowsIn(db, 'adaptree_index_notes')) === 0);
    expect(await rowsIn(db, 'adaptree_index_entries')).toBe(2);
  }, 60_000);

  test('1,000 noted rows are no obstacle to a query, and past that it throws or is right', async () => {
    const { db, plain } = await filled(folder);
    const add = (name, length) =>
      plain.transaction((tx) => void tx.root.set(name, articlesWith('rank', numbers(length))));
    await (await db.open({ indexes: [rank] })).close();
    await add('a', 999);
    let store = await db.open({ indexes: [rank], reindex: false });
    expect(await count(store, rank.exists())).toBe(999);
    await store.close();

    await add('b', 1500);
    store = await db.open({ indexes: [rank], reindex: false });
    const answers = [];
    await until(async () => {
      answers.push(await count(store, rank.exists()).catch((error) => error.name));
      return answers.at(-1) !== 'IndexNotReadyError';
    });
    expect(answers.at(-1)).toBe(2499);
  }, 60_000);

  test('dropOtherIndexes removes the others with their rows, and a program that has one can build it again', async () => {
    const { db } = await filled(() => articlesWith('rank', [1, 2]).set('site', site()));
    const unique = indexOn('rank', 'number', { unique: 'site' });
    const [older, newer] = [await db.open({ indexes: [unique] }), await db.open({ indexes: [title] })];
    await editAt(newer, '/n0', { rank: 3 });
    await newer.dropOtherIndexes();
    expect([await rowsIn(db, 'adaptree_index_entries'), await rowsIn(db, 'adaptree_index_notes')]).toEqual([2, 0]);
    expect(await indexRowsWritten(db, dialect, () => editAt(newer, '/n0', { rank: 4 }))).toBe(0);
    await expect(count(older, unique.exists())).rejects.toEqual(named('IndexNotReadyError', /was dropped/));
    await older.reindex();
    expect(await found(older, { where: unique.is(4) })).toEqual(['n0']);
  });

  test('a database of format 1 has no room for indexes', async () => {
    const db = await inFormat1(create(), dialect);
    const needsUpgrade = named('StoreFormatError', /upgrade/);
    await expect(db.open({ indexes: [rank] })).rejects.toEqual(needsUpgrade);
    await expect(count(await db.open(), [])).rejects.toEqual(needsUpgrade);
    const index = defineIndex('test.name', { of: Folder, type: 'string', value: (node) => node.name });
    expect(await count(await db.open({ indexes: [index], upgrade: true }), index.exists())).toBeGreaterThan(1);
  });

  test('a node that cannot be read can still be renamed', async () => {
    const db = create();
    await db.open({ indexes: [rank], root: () => articlesWith('rank', [1, 2]) });
    await db.sql("UPDATE adaptree_nodes SET record = replace(record, 'test.Article', 'gone') WHERE name = 'n0'");
    const store = await db.open({ indexes: [rank], unreadable: 'placeholder', onError() {} });
    await store.transaction(async (tx) => tx.rename(await tx.traverse('/n0'), 'renamed'));
    expect(await found(store, { where: rank.exists() })).toEqual(['n1']);
  });

  test('closing the store ends a build after its batch', async () => {
    const { db } = await filled(() => articlesWith('rank', [1]));
    const store = await db.open({ indexes: [rank], reindex: false });
    const building = store.reindex().catch((error) => error);
    await store.close();
    expect(await building).toEqual(named('StoreError', /closed before/));
  });
});
