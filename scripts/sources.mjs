import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './run.mjs';

export const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** The subpaths that users import, such as `tree/dom`. */
export const entryPoints = Object.entries(manifest.exports)
  .filter(([, conditions]) => conditions.default)
  .map(([subpath]) => subpath.slice(2));

/**
 * The compiled module behind an entry point, without its extension. One that gathers from several workspaces, or from
 * one of another name, has its list of exports under entries/. Any other is the `index` of its workspace.
 */
export function moduleOf(entry) {
  const isListed = existsSync(join(root, 'entries', entry, 'index.ts'));
  return isListed ? `entries/${entry}/index` : `${entry}/index`;
}

/** The names of the folders under packages/. */
export const workspaces = readdirSync(join(root, 'packages')).filter((name) =>
  existsSync(join(root, 'packages', name, 'src')),
);

export const stampFile = join(root, 'node_modules', '.adaptree-build');

/** A digest of all that a build reads. */
export function sourceDigest() {
  const hash = createHash('sha256');
  const folders = workspaces.map((name) => join(root, 'packages', name, 'src'));
  for (const folder of [...folders, ...['entries', 'examples', 'scripts'].map((name) => join(root, name))]) {
    for (const file of readdirSync(folder, { recursive: true }).sort()) {
      if (/(?<!\.test|\.test-d)\.(ts|mjs)$/.test(file)) hash.update(file).update(readFileSync(join(folder, file)));
    }
  }
  return hash.update(readFileSync(join(root, 'package.json'))).digest('hex');
}
