// Installs and builds whatever is missing or out of date, so that a fresh clone needs no other step.
// With --force, it builds in any case.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, run } from './run.mjs';
import { manifest, sourceDigest, stampFile, workspaces } from './sources.mjs';

const exists = (...path) => existsSync(join(root, ...path));
// Progress goes to standard error, so that `npm pack --json` and the examples keep their output to themselves.
const quiet = { stdio: ['ignore', 2, 2] };

const needed = [
  ...Object.keys({ ...manifest.dependencies, ...manifest.devDependencies }),
  ...workspaces.map((name) => `@adaptree/${name}`),
];
if (!needed.every((name) => exists('node_modules', name))) {
  console.error('Installing dependencies…');
  // `npm ci` would throw away what is there.
  const command = exists('node_modules') ? ['install', '--no-save'] : ['ci'];
  run('npm', [...command, '--include=dev', '--ignore-scripts', '--no-audit'], quiet);
}

const outputs = ['.', 'entries', 'examples', ...workspaces.map((name) => join('packages', name))];
const built = outputs.every((folder) => exists(folder, 'dist')) && existsSync(stampFile);
if (process.argv.includes('--force') || !built || readFileSync(stampFile, 'utf8') !== sourceDigest()) {
  console.error('Building…');
  run(process.execPath, ['scripts/build.mjs'], quiet);
}
