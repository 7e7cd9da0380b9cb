// Installs better-sqlite3 for the tests of the store, where Node has no SQLite of its own. It may have to be compiled, so
// it is no dependency of the root: npm installs all of those for whoever installs adaptree from git.
import { spawnSync } from 'node:child_process';
import { rmSync, symlinkSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { root, run } from './run.mjs';
import { workspaces } from './sources.mjs';

const home = join(root, 'test/sqlite');
const link = join(root, 'node_modules/better-sqlite3');

function worksFrom(cwd) {
  const open = "new (require('./node_modules/better-sqlite3'))(':memory:')";
  return spawnSync(process.execPath, ['-e', open], { cwd }).status === 0;
}

if (workspaces.includes('store') && !isBuiltin('node:sqlite') && !worksFrom(root)) {
  if (!worksFrom(home)) {
    console.error('Installing better-sqlite3, which takes some minutes where it has to be compiled…');
    const env = { JOBS: 'max', ...process.env };
    run('npm', ['ci', '--ignore-scripts=false', '--no-audit'], { cwd: home, env, stdio: ['ignore', 2, 2] });
  }
  rmSync(link, { recursive: true, force: true });
  symlinkSync(join(home, 'node_modules/better-sqlite3'), link, 'junction');
}
