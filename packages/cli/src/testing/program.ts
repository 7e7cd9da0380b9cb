// Runs the built program. `npm test` sees to the build.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { afterTest } from '../../../store/src/testing/engines.js';

export const checkout = join(__dirname, '../../../..');
export const program = join(checkout, 'dist/bin/adaptree.js');
/** It lies outside the workspaces, where the name adaptree leads to the built package. */
export const shop = join(checkout, 'test/support/shop.cjs');
export const nextRelease = { env: { RELEASE: '2' } };

export function start(args, { env = {}, cwd = checkout } = {}) {
  const child = spawn(process.execPath, args, { cwd, env: { ...process.env, DATABASE_URL: '', ...env } });
  afterTest(() => child.kill('SIGKILL'));
  const seen = { out: '', err: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (seen.out += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (seen.err += text));
  const ended = once(child, 'close').then(([status]) => ({ status, ...seen }));
  const untilPrinted = async (text, stream = 'out') => {
    while (!seen[stream].includes(text)) {
      const early = await Promise.race([once(child[`std${stream}`], 'data').then(() => undefined), ended]);
      if (early && !seen[stream].includes(text)) throw new Error(`It ended early: ${JSON.stringify(early)}`);
    }
  };
  return { child, ended, untilPrinted };
}

export function adaptree(args, { input = '', ...options } = {}) {
  const { child, ended } = start([program, ...args], options);
  child.stdin.on('error', () => {}).end(input);
  return ended;
}

export function argumentsFor(db, line) {
  const [command, ...rest] = typeof line === 'string' ? line.split(' ') : line;
  const schema = db.options.schema ? ['--schema', db.options.schema] : [];
  return [command, db.url, ...schema, ...rest.flatMap((each) => (each === '--app' ? [each, shop] : each))];
}

/** The line lacks STORE, and its `--app` stands for the shop. */
export function on(db, line, options = {}) {
  return adaptree(argumentsFor(db, line), options);
}

/** The output of a call that must succeed, and say nothing else. */
export async function outputOf(db, line, options = {}) {
  const { out, ...rest } = await on(db, line, options);
  expect(rest).toEqual({ status: 0, err: '' });
  return out;
}

export async function jsonOf(db, line, options = {}) {
  return JSON.parse(await outputOf(db, `${line} --json`, options));
}

/** Fills a database as the shop's first release does, and runs the text of a function of `tx` for each further commit. */
export async function withShop(db, ...commits) {
  const options = JSON.stringify({ ...db.options, log: true, history: true, requireCaller: false });
  const code = `(async () => {
    const store = await require('adaptree/store').openStore(${JSON.stringify(db.url)},
      { ...require(${JSON.stringify(shop)}), ...${options} });
    for (const fn of [${commits}]) await store.transaction(fn, { note: 'By hand' });
    await store.close();
  })()`;
  expect(await start(['--no-warnings', '-e', code]).ended).toMatchObject({ status: 0, err: '' });
  return db;
}

/** Every row of every table. */
export async function contentOf(db, dialect) {
  const tables = await db.sql(
    dialect === 'sqlite'
      ? "SELECT name FROM sqlite_master WHERE type = 'table'"
      : 'SELECT tablename AS name FROM pg_tables WHERE schemaname = current_schema()',
  );
  const content = {};
  for (const { name } of tables) {
    const rows = await db.sql(`SELECT * FROM ${name}`);
    content[name] = rows.map((row) => JSON.stringify(Object.values(row).map(String))).sort();
  }
  return content;
}
