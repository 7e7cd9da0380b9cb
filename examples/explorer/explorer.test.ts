import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const directory = mkdtempSync(join(tmpdir(), 'adaptree-explorer-'));

function explore(...args) {
  const main = join(__dirname, '../dist/explorer/main.js');
  const { status, stdout, stderr } = spawnSync(process.execPath, [main, ...args], { encoding: 'utf8' });
  return { status, lines: stdout.trimEnd().split('\n').slice(1), stderr };
}

beforeAll(() => {
  const files = {
    'README.md': '# Hello\u001b[2J',
    'a.txt': Buffer.from([0xff, 0x41, 0xc0]),
    'index.js': 'one\ntwo\n',
    'lib/package.json': '{ "name": "lib" }',
    'lib/src/main.ts': 'export const a = 1;',
    'node_modules/hidden/package.json': '{}',
  };
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, name)), { recursive: true });
    writeFileSync(join(directory, name), content);
  }
  symlinkSync('.', join(directory, 'loop'));
});
afterAll(() => rmSync(directory, { recursive: true }));

test('summarizes a directory, despite a looping link and an unreadable file, and leaves it as it was', () => {
  const before = readdirSync(directory);
  expect(explore(directory).lines).toEqual([
    '3 folders, 6 files, 0 unreadable',
    'Sites (1):',
    '  /lib',
    'The first file of each kind, and code in a site that overrides its adapter:',
    '  /README.md  [site /]  titled Hello%1B[2J',
    '  /a.txt  [site /]  cannot be read',
    '  /index.js  [site /]  2 lines',
    '  /loop  [site /]  a link to .',
    '  /lib/package.json  [site /lib]  the package lib',
    "  /lib/src/main.ts  [site /lib]  1 exports (site's own adapter)",
    'Copied /lib (4 nodes) and attached it at /copy, in memory only:',
    '  nothing outside was copied: yes',
    '  the original is unchanged: yes',
  ]);
  expect(readdirSync(directory)).toEqual(before);
});

test('resolves one path', () => {
  expect(explore(directory, '/lib/./src/main.ts').lines).toEqual([
    'path:          /lib/src/main.ts',
    'root:          /',
    'parents:       /lib/src  /lib  /',
    'nearest site:  /lib',
  ]);
});

test.each([
  [[join(directory, 'missing')], /missing/],
  [[join(directory, 'index.js')], /not a directory/],
  [[directory, '/lib/missing'], /\/lib has no "missing"/],
])('a missing directory or path gets one line and fails (%#)', (args, message) => {
  const { status, stderr } = explore(...args);
  expect([status, stderr.trimEnd().split('\n')]).toEqual([1, [expect.stringMatching(message)]]);
});
