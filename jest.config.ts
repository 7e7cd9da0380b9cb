import type { Config } from 'jest';

/** Tests named `*.legacy.test.ts` use parameter decorators, which exist only under `experimentalDecorators`. */
function project(tsconfig: string, testRegex: string): Config {
  return {
    roots: ['packages', 'conformance', 'examples', 'test'],
    testRegex,
    modulePathIgnorePatterns: ['/dist/'],
    transform: { '\\.ts$': ['ts-jest', { tsconfig }] },
    // Tests import the public entry points, and get the sources behind them.
    moduleNameMapper: {
      '^@adaptree/(\\w+)/internal$': '<rootDir>/packages/$1/src/internal.ts',
      '^@?adaptree/tree/(\\w+)$': '<rootDir>/packages/tree/src/$1/index.ts',
      '^@?adaptree/(\\w+)$': '<rootDir>/packages/$1/src/index.ts',
      '^(\\.{1,2}/.*)\\.js$': ['$1.js', '$1.ts'],
    },
    setupFiles: ['<rootDir>/test/seed.ts'],
  };
}

const config: Config = {
  projects: [
    project('tsconfig.json', '(?<!\\.legacy)\\.test\\.ts$'),
    project('test/tsconfig.legacy.json', '\\.legacy\\.test\\.ts$'),
  ],
  testTimeout: 120_000,
  collectCoverageFrom: [
    // What needs a server is measured by `npm run test:postgres`, which measures nothing but the store.
    ...(process.env.STORE_TEST_POSTGRES
      ? ['packages/store/src/**/*.ts']
      : ['packages/*/src/**/*.ts', '!packages/store/src/engines/postgres*.ts']),
    '!**/*.{test,test-d}.ts',
    '!**/testing/**',
    '!**/{index,internal}.ts',
  ],
  coverageReporters: ['text'],
  coverageThreshold: { global: { lines: 95, branches: 95 } },
};

// Node 22 and later load this file themselves, as CommonJS.
module.exports = config;
