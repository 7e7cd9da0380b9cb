// Installs and builds whatever is missing or out of date, so that a fresh clone needs no other step.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, run } from './run.mjs';
import { manifest, sourceDigest, stampFile, workspaces } from './sources.mjs';

const exists = (...path) => existsSync(join(root, ...path));
const quiet = { stdio: ['ignore', 2, 2] };

const needed = Object.keys({ ...manifest.dependencies, ...manifest.devDependencies });
if (!needed.every((name) => exists('node_modules', name))) {
  console.error('Installing dependencies…');
  run('npm', ['ci', '--include=dev', '--ignore-scripts'], quiet);
}

const outputs = ['.', 'examples', ...workspaces.map((name) => join('packages', name))];
const built = outputs.every((folder) => exists(folder, 'dist')) && existsSync(stampFile);
if (!built || readFileSync(stampFile, 'utf8') !== sourceDigest()) {
  console.error('Building…');
  run(process.execPath, ['scripts/build.mjs'], quiet);
}
