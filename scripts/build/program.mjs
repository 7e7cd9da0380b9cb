import { rollup } from 'rollup';
import { entryPoints } from '../sources.mjs';
import { fromMemory } from './commonjs.mjs';

export const isOfProgram = ([path]) => path.startsWith('cli/');

function entryPointFor(specifier) {
  const [, name] = /^@adaptree\/(.*)/.exec(specifier) ?? [];
  if (name === undefined) return specifier;
  if (entryPoints.includes(name)) return `adaptree/${name}`;
  throw new Error(`The command imports ${specifier}, which is no entry point.`);
}

/** The command, which loads the package by its name, as a user's program does. */
export async function bundleProgram(modules) {
  const bundle = await rollup({
    input: { adaptree: 'cli/main.js' },
    plugins: [fromMemory(modules)],
    onwarn(warning) {
      throw new Error(warning.message);
    },
  });
  const { output } = await bundle.generate({
    format: 'cjs',
    banner: ({ isEntry }) => (isEntry ? '#!/usr/bin/env node' : ''),
    chunkFileNames: '[name].js',
    paths: entryPointFor,
    generatedCode: { constBindings: true },
  });
  return output.map(({ fileName, code }) => [fileName, code]);
}
