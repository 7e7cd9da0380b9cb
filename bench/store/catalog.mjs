// The catalog beside hand-written SQL on the same tables. Usage: node bench/store/catalog.mjs ENGINE [PART]...
// The indexes are always built first, and that is measured too. NODES sets the size.
import assert from 'node:assert';
import { getHeapStatistics } from 'node:v8';
import { allow, user, view } from 'adaptree/security';
import { openStore } from 'adaptree/store';
import { median } from '../turns.mjs';
import { byHand } from './catalog/by-hand.mjs';
import { changed, fill, indexes, Page, SHARES, sharing, words } from './catalog/content.mjs';
import * as databases from './databases.mjs';

const [engine, ...asked] = process.argv.slice(2);
const size = Number(process.env.NODES ?? 1_000_000);
const LIMIT = 20;
/** For each row, in milliseconds. The first third warms up. */
const TIME = Number(process.env.ROW_MS ?? 3000);
const FEWEST_ROUNDS = 5;

const lines = [];
const round = (value) => Number(value.toPrecision(3));

async function timeOf(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Adds the median times of two contenders that take turns. */
async function compare(work, run, baseline, runBaseline, toReach) {
  const [own, other] = [[], []];
  for (const start = performance.now(); own.length < FEWEST_ROUNDS || performance.now() - start < TIME;) {
    const times = [await timeOf(run), await timeOf(runBaseline)];
    if (performance.now() - start > TIME / 3) [own, other].forEach((list, at) => list.push(times[at]));
  }
  const [time, ofBaseline] = [median(own), median(other)];
  const ratio = round(time / ofBaseline);
  lines.push({
    work,
    'store, ms': round(time),
    baseline,
    'baseline, ms': round(ofBaseline),
    ratio,
    'to reach': toReach,
  });
}

/** Against the better of the two ways, which must give the same page. */
async function compareWithHand(work, { store }, query, options, ways, question) {
  const run = () =>
    store.read(
      async (tx) => (await tx.find({ as: Page, limit: LIMIT, ...query })).items.map((page) => tx.idOf(page)),
      options,
    );
  const best = async (way) => Math.min(await timeOf(way), await timeOf(way), await timeOf(way));
  // Listing all of a large tree takes seconds, and is hopeless.
  const isOfAll = question.path.length === 0 && [undefined, '100%'].includes(question.group);
  const down = isOfAll ? Infinity : await best(() => ways.down(question));
  let hasArrived = false;
  const up = await best(async () => {
    if (await ways.up({ ...question, giveUpAt: performance.now() + 2 * down })) hasArrived = true;
  });
  const better = hasArrived && up < down ? 'up' : 'down';
  assert.deepStrictEqual(await run(), await ways[better](question));
  await compare(work, run, better, () => ways[better](question), 5);
}

function edit({ store, anyPage }) {
  return store.transaction(
    async (tx) => void ((await tx.traverse(anyPage())).changed = new Date(1.5e12 + Math.random() * 1e11)),
  );
}

const parts = {
  async pages({ large, hand }) {
    for (const [share, path] of SHARES) {
      const query = { within: path, orderBy: changed.descending };
      await compareWithHand(`a sorted page within ${share}`, large, query, {}, hand.sorted, { path });
    }
  },

  async callers({ large, hand }) {
    for (const [group] of SHARES) {
      const [query, caller] = [
        { within: '/', orderBy: changed.descending },
        { id: 'ann', groups: [group] },
      ];
      await compareWithHand(`a sorted page for one who may view ${group}`, large, query, { caller }, hand.sorted, {
        path: [],
        group,
      });
    }
  },

  async paging({ large: { store } }) {
    const page = (after, limit = LIMIT) =>
      store.read((tx) => tx.find({ within: '/', as: Page, orderBy: changed.descending, limit, after }));
    let after;
    for (let count = 0; count < 37; count++) ({ next: after } = await page(after, 27 * LIMIT));
    assert(after, 'The tree is too small for 1,000 pages.');
    await compare(
      'the 1,000th page',
      () => page(after),
      'the first',
      () => page(undefined),
      1.5,
    );
  },

  async words({ large, hand }) {
    const path = SHARES[2][1];
    for (const [work, low] of Object.entries({
      'a rare word': 'rare',
      'a common word': 'common',
      "a word's start": 'w19',
    })) {
      const query = { within: path, where: words.matches(low), orderBy: words.relevance };
      await compareWithHand(`${work} in one tenant`, large, query, {}, hand.words, { path, low, high: `${low}~` });
    }
  },

  async edit({ large, small }) {
    await compare(
      'edit one indexed field',
      () => edit(large),
      'no indexes',
      () => edit(small),
      2,
    );
  },

  async move({ large: { store } }) {
    const thereAndBack = (name) => async () => {
      for (const [from, to] of [
        [name, 'elsewhere'],
        [`elsewhere/${name}`, '/'],
      ]) {
        await store.transaction(async (tx) => tx.moveTo(await tx.traverse(from), await tx.traverse(to)));
      }
    };
    let serial = 0;
    const share = (name) => () =>
      store.transaction(async (tx) => sharing.set(await tx.traverse(name), [allow(user(`u${serial++}`), view)]));
    await compare('move a tenth of the tree, and back', thereAndBack('f5'), 'one node', thereAndBack('page'), 1.5);
    await compare('share a tenth of the tree', share('f5'), 'one node', share('page'), 1.5);
  },
};

/** Opens the tree again with the indexes, and gives the microseconds for a node. */
async function build(tree) {
  await tree.store.close();
  tree.store = await openStore(tree.db.url, { ...tree.db.options, indexes, reindex: false });
  let heap = 0;
  const time = await timeOf(() =>
    tree.store.reindex({ onProgress: () => (heap = Math.max(heap, getHeapStatistics().used_heap_size)) }),
  );
  const each = (time * 1000) / tree.count;
  const heapInUse = `with at most ${Math.round(heap / 2 ** 20)} MB of heap in use`;
  console.log(
    `Built five indexes of ${tree.count} nodes in ${round(time / 1000)} s, ${round(each)} µs each, ${heapInUse}`,
  );
  if (engine === 'postgres') await tree.db.query('VACUUM ANALYZE adaptree_index_entries');
  await tree.db.settle();
  return each;
}

const known = [...Object.keys(parts), 'build'];
assert(
  asked.every((name) => known.includes(name)),
  `The parts of the catalog's benchmark are ${known.join(', ')}.`,
);
const isAsked = (name) => asked.length === 0 || asked.includes(name);
const dbs = [await databases[engine](), await databases[engine]()];
const context = {};
try {
  console.log(`\nThe catalog on ${engine}, on Node ${process.versions.node}`);
  context.large = await fill(dbs[0], size);
  const ofLarge = await build(context.large);
  if (isAsked('edit') || isAsked('build')) context.small = await fill(dbs[1], size / 10);
  context.hand = await byHand(engine, dbs[0], LIMIT);
  for (const [name, part] of Object.entries(parts)) if (isAsked(name)) await part(context);
  if (lines.length > 0) console.table(lines);
  if (isAsked('build'))
    console.log(`A node takes ${round(ofLarge / (await build(context.small)))} times what it does in a tenth`);
} finally {
  await context.hand?.close();
  for (const tree of [context.large, context.small]) await tree?.store.close();
  for (const db of dbs) await db.remove();
}
