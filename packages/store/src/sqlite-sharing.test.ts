// A busy store leaves room for the event loop, for other writers, and for the -wal file to be emptied.
import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { openStore } from 'adaptree/store';
import { Folder } from './testing/content.js';
import { afterTest, signal, sqliteDatabase } from './testing/engines.js';

const MB = 2 ** 20;

/** Whether a timer fires while `step` runs again and again. */
async function letsTimerFire(step) {
  let hasFired = false;
  setTimeout(() => (hasFired = true), 1);
  for (let round = 0; round < 20_000 && !hasFired; round++) await step(round);
  return hasFired;
}

describe.each([
  ['a file', () => sqliteDatabase().url],
  [':memory:', () => ':memory:'],
])('on %s, timers fire during a loop', (_, location) => {
  test.each([
    ['of transactions', (store) => letsTimerFire(() => store.transaction((tx) => tx.root.related++))],
    ['of reads', (store) => letsTimerFire(() => store.read(() => {}))],
    ['of statements', (store) => store.read((tx) => letsTimerFire(() => tx.query('SELECT 1')))],
    ['of misses', (store) => store.read((tx) => letsTimerFire((round) => tx.byUuid(`${round}`)))],
  ])('%s', async (_, loop) => {
    const store = await openStore(location(), { root: () => new Folder() });
    afterTest(() => store.close());
    expect(await loop(store)).toBe(true);
  });
});

test('a store that writes without a break lets another have the lock', async () => {
  const db = sqliteDatabase();
  const [busy, other] = [await db.open(), await db.open()];
  let [isDone, rounds] = [false, 0];
  // Two writers take the lock from each other at once, and the other store runs only while one of them has it.
  const keepWriting = async () => {
    while (!isDone && rounds++ < 2000) await busy.transaction(() => sleep(4), { timeout: Infinity });
  };
  const writers = Promise.all([keepWriting(), keepWriting()]);
  const roundsBefore = await other.transaction(() => rounds, { timeout: Infinity });
  isDone = true;
  await writers;
  // A second has room for 250 at most.
  expect(roundsBefore).toBeLessThan(250);
});

describe('the -wal file', () => {
  async function setUp() {
    const db = sqliteDatabase();
    const store = await db.open();
    await store.transaction((tx) => tx.query('CREATE TABLE blobs AS SELECT NULL AS bytes'));
    const size = () => statSync(`${db.url}-wal`).size;
    /** Writes a megabyte each time, and gives the greatest size. */
    async function write(times) {
      let most = 0;
      for (let time = 0; time < times; time++) {
        await store.transaction((tx) => tx.query('UPDATE blobs SET bytes = randomblob(?)', [MB]));
        most = Math.max(most, size());
      }
      return most;
    }
    return { db, store, size, write };
  }

  /** Each read ends only after the next has begun. */
  function overlapReads(store) {
    let isDone = false;
    const reading = (async () => {
      let endPrevious = () => {};
      while (!isDone) {
        const [hasBegun, mayEnd] = [signal(), signal()];
        void store.read(() => (hasBegun.fire(), mayEnd.fired));
        await hasBegun.fired;
        endPrevious();
        endPrevious = mayEnd.fire;
        await sleep(5);
      }
      endPrevious();
    })();
    afterTest(() => ((isDone = true), reading));
  }

  test("stays bounded beside reads that overlap, also if they are another store's", async () => {
    const { db, write } = await setUp();
    overlapReads(await db.open());
    expect(await write(50)).toBeLessThan(25 * MB);
  });

  test('grows beside one long read, which stops no writer, and shrinks after it', async () => {
    const { store, size, write } = await setUp();
    const [hasBegun, mayEnd] = [signal(), signal()];
    const read = store.read(() => (hasBegun.fire(), mayEnd.fired));
    await hasBegun.fired;
    expect(await write(11)).toBeGreaterThan(10 * MB);
    mayEnd.fire();
    await read;
    await write(3);
    expect(size()).toBeLessThan(6 * MB);
  });
});
