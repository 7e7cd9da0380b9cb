import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { direction } from './scripts/lint-rooms.mjs';

const layers = ['interface', 'component', 'copy', 'schema', 'location', 'tree', 'store'];
const mayImport = {
  ...Object.fromEntries(layers.map((name, index) => [name, layers.slice(0, index)])),
  inversify: ['interface', 'component', 'location'],
};
const selfContained = ['interface', 'component', 'copy'];
const tests = ['**/*.test.ts', '**/*.test-d.ts', '**/testing/**'];

function importRules(name, { files = `packages/${name}/src/**`, allowNode = false } = {}) {
  const allowed = mayImport[name];
  const patterns = [
    {
      regex: `^@?adaptree/(?!(${allowed.join('|')})(/internal)?$)|^adaptree`,
      message: `${name} may import only these, as @adaptree/<name>: ${allowed.join(', ') || 'none'}.`,
    },
    { regex: '^\\.\\..*/(src|dist)/', message: 'Import another package by its name.' },
  ];
  if (!allowNode) patterns.push({ regex: '^node:', message: 'Only tree/fs and store may depend on Node.' });
  if (selfContained.includes(name)) {
    patterns.push({ regex: '^(?!\\.|@adaptree/)', message: `${name} has no outside dependency.` });
  }
  return { files: [files], ignores: tests, rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default defineConfig(
  { ignores: ['**/dist', 'coverage'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['packages/*/src/**'],
    ignores: tests,
    plugins: { rooms: { rules: { direction } } },
    rules: { 'rooms/direction': 'error' },
  },
  ...Object.keys(mayImport).map((name) => importRules(name)),
  importRules('tree', { files: 'packages/tree/src/fs/**', allowNode: true }),
  importRules('store', { allowNode: true }),
);
