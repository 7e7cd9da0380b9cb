// Measures one engine. `bench/store.mjs` starts it with a limit on the heap.
import assert from 'node:assert';
import { getHeapStatistics } from 'node:v8';
import { getUtility, withSite } from 'adaptree/component';
import { median } from '../turns.mjs';
import { measureAnnotations } from './annotations.mjs';
import { fill, ITheme, Page } from './content.mjs';
import * as databases from './databases.mjs';
import { measureOnCommit } from './on-commit.mjs';
import { measureLog } from './log.mjs';
import { measurePermissions } from './permissions.mjs';
import { measureSlowStart } from './slow-start.mjs';
import { measureTrash } from './trash.mjs';

const engine = process.argv[2];
const size = Number(process.env.NODES ?? 1_000_000);
const ROUNDS = 15;
const WARM_UP_ROUNDS = 10;

let peakHeap = 0;
function noteHeap() {
  peakHeap = Math.max(peakHeap, getHeapStatistics().used_heap_size);
}

/** The median time of one call in microseconds, for contenders that run their batches in turns. */
async function timeInTurns(batch, contenders) {
  const times = contenders.map(() => []);
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    for (const [index, operation] of contenders.entries()) {
      for (let count = 0; count < batch; count++) {
        const start = performance.now();
        // Hand-written SQLite is synchronous, and must not pay for a promise.
        const result = operation();
        if (result instanceof Promise) await result;
        if (round >= 0) times[index].push((performance.now() - start) * 1000);
      }
      noteHeap();
    }
  }
  return times.map(median);
}

let serial = 0;
const works = [
  {
    name: 'read a path of depth 4 and a utility',
    batch: 400,
    sql: ({ db, anyPath }) => db.read(anyPath()),
    run: ({ store, anyPath }) =>
      store.read(async (tx) => {
        const path = anyPath();
        const page = await tx.traverse(path, { as: Page });
        assert(withSite(page, () => getUtility(ITheme)).name === path[0]);
        return page.title;
      }),
  },
  {
    name: 'edit one node',
    batch: 150,
    sql: ({ db, anyPath }) => db.edit(anyPath(), `Title ${serial++}`),
    run: ({ store, anyPath }) =>
      store.transaction(async (tx) => {
        (await tx.traverse(anyPath(), { as: Page })).title = `Title ${serial++}`;
      }),
  },
  {
    name: 'add to the wide folder',
    batch: 30,
    run: ({ store }) =>
      store.transaction(async (tx) => (await tx.traverse('/wide')).set(`new-${serial++}`, new Page())),
  },
  {
    name: 'read a page of 100 of it',
    batch: 10,
    run: ({ store, anyInWideFolder }) =>
      store.read(async (tx) => {
        assert((await tx.children(await tx.traverse('/wide'), { after: anyInWideFolder() })).length === 100);
      }),
  },
  {
    name: 'move the large subtree',
    batch: 30,
    run: ({ store }) =>
      store.transaction(async (tx) => {
        const subtree = (await tx.queryTraverse('/here/subtree')) ?? (await tx.traverse('/there/subtree'));
        await tx.moveTo(subtree, await tx.traverse(subtree.parent.name === 'here' ? '/there' : '/here'));
      }),
  },
];

const dbs = [await databases[engine](), await databases[engine](), await databases[engine]()];
async function newDatabase() {
  dbs.push(await databases[engine]());
  return dbs.at(-1);
}
const trees = [];
try {
  trees.push(await fill(dbs[0], size), await fill(dbs[1], size / 10));
  const [large, small] = trees;
  const lines = [];
  for (const { name, batch, run, sql } of works) {
    const contenders = [() => run(large), () => run(small), ...(sql ? [() => sql(large)] : [])];
    const [time, timeOfTenth, timeOfSql] = await timeInTurns(batch, contenders);
    lines.push({
      work: name,
      'store, µs': Math.round(time),
      'SQL, µs': sql ? Math.round(timeOfSql) : '',
      '× SQL': sql ? Number((time / timeOfSql).toFixed(2)) : '',
      '× a tenth': Number((time / timeOfTenth).toFixed(2)),
      'rows written': await large.db.countWrites(() => run(large)),
    });
  }
  console.log(`\n${engine} on Node ${process.versions.node}: ${large.count} nodes, and ${small.count} for a tenth`);
  console.table(lines);
  const [read, edit] = works;
  await measureAnnotations({ plain: small, size: size / 10, read, edit, newDatabase, timeInTurns });
  await measureOnCommit(await newDatabase(), timeInTurns);
  await measureLog({ engine, plain: large, size, edit, newDatabase, timeInTurns });

  const start = performance.now();
  await large.store.copyTo(dbs[2].url, { ...dbs[2].options, onProgress: noteHeap });
  const [{ n: copied }] = await dbs[2].query('SELECT count(*) AS n FROM adaptree_nodes');
  console.log(`store.copyTo: ${copied} nodes in ${((performance.now() - start) / 1000).toFixed(1)} s`);
  console.log(`The most heap in use: ${Math.round(peakHeap / 2 ** 20)} MB`);

  await measureTrash(large, size, timeInTurns);
  await measurePermissions(large, timeInTurns);
  await measureSlowStart(await newDatabase());
} finally {
  for (const { store } of trees) await store.close();
  for (const db of dbs) await db.remove();
}
