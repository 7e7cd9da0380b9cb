// One tenant's reads and writes while another's plugins take 2 s to start, and 100 requests wait for them.
import assert from 'node:assert';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { definePlugin } from 'adaptree/component';
import { makeSite } from 'adaptree/location';
import { openStore } from 'adaptree/store';
import { median } from '../turns.mjs';
import { Folder, Page } from './content.mjs';

const START_MS = 2000;
const WAITING = 100;
const ROUNDS = 3;

function tenants() {
  const root = new Folder();
  for (const name of ['quick', ...Array.from({ length: ROUNDS }, (_, round) => `slow-${round}`)]) {
    const site = root.setDefault(name, new Folder());
    makeSite(site);
    for (let index = 0; index < WAITING; index++) site.set(`page-${index}`, new Page());
  }
  return root;
}

function plugins({ name }) {
  return name === 'quick' ? [] : [definePlugin('slow', () => {}, { start: () => sleep(START_MS) })];
}

let serial = 0;
const works = {
  read: (store, path) => store.read(async (tx) => (await tx.traverse(path)).title),
  edit: (store, path) =>
    store.transaction(async (tx) => void ((await tx.traverse(path)).title = `Title ${serial++}`), { timeout: 60_000 }),
};

/** Reads and edits in turns for a time, and adds the microseconds of each to its list. */
async function measureFor(milliseconds, store, times) {
  for (const end = performance.now() + milliseconds; performance.now() < end;) {
    for (const [name, work] of Object.entries(works)) {
      const start = performance.now();
      await work(store, '/quick/page-0');
      times[name].push((performance.now() - start) * 1000);
    }
    // As between two requests.
    await nextTurn();
  }
}

export async function measureSlowStart(db) {
  const store = await openStore(db.url, { ...db.options, root: tenants, plugins });
  const [warmUp, usual, meanwhile] = [0, 1, 2].map(() => ({ read: [], edit: [] }));
  try {
    await measureFor(START_MS / 2, store, warmUp);
    for (let round = 0; round < ROUNDS; round++) {
      await measureFor(START_MS / 2, store, usual);
      let answered = 0;
      const waiting = Array.from({ length: WAITING }, (_, index) =>
        works[index % 2 ? 'read' : 'edit'](store, `/slow-${round}/page-${index}`).then(() => answered++),
      );
      await measureFor(START_MS * 0.75, store, meanwhile);
      assert(answered === 0, 'The start ended before the measuring did.');
      await Promise.all(waiting);
    }
  } finally {
    await store.close();
  }
  console.log(`While another tenant's plugins take ${START_MS / 1000} s to start, and ${WAITING} requests wait:`);
  console.table(
    Object.keys(works).map((work) => ({
      work,
      'usual, µs': Math.round(median(usual[work])),
      'meanwhile, µs': Math.round(median(meanwhile[work])),
      '× usual': Number((median(meanwhile[work]) / median(usual[work])).toFixed(2)),
      'slowest, ms': Math.round(meanwhile[work].reduce((a, b) => Math.max(a, b)) / 1000),
    })),
  );
}
