// Runs the store's tests on both engines, with the server of DATABASE_URL or else one of its own. Each test makes a
// schema there, and drops it. With --pgbouncer, PostgreSQL's half of them runs through a PgBouncer in transaction mode.
// With --all, the tests of all other packages run too. Other arguments go to Jest.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { startPgBouncer } from './pgbouncer.cjs';
import { FAST, startPostgres } from './postgres-server.cjs';
import { root } from './run.mjs';

const given = process.argv.slice(2).filter((argument) => argument !== '--pgbouncer' && argument !== '--all');
const server = process.env.DATABASE_URL ? undefined : await startPostgres(FAST);
let pooler;
try {
  const url = server?.url ?? process.env.DATABASE_URL;
  const env = { ...process.env, STORE_TEST_POSTGRES: url };
  const areChosen = process.argv.includes('--all') || given.some((argument) => /(packages|examples)\//.test(argument));
  const files = areChosen ? [] : ['packages/store/', 'packages/cli/', 'examples/web/'];
  const filter = [];
  if (process.argv.includes('--pgbouncer')) {
    pooler = await startPgBouncer(url);
    Object.assign(env, { STORE_TEST_POSTGRES: pooler.url, STORE_TEST_BEHIND_POOLER: url });
    if (!given.includes('-t')) filter.push('-t', 'postgres');
  }
  const jest = createRequire(import.meta.url).resolve('jest/bin/jest');
  const tests = spawn(process.execPath, [jest, ...files, ...given, ...filter], { cwd: root, env, stdio: 'inherit' });
  // The server must not outlive an interrupted run.
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => tests.kill(signal));
  const [status] = await once(tests, 'exit');
  process.exitCode = status ?? 1;
} finally {
  await pooler?.remove();
  server?.remove();
}
