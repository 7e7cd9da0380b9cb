// These start other processes, which use the built package: run `npm run build` first if you run this file alone.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { defineIndex } from 'adaptree/store';
import { registerNodeType } from 'adaptree/tree';
import { Folder, folder, namesIn } from './testing/content.js';
import { onEachEngine, temporaryFolder } from './testing/engines.js';
import { seeded } from './testing/operating.js';

const ITEMS = 800;
const random = seeded(1);

async function killedAtRandom({ url, options }, task = {}) {
  const given = JSON.stringify({ url, options, ...task, delay: random(60) });
  const child = spawn(process.execPath, ['--no-warnings', join(__dirname, 'testing/operator.cjs'), given], {
    stdio: 'inherit',
  });
  expect(await once(child, 'close')).toEqual([null, 'SIGKILL']);
}

onEachEngine(({ create }) => {
  /** The items are of version 1, and the store that it gives knows version 2. */
  async function outdated() {
    class Item extends Folder {}
    registerNodeType('test.Item', Item, { replace: true });
    const db = create();
    const item = (index) => Object.assign(new Item(), { title: String(index).padEnd(1200, '.') });
    await db.open({ root: () => folder(Array.from({ length: ITEMS }, (_, index) => [`i${index}`, item(index)])) });
    const migrate = (fields) => ({ ...fields, title: `${fields.title}!` });
    registerNodeType('test.Item', Item, { version: 2, migrate });
    const indexes = [defineIndex('test.items', { of: Item, type: 'string', value: ({ title }) => title.slice(0, 9) })];
    return { db, store: await db.open({ indexes }) };
  }

  test('an import that is killed leaves nothing', async () => {
    const { db, store } = await outdated();
    const file = join(temporaryFolder(), 'all.jsonl');
    await store.export(file);
    for (let round = 0; round < 2; round++) await killedAtRandom(db, { file });
    expect([await store.check(), (await store.census()).nodes]).toEqual([[], ITEMS + 1]);
    await store.import(file, { into: '/', name: 'copy' });
    expect(await namesIn(store, '/copy')).toHaveLength(ITEMS);
  }, 120_000);

  test('a migration that is killed leaves a sound store, and the next one finishes it', async () => {
    const { db, store } = await outdated();
    await killedAtRandom(db);
    expect(await store.check()).toEqual([]);
    expect((await store.migrate()).migrated).toBeLessThan(ITEMS);
    const [{ n }] = await db.sql(`SELECT count(*) AS n FROM adaptree_nodes WHERE record LIKE '%.!"%'`);
    expect([n, await store.check()]).toEqual([ITEMS, []]);
  }, 120_000);
});
