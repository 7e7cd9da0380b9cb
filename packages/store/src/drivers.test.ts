// A copy of the built package in a folder of its own, where the drivers are missing or unfit.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { dependencies } from '../../../package.json';
import { temporaryFolder } from './testing/engines.js';

const project = join(__dirname, '../../..');

/** The store as a bundler gets it, in one file. */
function bundleInto(home, format) {
  const file = format === 'esm' ? 'store.mjs' : 'store.cjs';
  const entryPoints = [join(project, 'dist/esm/store/index.js')];
  buildSync({ entryPoints, bundle: true, platform: 'node', format, outfile: join(home, file) });
  return `import('./${file}')`;
}

function copyInto(home) {
  cpSync(join(project, 'dist/cjs'), join(home, 'cjs'), { recursive: true });
  return "Promise.resolve(require('./cjs/store.js'))";
}

function failureOfOpening(url, { driver, node = process.versions.node, bundle, hidesManifest } = {}) {
  const home = temporaryFolder();
  const loading = bundle ? bundleInto(home, bundle) : copyInto(home);
  mkdirSync(join(home, 'node_modules/better-sqlite3'), { recursive: true });
  for (const name of Object.keys(dependencies).filter((each) => !each.startsWith('@'))) {
    symlinkSync(join(project, 'node_modules', name), join(home, 'node_modules', name), 'junction');
  }
  if (driver) {
    const manifest = { version: driver, exports: hidesManifest && './index.js' };
    writeFileSync(join(home, 'node_modules/better-sqlite3/package.json'), JSON.stringify(manifest));
    writeFileSync(
      join(home, 'node_modules/better-sqlite3/index.js'),
      `module.exports = function () { throw new Error("no binding") };
      if (${parseInt(driver)} > 12) module.exports.prototype.explain = () => {}`,
    );
  }
  const program = `const builtIn = process.getBuiltinModule;
    process.getBuiltinModule = (name) => (name === 'node:sqlite' ? undefined : builtIn(name));
    Object.defineProperty(process.versions, 'node', { value: '${node}' });
    ${loading}.then(({ openStore }) => openStore('${url}', { root() {} })).catch((error) => console.log(error.message))`;
  return execFileSync(process.execPath, ['-e', program], { cwd: home, encoding: 'utf8', env: {} });
}

test.each([
  ['postgres://127.0.0.1:1/content', {}, /npm install pg/],
  [':memory:', {}, /npm install better-sqlite3@12/],
  [':memory:', { driver: '13.0.0', node: '20.19.0' }, /13\.0\.0 does not run on Node 20.*better-sqlite3@12/],
  [':memory:', { driver: '13.0.0', node: '20.19.0', bundle: 'esm' }, /13\.0\.0 does not run on Node 20/],
  [':memory:', { driver: '13.0.0', node: '20.19.0', bundle: 'cjs' }, /13\.0\.0 does not run on Node 20/],
  [':memory:', { driver: '13.0.0', node: '20.19.0', hidesManifest: true }, /13 does not run on Node 20/],
  [':memory:', { driver: '12.0.0', node: '20.19.0', bundle: 'esm' }, /npm rebuild better-sqlite3/],
  [':memory:', { driver: '12.0.0' }, /npm rebuild better-sqlite3/],
])('opening %s with %j says what to install', (url, setting, advice) => {
  expect(failureOfOpening(url, setting)).toMatch(advice);
});
