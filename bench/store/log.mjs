// What the log and the history cost a writer, and whether the length of the log matters to a reader.
import assert from 'node:assert';
import { setTimeout as sleep } from 'node:timers/promises';
import { openStore } from 'adaptree/store';
import { fill, Folder, Page } from './content.mjs';

const WRITERS = 16;
const COMMITS_EACH = 100;
const TURNS = 4;

const ratio = (a, b) => Number((a / b).toFixed(2));

/** They are settings of the database, so the tree's own store goes by them too. */
async function switchOn({ db }, settings) {
  await (await openStore(db.url, { ...db.options, ...settings })).close();
}

/** Each writer edits the pages of a site of its own. */
async function countAttempts({ store, anyPath }) {
  let attempts = 0;
  const write = async (writer) => {
    for (let count = 0; count < COMMITS_EACH; count++) {
      const path = [`site-${writer}`, ...anyPath().slice(1)];
      await store.transaction(async (tx) => {
        attempts++;
        (await tx.traverse(path, { as: Page })).title = `Title ${Math.random()}`;
      });
    }
  };
  await Promise.all(Array.from({ length: WRITERS }, (_, writer) => write(writer)));
  return attempts;
}

async function compareAttempts(plain, logged) {
  let [heard, attempts, attemptsWithout] = [0, 0, 0];
  logged.store.consume('bench', () => heard++);
  for (let turn = 0; turn < TURNS; turn++) {
    attemptsWithout += await countAttempts(plain);
    attempts += await countAttempts(logged);
  }
  const commits = TURNS * WRITERS * COMMITS_EACH;
  while (heard < commits) await sleep(50);
  await logged.store.dropConsumer('bench');
  return {
    work: `attempts for each commit of ${WRITERS} writers, with a consumer`,
    measured: ratio(attempts, commits),
    beside: 'without the log and the history',
    'which has': ratio(attemptsWithout, commits),
    '×': ratio(attempts, attemptsWithout),
  };
}

/** The store writes the commit of one edit. The rest is its row over again, put in by SQL, which is quicker. */
async function fillLog(db, length) {
  const store = await openStore(db.url, { ...db.options, root: () => new Folder(), log: true });
  await store.transaction((tx) => (tx.root.title = 'New'), { note: 'A better title' });
  await store.commits();
  await db.run(`WITH RECURSIVE numbers (n) AS (SELECT 3 UNION ALL SELECT n + 1 FROM numbers WHERE n < ${length})
    INSERT INTO adaptree_commits SELECT ticket + n, n, time, caller, note, changes, messages
    FROM numbers, (SELECT * FROM adaptree_commits WHERE number = 2) edit`);
  await db.settle();
  const readPage = async () => {
    const commits = await store.commits({ after: Math.floor(Math.random() * (length - 100)) });
    assert(commits.length === 100);
  };
  return { store, readPage };
}

/** `plain` is a tree of `size` nodes that has neither setting. COMMITS sets the length of the log. */
export async function measureLog({ engine, plain, size, edit, newDatabase, timeInTurns }) {
  const length = Number(process.env.COMMITS ?? size);
  const timed = async (work, beside, batch, contenders) => {
    const [time, other] = await timeInTurns(batch, contenders);
    return {
      work,
      measured: `${Math.round(time)} µs`,
      beside,
      'which has': `${Math.round(other)} µs`,
      '×': ratio(time, other),
    };
  };
  const opened = [];
  try {
    const logged = await fill(await newDatabase(), size);
    opened.push(logged);
    await switchOn(logged, { log: true, history: true });
    const edits = [() => edit.run(logged), () => edit.run(plain)];
    const lines = [await timed('edit one node, with the log and the history', 'without', edit.batch, edits)];
    // SQLite has one writer at a time, and so no second attempts.
    if (engine === 'postgres') lines.push(await compareAttempts(plain, logged));

    for (const each of [length, length / 10]) opened.push(await fillLog(await newDatabase(), each));
    const reads = opened.slice(1).map(({ readPage }) => readPage);
    lines.push(await timed(`read the next 100 commits, of ${length}`, 'in a log of a tenth', 20, reads));
    console.table(lines);
  } finally {
    for (const { store } of opened) await store.close();
  }
}
