import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../../scripts/run.mjs';
import { entryPoints } from '../../../scripts/sources.mjs';
import { assertPassed, bareProject, exec, filesOf, project, tool, writeFiles } from '../support.mjs';

const oldest = () => tool('typescript-5.4/bin/tsc');
const newest = () => tool('typescript/bin/tsc');
const ours = () => join(root, 'node_modules/typescript/bin/tsc');

function compile(folder, compiler, files, options) {
  const compilerOptions = {
    strict: true,
    target: 'es2022',
    module: 'node16',
    types: [],
    skipLibCheck: false,
    declaration: true,
    emitDeclarationOnly: true,
    allowImportingTsExtensions: true,
    outDir: 'out',
    ...options,
  };
  writeFiles(folder, { 'tsconfig.json': { compilerOptions, files } });
  exec(folder, 'node', [compiler, '-p', '.']);
}

/** A module whose declarations must name what each export of an entry point gives, and what its members give. */
function exportingAllOf(folder, entry) {
  const listing = `console.log(Object.keys(require('adaptree/${entry}')).join())`;
  const names = exec(folder, 'node', ['-e', listing]).stdout.trim().split(',');
  const lines = names.flatMap((name) => [
    `export const resultOf_${name} = resultOf(entry.${name});`,
    `export const membersOf_${name} = membersOf(resultOf_${name});`,
  ]);
  return `import * as entry from 'adaptree/${entry}';\nimport { membersOf, resultOf } from './results.ts';\n${lines.join('\n')}`;
}

/** A library is compiled under pnpm, which hides our dependencies from it. */
export function typescript() {
  const folder = bareProject('types');
  const pnpm = (...args) => exec(folder, tool('.bin/pnpm'), args);
  pnpm('install');
  const entries = entryPoints.filter((entry) => entry !== 'inversify');
  const generated = entries.map((entry) => [`all-${entry.replace('/', '-')}.ts`, exportingAllOf(folder, entry)]);
  writeFiles(folder, Object.fromEntries(generated));

  const files = ['program.ts', 'readme.ts', 'decorated.ts', 'library.ts', ...generated.map(([file]) => file)];
  compile(folder, oldest(), files);
  compile(folder, newest(), files);
  compile(folder, newest(), files, { module: 'preserve', lib: ['esnext', 'dom'], experimentalDecorators: true });
  // What was written must in turn compile, for the library's own users.
  compile(folder, newest(), ['out/library.d.ts', ...generated.map(([file]) => `out/${file.replace(/ts$/, 'd.ts')}`)]);
}

/** Values of each Temporal, and of each number library as an ES module imports it, are ours and ours are theirs. */
export function values() {
  const folder = bareProject('types');
  const install = (...packages) => exec(folder, 'npm', ['install', '--prefer-offline', ...packages]);
  const template = readFileSync(join(folder, 'temporal.ts'), 'utf8');
  const importing = (line) => writeFiles(folder, { 'temporal.ts': `${line}\n${template}` });

  install('fraction.js@5.3.4', 'complex.js@2.4.3', '@js-temporal/polyfill@0.5.1');
  for (const compiler of [oldest(), newest()]) compile(folder, compiler, ['numbers.ts']);
  assertPassed(exec(folder, 'node', ['numbers.ts']));

  for (const compiler of [ours(), newest()]) compile(folder, compiler, ['temporal.ts'], { lib: ['esnext', 'dom'] });
  assertPassed(exec(folder, tool('.bin/deno'), ['run', 'temporal.ts']));

  importing("import { Temporal } from '@js-temporal/polyfill';");
  compile(folder, newest(), ['temporal.ts']);
  // This polyfill's own declarations clash with TypeScript's.
  compile(folder, newest(), ['temporal.ts'], { lib: ['esnext', 'dom'], skipLibCheck: true });
  assertPassed(exec(folder, 'node', ['temporal.ts']));

  importing("import { Temporal } from 'temporal-polyfill';");
  for (const version of ['0.3.2', '1.0.9']) {
    install(`temporal-polyfill@${version}`);
    for (const compiler of [oldest(), newest()]) compile(folder, compiler, ['temporal.ts']);
    assertPassed(exec(folder, 'node', ['temporal.ts']));
  }
}

/** tRPC, react-hook-form and the `ai` SDK take our schemas, and the React recipe compiles. */
export function consumers() {
  const folder = project('consumers', 'vite');
  writeFiles(folder, filesOf('docs/toolchains.md', 'tsx'));
  // Their own declarations need packages that they do not install.
  const options = { skipLibCheck: true, types: ['node'], lib: ['esnext', 'dom'], module: 'preserve', jsx: 'react-jsx' };
  const files = ['trpc.ts', 'hook-form.ts', 'ai.ts'];
  compile(folder, newest(), [...files, 'page.tsx'], options);
  for (const file of files) assertPassed(exec(folder, 'node', [file]));
}
