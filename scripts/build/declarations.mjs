import { posix } from 'node:path';

const PRIVATE_DECLARATION = /^(?=interface |type |declare (?!global|module))/gm;
const LIBRARY_IMPORT = /^import (?:type )?\{.*\} from '(?!node:)([^.].*)';$/gm;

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

/** Exports the types that a module keeps to itself. */
function withExportedTypes(declarations) {
  const untouched = publicFiles(declarations);
  return Array.from(declarations, ([path, text]) => [
    path,
    untouched.has(path) ? text : text.replace(PRIVATE_DECLARATION, 'export '),
  ]);
}

/**
 * Passes on the types of each library, which a package manager may hide from the user. The files stand at the top, as
 * TypeScript 7 takes the path with the fewest steps, even if that leads into pnpm's own folder.
 */
function withLibraryTypes(declarations) {
  const files = new Map();
  for (const [path, text] of declarations) {
    let imports = '';
    for (const [, library] of text.matchAll(LIBRARY_IMPORT)) {
      const name = `library-${library.replace('@', '').replace(/\W/g, '-')}`;
      files.set(`${name}.d.ts`, `export type * from '${library}';\n`);
      imports += `import '${posix.relative(posix.dirname(path), name)}.js';\n`;
    }
    files.set(path, text + imports);
  }
  return files;
}

/** Declarations that use `Symbol.dispose` bring its types along, which a user's `lib` may lack. */
function withDisposableLib(declarations) {
  const reference = '/// <reference lib="esnext.disposable" />\n';
  const usesIt = /\bSymbol\.(dispose|asyncDispose)\b|\b(Async)?Disposable\b/;
  return Array.from(declarations, ([path, text]) => [path, usesIt.test(text) ? reference + text : text]);
}

/**
 * The declarations as they are shipped. A user's compiler must name every type that shapes what we return, to write
 * declarations of its own. It finds those that no entry point exports through `adaptree/types/*`, which leads to no code.
 */
export function forUsers(declarations) {
  return withDisposableLib(withLibraryTypes(withExportedTypes(declarations)));
}
