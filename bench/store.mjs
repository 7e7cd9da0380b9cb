// The store beside hand-written SQL on the same tables, and beside itself at a tenth of the size.
// Usage: node bench/store.mjs [sqlite] [postgres] [tree] [catalog[:PART,PART]] [operating].
// Without a word of a kind, all of it run. NODES sets the size. DATABASE_URL names a server to use.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { startPostgres } from '../scripts/postgres-server.cjs';

const HEAP_MB = 200;
const ENGINES = ['sqlite', 'postgres'];
const SCRIPTS = { tree: 'store/measure.mjs', catalog: 'store/catalog.mjs', operating: 'store/operating.mjs' };

const words = process.argv.slice(2);
const orAll = (chosen, all) => (chosen.length > 0 ? chosen : all);
const engines = orAll(
  words.filter((word) => ENGINES.includes(word)),
  ENGINES,
);
const runs = orAll(
  words.filter((word) => !ENGINES.includes(word)),
  Object.keys(SCRIPTS),
).map((word) => {
  const [name, ...parts] = word.split(/[:,]/);
  if (!Object.hasOwn(SCRIPTS, name))
    throw new Error(`${name} is none of ${[...ENGINES, ...Object.keys(SCRIPTS)].join(', ')}.`);
  return { script: fileURLToPath(new URL(SCRIPTS[name], import.meta.url)), parts };
});

for (const engine of engines) {
  const server = engine === 'postgres' && !process.env.DATABASE_URL ? await startPostgres() : undefined;
  try {
    const env = { ...process.env, DATABASE_URL: server?.url ?? process.env.DATABASE_URL };
    for (const { script, parts } of runs) {
      const args = [`--max-old-space-size=${HEAP_MB}`, script, engine, ...parts];
      if (spawnSync(process.execPath, args, { env, stdio: 'inherit' }).status !== 0) process.exitCode = 1;
    }
  } finally {
    server?.remove();
  }
}
