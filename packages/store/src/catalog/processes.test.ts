// These start other processes, which use the built package: run `npm run build` first if you run this file alone.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { article, articlesWith, indexOn, rowsIn, tags } from '../testing/catalog.js';
import { folder, site } from '../testing/content.js';
import { afterTest, onEachEngine } from '../testing/engines.js';

const FOUR = ['p', 'q', 'r', 's'];
const numbers = (length) => Array.from({ length }, (_, at) => at);

function start({ url, options }, task) {
  const worker = join(__dirname, '../testing/catalog-worker.cjs');
  const child = spawn(process.execPath, ['--no-warnings', worker, JSON.stringify({ url, options, ...task })]);
  afterTest(() => child.kill('SIGKILL'));
  let [output, errors] = ['', ''];
  child.stdout.on('data', (chunk) => (output += chunk));
  child.stderr.on('data', (chunk) => (errors += chunk));
  const ended = once(child, 'close').then(([, signal]) => ({ lines: output.split('\n').slice(1, -1), errors, signal }));
  return { child, ended, ready: Promise.race([once(child.stdout, 'data'), ended]) };
}

onEachEngine(({ create }) => {
  test.each(['store', 'parent', 'site'])(
    'four processes that race for values which are unique in the %s leave no duplicate',
    async (unique) => {
      const values = numbers(15);
      const spares = () =>
        site(values.map((value) => [`n${value}`, article({ email: unique === 'store' ? null : `${value}` })]));
      const blanks = FOUR.flatMap((name) => values.map((value) => [`${name}-${value}`, article()]));
      const db = create();
      const root = () => folder([['shared', site(blanks)], ...FOUR.map((name) => [name, spares()])]);
      const store = await db.open({ root, indexes: [indexOn('email', 'string', { unique })] });

      const workers = FOUR.map((name) => start(db, { task: 'claim', name, unique, values: values.length }));
      await Promise.all(workers.map(({ ready }) => ready));
      for (const { child } of workers) child.stdin.end();
      const results = await Promise.all(workers.map(({ ended }) => ended));

      expect(results.map(({ errors }) => errors)).toEqual(['', '', '', '']);
      const inOrder = (texts) => texts.map(Number).sort((a, b) => a - b);
      expect(inOrder(results.flatMap(({ lines }) => lines))).toEqual(values);
      const stored = await store.read(async (tx) => [...(await tx.load(await tx.traverse('/shared'))).values()]);
      expect(inOrder(stored.flatMap(({ email }) => email ?? []))).toEqual(values);
    },
    120_000,
  );

  test('a build that is killed 20 times, beside writers with and without the index, ends right', async () => {
    const [size, kills] = [9000, 20];
    const db = create();
    const unaware = await db.open({
      root: () =>
        articlesWith(
          'tags',
          numbers(size).map((at) => [`t${at % 7}`]),
        ),
    });
    const aware = await db.open({ indexes: [tags], reindex: false });

    let isBuilding = true;
    async function write(store, first) {
      for (let round = first; isBuilding; round += 2) {
        const change = async (tx) => {
          const node = await tx.get(tx.root, `n${(round * 997) % size}`);
          if (node && round % 5 === 0) await tx.remove(node);
          else if (node) node.tags = [`t${round % 11}`, 'edited'];
          tx.root.set(`new${round}`, article({ tags: ['new'] }));
        };
        await store.transaction(change, { timeout: 60_000 });
        await sleep(40);
      }
    }
    const writers = Promise.all([write(aware, 0), write(unaware, 1)]);
    const reached = new Set();
    try {
      for (let kill = 1; kill <= kills; kill++) {
        // Four get through a batch of 1,024, and four may. So the build cannot end, however fast the machine is.
        const task = { task: 'build', killedAtValue: kill % 5 && kill * 3, isKilledLate: kill % 5 === 4 };
        const { errors, signal } = await start(db, task).ended;
        expect([errors, signal]).toEqual(['', 'SIGKILL']);
        reached.add((await db.sql('SELECT reached FROM adaptree_index_builds'))[0]?.reached);
      }
      await aware.reindex();
    } finally {
      isBuilding = false;
      await writers;
    }
    await aware.reindex();

    // It has gone on where it was.
    expect(reached.size).toBeGreaterThanOrEqual(4);
    expect(await rowsIn(db, 'adaptree_index_notes')).toBe(0);
    const expected = await unaware.read(async (tx) =>
      [...(await tx.load(tx.root)).values()].flatMap((node) => node.tags.map((tag) => `${tx.idOf(node)} ${tag}`)),
    );
    const rows = await db.sql('SELECT node, value FROM adaptree_index_entries');
    expect(rows.map(({ node, value }) => `${node} ${value}`).sort()).toEqual(expected.sort());
    expect(await aware.read((tx) => tx.countOf({ within: '/', where: tags.is('new') }))).toBe(
      expected.filter((line) => line.endsWith(' new')).length,
    );
  }, 240_000);
});
