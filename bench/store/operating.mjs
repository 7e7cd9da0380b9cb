// Export, import, census, migrate and check of a whole store, beside `copyTo` and beside a tenth of the size.
// `bench/store.mjs` starts it with a limit on the heap.
import assert from 'node:assert';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { getHeapStatistics } from 'node:v8';
import { openStore } from 'adaptree/store';
import { registerNodeType } from 'adaptree/tree';
import { fill, Folder, Page } from './content.mjs';
import * as databases from './databases.mjs';

/** By call, its seconds and the most heap in use. */
async function measureAt(engine, size) {
  const results = new Map();
  async function time(call, work) {
    let heap = 0;
    // A listener to the progress would have each call count its records first.
    const timer = setInterval(() => (heap = Math.max(heap, getHeapStatistics().used_heap_size)), 20);
    const start = performance.now();
    const result = await work().finally(() => clearInterval(timer));
    results.set(call, { seconds: (performance.now() - start) / 1000, heap });
    return result;
  }

  const dbs = [await databases[engine](), await databases[engine](), await databases[engine]()];
  const [source, copy, target] = dbs;
  const folder = mkdtempSync(join(tmpdir(), 'adaptree-bench-'));
  const file = join(folder, 'all.jsonl');
  try {
    registerNodeType('bench.Page', Page);
    const { store, count } = await fill(source, size);
    const empty = await openStore(target.url, { ...target.options, root: () => new Folder() });
    try {
      await time('copyTo', () => store.copyTo(copy.url, copy.options));
      assert.equal((await time('export', () => store.export(file))).nodes, count);
      assert.equal((await time('import', () => empty.import(file, { into: '/', name: 'all' }))).nodes, count);
      const { types } = await time('census', () => store.census());
      assert.deepEqual(await time('check', () => store.check()), []);
      registerNodeType('bench.Page', Page, { version: 2, migrate: (fields) => ({ ...fields, tags: [] }) });
      const { migrated } = await time('migrate', () => store.migrate());
      assert.equal(migrated, types.find(({ id }) => id === 'bench.Page').count);
    } finally {
      await store.close();
      await empty.close();
    }
    return { count, results };
  } finally {
    rmSync(folder, { recursive: true });
    for (const db of dbs) await db.remove();
  }
}

async function measureOperating(engine, size) {
  const small = await measureAt(engine, size / 10);
  const large = await measureAt(engine, size);
  const ratio = (a, b) => Number((a.seconds / b.seconds).toFixed(2));
  console.log(`\n${engine}, the whole store: ${large.count} nodes, and ${small.count} for a tenth`);
  console.table(
    Array.from(large.results, ([call, result]) => ({
      call,
      seconds: Number(result.seconds.toFixed(2)),
      '× copyTo': ratio(result, large.results.get('copyTo')),
      '× a tenth': ratio(result, small.results.get(call)),
      'most heap, MB': Math.round(result.heap / 2 ** 20),
    })),
  );
}

await measureOperating(process.argv[2], Number(process.env.NODES ?? 1_000_000));
