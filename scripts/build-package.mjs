// Builds the workspace in the current directory: CommonJS with declarations for Node, and ESM for bundlers.
import { rmSync, writeFileSync } from 'node:fs';
import { tsc } from './run.mjs';

const here = { cwd: process.cwd() };
const esm = ['--module', 'esnext', '--moduleResolution', 'bundler', '--noCheck'];

rmSync('dist', { recursive: true, force: true });
tsc(['-p', 'tsconfig.build.json', '--outDir', 'dist/cjs', '--declaration'], here);
tsc(['-p', 'tsconfig.build.json', '--outDir', 'dist/esm', ...esm], here);
writeFileSync('dist/esm/package.json', '{ "type": "module", "sideEffects": false }\n');
