import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, relative, sep } from 'node:path';
import { root } from '../run.mjs';

// `import` would first scan all of the compiler's text for its exports.
const ts = createRequire(import.meta.url)('typescript');

const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
const projectOf = (folder) => ts.parseJsonConfigFileContent({ ...config, include: [folder] }, ts.sys, root);
const pathFrom = (folder, file) => relative(join(root, folder), file).replaceAll(sep, '/');

function stopOn(diagnostics) {
  if (diagnostics.length === 0) return;
  console.error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  process.exit(1);
}

/**
 * The ES modules and declarations of all workspaces and of entries/, by paths such as `tree/dom/index.js`.
 * Checking types would double the time, and is left to `npm run typecheck`.
 */
export function compileWorkspaces() {
  const { fileNames, options } = projectOf('packages/*/src');
  const program = ts.createProgram(fileNames, {
    ...options,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    newLine: ts.NewLineKind.LineFeed,
    declaration: true,
    noCheck: true,
    noEmit: false,
  });
  stopOn(program.getSyntacticDiagnostics());

  const modules = new Map();
  const declarations = new Map();
  const { diagnostics } = program.emit(undefined, (file, text) => {
    const path = pathFrom('packages', file).replace('/src/', '/');
    (path.endsWith('.d.ts') ? declarations : modules).set(path, text);
  });
  stopOn(diagnostics);

  // A list of exports is its own module and declaration. In the program, it would lend its name to inferred types.
  for (const file of projectOf('entries').fileNames) {
    const path = pathFrom('.', file).replace(/\.ts$/, '');
    const text = readFileSync(file, 'utf8');
    modules.set(`${path}.js`, text);
    declarations.set(`${path}.d.ts`, text);
  }
  return { modules, declarations };
}

/** The examples as CommonJS modules, which load the built package. */
export function compileExamples() {
  const { fileNames, options } = projectOf('examples');
  const compilerOptions = { target: options.target, module: ts.ModuleKind.CommonJS };
  return fileNames.map((fileName) => {
    const { outputText } = ts.transpileModule(readFileSync(fileName, 'utf8'), { fileName, compilerOptions });
    return [pathFrom('examples', fileName).replace(/\.ts$/, '.js'), outputText];
  });
}
