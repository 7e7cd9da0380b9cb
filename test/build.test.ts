// Holds the built package against its sources. `npm test` sees to the build.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const root = join(__dirname, '..');
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const entries = Object.keys(manifest.exports)
  .filter((subpath) => manifest.exports[subpath].default)
  .map((subpath) => `adaptree${subpath.slice(1)}`);

const inNode = (expression) =>
  JSON.parse(String(execFileSync(process.execPath, ['-p', `JSON.stringify(${expression})`], { cwd: root })));

describe.each(entries)('%s', (entry) => {
  test('has the exports of its source, as plain properties, and its classes and functions keep their names', () => {
    const built = inNode(`Object.entries(Object.getOwnPropertyDescriptors(require('${entry}')))
      .filter(([, { enumerable }]) => enumerable)
      .map(([key, { value }]) => [key, typeof value === 'function' ? value.name : typeof value])`);
    const source = Object.entries(jest.requireActual<object>(entry)).map(([key, value]) => [
      key,
      typeof value === 'function' ? value.name : typeof value,
    ]);
    expect(Object.fromEntries(built)).toEqual(Object.fromEntries(source));
  });
});
