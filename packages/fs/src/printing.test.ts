import fs from 'node:fs';
import { inspect, isDeepStrictEqual } from 'node:util';
import { Directory, File } from 'adaptree/tree/fs';
import { setUp } from './testing/disk.js';

const LONG = 'x'.repeat(2000);

test('a directory prints its files, with the content of the small ones', () => {
  const { root, folder, file, at } = setUp({ 'd/a.txt': 'hello', 'd/long': LONG, 'd/lost': '' });
  fs.symlinkSync('a.txt', at('d/link'));
  folder('d').set('binary', new File(Uint8Array.of(0xff)));
  fs.rmSync(at('d/lost'));
  expect([String(folder('d')), String(file('d/a.txt'))]).toEqual(['Directory: d', 'File: a.txt']);
  const printed = inspect(root, { depth: 4 });
  for (const part of ["text: 'hello'", "linkTarget: 'a.txt'", 'byteLength: 2000', '<Buffer ff>', 'unreadable']) {
    expect(printed).toContain(part);
  }
  expect(printed).not.toContain('xxx');
});

test('files are deeply equal if their content is, on disk or in memory', () => {
  const { folder } = setUp({ 'd/a': 'a', 'd/long': LONG });
  const inMemory = (a: string, long: string) =>
    new Directory().set('d', new Directory().set('long', new File(long)).set('a', new File(a)));
  const others = [
    inMemory('a', LONG),
    inMemory('b', LONG),
    inMemory('\uFEFFa', LONG),
    inMemory('a', `${LONG.slice(1)}y`),
  ];
  expect(others.map((other) => isDeepStrictEqual(folder('d').root, other))).toEqual([true, false, false, false]);
});

test("printing a file does not count as reading another program's change", () => {
  const { root, file, at } = setUp({ a: 'old' });
  const text = file('a').text;
  fs.appendFileSync(at('a'), ' and theirs');
  inspect(root);
  file('a').text = `${text} and ours`;
  expect(() => root.save()).toThrow('another program');
});
