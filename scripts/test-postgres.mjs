// Runs the store's tests on both engines, with the server of DATABASE_URL or else one of its own. Each test makes a
// schema there, and drops it. Arguments go to Jest.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { startPostgres } from './postgres-server.cjs';
import { root } from './run.mjs';

const server = process.env.DATABASE_URL ? undefined : await startPostgres();
try {
  const jest = createRequire(import.meta.url).resolve('jest/bin/jest');
  const given = process.argv.slice(2);
  const files = given.some((argument) => argument.includes('packages/')) ? [] : ['packages/store/'];
  const env = { ...process.env, STORE_TEST_POSTGRES: server?.url ?? process.env.DATABASE_URL };
  const tests = spawn(process.execPath, [jest, ...files, ...given], { cwd: root, env, stdio: 'inherit' });
  // The server must not outlive an interrupted run.
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => tests.kill(signal));
  const [status] = await once(tests, 'exit');
  process.exitCode = status ?? 1;
} finally {
  server?.remove();
}
