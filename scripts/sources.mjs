import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './run.mjs';

export const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** The subpaths that users import, such as `tree/dom`. */
export const entryPoints = Object.keys(manifest.exports)
  .filter((subpath) => subpath !== './package.json')
  .map((subpath) => subpath.slice(2));

export const stampFile = join(root, 'node_modules', '.adaptree-build');

/** A digest of all that a build reads. */
export function sourceDigest() {
  const hash = createHash('sha256');
  const folders = readdirSync(join(root, 'packages')).map((name) => join(root, 'packages', name, 'src'));
  for (const folder of [...folders, join(root, 'examples')]) {
    for (const file of readdirSync(folder, { recursive: true }).sort()) {
      if (/(?<!\.test|\.test-d)\.ts$/.test(file)) hash.update(file).update(readFileSync(join(folder, file)));
    }
  }
  return hash.update(readFileSync(join(root, 'package.json'))).digest('hex');
}
