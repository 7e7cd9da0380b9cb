import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import fc from 'fast-check';
import { moveTo, rename } from 'adaptree/tree';
import { Directory, File, FileSystemError } from 'adaptree/tree/fs';
import { directoryInMemory, intercepting, isRoot, killedAfter, killedWhen, NOBODY } from './testing/disk.js';
import { onDisk, setUp, systemError, type Files } from './testing/disk.js';
import { temporaryDirectory } from '../../tree/src/testing/helpers.js';

type Entry = Directory | File;
type Change = [operation: string, source: number, target: number, name: string];

function below(node: Entry): Entry[] {
  return [node, ...[...node.values()].flatMap(below)];
}

function applyChange(roots: Directory[], [operation, i, j, name]: Change, count: number): void {
  const all = roots.flatMap(below);
  const [sources, folders] = [all.filter((node) => node.parent), all.filter((node) => node instanceof Directory)];
  const [source, other, target] = [
    sources[i % sources.length],
    sources[j % sources.length],
    folders[j % folders.length]!,
  ];
  if (operation === 'folder') target.set(name, new Directory());
  else if (operation === 'file' || !source || !other) target.set(name, new File(`new ${count}`));
  else if (operation === 'delete') (source.parent as Directory).delete(source.name!);
  else if (operation === 'write') {
    if (source instanceof File) source.text += ` edit ${count}`;
  } else if (operation === 'swap') {
    if (below(source).includes(other) || below(other).includes(source)) return;
    const [first, second] = [source, other].map((node) => [node.parent as Directory, node.name!] as const);
    first![0].set(first![1], other);
    second![0].set(second![1], source);
  } else if (!below(source).includes(target)) {
    if (operation === 'move') moveTo(source, target, name);
    else target.set(name, source);
  }
}

/** Two opened directories with unsaved changes. Each directory in them has a file that is not listed. */
function changedPair(changes: Change[], isAcrossDevices: boolean) {
  const sides = [directoryInMemory(), isAcrossDevices ? temporaryDirectory() : directoryInMemory()].map(
    (path, side) => {
      const names = ['a/a/a', 'a/a/.hidden', 'a/b', 'a/.hidden', 'b', 'c'];
      return setUp(Object.fromEntries(names.map((name) => [name, `${side} ${name}`])), { ignore: ['.hidden'] }, path);
    },
  );
  const roots = sides.map(({ root }) => root);
  const hidden = new Map<Entry, string>();
  sides.forEach(({ folder }, side) =>
    ['a', 'a/a'].forEach((name) => hidden.set(folder(name), `${side} ${name}/.hidden`)),
  );
  changes.forEach((change, count) => applyChange(roots, change, count));
  const wanted = (node: Entry, path: string): Files => {
    if (node instanceof File) return { [path.slice(0, -1)]: node.text };
    const files = Object.assign({}, ...Array.from(node.entries(), ([name, child]) => wanted(child, `${path}${name}/`)));
    if (hidden.has(node)) files[`${path}.hidden`] = hidden.get(node);
    return path === '' || Object.keys(files).length > 0 ? files : { [path]: '' };
  };
  return {
    roots,
    wanted: roots.map((root) => wanted(root, '')),
    disks: () => sides.map(({ path }) => onDisk(path)),
    open: (side: number) => new Directory(sides[side]!.path),
    cleanUp: () => sides.forEach(({ path }) => fs.rmSync(path, { recursive: true })),
  };
}

const operations = ['file', 'folder', 'write', 'delete', 'move', 'replace', 'swap', 'swap'];
const changes = fc.array(
  fc.tuple(fc.constantFrom(...operations), fc.nat(50), fc.nat(50), fc.constantFrom('a', 'b', 'd')),
  {
    minLength: 2,
    maxLength: 8,
  },
);
const isAcrossDevices = fc.constantFrom(false, false, true);
const numRuns = Number(process.env.RUNS ?? 12);

/** The disks before and after the save of the first directory, which is checked by going on to save the second. */
function wholeSave(steps: Change[], isAcross: boolean) {
  const pair = changedPair(steps, isAcross);
  const before = pair.disks();
  const calls: string[] = [];
  intercepting(
    (call) => calls.push(call),
    () => pair.roots[0]!.save(),
  );
  const after = pair.disks();
  pair.roots[1]!.save();
  expect([after[0], pair.disks()]).toEqual([pair.wanted[0], pair.wanted]);
  pair.cleanUp();
  return { before, after, calls };
}

test('after a save that is killed at any step, the next opening finds all as it was, or all as it should be', () => {
  fc.assert(
    fc.property(changes, isAcrossDevices, fc.nat(12), (steps, isAcross, salt) => {
      const { before, after, calls } = wholeSave(steps, isAcross);
      for (const [count, call] of calls.entries()) {
        // A kill ahead of these leaves what a kill after them does.
        if (call === 'fsync' || call === 'fchmod') continue;
        const pair = changedPair(steps, isAcross);
        expect(killedAfter(count, () => pair.roots[0]!.save())).toBe(true);
        const [first, second] = (count + salt) % 2 ? [0, 1] : [1, 0];
        // The opening is killed too, the first time.
        killedAfter((count * 7 + salt) % 13, () => pair.open(first!));
        pair.open(first!);
        pair.open(second!);
        expect([before, after]).toContainEqual(pair.disks());
        pair.cleanUp();
      }
    }),
    { numRuns },
  );
});

test('a save in which any one call fails changes nothing and can be tried again, or is whole', () => {
  fc.assert(
    fc.property(changes, isAcrossDevices, fc.nat(1000), (steps, isAcross, pick) => {
      const { before, after, calls } = wholeSave(steps, isAcross);
      const pair = changedPair(steps, isAcross);
      let left = pick % calls.length;
      let message = '';
      try {
        intercepting(
          () => {
            if (left-- === 0) throw systemError('EIO');
          },
          () => pair.roots[0]!.save(),
        );
      } catch (error) {
        expect(error).toBeInstanceOf(FileSystemError);
        message = (error as Error).message;
      }
      if (message.includes('clean up after')) return;
      expect(pair.disks()).toEqual(message ? before : after);
      for (const root of pair.roots) root.save();
      expect(pair.disks()).toEqual(pair.wanted);
      pair.cleanUp();
    }),
    { numRuns: numRuns * 3 },
  );
});

test('files that are renamed have their old or their new name at every moment, also in a chain', () => {
  const { path, file } = setUp({ a: 'a', b: 'b', c: 'c', x: 'x' });
  for (const [from, to] of ['cd', 'bc', 'ab', 'xy']) rename(file(from!), to!);
  const seen = new Set<string>();
  intercepting(
    () => Object.entries(onDisk(path)).forEach(([name, text]) => text.length === 1 && seen.add(text + name)),
    () => file('d').root.save(),
  );
  expect([...seen].sort()).toEqual(['aa', 'ab', 'bb', 'bc', 'cc', 'cd', 'xx', 'xy']);
});

test('a file that is replaced is never missing, even where there are no hard links', () => {
  for (const hasLinks of [true, false]) {
    const { path, root, file } = setUp({ a: 'old a', b: 'old b', c: 'c' });
    file('a').text = 'new a';
    root.set('b', file('c'));
    intercepting((call) => {
      expect(onDisk(path)).toMatchObject({ a: expect.stringMatching(/ a$/), b: expect.stringMatching(/^(old b|c)$/) });
      if (call === 'link' && !hasLinks) throw systemError('EPERM');
    }, root.save.bind(root));
    expect(onDisk(path)).toEqual({ a: 'new a', b: 'c' });
  }
});

const ORIGINAL = { a: 'a', b: 'b', gone: 'gone', kept: 'kept' };

function swapping(path?: string) {
  const site = setUp(ORIGINAL, {}, path);
  const [a, b] = [site.file('a'), site.file('b')];
  site.root.set('a', b).set('b', a).delete('gone');
  return site;
}

/** A directory whose save was killed while `a` had a third name. */
function killedInSwap(path?: string) {
  const site = swapping(path);
  killedWhen(
    (call, from) => call === 'rename' && String(from).endsWith('.moving'),
    () => site.root.save(),
  );
  return { ...site, journal: site.at(fs.readdirSync(site.path).find((name) => name.endsWith('.journal'))!) };
}

test('a process that is really killed is cleaned up after by another', () => {
  const program = join(temporaryDirectory(), 'swap.cjs');
  const contents = `
    import fs from 'node:fs';
    import { Directory } from './index.js';
    const root = new Directory(process.argv[2]);
    const [a, b] = [root.get('a'), root.get('b')];
    root.set('a', b).set('b', a).delete('gone');
    const { renameSync } = fs;
    let left = Number(process.argv[3]);
    fs.renameSync = (from, to) => {
      renameSync(from, to);
      if (--left === 0) process.kill(process.pid, 'SIGKILL');
    };
    root.save();`;
  buildSync({
    stdin: { contents, resolveDir: __dirname },
    bundle: true,
    platform: 'node',
    outfile: program,
    logLevel: 'error',
  });
  for (const renames of [1, 2, 4, 5]) {
    const { path } = setUp(ORIGINAL);
    expect(spawnSync(process.execPath, [program, path, String(renames)]).signal).toBe('SIGKILL');
    new Directory(path);
    // The fifth rename is the commit.
    expect(onDisk(path)).toEqual(renames < 5 ? ORIGINAL : { a: 'b', b: 'a', kept: 'kept' });
  }
});

test('an opening leaves a running save alone', () => {
  const { path, root } = swapping();
  intercepting(
    () => new Directory(path),
    () => root.save(),
  );
  expect(onDisk(path)).toEqual({ a: 'b', b: 'a', kept: 'kept' });
});

test.each([
  ['a living process', (name: string) => name.replace(`-${process.pid}-`, `-${process.ppid || 1}-`), 2 * 3600],
  ['another machine', (name: string) => name.replace(/-[\da-f]{8}-(?=\d+-\d+\.journal)/, '-00000000-'), 60],
])('the journal of %s is left alone until it is old', (_, renamed, seconds) => {
  const { path, journal } = killedInSwap();
  fs.renameSync(journal, renamed(journal));
  const before = onDisk(path);
  new Directory(path);
  expect(onDisk(path)).toEqual(before);
  fs.utimesSync(renamed(journal), 0, Date.now() / 1000 - seconds);
  new Directory(path);
  expect(onDisk(path)).toEqual(ORIGINAL);
});

test('a save whose journal was taken over gives up', () => {
  const { path, root, at } = swapping();
  const takeJournal = () => fs.readdirSync(path).forEach((name) => name.endsWith('.journal') && fs.rmSync(at(name)));
  expect(() => intercepting((call) => call === 'fsync' && takeJournal(), root.save.bind(root))).toThrow(
    'has undone it',
  );
  expect(onDisk(path)).toEqual(ORIGINAL);
});

test('a killed save is also undone when its directory was renamed, and is reached from above', () => {
  const outer = temporaryDirectory();
  fs.renameSync(killedInSwap(join(outer, 'first')).path, join(outer, 'second'));
  expect([...new Directory(outer).getOrThrow('second').keys()]).toEqual(Object.keys(ORIGINAL));
  expect(onDisk(join(outer, 'second'))).toEqual(ORIGINAL);
});

test('what another program does between the kill and the opening stays', () => {
  const { path, root, file, at } = setUp({ a: 'a', b: 'b' });
  rename(file('a'), 'moved');
  file('b').text = 'ours';
  root.set('new', new Directory().set('c', new File('c')));
  killedWhen((call, _, to) => call === 'rename' && String(to).endsWith('.done'), root.save.bind(root));
  fs.writeFileSync(at('a'), 'theirs');
  fs.appendFileSync(at('b'), ' and theirs');
  fs.writeFileSync(at('new/d'), 'd');
  new Directory(path);
  expect(onDisk(path)).toMatchObject({ a: 'theirs', moved: 'a', b: 'ours and theirs', 'new/c': 'c', 'new/d': 'd' });
});

describe('a journal that cannot be trusted', () => {
  const contentsBesideJournal = (path: string) => {
    const entries = Object.entries(onDisk(path)).filter(([name]) => !name.endsWith('.journal'));
    return entries.map(([, text]) => text).sort();
  };

  test('destroys nothing, wherever it is cut off or changed', () => {
    fc.assert(
      fc.property(fc.nat(2000), fc.option(fc.nat(255)), (position, byte) => {
        const { path, journal } = killedInSwap(directoryInMemory());
        const bytes = fs.readFileSync(journal);
        if (byte === null) fs.truncateSync(journal, position % (bytes.length + 5));
        else fs.writeFileSync(journal, bytes.fill(byte, position % bytes.length, (position % bytes.length) + 1));
        new Directory(path);
        expect(contentsBesideJournal(path)).toEqual(Object.values(ORIGINAL));
      }),
    );
  });

  test('is not obeyed in a copy of the directory, and does not keep that from being saved', () => {
    const copy = temporaryDirectory();
    fs.cpSync(killedInSwap().path, copy, { recursive: true });
    const before = onDisk(copy);
    new Directory(copy).set('new', new File('new')).save();
    expect(onDisk(copy)).toEqual({ ...before, new: 'new' });
  });

  (isRoot ? test : test.skip)("is not obeyed if it is another user's", () => {
    const { path, journal } = killedInSwap();
    fs.chownSync(journal, NOBODY, NOBODY);
    const before = onDisk(path);
    new Directory(path);
    expect(onDisk(path)).toEqual(before);
  });

  test.each(['journal', 'done'])('reaches nothing outside and deletes no file, even as a well-formed %s', (stage) => {
    const outside = setUp({ secret: 'secret' });
    const inode = String(fs.statSync(outside.at('secret')).ino);
    const ways = [
      [0, '..', outside.path.split('/').at(-1), 'secret'],
      [0, 'link', 'secret'],
      [1, 'secret'],
      [0],
      [0, 'kept'],
    ];
    for (const homes of [['.'], ['.', outside.path]]) {
      for (const way of ways) {
        const site = killedInSwap();
        fs.symlinkSync(outside.path, site.at('link'));
        const seal = `${fs.statSync(site.path).ino} ${fs.statSync(site.journal).ino}`;
        const steps = [{ from: [0, 'stolen'], to: way, inode }];
        const lines = [{ homes }, { staged: [{ path: way }] }, { steps, trash: [{ path: way }] }].map((part) => {
          const json = JSON.stringify(part);
          return `${createHash('sha256').update(`${seal} ${json}`).digest('hex')} ${json}\n`;
        });
        const before = contentsBesideJournal(site.path);
        const forged = site.journal.replace(/journal$/, stage);
        fs.writeFileSync(site.journal, `${lines.join('')}\0`);
        fs.renameSync(site.journal, forged);
        new Directory(site.path);
        // The one that stays inside was accepted, so the others fail for their paths and not for their form.
        if (homes.length === 1 && way === ways.at(-1)) expect(fs.existsSync(forged)).toBe(false);
        for (const name of fs.readdirSync(site.path)) if (name.endsWith('.done')) fs.rmSync(site.at(name));
        expect([onDisk(outside.path), contentsBesideJournal(site.path)]).toEqual([{ secret: 'secret' }, before]);
      }
    }
  });
});
