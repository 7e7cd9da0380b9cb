import { provideAdapter, resetGlobalSiteManager } from 'adaptree/component';
import { clone, copy, copyHook, ICopyHook, ResumeCopy } from 'adaptree/copy';
import { getPath, getProxiedObject, isProxy, located, Location, LocationCopyHook } from 'adaptree/location';
import { LocationProxy, registerLocationAdapters } from 'adaptree/location';
import { createRoot, Folder } from './testing/folder.js';

let root, docs, page, other;

beforeEach(() => {
  resetGlobalSiteManager();
  registerLocationAdapters();
  root = createRoot();
  docs = root.add('docs');
  page = docs.add('page');
  other = root.add('other');
});

test('what is inside is copied, and what is outside is shared', () => {
  Object.assign(page, { link: other, home: root, up: docs });
  const result = copy(docs);
  const copied = result.get('page');
  expect([result.__parent__, result.__name__, copied === page]).toEqual([null, null, false]);
  expect([copied.__parent__ === result, copied.up === result, copied.link === other, copied.home === root]).toEqual(
    Array(4).fill(true),
  );
  expect([getPath(page), getPath(other.add('copy', result).get('page'))]).toEqual(['/docs/page', '/other/copy/page']);
});

test('clone keeps the place, and shares a location that is merely listed', () => {
  expect([clone(docs).__parent__ === root, clone(docs).__name__, clone([page])[0] === page]).toEqual([
    true,
    'docs',
    true,
  ]);
});

test('a frozen location is copied without its place', () => {
  const result = copy(Object.freeze(page));
  expect([Object.isFrozen(result), result.__parent__, result.__name__]).toEqual([true, null, null]);
});

test('a parent that is no location is not dragged along', () => {
  const parent = { uncopyable: new WeakMap() };
  expect(clone(located(new Location(), parent, 'child')).__parent__).toBe(parent);
});

test('the boundary is decided before any other hook is asked', () => {
  const asked = [];
  class Hooked extends Folder {
    [copyHook]() {
      asked.push(this.__name__);
      return ResumeCopy;
    }
  }
  docs.add('inside', new Hooked());
  page.link = other.add('outside', new Hooked());
  expect(copy(docs).get('page').link).toBe(page.link);
  expect(asked).toEqual(['inside']);
});

test('the hook can be called and subclassed', () => {
  expect([ICopyHook(page).copy(docs), ICopyHook(other).copy(docs) === other]).toEqual([ResumeCopy, true]);
  class Pruning extends LocationCopyHook {
    copy(toplevel) {
      return this.context.__name__ === 'page' ? 'pruned' : super.copy(toplevel);
    }
  }
  provideAdapter(Pruning);
  expect(copy(docs).get('page')).toBe('pruned');
});

test('a proxy inside becomes a new proxy around a copy of its target', () => {
  const target = { list: [1] };
  docs.set('data', located(target, docs, 'data'));
  docs.set('fn', located(getPath, docs, 'fn'));
  page.link = located({}, other, 'outside');
  const result = copy(docs);
  const data = result.get('data');
  expect([isProxy(data), data.__name__, data.list]).toEqual([true, 'data', [1]]);
  expect([data.list === target.list, data.__parent__ === result, result.get('fn').__parent__ === result]).toEqual([
    false,
    true,
    true,
  ]);
  expect(result.get('page').link).toBe(page.link);
});

test('a proxy inside shares a target that lives outside, and copies one that lives nowhere', () => {
  docs.set('alias', new LocationProxy(other, docs, 'alias'));
  docs.set('wrapped', new LocationProxy(new Folder(), docs, 'wrapped'));
  const result = copy(docs);
  const isShared = (name) => getProxiedObject(result.get(name)) === getProxiedObject(docs.get(name));
  expect([isShared('alias'), isShared('wrapped'), result.get('alias').__parent__ === result]).toEqual([
    true,
    false,
    true,
  ]);
});

test('a node with which a hook answers stays where it lives, and a new one is cut loose', () => {
  for (const existing of [other, docs, docs.add('sibling')]) {
    const path = getPath(existing);
    page[copyHook] = () => existing;
    expect([copy(page) === existing, getPath(existing)]).toEqual([true, path]);
  }
  page[copyHook] = () => located(new Location(), docs, 'page');
  expect({ ...copy(page) }).toEqual({ __parent__: null, __name__: null });
});

test('a proxy at the top is copied with the subtree of its target', () => {
  const proxy = new LocationProxy(docs, other, 'alias');
  const result = copy(proxy);
  expect([result.__parent__, result.__name__, result.get('page') === page]).toEqual([null, null, false]);
  expect(result.get('page').__parent__).toBe(getProxiedObject(result));
  expect(clone(proxy).__parent__).toBe(other);
});

test("a proxy's subclass and fields are kept, and its private members refused", () => {
  class Noted extends LocationProxy {
    notes = ['a'];
  }
  class Secret extends Noted {
    #secret = 1;
    read() {
      return this.#secret;
    }
  }
  const original = new Noted({});
  const result = clone(original);
  expect([result instanceof Noted, result.notes, result.notes === original.notes]).toEqual([true, ['a'], false]);
  expect(() => clone(new Secret({}))).toThrow('#private');
});

test('a chain 100,000 deep is copied with a bounded number of steps up for each', () => {
  let reads = 0;
  class Counted extends Location {
    constructor(parent) {
      super();
      Object.defineProperty(this, 'parent', { value: parent });
      delete this.__parent__;
    }
    get __parent__() {
      reads++;
      return this.parent;
    }
  }
  const top = new Counted(root);
  let last = top;
  for (let depth = 1; depth < 100_000; depth++) last = last.child = new Counted(last);
  top.deepest = last;
  const result = clone(top);
  expect([result.deepest === last, reads < 500_000]).toEqual([false, true]);
});
