import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { copyTo, deserialize, moveTo, Node, rename, serialize } from 'adaptree/tree';
import { Directory, File, FileSystemError } from 'adaptree/tree/fs';
import { asOrdinaryUser, directoryInMemory, hasOtherDevice, intercepting, isRoot, modeAt } from './testing/disk.js';
import { NOBODY, onDisk, setUp, systemError } from './testing/disk.js';
import { temporaryDirectory, thrownBy } from '../../tree/src/testing/helpers.js';

const testAsRoot = isRoot ? test : test.skip;
const PROJECT = { 'project/src/main.c': 'main', 'project/.git/HEAD': 'head', other: 'other' };

describe.each([
  ['on one device', temporaryDirectory],
  ['across devices', directoryInMemory],
])('a move between two opened directories %s', (_, makeDirectory) => {
  function inboxAndArchive(archived = {}) {
    return [setUp(PROJECT, { ignore: ['.git'] }), setUp(archived, { ignore: ['.git'] }, makeDirectory())] as const;
  }

  test.each(['source', 'target'])(
    'takes along what is ignored or unlisted, as it is, if the %s saves first',
    (first) => {
      const [inbox, archive] = inboxAndArchive();
      expect([...inbox.folder('project').keys()]).toEqual(['src']);
      moveTo(inbox.folder('project'), archive.root);
      fs.writeFileSync(inbox.at('project/late'), 'late', { mode: 0o600 });
      fs.linkSync(inbox.at('project/late'), inbox.at('project/twin'));
      fs.symlinkSync('late', inbox.at('project/link'));
      fs.chmodSync(inbox.at('project/src'), 0o2750);
      const dated = ['project', 'project/.git', 'project/.git/HEAD', 'project/link'];
      for (const name of dated) fs.lutimesSync(inbox.at(name), 1000, new Date(1_234_567_890_123));
      fs.utimesSync(inbox.at('project/late'), 1000, '-86400');
      const timesIn = (side: typeof inbox) =>
        [...dated, 'project/late'].map((name) => fs.lstatSync(side.at(name)).mtime);
      const times = timesIn(inbox);

      for (const side of first === 'source' ? [inbox, archive] : [archive, inbox]) side.root.save();
      const { other, ...moved } = PROJECT;
      expect([onDisk(inbox.path), onDisk(archive.path)]).toEqual([
        { other },
        { ...moved, 'project/late': 'late', 'project/twin': 'late', 'project/link': 'special' },
      ]);
      expect(timesIn(archive)).toEqual(times);
      expect([modeAt(archive.at('project/late')), modeAt(archive.at('project/src'))]).toEqual([0o600, 0o2750]);
      expect([fs.statSync(archive.at('project/twin')).nlink, archive.file('project/src/main.c').text]).toEqual([
        2,
        'main',
      ]);
    },
  );

  test('is all that a save writes of the other directory, with the place that it needs', () => {
    const [inbox, archive] = inboxAndArchive({ old: 'old', '2024': 'taken' });
    archive.root.delete('old');
    rename(archive.file('2024'), 'notes');
    archive.root.set('2024', new Directory().set('draft', new File('draft')));
    moveTo(inbox.folder('project/src'), archive.folder('2024'));
    inbox.root.save();
    expect(onDisk(archive.path)).toEqual({ old: 'old', notes: 'taken', '2024/src/main.c': 'main' });
    archive.root.save();
    expect(onDisk(archive.path)).toEqual({ notes: 'taken', '2024/src/main.c': 'main', '2024/draft': 'draft' });
  });

  testAsRoot('keeps owners and setuid', () => {
    const [inbox, archive] = inboxAndArchive();
    const names = ['project', 'project/.git/HEAD'];
    for (const name of names) fs.chownSync(inbox.at(name), NOBODY, 100);
    fs.chmodSync(inbox.at('project/.git/HEAD'), 0o4755);
    moveTo(inbox.folder('project'), archive.root);
    archive.root.save();
    for (const name of names) expect(fs.statSync(archive.at(name))).toMatchObject({ uid: NOBODY, gid: 100 });
    expect(modeAt(archive.at('project/.git/HEAD'))).toBe(0o4755);
  });

  test('takes a file of 3 GiB', () => {
    const [inbox, archive] = inboxAndArchive();
    fs.truncateSync(inbox.at('other'), 3 * 2 ** 30);
    fs.appendFileSync(inbox.at('other'), 'end');
    moveTo(inbox.file('other'), archive.root);
    inbox.root.save();
    const ends = ['head', 'tail'].map((command) => execFileSync(command, ['-c', '3', archive.at('other')]).toString());
    expect([archive.file('other').byteLength, ends]).toEqual([3 * 2 ** 30 + 3, ['oth', 'end']]);
    expect(fs.existsSync(inbox.at('other'))).toBe(false);
  });

  test('leaves the source whole if the target refuses', () => {
    const [inbox, archive] = inboxAndArchive();
    moveTo(inbox.folder('project'), archive.root);
    fs.writeFileSync(archive.at('project'), 'theirs');
    expect(() => inbox.root.save()).toThrow('something is there');
    expect([onDisk(inbox.path), onDisk(archive.path)]).toEqual([PROJECT, { project: 'theirs' }]);
  });
});

(hasOtherDevice ? describe : describe.skip)('a move across devices is refused', () => {
  test.each([
    ['a file in it is written to while it is copied', 'another program has changed it'],
    ['it holds a pipe', 'project/pipe is a named pipe'],
  ])('if %s', (problem, message) => {
    const [inbox, archive] = [setUp(PROJECT), setUp({}, {}, directoryInMemory())];
    if (problem.endsWith('pipe')) execFileSync('mkfifo', [inbox.at('project/pipe')]);
    moveTo(inbox.folder('project'), archive.root);
    const append = (call: string) => call === 'fchmod' && fs.appendFileSync(inbox.at('project/src/main.c'), '!');
    expect(() => intercepting(append, () => archive.root.save())).toThrow(message);
    expect([onDisk(archive.path), onDisk(inbox.path)['project/.git/HEAD']]).toEqual([{}, 'head']);
  });
});

test('a move between two mounts of one device is a copy too', () => {
  const [inbox, archive] = [setUp({ a: 'a' }), setUp({})];
  moveTo(inbox.file('a'), archive.root);
  intercepting((call, from, to) => {
    const isAcross = String(from).startsWith(inbox.path) && String(to).startsWith(archive.path);
    if (call === 'rename' && isAcross) throw systemError('EXDEV');
  }, inbox.root.save.bind(inbox.root));
  expect([onDisk(inbox.path), onDisk(archive.path)]).toEqual([{}, { a: 'a' }]);
});

test('a directory that waits in memory across a save keeps what it does not list', () => {
  const [inbox, archive, clipboard] = [setUp(PROJECT, { ignore: ['.git'] }), setUp({}), new Node()];
  fs.utimesSync(inbox.at('project/src/main.c'), 1000, 2000);
  moveTo(inbox.folder('project'), clipboard);
  inbox.root.save();
  moveTo(clipboard.get('project') as Directory, archive.root);
  archive.root.save();
  expect({ ...onDisk(inbox.path), ...onDisk(archive.path) }).toEqual(PROJECT);
  expect([onDisk(inbox.path), +fs.statSync(archive.at('project/src/main.c')).mtime]).toEqual([{ other: 'other' }, 2e6]);
});

test('a shallow copy is saved as a copy, and its original stays', () => {
  const { path, root, folder } = setUp({ 'a/b/c': 'c' });
  root.set('copy', folder('a').copy()).save();
  expect(onDisk(path)).toEqual({ 'a/b/c': 'c', 'copy/b/c': 'c' });
});

test('the original of an unsaved copy stays if it is too large for memory', () => {
  const [inbox, archive] = [setUp({ big: '' }), setUp({})];
  fs.truncateSync(inbox.at('big'), 2 ** 31);
  copyTo(inbox.file('big'), archive.root);
  inbox.root.delete('big');
  expect(() => inbox.root.save()).toThrow('Save the directory of the copy first');
  for (const { root } of [archive, inbox]) root.save();
  expect([archive.file('big').byteLength, onDisk(inbox.path)]).toEqual([2 ** 31, {}]);
});

test('a directory that is opened twice loses nothing by moves between the two', () => {
  const first = setUp({ a: 'a', 'd/b': 'b' });
  const second = setUp({}, {}, first.path);
  second.root.set('a', first.file('a')).save();
  expect(onDisk(first.path)).toEqual({ a: 'a', 'd/b': 'b' });
  moveTo(second.file('a'), first.folder('d'));
  second.root.delete('d');
  expect(() => second.root.save()).toThrow('opened twice');
  expect(onDisk(first.path)).toEqual({ a: 'a', 'd/b': 'b' });
});

describe("another program's work", () => {
  type Site = ReturnType<typeof setUp>;
  const theirs: Record<string, (path: string) => void> = {
    appends: (path) => fs.appendFileSync(path, ' more'),
    'replaces it': (path) => (fs.writeFileSync(`${path}~`, 'new'), fs.renameSync(`${path}~`, path)),
    'keeps size and time': (path) => (fs.writeFileSync(path, 'new'), fs.utimesSync(path, 1000, 1000)),
    'puts a link there': (path) => (fs.rmSync(path), fs.symlinkSync('old', path)),
  };
  const ours: Record<string, (site: Site) => unknown> = {
    write: ({ file }) => (file('d/log').text = 'ours'),
    delete: ({ folder }) => folder('d').delete('log'),
    replace: ({ folder }) => folder('d').set('log', new File('ours')),
    'move over it': ({ folder, file }) => folder('d').set('log', file('x')),
    'move and write': ({ root, file }) => (file(moveTo(file('d/log'), root)).text = 'ours'),
    'delete its directory': ({ root }) => root.delete('d'),
  };

  function expectRefusal(site: Site): void {
    const before = onDisk(site.path);
    site.root.set('new', new File());
    const error = thrownBy(() => site.root.save());
    expect(error).toBeInstanceOf(FileSystemError);
    expect([error!.path, error!.message]).toEqual([site.at('d/log'), expect.stringContaining('another program')]);
    expect(onDisk(site.path)).toEqual(before);
  }

  test.each([false, true])('stays, if the tree is serialized between our read and our write (simple: %s)', (simple) => {
    const site = setUp({ 'd/log': 'old' });
    const { text } = site.file('d/log');
    fs.appendFileSync(site.at('d/log'), ' more');
    serialize(site.root, { simple });
    site.file('d/log').text = `${text} ours`;
    expectRefusal(site);
  });

  test.each(Object.keys(theirs).flatMap((a) => Object.keys(ours).map((b) => [a, b])))(
    'stays, if it %s after our read and we %s',
    (their, our) => {
      const site = setUp({ 'd/log': 'old', x: 'x' });
      fs.utimesSync(site.at('d/log'), 1000, 1000);
      expect(site.file('d/log').text).toBe('old');
      theirs[their!]!(site.at('d/log'));
      ours[our!]!(site);
      expectRefusal(site);
    },
  );

  test.each(['write', 'delete', 'replace'])('in a file that we never read counts from when we %s', (our) => {
    const [early, late] = [setUp({ 'd/log': 'old' }), setUp({ 'd/log': 'old' })];
    fs.appendFileSync(early.at(early.file('d/log').path.join('/')), ' more');
    for (const site of [early, late]) ours[our]!(site);
    fs.appendFileSync(late.at('d/log'), ' more');
    early.root.save();
    expect(onDisk(early.path)['d/log']).toBe(our === 'delete' ? undefined : 'ours');
    expectRefusal(late);
  });

  test('counts from our last read or save, and moves along with a file', () => {
    const site = setUp({ log: '1', 'd/x': '' });
    const log = site.file('log');
    expect(log.text).toBe('1');
    fs.appendFileSync(site.at('log'), '2');
    moveTo(log, site.folder('d'));
    site.root.save();
    for (const row of '34') {
      log.text += row;
      fs.chmodSync(site.at('d/log'), 0o600);
      site.root.save();
    }
    expect([onDisk(site.path)['d/log'], modeAt(site.at('d/log'))]).toEqual(['1234', 0o600]);
    fs.appendFileSync(site.at('d/log'), '5');
    log.text = 'ours';
    expectRefusal(site);
  });

  test('goes with a deleted directory, if we never read it', () => {
    const { path, root, file, at } = setUp({ 'd/a': '', 'd/.git/b': '' }, { ignore: ['.git'] });
    expect(file('d/a').kind).toBe('file');
    root.delete('d');
    for (const name of ['d/a', 'd/late']) fs.writeFileSync(at(name), 'theirs');
    root.save();
    expect(onDisk(path)).toEqual({});
  });
});

describe('owners and modes', () => {
  test('come back from serialize, whatever the umask', () => {
    const [source, target] = [setUp({ 'd/secret': '', 'd/run': '', 'd/shared/open': '' }), setUp({})];
    const modes = { 'd/secret': 0o600, 'd/run': 0o755, 'd/shared/open': 0o666, 'd/shared': 0o777, d: 0o700 };
    for (const [name, mode] of Object.entries(modes)) fs.chmodSync(source.at(name), mode);
    const text = serialize(source.folder('d'));
    expect(serialize(deserialize(text))).toBe(text);
    deserialize(text, target.root);
    target.root.save();
    expect(Object.keys(modes).map((name) => modeAt(target.at(name)))).toEqual(Object.values(modes));
    for (const mode of [0o4755, -1, 1.5, '"644"']) {
      expect(() => deserialize(text.replace(`"mode":${0o600}`, `"mode":${mode}`))).toThrow('mode to be an integer');
    }
  });

  testAsRoot('stay when root saves, while a copy gets no setuid', () => {
    const { root, file, at } = setUp({ secret: '', tool: '', replaced: '' });
    const modes = { secret: 0o600, tool: 0o6755, replaced: 0o2750 };
    for (const [name, mode] of Object.entries(modes)) {
      fs.chownSync(at(name), NOBODY, 100);
      fs.chmodSync(at(name), mode);
    }
    copyTo(file('tool'), root, 'copy');
    file('secret').text = file('tool').text = 'new';
    root.set('replaced', new File('new')).save();
    for (const [name, mode] of Object.entries(modes)) {
      expect([fs.statSync(at(name)).uid, fs.statSync(at(name)).gid, modeAt(at(name))]).toEqual([NOBODY, 100, mode]);
    }
    expect([fs.statSync(at('copy')).uid, modeAt(at('copy'))]).toEqual([0, 0o755]);
  });

  testAsRoot("that cannot stay take setuid with them, and another's unreadable file can still be replaced", () => {
    const { path, root, file, at } = setUp({ tool: '', secret: '' });
    fs.chownSync(at('tool'), 1234, 1234);
    fs.chmodSync(at('tool'), 0o6755);
    fs.chmodSync(at('secret'), 0o600);
    asOrdinaryUser(path, () => {
      file('tool').text = file('secret').text = 'new';
      root.save();
    });
    expect([onDisk(path), modeAt(at('tool'))]).toEqual([{ tool: 'new', secret: 'new' }, 0o755]);
  });

  test('of directories keep neither a save below a read-only top nor a deletion from working', () => {
    const path = temporaryDirectory();
    asOrdinaryUser(path, () => {
      const { root, folder, file, at } = setUp({ 'in/a': 'a', 'out/cache/sealed/b': '' }, {}, path);
      for (const name of ['out/cache/sealed', '']) fs.chmodSync(at(name), 0o555);
      moveTo(file('in/a'), folder('out'));
      folder('out').delete('cache');
      root.save();
      fs.chmodSync(path, 0o700);
    });
    expect(onDisk(path)).toEqual({ 'in/': '', 'out/a': 'a' });
  });
});

test.each([1, 2])('a save of %i files syncs each before it has its name, and its directory afterwards', (count) => {
  const { root, file, at } = setUp({ 'd/a': '', 'e/b': '' });
  const names = ['d/a', 'e/b'].slice(0, count);
  for (const name of names) file(name).text = 'new';
  const calls: string[] = [];
  intercepting((call, first, second) => {
    if (call === 'fsync') calls.push(`sync ${fs.fstatSync(first as number).ino}`);
    if (call === 'rename') calls.push(`rename ${second}`);
  }, root.save.bind(root));
  for (const name of names) {
    const renamed = calls.indexOf(`rename ${at(name)}`);
    expect(calls.slice(0, renamed)).toContain(`sync ${fs.statSync(at(name)).ino}`);
    expect(calls.slice(renamed)).toContain(`sync ${fs.statSync(at(name[0]!)).ino}`);
  }
});

test('on a full disk a save can delete, and one that writes changes nothing', () => {
  const { path, root, file } = setUp({ a: 'a', b: 'b' });
  const saveOnFullDisk = () =>
    intercepting((call) => {
      if (call === 'write') throw systemError('ENOSPC');
    }, root.save.bind(root));
  root.delete('a');
  saveOnFullDisk();
  file('b').text = 'new';
  expect(thrownBy(saveOnFullDisk)).toMatchObject({ name: 'FileSystemError', cause: { code: 'ENOSPC' } });
  expect(onDisk(path)).toEqual({ b: 'b' });
});

test('a file that moves over a hard link to itself leaves only that name', () => {
  const { path, at } = setUp({ a: 'same' });
  fs.linkSync(at('a'), at('b'));
  const root = new Directory(path);
  root.set('b', root.get('a')!).save();
  expect(onDisk(path)).toEqual({ b: 'same' });
});

test.each([
  ['UTF-8', (text: string) => Buffer.from(`\uFEFF${text}`)],
  ['UTF-16 LE', (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['UTF-16 BE', (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
  ['no', (text: string) => Buffer.from(text)],
])('a file with %s byte order mark stays so when its text changes', (name, encode) => {
  const { root, file, at } = setUp({ 'a.csv': '' });
  fs.writeFileSync(at('a.csv'), encode('ä\n'));
  file('a.csv').text += 'b\n';
  file('a.csv').text += '😀';
  root.save();
  expect([fs.readFileSync(at('a.csv')), file('a.csv').text]).toEqual([encode('ä\nb\n😀'), 'ä\nb\n😀']);
  file('a.csv').text = '\uFEFFown mark';
  expect(Buffer.from(file('a.csv').bytes)).toEqual(encode(name === 'no' ? '\uFEFFown mark' : 'own mark'));
});

test('in `ignore`, a star is any characters, a last slash means a directory, and all else is itself', () => {
  const ignored = ['a.log', '.log', 'd/b.log', 'node_modules/x', 'tmp-1-x', 'line\nbreak.log', '[a]', 'aba'];
  const listed = ['a.log.txt', 'alog', 'd/node_modules', 'tmp-x', 'a', `${'x'.repeat(200)}`];
  const ignore = ['*.log', 'node_modules/', 'tmp-*-x', '[a]', 'a*a', `${'*x'.repeat(30)}*y`];
  const { root, folder } = setUp(Object.fromEntries([...ignored, ...listed].map((name) => [name, ''])), { ignore });
  expect([...root.keys(), ...folder('d').keys()]).toEqual([
    'a',
    'a.log.txt',
    'alog',
    'd',
    'tmp-x',
    listed[5],
    'node_modules',
  ]);
  expect(() => new Directory(undefined, { ignore: [/log/ as never] })).toThrow('Each of `ignore`');
});

test('moveTo and rename keep clear of the name of an ignored file', () => {
  const { path, root, file } = setUp({ 'a.log': 'ignored', b: 'b' }, { ignore: ['*.log'] });
  expect(() => rename(file('b'), 'a.log')).toThrow('a.log');
  const used = moveTo(file('b'), root, 'a.log');
  root.save();
  expect(onDisk(path)).toEqual({ 'a.log': 'ignored', [used]: 'b' });
});
