import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { getPath, IRoot, traverse } from 'adaptree/location';
import { ChildConstraintError, copyTo, deserialize, KeyError, moveTo, Node, rename, serialize } from 'adaptree/tree';
import { Directory, File, FileSystemError } from 'adaptree/tree/fs';
import { directoryInMemory, onDisk, setUp, type Files } from './testing/disk.js';
import { thrownBy } from '../../tree/src/testing/helpers.js';

test('an opened directory is a root whose children load lazily, in name order', () => {
  const { path, root, file } = setUp({ 'b/inner.txt': 'old', c: 'ü' });
  fs.writeFileSync(join(path, 'a'), '');
  expect([...root.keys()]).toEqual(['a', 'b', 'c']);
  fs.writeFileSync(join(path, 'b/inner.txt'), '\uFEFFnew', 'utf16le');
  expect([IRoot.providedBy(root), getPath(file('b/inner.txt')), file('b/inner.txt').text]).toEqual([
    true,
    '/b/inner.txt',
    'new',
  ]);
  expect([file('c').byteLength, [...file('c').bytes], file('c').size, file('c').linkTarget]).toEqual([
    2,
    [0xc3, 0xbc],
    0,
    null,
  ]);
});

test('what cannot be read fails alone, when it is asked for', () => {
  const { path, root, folder, file } = setUp({ 'bad/x': '', good: 'good' });
  const bad = folder('bad');
  fs.rmSync(join(path, 'bad'), { recursive: true });
  expect(thrownBy(() => bad.size)).toMatchObject({
    code: 'ERR_TREE_FILE_SYSTEM',
    path: join(path, 'bad'),
    cause: { code: 'ENOENT' },
  });
  expect([file('good').text, root.deepCopy().size]).toEqual(['good', 2]);
});

test('opening takes a URL and options, and says what is wrong with a path', () => {
  const { path } = setUp({ 'a/skip/x': '', 'a/keep': '', skip: '' });
  const root = new Directory(pathToFileURL(path), { ignore: ['skip'] });
  expect(root.treeRepr()).toBe('Directory: null\n  Directory: a\n    File: keep\n');
  expect(thrownBy(() => new Directory(join(path, 'new/dir')))).toMatchObject({
    name: 'FileSystemError',
    cause: { code: 'ENOENT' },
  });
  expect(new Directory(join(path, 'new/dir'), { create: true }).size).toBe(0);
  expect(() => new Directory(join(path, 'skip'))).toThrow('not a directory');
  expect(() => new Directory('')).toThrow('non-empty');
  expect(() => new Directory().save()).toThrow('in no opened directory');
});

test.each(['', '.', '..', '../x', 'a/b', '/etc', 'a\0', '\uD800', '\uDCC3\uDCBC', 'x'.repeat(256)])(
  'the name %j is refused',
  (name) => {
    const { root } = setUp({ 'a/b': '' });
    const file = new File();
    expect(() => root.set(name, file)).toThrow(KeyError);
    expect([root.get(name), root.size, file.parent]).toEqual([undefined, 1, null]);
  },
);

test('a directory holds only files and directories, and a file only content', () => {
  const { root } = setUp({});
  expect(() => root.set('a', new Node() as never)).toThrow(ChildConstraintError);
  expect(() => root.set('a', setUp({}).root)).toThrow('deepCopy()');
  expect(() => new File().set('a', new File() as never)).toThrow('takes no children');
  expect(() => new File(5 as never)).toThrow('a string or bytes');
  expect(() => (new File().text = 5 as never)).toThrow('a string');
  expect(() => new File(Uint8Array.of(0xe9)).text).toThrow('not text in UTF-8');
});

test('links are not followed, pipes are not opened, and odd names survive', () => {
  const outside = setUp({ secret: 'secret' }).path;
  const { path, root, file, folder } = setUp({ 'd/line\nbreak': '1', 'd/__proto__': '2' });
  fs.symlinkSync(outside, join(path, 'd/out'));
  fs.symlinkSync(join(outside, 'secret'), join(path, 'link'));
  execFileSync('mkfifo', [join(path, 'pipe')]);
  fs.writeFileSync(Buffer.concat([Buffer.from(`${path}/d/caf`), Buffer.of(0xe9)]), '3');

  expect([
    file('d/out').kind,
    file('d/out').size,
    file('d/out').linkTarget,
    file('pipe').kind,
    file('pipe').byteLength,
  ]).toEqual(['symlink', 0, outside, 'other', 0]);
  expect(() => file('link').text).toThrow('not followed');
  expect(() => file('pipe').text).toThrow('a named pipe');
  copyTo(folder('d'), root, 'e');
  rename(file('pipe'), 'moved');
  file('link').text = 'mine';
  root.delete('d');
  root.save();

  const again = new Directory(path);
  expect([...again.keys(), ...again.getOrThrow('e').keys()]).toEqual([
    'e',
    'link',
    'moved',
    '__proto__',
    'caf\uDCE9',
    'line\nbreak',
    'out',
  ]);
  expect([
    traverse<File>(again, 'e/caf\uDCE9').text,
    fs.readlinkSync(join(path, 'e/out')),
    file('link').text,
    onDisk(outside),
  ]).toEqual(['3', outside, 'mine', { secret: 'secret' }]);
});

test('what became a link or a pipe after it was listed is not followed either', () => {
  const outside = setUp({ x: 'secret' }).path;
  const { path, root, file } = setUp({ 'd/x': '', link: '', pipe: '' });
  const files = ['d/x', 'link', 'pipe'].map(file);
  for (const name of root.keys()) fs.rmSync(join(path, name), { recursive: true });
  fs.symlinkSync(outside, join(path, 'd'));
  fs.symlinkSync(join(outside, 'x'), join(path, 'link'));
  execFileSync('mkfifo', [join(path, 'pipe')]);
  for (const each of files) expect(() => each.text).toThrow(FileSystemError);
  files[0]!.text = 'overwritten';
  expect(() => root.save()).toThrow('a symbolic link is in the way');
  expect(onDisk(outside)).toEqual({ x: 'secret' });
});

describe('save', () => {
  test('writes what was in memory, and deletes only what was deleted through the tree', () => {
    const files = { changed: 'old', deleted: '', gone: '', 'dir/a': '' };
    const { path, root, file, folder } = setUp(files);
    file('changed').text = 'new';
    ['deleted', 'gone', 'dir'].forEach((name) => root.delete(name));
    root.set('new', new Directory().set('b', new File('b')));
    expect([onDisk(path), file('changed').byteLength]).toEqual([files, 3]);
    fs.writeFileSync(join(path, 'theirs'), 'theirs');
    fs.rmSync(join(path, 'gone'));
    folder('new').save();
    expect(onDisk(path)).toEqual({ changed: 'new', 'new/b': 'b', theirs: 'theirs' });
  });

  test('replaces a file atomically, with its permissions, and leaves the others alone', () => {
    const { path, root, file } = setUp({ a: 'old', b: 'same' });
    fs.chmodSync(join(path, 'a'), 0o751);
    const [reader, untouched] = [fs.openSync(join(path, 'a'), 'r'), fs.statSync(join(path, 'b')).ino];
    copyTo(file('a'), root, 'copy');
    root.set('a', new File(file('b').text));
    root.save();
    expect([fs.readFileSync(reader, 'utf8'), fs.statSync(join(path, 'b')).ino]).toEqual(['old', untouched]);
    expect(['a', 'copy'].map((name) => fs.statSync(join(path, name)).mode & 0o777)).toEqual([0o751, 0o751]);
    fs.closeSync(reader);
  });

  test('that fails puts the disk back, and can be tried again', () => {
    const files = { 'd/a': 'a', b: 'b', c: 'c' };
    const { path, root, file, folder } = setUp(files);
    rename(folder('d'), 'e');
    root.delete('b');
    file('c').text = 'changed';
    root.set('new', new Directory().set('x', new File())).set('z', new Directory());
    fs.writeFileSync(join(path, 'z'), 'theirs');
    expect(() => root.save()).toThrow('something is there that the tree does not list');
    expect(onDisk(path)).toEqual({ ...files, z: 'theirs' });
    root.delete('z');
    root.save();
    expect(onDisk(path)).toEqual({ 'e/a': 'a', c: 'changed', 'new/x': '', z: 'theirs' });
  });

  test('does not delete a directory that took the place of a deleted file', () => {
    const { path, root } = setUp({ a: '' });
    root.delete('a');
    fs.rmSync(join(path, 'a'));
    fs.mkdirSync(join(path, 'a'));
    expect(() => root.save()).toThrow('has become a directory');
  });

  test('leaves copies as they were, and a deleted node says that its content is gone', () => {
    const { path, root, file, folder } = setUp({ 'd/e/a': 'a', 'd/b': 'b' });
    execFileSync('mkfifo', [join(path, 'd/pipe')]);
    const [copy, shallow, deleted] = [root.deepCopy(), root.copy(), file('d/b')];
    expect([IRoot.providedBy(copy), IRoot.providedBy(shallow)]).toEqual([false, false]);
    file('d/e/a').text = 'changed';
    folder('d').delete('pipe');
    folder('d').set('b', new File('replaced'));
    root.save();
    expect(['d/e/a', 'd/b'].map((name) => traverse<File>(copy, name).text)).toEqual(['a', 'b']);
    expect(() => deleted.text).toThrow('a save has deleted it');
  });

  test('agrees with a model, for random changes to two directories', () => {
    const pick = fc.nat(50);
    const step = fc.tuple(
      fc.constantFrom('file', 'folder', 'write', 'delete', 'move', 'move', 'replace', 'copy', 'save'),
      pick,
      pick,
      fc.constantFrom('a', 'b', 'c'),
    );
    type Model = { text?: string; children?: Map<string, Model> };
    const flat = (model: Model, prefix = ''): Files =>
      model.children!.size === 0 && prefix
        ? { [prefix]: '' }
        : Object.assign(
            {},
            ...[...model.children!].map(([name, each]) =>
              each.children ? flat(each, `${prefix}${name}/`) : { [prefix + name]: each.text },
            ),
          );
    const ways = (model: Model, way: string[]): string[][] => [
      way,
      ...[...(model.children ?? [])].flatMap(([name, each]) => ways(each, [...way, name])),
    ];
    const directory = (children: Record<string, Model>): Model => ({ children: new Map(Object.entries(children)) });
    fc.assert(
      fc.property(fc.array(step, { minLength: 8, maxLength: 25 }), fc.boolean(), (steps, isReversed) => {
        const sides = ['0', '1'].map((side) =>
          setUp({ 'a/a/a': `${side}aaa`, 'a/b': `${side}ab`, b: `${side}b` }, {}, directoryInMemory()),
        );
        const top = directory(
          Object.fromEntries(
            ['0', '1'].map((side) => [
              side,
              directory({
                a: directory({ a: directory({ a: { text: `${side}aaa` } }), b: { text: `${side}ab` } }),
                b: { text: `${side}b` },
              }),
            ]),
          ),
        );
        const modelAt = (way: string[]) => way.reduce((model, name) => model.children!.get(name)!, top);
        const nodeAt = ([side, ...names]: string[]) => traverse<Directory & File>(sides[Number(side)]!.root, names);
        const save = (side: number) => {
          sides[side]!.root.save();
          expect(onDisk(sides[side]!.path)).toEqual(flat(modelAt([String(side)])));
        };
        steps.forEach(([operation, i, j, name], count) => {
          const all = ways(top, []).slice(1);
          const [sources, targets] = [all.filter((way) => way.length > 1), all.filter((way) => modelAt(way).children)];
          const [source, target, text] = [sources[i % sources.length], targets[j % targets.length]!, `t${count}`];
          const into = modelAt(target).children!;
          if (operation === 'save') return save(i % 2);
          if (operation === 'file' || operation === 'folder' || !source) {
            nodeAt(target).set(name, (operation === 'file' ? new File(text) : new Directory()) as never);
            return void into.set(name, operation === 'file' ? { text } : directory({}));
          }
          const [model, from] = [modelAt(source), modelAt(source.slice(0, -1)).children!];
          if (operation === 'write' && !model.children) nodeAt(source).text = model.text = text;
          else if (operation === 'copy') into.set(copyTo(nodeAt(source), nodeAt(target), name), structuredClone(model));
          else if (operation === 'delete')
            expect([nodeAt(source.slice(0, -1)).delete(source.at(-1)!), from.delete(source.at(-1)!)]).toEqual([
              true,
              true,
            ]);
          else if (!`${target.join('/')}/`.startsWith(`${source.join('/')}/`)) {
            const used =
              operation === 'move'
                ? moveTo(nodeAt(source), nodeAt(target), name)
                : (nodeAt(target).set(name, nodeAt(source) as never), name);
            from.delete(source.at(-1)!);
            into.set(used, model);
          }
        });
        (isReversed ? [1, 0] : [0, 1]).forEach(save);
      }),
      { numRuns: Number(process.env.RUNS ?? 150) },
    );
  });
});

test('a directory is serialized with its content, and comes back in memory', () => {
  const { path, root } = setUp({ 'd/a': 'a' });
  fs.symlinkSync('a', join(path, 'd/link'));
  const text = serialize(root.getOrThrow('d'));
  const target = setUp({});
  deserialize(text, target.root);
  target.root.save();
  expect([onDisk(target.path), fs.readlinkSync(join(target.path, 'd/link'))]).toEqual([
    { 'd/a': 'a', 'd/link': 'special' },
    'a',
  ]);
  expect(() => deserialize(text.replaceAll('"link"', '"../link"'))).toThrow('no path');
  expect(() => deserialize(text.replace('{"bytes":"YQ=="}', '5'))).toThrow('to be bytes');
  expect(() => deserialize(text.replace('"symlink":true', '"symlink":1'))).toThrow('symlink to be true');
  execFileSync('mkfifo', [join(path, 'pipe')]);
  expect(() => serialize(new Directory(path))).toThrow('Could not serialize /pipe');
});
