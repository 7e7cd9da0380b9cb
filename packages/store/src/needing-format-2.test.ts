import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { rank } from './testing/catalog.js';
import { named } from './testing/content.js';
import { onEachEngine } from './testing/engines.js';

const manual = readFileSync(join(__dirname, '../../../docs/upgrading.md'), 'utf8');
const refusal = named('StoreFormatError', /upgrade/);

const OPTIONS = { indexes: [rank], log: true, history: true, requireCaller: true };
const OF_THE_STORE = { commits: [], consume: ['mailer', () => {}], dropConsumer: ['mailer'], prune: [{ log: 0 }] };
const ofTransaction = (node) => ({
  find: [{ within: node }],
  countOf: [{ within: node }],
  countBy: [rank, { within: node }],
  emit: ['topic', 1],
  latestCommits: [],
  history: [node],
  atRevision: [node, 1],
  restore: [node, 1],
  trash: [node],
  trashed: [],
  untrash: ['id'],
  purge: ['id'],
});

onEachEngine(({ create, dialect }) => {
  test('what needs store format 2 says so, and the manual lists it', async () => {
    const db = create();
    if (dialect === 'postgres') await db.script(`CREATE SCHEMA ${db.options.schema}`);
    await db.script(readFileSync(join(__dirname, `fixtures/format-1.${dialect}.sql`), 'utf8'));
    for (const [name, value] of Object.entries(OPTIONS)) {
      await expect(db.open({ [name]: value })).rejects.toEqual(refusal);
      expect(manual).toContain(`\`${name}\``);
    }

    const store = await db.open({ indexes: [], tables: [], log: false, history: false, requireCaller: false });
    for (const [name, given] of Object.entries(OF_THE_STORE)) {
      await expect(async () => store[name](...given)).rejects.toEqual(refusal);
      expect(manual).toContain(`\`store.${name}\``);
    }
    for (const name of Object.keys(ofTransaction())) {
      const call = (tx) => tx[name](...ofTransaction(tx.root)[name]);
      await expect(store.transaction(call, { note: 'Why' })).rejects.toEqual(refusal);
      expect(manual).toContain(`\`tx.${name}\``);
    }
  });

  test('a number that has expired with the log says how to get a log again', async () => {
    const db = create();
    await db.open({ log: true });
    const store = await db.open({ log: false });
    await expect(store.commits({ after: 1 })).rejects.toEqual(named('LogExpiredError', /\{ log: true \}/));
  });
});
