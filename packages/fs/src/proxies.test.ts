import { reactive } from '@vue/reactivity';
import { getPath } from 'adaptree/location';
import type { Directory, File } from 'adaptree/tree/fs';
import { onDisk, setUp } from './testing/disk.js';

test.each([
  ["Vue's reactive()", <T extends object>(node: T) => reactive(node) as T],
  ['a bare Proxy', <T extends object>(node: T) => new Proxy(node, {})],
])('a directory is read, written to and saved through %s', (_, wrap) => {
  const { path, root, folder, file } = setUp({ 'd/a': 'a', 'd/b': 'b' });
  const seen = wrap(wrap(root).getOrThrow('d') as Directory);
  const a = wrap(seen.getOrThrow('a') as File);
  expect([[...seen.keys()], getPath(a), a.byteLength]).toEqual([['a', 'b'], '/d/a', 1]);
  expect([folder('d').parent === root, file('d/a').parent === folder('d')]).toEqual([true, true]);
  a.text += '!';
  folder('d').delete('b');
  seen.save();
  expect(onDisk(path)).toEqual({ 'd/a': 'a!' });
});
