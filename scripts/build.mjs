// Builds the workspaces, then the root package's entry points, then the examples.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { root, run, tsc } from './run.mjs';
import { entryPoints, sourceDigest, stampFile } from './sources.mjs';

// Progress goes to standard error, so that `npm pack --json` and the examples keep their output to themselves.
const quiet = { stdio: ['ignore', 2, 2] };
const digest = sourceDigest();
rmSync(stampFile, { force: true });
run('npx', ['lerna', 'run', 'build', '--scope', '@adaptree/*', '--loglevel', 'error'], quiet);

rmSync(join(root, 'dist'), { recursive: true, force: true });
for (const entry of entryPoints) {
  const file = join(root, 'dist', entry);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(`${file}.js`, `module.exports = require('@adaptree/${entry}');\n`);
  writeFileSync(`${file}.mjs`, `export * from '@adaptree/${entry}';\n`);
  writeFileSync(`${file}.d.ts`, `export * from '@adaptree/${entry}';\n`);
}

tsc(['-p', 'examples/tsconfig.build.json'], quiet);
writeFileSync(stampFile, digest);
