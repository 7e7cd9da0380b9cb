// The steps of a build hand on files as pairs of a path, with forward slashes, and a text.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { root } from '../run.mjs';

const WORKSPACE_IMPORT = /(?<=\b(?:from |import |import\(|module )['"])@adaptree\/([^'"]+)/g;

/** Turns each import of a workspace, such as `@adaptree/copy/internal`, into a relative one. */
export function withRelativeImports(files) {
  const flatten = (path, text) =>
    text.replace(WORKSPACE_IMPORT, (_, entry) => {
      const target = entry.includes('/') ? `${entry}.js` : `${entry}/index.js`;
      return posix.relative(posix.dirname(path), target).replace(/^(?!\.)/, './');
    });
  return new Map(Array.from(files, ([path, text]) => [path, flatten(path, text)]));
}

/**
 * The modules as bundlers get them: apart, so that each can be dropped, and with `x.bundled.js` in place of `x.js`.
 * Node loads a library with `require` on first use, but a bundler needs an import that it can see.
 */
export function forBundlers(modules) {
  const files = new Map(modules).set('package.json', '{ "type": "module", "sideEffects": false }\n');
  for (const [path, text] of modules) {
    if (!path.endsWith('.bundled.js')) continue;
    files.delete(path);
    files.set(path.replace('.bundled.js', '.js'), text);
  }
  return files;
}

/** Empties a folder of the checkout, and writes the files of each subfolder. */
export function replaceFolder(folder, subfolders) {
  rmSync(join(root, folder), { recursive: true, force: true });
  for (const [subfolder, files] of Object.entries(subfolders)) {
    for (const [path, text] of files) {
      const file = join(root, folder, subfolder, path);
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, text);
    }
  }
}
