import { Link, serialize } from 'adaptree/tree';
import { Bag, folder, named, namesIn, page, sample } from './testing/content.js';
import { engines, expectSoundTables, onEachEngine } from './testing/engines.js';

const whole = (store) => store.read(async (tx) => serialize(await tx.load(tx.root, { depth: Infinity })));
const rowsOf = (db) =>
  Promise.all(['nodes', 'uuids'].map((table) => db.sql(`SELECT * FROM adaptree_${table} ORDER BY 1`)));
const many = () => folder(Array.from({ length: 1100 }, (_, index) => [`n${index}`, page()]));

onEachEngine(({ create, open }) => {
  describe.each(engines)('store.copyTo $dialect', ({ create: createTarget }) => {
    test('copies every row as it is, and the copy goes on from there', async () => {
      const [source, target] = [create(), createTarget()];
      const store = await source.open({ root: () => new Bag().update({ '\0\ud800': page('\0'), sample: sample() }) });
      await store.transaction((tx) => {
        tx.root.update({ later: page(), value: 5 });
        tx.root.related = new Link(tx.root.get('later'));
      });
      await store.copyTo(target.url, target.options);
      expect(await rowsOf(target)).toEqual(await rowsOf(source));
      const copy = await target.open({ root: undefined });
      expect(await whole(copy)).toBe(await whole(store));
      await copy.transaction((tx) => tx.root.set('last', page()));
      expect((await namesIn(copy, '/')).slice(2)).toEqual(['later', 'value', 'last']);
      await expectSoundTables(target);
    });

    test('copies one snapshot, reports its progress, and is all or nothing', async () => {
      const [source, target] = [create(), createTarget()];
      const [store, other] = [await source.open({ root: many }), await source.open()];
      const failing = ({ copied, total }) => copied < total || Promise.reject(new Error('stop'));
      await expect(store.copyTo(target.url, { ...target.options, onProgress: failing })).rejects.toThrow('stop');
      await expect(target.open({ root: undefined })).rejects.toThrow(/holds no tree/);

      const reports = [];
      const onProgress = async (progress) => {
        reports.push(progress);
        await other.transaction(async (tx) => tx.remove((await tx.children(tx.root, { limit: 1 }))[0][1]));
      };
      await store.copyTo(target.url, { ...target.options, onProgress });
      expect(reports).toEqual([
        { copied: 1024, total: 1101 },
        { copied: 1101, total: 1101 },
      ]);
      expect(await (await target.open()).read((tx) => tx.count(tx.root))).toBe(1100);
    });

    test("refuses a target that has a root, and plugins' tables unless it is told to leave them", async () => {
      const [used, empty] = [createTarget(), createTarget()];
      const store = await open(sample);
      await used.open();
      await expect(store.copyTo(used.url, used.options)).rejects.toThrow(/holds a tree already/);
      await store.transaction((tx) => tx.query('CREATE TABLE catalog (path TEXT)'));
      await expect(store.copyTo(empty.url, empty.options)).rejects.toThrow(/catalog.*ignoreOtherTables/);
      await store.copyTo(empty.url, { ...empty.options, ignoreOtherTables: true });
      expect([await namesIn(await empty.open(), '/'), await namesIn(await used.open(), '/')]).toEqual([
        ['acme', 'beta'],
        [],
      ]);
    });
  });

  test('store.copyTo takes large records in short batches', async () => {
    const store = await open(() => folder([1, 2, 3].map((name) => [`${name}`, page('x'.repeat(4_100_000))])));
    const [target, reports] = [create(), []];
    await store.copyTo(target.url, { ...target.options, onProgress: ({ copied }) => reports.push(copied) });
    expect(reports).toEqual([1, 2, 3, 4]);
  });

  test('store.copyTo refuses the store itself, and memory', async () => {
    const db = create();
    const store = await db.open();
    await expect(store.copyTo(db.url, db.options)).rejects.toThrow(/holds a tree already/);
    await expect(store.copyTo(':memory:')).rejects.toEqual(named('InvalidArgumentError'));
  });
});
