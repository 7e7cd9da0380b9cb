// Builds the workspace in the current directory: CommonJS with declarations for Node, and ESM for bundlers.
import { appendFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tsc } from './run.mjs';

const here = { cwd: process.cwd() };
const esm = ['--module', 'esnext', '--moduleResolution', 'bundler', '--noCheck'];

rmSync('dist', { recursive: true, force: true });
tsc(['-p', 'tsconfig.build.json', '--outDir', 'dist/cjs', '--declaration'], here);
tsc(['-p', 'tsconfig.build.json', '--outDir', 'dist/esm', ...esm], here);
writeFileSync('dist/esm/package.json', '{ "type": "module", "sideEffects": false }\n');

// tsc re-exports through getters on a slow object, which would double the cost of a lookup for a CommonJS caller.
// A plain `module.exports = …` would hide the names of `export *` from Node's scan for `import`.
const flatten =
  "Object.assign(module, { exports: Object.defineProperty({ ...exports }, '__esModule', { value: true }) });\n";
for (const entry of Object.values(JSON.parse(readFileSync('package.json', 'utf8')).exports)) {
  appendFileSync(entry.default, flatten);
}
