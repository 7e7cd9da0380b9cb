import { posix } from 'node:path';

const PRIVATE_DECLARATION = /^(?=interface |type |declare (?!global|module))/gm;

/** The declaration files that users see whole: each `index`, and what is passed on by `export *`. */
function publicFiles(declarations) {
  const paths = new Set();
  for (const [path, text] of declarations) {
    if (path.endsWith('/index.d.ts')) paths.add(path);
    for (const [, target] of text.matchAll(/^export (?:type )?\* from '(.+)\.js';$/gm)) {
      paths.add(posix.join(posix.dirname(path), `${target}.d.ts`));
    }
  }
  return paths;
}

/**
 * Exports the types that a module keeps to itself. They still shape what we return, and a user's compiler must name them
 * to write declarations. It finds them through the `./types/*` export, which leads to no code.
 */
export function withExportedTypes(declarations) {
  const untouched = publicFiles(declarations);
  return Array.from(declarations, ([path, text]) => [
    path,
    untouched.has(path) ? text : text.replace(PRIVATE_DECLARATION, 'export '),
  ]);
}
