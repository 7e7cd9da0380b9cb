// Each package manager installs the tarball in a project of its own, and runs the shared program there.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { assertPassed, bareProject, exec, tool, writeFiles } from '../support.mjs';

export function npm() {
  const folder = bareProject();
  exec(folder, 'npm', ['install']);
  assert.ok(!existsSync(join(folder, 'node_modules/@adaptree')));
  assertPassed(exec(folder, 'node', ['main.ts']));
}

export function pnpm() {
  const folder = bareProject();
  exec(folder, tool('.bin/pnpm'), ['install']);
  assertPassed(exec(folder, 'node', ['main.ts']));
}

export function yarn() {
  const folder = bareProject();
  const registry = exec(folder, 'npm', ['config', 'get', 'registry']).stdout.trim();
  const settings = { YARN_NPM_REGISTRY_SERVER: registry, YARN_ENABLE_IMMUTABLE_INSTALLS: 'false' };
  writeFiles(folder, { 'yarn.lock': '' });
  exec(folder, tool('.bin/yarn'), ['install'], settings);
  assert.ok(existsSync(join(folder, '.pnp.cjs')), "Yarn did not use Plug'n'Play.");
  assertPassed(exec(folder, tool('.bin/yarn'), ['node', 'main.ts'], settings));
}

export function bun() {
  const folder = bareProject();
  exec(folder, tool('.bin/bun'), ['install']);
  for (const file of ['main.ts', 'decorated.ts']) assertPassed(exec(folder, tool('.bin/bun'), [file]));
}
