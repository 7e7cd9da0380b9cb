// PostgreSQL plans by statistics, which are missing or old just when an index is new. These count what it reads.
import { articlesWith, rank, title } from '../testing/catalog.js';
import { folder } from '../testing/content.js';
import { postgresDatabase, postgresUrl } from '../testing/engines.js';

const SIZE = 3000;
const READ = `SELECT CAST(sum(pg_stat_get_xact_tuples_returned(oid)) AS BIGINT) AS n FROM pg_class
  WHERE relnamespace = CAST(current_schema() AS regnamespace)`;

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
});
