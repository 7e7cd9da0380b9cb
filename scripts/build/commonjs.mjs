import { posix } from 'node:path';
import { rollup } from 'rollup';
import { entryPoints, moduleOf } from '../sources.mjs';

const workspaceOf = (path) => path.split('/')[0];

/** Has Rollup read compiled modules, and leave every package outside. */
export function fromMemory(modules) {
  return {
    name: 'compiled-modules',
    resolveId(specifier, importer) {
      if (importer === undefined) return specifier;
      return specifier.startsWith('.') ? posix.join(posix.dirname(importer), specifier) : false;
    },
    load: (path) => modules.get(path),
  };
}

/**
 * Joins the modules into a few CommonJS files, as Node spends most of a start on finding files. Each module is in just
 * one, so the entry points share their state. Rollup keeps the names and the source of classes, which messages and
 * `clone` read, and it exports by plain properties, where a getter would double the cost of a lookup.
 */
export async function bundleCommonJs(modules) {
  const bundle = await rollup({
    input: Object.fromEntries(entryPoints.map((entry) => [entry, `${moduleOf(entry)}.js`])),
    plugins: [fromMemory(modules)],
    treeshake: false,
    onwarn(warning) {
      throw new Error(warning.message);
    },
  });
  const { output } = await bundle.generate({
    format: 'cjs',
    exports: 'named',
    esModule: true,
    interop: 'auto',
    // Jest has no `import()` without a flag.
    dynamicImportInCjs: false,
    generatedCode: { constBindings: true },
    hoistTransitiveImports: false,
    chunkFileNames: ({ moduleIds }) => `shared/${workspaceOf(moduleIds.at(-1))}.js`,
  });
  return output.map(({ fileName, code }) => [fileName, code]);
}
