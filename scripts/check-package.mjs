// Installs adaptree as a user does, in empty folders outside the checkout, and uses it there.
// With --git, it installs the last commit from a git+file:// URL instead of the tarball.
import assert from 'node:assert/strict';
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { root, run, tsc } from './run.mjs';
import { entryPoints, manifest } from './sources.mjs';

/** What each bundle may weigh, minified and gzipped, so that it does not grow unseen. */
const MOST_BUNDLE_BYTES = { 'readme.ts': 21_000, 'example.ts': 29_000 };

const app = mkdtempSync(join(tmpdir(), 'adaptree-user-'));
process.on('exit', () => rmSync(app, { recursive: true }));
const here = { cwd: app };
const output = { stdio: ['ignore', 'pipe', 'inherit'] };
const node = (...args) => run(process.execPath, args, { ...here, ...output }).trim();

let source = `git+${pathToFileURL(root)}`;
if (!process.argv.includes('--git')) {
  source = join(app, run('npm', ['pack', '--silent', '--pack-destination', app], output).trim());
  run('npx', ['publint', '--strict', source]);
  run('npx', ['attw', '--format', 'table-flipped', source]);
}
writeFileSync(join(app, 'package.json'), '{ "private": true }');
// An install from git runs the install scripts of all our development dependencies, and none may need a C compiler.
run('npm', ['install', source], { ...here, env: { ...process.env, CC: 'false', CXX: 'false' } });
cpSync(join(root, 'test/consumer'), app, { recursive: true });

const withoutPeers = entryPoints.filter((entry) => entry !== 'inversify');
node('one-registry.mjs', ...withoutPeers);
node(join(root, 'node_modules/jest/bin/jest.js'));

// The declarations must hold by themselves: no skipLibCheck, and no types of Node's.
const strict = ['--strict', '--declaration', '--target', 'es2022', '--outDir', 'out'];
const exportAll = (entries) => entries.map((entry, i) => `export * as e${i} from 'adaptree/${entry}';\n`).join('');
writeFileSync(join(app, 'all.mts'), exportAll(withoutPeers));
cpSync(join(app, 'example.ts'), join(app, 'example.mts'));
for (const decorators of [[], ['--experimentalDecorators']]) {
  tsc([...strict, ...decorators, '--module', 'node16', 'example.ts', 'example.mts', 'all.mts'], here);
  for (const file of ['out/example.js', 'out/example.mjs']) assert.equal(node(file), '2 /about null');
}
tsc([...strict, '--noEmit', '--module', 'preserve', 'example.ts', 'all.mts'], here);

const bundling = { bundle: true, minify: true, format: 'esm', target: 'es2022', metafile: true, write: false };
const [, readmeExample] = /```ts\n([^]*?)```/.exec(readFileSync(join(root, 'README.md'), 'utf8'));
writeFileSync(join(app, 'readme.ts'), `${readmeExample}console.log(show());\n`);
for (const [file, printed] of [
  ['readme.ts', 'WELCOME!'],
  ['example.ts', '2 /about null'],
]) {
  const { outputFiles, metafile } = buildSync({ ...bundling, entryPoints: [file], absWorkingDir: app });
  const [{ inputs }] = Object.values(metafile.outputs);
  const libraries = Object.keys(inputs).filter(
    (input) => inputs[input].bytesInOutput && /decimal|fraction|complex|temporal/.test(input),
  );
  const bytes = gzipSync(outputFiles[0].contents, { level: 9 }).length;
  console.log(`${file}, bundled, minified and gzipped: ${bytes} bytes`);
  assert.deepEqual(libraries, []);
  assert.ok(bytes <= MOST_BUNDLE_BYTES[file], `The bundle of ${file} has grown past ${MOST_BUNDLE_BYTES[file]} bytes`);
  assert.equal(node('--input-type=module', '--eval', outputFiles[0].text), printed);
}

for (const version of ['7.11', '8']) {
  run('npm', ['install', '--ignore-scripts', `inversify@${version}`, 'reflect-metadata@0.2'], here);
  const legacy = ['--experimentalDecorators', '--emitDecoratorMetadata', '--skipLibCheck'];
  tsc([...strict, ...legacy, '--module', 'node16', 'bridge.mts'], here);
  assert.equal(node('out/bridge.mjs'), 'news by mail mail');
}
// The driver is lent from the checkout, as installing it may take a C compiler. A later `npm install` would remove it.
if (!isBuiltin('node:sqlite')) {
  run(process.execPath, ['scripts/ensure-sqlite.mjs']);
  symlinkSync(join(root, 'node_modules/better-sqlite3'), join(app, 'node_modules/better-sqlite3'), 'junction');
}
const adaptree = (...args) => run('npx', ['--no', '--', 'adaptree', ...args], { ...here, ...output });
assert.equal(adaptree('--version'), `${manifest.version}\n`);
node('shop.mjs', 'make');
assert.equal(adaptree('ls', 'content.db', '/acme'), '/acme  shop.Page\n');
writeFileSync(join(app, 'acme.jsonl'), adaptree('export', 'content.db', '/acme'));
adaptree('import', 'content.db', 'acme.jsonl', '--into', '/', '--name', 'beta');
const { types } = JSON.parse(adaptree('census', 'content.db', '--app', 'shop.mjs', '--json'));
assert.deepEqual(
  types.map(({ id, count, isKnown }) => [id, count, isKnown]),
  [['shop.Page', 3, true]],
);
assert.equal(adaptree('check', 'content.db', '--app', 'shop.mjs'), 'Found nothing wrong.\n');

console.log(`The package works when installed from ${source.startsWith('git+') ? 'git' : 'its tarball'}.`);
