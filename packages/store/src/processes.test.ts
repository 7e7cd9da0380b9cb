// These start other processes, which use the built package: run `npm run build` first if you run this file alone.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { walk } from 'adaptree/location';
import { folder, namesIn } from './testing/content.js';
import { afterTest, expectSoundTables, onEachEngine, sqliteDatabase, temporaryFolder } from './testing/engines.js';
import { countWholeCommits, ledger } from './testing/ledger.js';

const FOUR = ['p', 'q', 'r', 's'];

function start({ url, options }, task, wrapper = []) {
  const [program, ...args] = [...wrapper, process.execPath, '--no-warnings', join(__dirname, 'testing/worker.cjs')];
  const child = spawn(program, [...args, JSON.stringify({ url, options, ...task })]);
  afterTest(() => child.kill('SIGKILL'));
  let [output, errors] = ['', ''];
  child.stdout.on('data', (chunk) => (output += chunk));
  child.stderr.on('data', (chunk) => (errors += chunk));
  const ended = once(child, 'close').then(() => ({ lines: output.split('\n').slice(0, -1), errors }));
  return { child, ended };
}

async function runFour(db, task) {
  const results = await Promise.all(FOUR.map((name) => start(db, { name, ...task }).ended));
  expect(results.map(({ errors }) => errors)).toEqual(['', '', '', '']);
  return results;
}

onEachEngine(({ create }) => {
  test('of four processes that open an empty database together, one makes the root', async () => {
    const rootLog = join(temporaryFolder(), 'roots');
    const results = await runFour(create(), { task: 'open', rootLog });
    expect(readFileSync(rootLog, 'utf8')).toMatch(/^\w\n$/);
    expect(new Set(results.map(({ lines }) => lines[0])).size).toBe(1);
  });

  test('four processes on one counter, one folder and the same moves lose no update, and leave no cycle', async () => {
    const db = create();
    const movable = ['m1', 'm2', 'm3', 'm4', 'm5'];
    const root = folder({ counter: Object.assign(folder(), { related: 0 }), inbox: folder() });
    const store = await db.open({ root: () => root.update(movable.map((name) => [name, folder()])) });
    const ids = await store.read((tx) => Promise.all(movable.map(async (name) => tx.idOf(await tx.traverse(name)))));
    const rounds = 40;
    await runFour(db, { task: 'compete', rounds, ids });

    const inbox = await namesIn(store, '/inbox');
    for (const name of FOUR) {
      expect(inbox.filter((each) => each[0] === name)).toEqual(
        Array.from({ length: rounds }, (_, round) => `${name}-${round}`),
      );
    }
    await store.read(async (tx) => {
      const names = Array.from(walk(await tx.load(tx.root, { depth: Infinity })), ({ name }) => name);
      expect([tx.root.get('counter').related, names.filter((name) => movable.includes(name)).sort()]).toEqual([
        4 * rounds,
        movable,
      ]);
    });
    await expectSoundTables(db);
  });

  test('four processes that add to folders which the others remove leave no orphan', async () => {
    const db = create();
    await db.open();
    await runFour(db, { task: 'churn', rounds: 40 });
    await expectSoundTables(db);
  });

  test('a writer that is killed 50 times loses no commit that was acknowledged, and shows none in part', async () => {
    const db = create();
    const store = await db.open({ root: ledger });
    for (let kill = 0; kill < 50; kill++) {
      const { child, ended } = start(db, { task: 'write', rounds: 500 });
      await Promise.race([once(child.stdout, 'data'), ended]);
      await sleep(Math.random() * 15);
      child.kill('SIGKILL');
      const { lines, errors } = await ended;
      // One more may have been committed, and not acknowledged.
      const unacknowledged = (await countWholeCommits(store)) - Number(lines.at(-1));
      expect([errors, unacknowledged]).toEqual(['', unacknowledged > 0 ? 1 : 0]);
    }
    await expectSoundTables(db);
  }, 300_000);
});

(process.platform === 'win32' ? test.skip : test)(
  'a SQLite file that the system will not let grow gives a clear error, and stays whole',
  async () => {
    const db = sqliteDatabase();
    await (await db.open({ root: ledger })).close();
    const { lines, errors } = await start(db, { task: 'write', rounds: 500 }, [
      'sh',
      '-c',
      'ulimit -f 1000 && exec "$@"',
      'sh',
    ]).ended;
    expect(errors).toMatch(/^DatabaseError: The disk of ".*content\.db" .*full/);
    expect(await countWholeCommits(await db.open())).toBe(lines.length);
  },
);
