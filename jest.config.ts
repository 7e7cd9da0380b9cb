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
      '^@adaptree/(\\w+)/(internal|contract)$': '<rootDir>/packages/$1/src/$2.ts',
      '^adaptree/tree/(\\w+)$': ['<rootDir>/entries/tree/$1/index.ts', '<rootDir>/packages/tree/src/$1/index.ts'],
      '^adaptree/(\\w+)$': ['<rootDir>/entries/$1/index.ts', '<rootDir>/packages/$1/src/index.ts'],
      '^@adaptree/(\\w+)$': '<rootDir>/packages/$1/src/index.ts',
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
  // Jest would leave a core unused, and many tests wait for a database or another process.
  maxWorkers: '100%',
  collectCoverageFrom: [
    'packages/*/src/**/*.ts',
    // `npm run test:postgres -- --all --coverage` measures what needs a server too.
    ...(process.env.STORE_TEST_POSTGRES ? [] : ['!packages/store/src/engines/postgres/**']),
    '!**/*.{test,test-d}.ts',
    '!**/testing/**',
    // Its tests run the built program, in processes that Jest does not measure.
    '!packages/cli/**',
    '!**/{index,internal}.ts',
  ],
  coverageReporters: ['text'],
  coverageThreshold: { global: { lines: 95, branches: 95 } },
};

// Node 22 and later load this file themselves, as CommonJS.
module.exports = config;
