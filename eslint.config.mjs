import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { noCircles } from './scripts/lint-circles.mjs';
import { direction } from './scripts/lint-rooms.mjs';
import { engineAgnostic } from './scripts/lint-engines.mjs';

const layers = ['interface', 'component', 'copy', 'schema', 'location', 'tree'];
const mayImport = {
  ...Object.fromEntries(layers.map((name, index) => [name, layers.slice(0, index)])),
  serializer: layers,
  fs: [...layers, 'serializer'],
  security: layers,
  store: [...layers, 'serializer', 'security'],
  cli: [...layers, 'security', 'store'],
  inversify: ['interface', 'component', 'location'],
};
const selfContained = ['interface', 'component', 'copy', 'security'];
const onNode = ['fs', 'store', 'cli'];
const tests = ['**/*.test.ts', '**/*.test-d.ts', '**/testing/**'];

const functionInProperty = {
  selector: "AssignmentExpression[operator='='][left.type='MemberExpression'] > :function.right",
  message:
    'V8 makes such a function in its old generation, where it keeps all that it sees until a full collection. ' +
    'Use a method or a field of the class.',
};

function importRules(name) {
  const allowed = mayImport[name];
  const patterns = [
    {
      regex: `^@?adaptree/(?!(${allowed.join('|')})(/internal|/contract)?$)|^adaptree`,
      message: `${name} may import only these, as @adaptree/<name>: ${allowed.join(', ') || 'none'}.`,
    },
    { regex: '^\\.\\..*/(src|dist)/', message: 'Import another package by its name.' },
  ];
  if (name === 'store') {
    const message = 'Of tree and serializer, the store knows only the public API and @adaptree/serializer/contract.';
    patterns.push({ regex: '^@adaptree/(tree|serializer)/internal$', message });
  }
  if (name === 'cli') {
    patterns.push({ regex: '^@adaptree/[^/]+/', message: 'The command calls only the public API.' });
  }
  if (!onNode.includes(name)) {
    patterns.push({ regex: '^node:', message: `Only these may depend on Node: ${onNode.join(', ')}.` });
  }
  if (selfContained.includes(name)) {
    patterns.push({ regex: '^(?!\\.|@adaptree/)', message: `${name} has no outside dependency.` });
  }
  return {
    files: [`packages/${name}/src/**`],
    ignores: tests,
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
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
    plugins: { rooms: { rules: { direction } }, imports: { rules: { 'no-circles': noCircles } } },
    rules: { 'rooms/direction': 'error', 'imports/no-circles': 'error' },
  },
  {
    files: ['packages/store/src/**'],
    ignores: [...tests, 'packages/store/src/engines/**'],
    plugins: { engines: { rules: { agnostic: engineAgnostic } } },
    rules: { 'engines/agnostic': 'error' },
  },
  {
    files: ['packages/{copy,tree,serializer,security,store}/src/**'],
    ignores: tests,
    rules: { 'no-restricted-syntax': ['error', functionInProperty] },
  },
  ...Object.keys(mayImport).map((name) => importRules(name)),
);
