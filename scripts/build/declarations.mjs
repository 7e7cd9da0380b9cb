import { posix } from 'node:path';

const PRIVATE_DECLARATION = /^(?=interface |type |declare (?!global|module))/gm;
const LIBRARY_IMPORT = /^import (?:type )?\{ (.+) \} from '[^.].*';$/gm;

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

function exportingAll(text) {
  const imported = Array.from(text.matchAll(LIBRARY_IMPORT), ([, names]) => names.split(', ')).flat();
  const localNames = imported.map((name) => name.split(' ').at(-1));
  const passedOn = localNames.map((name) => `export type { ${name} as Library${name} };\n`);
  return text.replace(PRIVATE_DECLARATION, 'export ') + passedOn.join('');
}

/**
 * Exports the types that a module keeps to itself or takes from a library, which a package manager may hide. They shape
 * what we return, so a user's compiler must name them to write declarations. It finds them through the `./types/*`
 * export, which leads to no code.
 */
export function withExportedTypes(declarations) {
  const untouched = publicFiles(declarations);
  return Array.from(declarations, ([path, text]) => [path, untouched.has(path) ? text : exportingAll(text)]);
}
