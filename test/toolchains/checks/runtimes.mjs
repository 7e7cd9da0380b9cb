import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { assertPassed, exec, filesOf, project, tool, writeFiles } from '../support.mjs';

/** Node 24 runs TypeScript by stripping its types, and has no decorators. */
export function node() {
  const folder = project();
  assertPassed(exec(folder, 'node', ['main.ts']));
  assert.throws(() => exec(folder, 'node', ['decorated.ts']), /SyntaxError/);

  // Node takes the name of an imported file as it is written.
  for (const [file, code] of Object.entries(filesOf('docs/tutorial.md', 'ts'))) {
    const withoutRefusals = code.replace(/^.*; \/\/ throws .*$/gm, '');
    writeFiles(folder, { [`tutorial/${file}`]: withoutRefusals.replace(/(from '\.\/[\w-]+)\.js'/g, "$1.ts'") });
    exec(join(folder, 'tutorial'), 'node', [file]);
  }
}

export function deno() {
  const folder = project();
  const permissions = ['--allow-read', '--allow-write', '--allow-env'];
  for (const file of ['main.ts', 'decorated.ts']) {
    assertPassed(exec(folder, tool('.bin/deno'), ['run', ...permissions, file]));
  }
}

function runWorker(folder, file, { date, flags, conditions }) {
  const bundling = { bundle: true, format: 'esm', target: 'es2022', external: ['node:*'] };
  buildSync({ ...bundling, conditions, absWorkingDir: folder, entryPoints: [file], outfile: 'bundle.js' });
  const worker = `modules = [(name = "bundle.js", esModule = embed "bundle.js")],
    compatibilityDate = "${date}", compatibilityFlags = ${JSON.stringify(flags)}`;
  writeFiles(folder, {
    'config.capnp': `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (services = [(name = "main", worker = (${worker}))]);`,
  });
  assertPassed(exec(folder, tool('.bin/workerd'), ['test', 'config.capnp']));
}

export function workerd() {
  const folder = project('workerd');
  const asWrangler = ['workerd', 'worker', 'browser'];
  const date = '2024-09-23';
  runWorker(folder, 'worker.ts', { date, flags: ['nodejs_als'], conditions: asWrangler });
  runWorker(folder, 'worker.ts', { date, flags: ['nodejs_compat'], conditions: asWrangler });
  runWorker(folder, 'worker.ts', { date: '2026-08-04', flags: [], conditions: asWrangler });
  runWorker(folder, 'without-storage.ts', { date, flags: [], conditions: asWrangler });
  runWorker(folder, 'handed-in.ts', { date, flags: ['nodejs_als'] });
}

/** A plugin that brings its own copy of adaptree. */
export function copies() {
  const folder = project('copies');
  cpSync(join(folder, 'node_modules/adaptree'), join(folder, 'plugin/node_modules/adaptree'), { recursive: true });
  const { stdout, stderr } = exec(folder, 'node', ['host.ts']);
  assert.match(stdout, /^adaptree works$/m);
  assert.equal(
    stderr.match(/adaptree is loaded twice.*peer dependency/g)?.length,
    1,
    `Expected one warning:\n${stderr}`,
  );
}
