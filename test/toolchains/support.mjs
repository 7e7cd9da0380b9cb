// What the checks share: the tools, the tarball, and projects in which it is installed.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { root } from '../../scripts/run.mjs';

const here = join(root, 'test/toolchains');

const env = {
  ...process.env,
  DO_NOT_TRACK: '1',
  DENO_NO_UPDATE_CHECK: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  YARN_ENABLE_TELEMETRY: '0',
  NO_COLOR: '1',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_update_notifier: 'false',
  pnpm_config_update_notifier: 'false',
};

/** Something that a check needs, and that the person who runs it has to provide. */
export class Missing extends Error {}

function once(make) {
  let made;
  return () => (made ??= make());
}

/** The files of those names in the folders of the PATH. */
export function onPath(...names) {
  const folders = process.env.PATH.split(delimiter);
  return folders.flatMap((folder) => names.map((name) => join(folder, name))).filter(existsSync);
}

/** The path of a Node 24, which the tools need, and which strips types. */
export const node24 = once(() => {
  const versionOf = (node) => String(spawnSync(node, ['--version']).stdout);
  const candidates = process.env.NODE_24 ? [process.env.NODE_24] : onPath('node');
  const found = candidates.find((node) => versionOf(node).startsWith('v24.'));
  if (found) return found;
  throw new Missing(`Node 24 is not among: ${candidates.join(', ')}. Put it on the PATH, or set NODE_24 to its path.`);
});

/** The options with which a command runs in a folder, with Node 24 as its `node`. */
export function inFolder(cwd, variables = {}) {
  return { cwd, env: { ...env, PATH: dirname(node24()) + delimiter + env.PATH, ...variables } };
}

/** Runs a command to its end, and gives what it wrote. If it fails, so does the check. */
export function exec(cwd, command, args, variables) {
  const options = { ...inFolder(cwd, variables), encoding: 'utf8', timeout: 600_000, maxBuffer: 2 ** 26 };
  const { status, error, stdout, stderr } = spawnSync(command, args, options);
  if (status !== 0) throw new Error(`${command} ${args.join(' ')}\n${error ?? ''}${stdout ?? ''}${stderr ?? ''}`);
  return { stdout, stderr };
}

/** The folder of the tools. It is kept between runs, and is outside the checkout, whose packages no check may find. */
const tools = once(() => {
  const cache = process.env.XDG_CACHE_HOME || join(homedir(), '.cache');
  const folder = join(cache, 'adaptree-toolchains');
  const stamp = join(folder, 'node_modules/.installed');
  const lockfile = readFileSync(join(here, 'package-lock.json'));
  const digest = createHash('sha256').update(lockfile).digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return folder;

  console.log(`Installing the tools in ${folder}…`);
  for (const file of ['package.json', 'package-lock.json']) cpSync(join(here, file), join(folder, file));
  exec(folder, 'npm', ['ci']);
  writeFileSync(stamp, digest);
  return folder;
});

/** The path of a file in an installed tool, such as `.bin/bun`. */
export const tool = (path) => join(tools(), 'node_modules', path);

const scratchFolders = [];
process.on('exit', () => {
  if (process.env.KEEP) console.log(`Kept:\n${scratchFolders.join('\n')}`);
  else for (const folder of scratchFolders) rmSync(folder, { recursive: true, force: true });
});

function scratchIn(parent) {
  const folder = mkdtempSync(join(parent, 'adaptree-check-'));
  scratchFolders.push(folder);
  return folder;
}

export const tarball = once(() => {
  const folder = scratchIn(tmpdir());
  const { stdout } = exec(root, 'npm', ['pack', '--silent', '--pack-destination', folder]);
  return join(folder, stdout.trim());
});

/** The code blocks of a page of the manual that are in that language. */
function blocksOf(page, language) {
  const text = readFileSync(join(root, page), 'utf8');
  return Array.from(text.matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, 'gm')), ([, code]) => code);
}

/** Those of the blocks that open with a file's name, such as `// main.ts`, by that name. */
export function filesOf(page, language) {
  const named = blocksOf(page, language).flatMap((code) => {
    const name = /^\/\/ ([\w.-]+\.\w+)\n/.exec(code)?.[1];
    return name ? [[name, code]] : [];
  });
  assert.ok(named.length > 0, `${page} has no ${language} block that names its file.`);
  return Object.fromEntries(named);
}

/** The README's example, in which each `expression; // => value` is checked. */
function readmeExample() {
  const [code] = blocksOf('README.md', 'ts');
  const checked = code.replace(/^(.+); \/\/ => (.+)$/gm, 'same($1, $2);');
  assert.notEqual(checked, code, "The README's example states no result.");
  return `import { same } from './same.ts';\n${checked}`;
}

export function writeFiles(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), typeof content === 'string' ? content : JSON.stringify(content));
  }
}

function fill(folder, programs) {
  for (const name of ['shared', ...programs]) cpSync(join(here, 'programs', name), folder, { recursive: true });
  const dependencies = { adaptree: `file:${tarball()}`, 'decimal.js': '10.6.0' };
  writeFiles(folder, { 'package.json': { private: true, type: 'module', dependencies }, 'readme.ts': readmeExample() });
  return folder;
}

/** A project with those folders of programs/ in it, and nothing installed or within reach. */
export function bareProject(...programs) {
  return fill(scratchIn(tmpdir()), programs);
}

const installed = once(() => {
  const folder = bareProject();
  exec(folder, 'npm', ['install', '--prefer-offline']);
  return join(folder, 'node_modules');
});

/** A project in which npm has installed adaptree, and which can import the tools. */
export function project(...programs) {
  const folder = fill(scratchIn(tools()), programs);
  cpSync(installed(), join(folder, 'node_modules'), { recursive: true });
  return folder;
}

/** Holds that a run of the shared program came to its end, where it says so, and gave no warning. */
export function assertPassed({ stdout, stderr }) {
  assert.match(stdout, /^adaptree works$/m);
  assert.doesNotMatch(stderr, /adaptree/i);
}
