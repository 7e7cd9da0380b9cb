// The store beside hand-written SQL on the same tables, and beside itself at a tenth of the size.
// Usage: node bench/store.mjs [sqlite] [postgres]. NODES sets the size. DATABASE_URL names a server to use.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { startPostgres } from '../scripts/postgres-server.cjs';

const HEAP_MB = 200;
const engines = process.argv.length > 2 ? process.argv.slice(2) : ['sqlite', 'postgres'];
const measure = fileURLToPath(new URL('store/measure.mjs', import.meta.url));

for (const engine of engines) {
  const server = engine === 'postgres' && !process.env.DATABASE_URL ? await startPostgres() : undefined;
  try {
    const env = { ...process.env, DATABASE_URL: server?.url ?? process.env.DATABASE_URL };
    const args = [`--max-old-space-size=${HEAP_MB}`, measure, engine];
    if (spawnSync(process.execPath, args, { env, stdio: 'inherit' }).status !== 0) process.exitCode = 1;
  } finally {
    server?.remove();
  }
}
