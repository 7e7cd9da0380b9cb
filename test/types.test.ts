import { join } from 'node:path';
import ts from 'typescript';

const root = join(__dirname, '..');

// A `*.test-d.ts` file passes by compiling: it states types with expect-type, and refusals with @ts-expect-error.
test.each([
  ['standard decorators', false],
  ['experimentalDecorators', true],
])('the type tests compile under %s', (_, experimentalDecorators) => {
  const config = {
    extends: './tsconfig.json',
    compilerOptions: { experimentalDecorators },
    include: ['packages/*/src/**/*.test-d.ts'],
    // Parameter decorators exist only in the older mode.
    exclude: experimentalDecorators ? [] : ['**/*.legacy.test-d.ts'],
  };
  const { fileNames, options, errors } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const diagnostics = [...errors, ...ts.getPreEmitDiagnostics(ts.createProgram(fileNames, options))];
  const host = { getCanonicalFileName: (name) => name, getCurrentDirectory: () => root, getNewLine: () => '\n' };

  expect(fileNames).not.toEqual([]);
  expect(ts.formatDiagnostics(diagnostics, host)).toBe('');
});
