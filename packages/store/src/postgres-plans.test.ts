// PostgreSQL plans by statistics, which are missing or old just when an index is new, and misleading where one folder
// has most of the rows. These count what it reads.
import { articlesWith, rank, title } from './testing/catalog.js';
import { folder } from './testing/content.js';
import { isPooled, postgresDatabase, postgresUrl } from './testing/engines.js';

const SIZE = 3000;
const READ = `SELECT CAST(sum(pg_stat_get_xact_tuples_returned(oid)) AS BIGINT) AS n FROM pg_class
  WHERE relnamespace = CAST(current_schema() AS regnamespace)`;
const READ_BY_ALL = `SELECT seq_tup_read + idx_tup_fetch AS read FROM pg_stat_user_tables
  WHERE relid = CAST('adaptree_nodes' AS regclass)`;

function rowsRead(store, ask) {
  return store.read(async (tx) => {
    const [before] = await tx.query(READ);
    await ask(tx);
    return (await tx.query(READ))[0].n - before.n;
  });
}

(postgresUrl ? describe : describe.skip)('on postgres', () => {
  test('a query reads in proportion to its job, without statistics and with misleading ones', async () => {
    const db = postgresDatabase();
    const root = () => folder({ wide: articlesWith('rank', [...Array(SIZE).keys()]) });
    const first = await db.open({ root, indexes: [title] });
    const pageBy = (orderBy) => (tx) => tx.find({ within: '/', orderBy, limit: 20 });
    expect(await rowsRead(first, pageBy(title.ascending))).toBeLessThan(SIZE / 3);

    await db.sql('ANALYZE adaptree_nodes, adaptree_index_entries');
    const store = await db.open({ indexes: [title, rank] });
    expect(await rowsRead(store, pageBy(rank.descending))).toBeLessThan(SIZE / 3);
    expect(await rowsRead(store, (tx) => tx.countOf({ within: '/wide' }))).toBeLessThan(3 * SIZE);
    const where = [rank.atLeast(0), title.is('')];
    expect(await rowsRead(store, (tx) => tx.countOf({ within: '/', where }))).toBeLessThan(20 * SIZE);
  }, 120_000);

  describe('where one folder has most of the rows', () => {
    async function withWideFolder() {
      const db = postgresDatabase();
      const store = await db.open({ root: () => folder({ wide: articlesWith('rank', [...Array(SIZE).keys()]) }) });
      return { db, store };
    }

    /** What the next transaction that deletes nodes has read, up to the end of that statement. */
    async function rowsReadToDelete(db, store, work) {
      await db.script(`ANALYZE adaptree_nodes, adaptree_trash;
        CREATE TABLE counts (n BIGINT);
        CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql AS $$BEGIN INSERT INTO counts ${READ}; RETURN NULL; END$$;
        CREATE TRIGGER note AFTER DELETE ON adaptree_nodes EXECUTE FUNCTION note()`);
      const before = await store.transaction(async (tx) => {
        await work(tx);
        return (await tx.query(READ))[0].n;
      });
      return (await db.sql('SELECT n FROM counts'))[0].n - before;
    }

    // A pooler keeps its sessions, which would then report late.
    (isPooled ? test.skip : test)('inspecting it reads each of them a few times', async () => {
      const { db, store } = await withWideFolder();
      await db.sql('ANALYZE adaptree_nodes');
      let count = 0;
      await store.inspect(async (inspector) => {
        const [, wide] = await inspector.along('/wide');
        for await (const { hasChildren } of inspector.children(wide)) count += Number(!hasChildren);
      });
      expect(count).toBe(SIZE);
      await store.close();
      // A session reports what it has read when it ends.
      let read = 0;
      while (read < SIZE) [{ read }] = await db.sql(READ_BY_ALL);
      expect(read).toBeLessThan(10 * SIZE);
    });

    const removeWide = async (tx) => tx.removeChild(await tx.traverse('/'), 'wide');

    test('its removal reads each of them a few times', async () => {
      const { db, store } = await withWideFolder();
      expect(await rowsReadToDelete(db, store, removeWide)).toBeLessThan(10 * SIZE);
    });

    test('so does its removal when all of them are in the trash', async () => {
      const { db, store } = await withWideFolder();
      await store.transaction(async (tx) => {
        for (const [, child] of await tx.children(await tx.traverse('/wide'), { limit: SIZE })) await tx.trash(child);
      });
      expect(await rowsReadToDelete(db, store, removeWide)).toBeLessThan(10 * SIZE);
    });
  });
});
