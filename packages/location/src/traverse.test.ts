import { provideAdapter, resetGlobalSiteManager } from 'adaptree/component';
import { alsoProvides, defineInterface, implementer } from 'adaptree/interface';
import { canonicalPath, getPath, IRoot, ISublocations, isProxy, ITraversable, joinPath } from 'adaptree/location';
import { Location, LocationError, queryTraverse, traverse } from 'adaptree/location';
import fc from 'fast-check';
import { thrownBy } from '../../../test/support/thrown.js';
import { createRoot, Folder } from './testing/folder.js';

const root = createRoot();
const a = root.add('a');
const b = a.add('b');

beforeEach(resetGlobalSiteManager);

test.each([
  ['b', '/a/b'],
  ['/a', '/a'],
  ['/', '/'],
  ['', '/a'],
  ['./b/.', '/a/b'],
  ['b/', '/a/b'],
  ['b//..', '/a'],
  ['../../../a', '/a'],
  [['b'], '/a/b'],
])('from /a, %p leads to %s', (path, expected) => {
  expect(getPath(traverse(a, path))).toBe(expected);
});

test('the names in an array are literal', () => {
  const folder = new Folder();
  const children = ['..', 'x/y', '%2F', ''].map((name) => folder.add(name));
  for (const child of children) expect(traverse(folder, [child.__name__])).toBe(child);
});

test('a miss tells the part that did resolve', () => {
  const error = thrownBy(() => traverse(root, '/a/b/c/d'));
  expect(error).toBeInstanceOf(LocationError);
  expect(error).toMatchObject({
    resolved: '/a/b',
    missing: 'c',
    message: 'Could not traverse "/a/b/c/d": /a/b has no "c".',
  });
  expect(error.object).toBe(b);
  expect(() => traverse(root, 'c')).toThrow('the start has no "c"');
  expect(queryTraverse(root, 'a/c')).toBeUndefined();
  expect(() => queryTraverse(root, 5)).toThrow('a string or an array');
});

test('a step uses the adapter, else get, else the sublocations, else an own entry', () => {
  @implementer(ISublocations)
  class Box {
    own = 'entry';
    sublocations() {
      return [a];
    }
  }
  const box = new Box();
  expect([queryTraverse(box, 'a') === a, queryTraverse(box, 'own')]).toEqual([true, undefined]);
  box.get = (name) => `got ${name}`;
  expect(traverse(box, 'a')).toBe('got a');
  provideAdapter(() => ({ traverse: (name) => (name === 'a' ? 'adapted' : undefined) }), {
    required: [Box],
    provided: ITraversable,
  });
  expect([traverse(box, 'a'), queryTraverse(box, 'hidden')]).toEqual(['adapted', undefined]);
  expect(traverse({ list: [0, { get: null }] }, 'list/1/get')).toBeNull();
});

test.each([
  '__proto__',
  'constructor',
  'toString',
  '__parent__',
  'method',
  'list/length',
  'text/0',
  'instance/__name__',
])('%s is never reached', (path) => {
  const start = { __parent__: root, method() {}, list: [], text: 'text', instance: new Location() };
  expect(queryTraverse(start, path)).toBeUndefined();
});

test('with locate, parsed JSON is a tree with paths, and stays unmarked', () => {
  const json = JSON.parse('{"users": [{"name": "a", "__proto__": {}}]}');
  const user = traverse(json, '/users/0', { locate: true });
  expect([getPath(user), user.name, getPath(traverse(user, '__proto__', { locate: true }))]).toEqual([
    '/users/0',
    'a',
    '/users/0/__proto__',
  ]);
  expect([traverse(user, '/users/0/name', { locate: true }), IRoot.providedBy(json)]).toEqual(['a', false]);
  expect(traverse(json, 'users/0/../../..')).toBe(json);
  expect(isProxy(traverse(root, 'a', { locate: true }))).toBe(false);
});

test('`as` checks the result', () => {
  const IPage = defineInterface('IPage');
  alsoProvides(b, IPage);
  expect(traverse(root, 'a/b', { as: IPage })).toBe(b);
  expect(() => traverse(root, '/a', { as: IPage })).toThrow('/a is Folder at /a, which does not provide IPage');
  expect([traverse(root, 'a', { as: Folder }) === a, queryTraverse(root, 'a', { as: Date })]).toEqual([
    true,
    undefined,
  ]);
  expect(queryTraverse(root, 'a', { as: IPage })).toBeUndefined();
  expect(() => traverse(root, 'a', { as: undefined })).toThrow('import cycle');
});

test.each([
  ['a/b', '/a%2Fb'],
  ['.', '/%2E'],
  ['..', '/%2E%2E'],
  ['...', '/...'],
  ['100% a%20b', '/100% a%20b'],
  ['%2F%2E%25', '/%252F%252E%2525'],
])('the name %p is written %p', (name, path) => {
  expect(getPath(createRoot().add(name))).toBe(path);
});

test('traverse(root, getPath(x)) is x for any names', () => {
  const unit = fc.oneof(
    fc.constantFrom('/', '.', '%', '2', '5', 'F', 'E', 'f', '%2', '__proto__'),
    fc.string({ unit: 'binary', minLength: 1 }),
  );
  fc.assert(
    fc.property(fc.array(fc.string({ unit, minLength: 1, maxLength: 5 })), (names) => {
      const top = createRoot();
      const leaf = names.reduce((folder, name) => folder.add(name), top);
      expect([traverse(top, getPath(leaf)) === leaf, traverse(top, names) === leaf]).toEqual([true, true]);
    }),
    { numRuns: 500 },
  );
});

test('canonicalPath and joinPath resolve dots', () => {
  expect(['/a/./b/../c//', '/..', b].map(canonicalPath)).toEqual(['/a/c', '/', '/a/b']);
  expect([
    joinPath('/a', 'b/', '../c'),
    joinPath('a', '../../..', 'b'),
    joinPath('', 'a'),
    joinPath('a', '..'),
  ]).toEqual(['/a/c', '../../b', 'a', '.']);
  expect(() => canonicalPath('a')).toThrow('must be absolute');
  expect(() => joinPath('/a', '/b')).toThrow('must be relative');
});
