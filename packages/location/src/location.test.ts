import { Components, getSiteManager, ISite, provideAdapter, resetGlobalSiteManager } from 'adaptree/component';
import { copy } from 'adaptree/copy';
import { alsoProvides, defineInterface, verifyObject } from 'adaptree/interface';
import * as zl from 'adaptree/location';
import { getPath, ILocation, ILocationInfo, inside, IRoot, locate, located, Location } from 'adaptree/location';
import { TextLine } from 'adaptree/schema';
import { thrownBy } from '../../../test/support/thrown.js';
import { chainBelow, createRoot, Folder } from './testing/folder.js';

const questions = ['getRoot', 'getPath', 'getParent', 'getParents', 'getName', 'getNearestSite'];
const answers = (info) => questions.map((question) => info[question]());

beforeEach(() => {
  resetGlobalSiteManager();
  zl.registerLocationAdapters();
});

describe('locations', () => {
  test('start without a place, and meet ILocation', () => {
    expect([{ ...new Location() }, { ...new Folder([[1, 2]]) }]).toEqual(
      Array(2).fill({ __parent__: null, __name__: null }),
    );
    expect([verifyObject(ILocation, new Location()), ILocation.providedBy(new Folder())]).toEqual([true, true]);
    expect(new Folder([[1, 2]]).get(1)).toBe(2);
    expect(ILocation.get('__name__')).toBeInstanceOf(TextLine);
    expect([ILocation.get('__name__').required, zl.IContained.extends(ILocation)]).toEqual([false, true]);
  });

  test('locate sets both, and does not store the object', () => {
    const [parent, child] = [new Folder(), new Location()];
    locate(child, parent, 'child');
    expect([child.__parent__, child.__name__, parent.size]).toEqual([parent, 'child', 0]);
    locate(child, undefined);
    expect({ ...child }).toEqual({ __parent__: null, __name__: null });
  });

  test('a refused locate changes nothing', () => {
    const child = Object.defineProperty(new Location(), '__name__', { writable: false });
    expect(() => locate(child, {}, 5)).toThrow('must be a string');
    expect(() => locate(child, {}, 'name')).toThrow(TypeError);
    expect(child.__parent__).toBeNull();
  });

  test('located gives a location itself, and one proxy for anything else', () => {
    const [root, location, plain] = [createRoot(), new Location(), {}];
    expect(located(location, root, 'a')).toBe(location);
    const proxy = located(plain, root, 'b');
    expect(located(proxy, location, 'c')).toBe(proxy);
    expect([getPath(proxy), Reflect.ownKeys(plain)]).toEqual(['/a/c', []]);
  });

  test('LocationIterator and inside walk up', () => {
    const root = createRoot();
    const leaf = root.add('a').add('b');
    expect([...zl.LocationIterator(leaf)].map((each) => each.__name__)).toEqual(['b', 'a', null]);
    expect([...zl.LocationIterator(null)]).toEqual([]);
    expect([leaf, root, new Folder(), null].map((other) => inside(leaf, other))).toEqual([true, true, false, false]);
  });
});

describe('registration', () => {
  test('twice is harmless, and keeps an override', () => {
    provideAdapter(() => ({ getPath: () => 'mine' }), { required: [ILocation], provided: ILocationInfo });
    zl.registerLocationAdapters();
    expect([getSiteManager().registeredAdapters().length, getPath(new Location())]).toEqual([4, 'mine']);
    expect(() => zl.registerLocationAdapters({})).toThrow('must be a Components');
  });

  test.each([[zl.LocationPhysicallyLocatable], [zl.RootPhysicallyLocatable], [zl.LocationCopyHook]])(
    '%p can be registered alone, and keeps its context',
    (Adapter) => {
      const [registry, root] = [new Components(), createRoot()];
      const { provided } = registry.registerAdapter(Adapter);
      expect(registry.getAdapter(root, provided).context).toBe(root);
    },
  );

  test('without it, the error says where the object is and what to do; the plain functions still work', () => {
    resetGlobalSiteManager();
    const docs = createRoot().add('docs');
    expect(thrownBy(() => ILocationInfo(docs)).message).toBe(
      'Could not adapt Folder at /docs to ILocationInfo: no adapter is registered for it.\nCall registerLocationAdapters() at start-up.',
    );
    expect(getPath(docs)).toBe('/docs');
  });
});

describe('ILocationInfo', () => {
  test('answers for a location, also as plain functions', () => {
    const root = createRoot();
    const site = root.add('a');
    const leaf = site.add('b');
    expect(zl.getNearestSite(leaf)).toBe(root);
    alsoProvides(site, ISite);
    const expected = [root, '/a/b', site, [site, root], 'b', site];
    expect(answers(ILocationInfo(leaf))).toEqual(expected);
    expect(questions.map((question) => zl[question](leaf))).toEqual(expected);
    expect(zl.getNearestSite(site)).toBe(site);
  });

  test('a root answers as a root, whichever adapter it gets, and starts its own paths', () => {
    const root = createRoot().add('inner', createRoot());
    for (const Adapter of [zl.LocationPhysicallyLocatable, zl.RootPhysicallyLocatable]) {
      expect(answers(new Adapter(root))).toEqual([root, '/', null, [], '', root]);
    }
    expect(getPath(root.add('a'))).toBe('/a');
  });

  test.each([
    ['getRoot', 'Not enough context to determine location root'],
    ['getPath', 'Not enough context to determine location root'],
    ['getParent', 'Not enough context information to get parent'],
    ['getParents', 'Not enough context information to get all parents'],
    ['getNearestSite', 'Not enough context information to get all parents'],
  ])('%s without a root throws "%s"', (question, opening) => {
    for (const object of [new Location(), Object.create(null), undefined]) {
      const error = thrownBy(() => zl[question](object));
      expect([error instanceof TypeError, error.message.slice(0, opening.length)]).toEqual([true, opening]);
    }
  });

  test('an unnamed object or ancestor is an error that says so', () => {
    const unnamed = createRoot().add(null);
    expect(() => getPath(unnamed.add('leaf'))).toThrow('Folder "leaf" has no path, as its ancestor Folder is unnamed');
    expect(() => getPath(createRoot().add(''))).toThrow('as it is unnamed');
  });
});

describe('cycles', () => {
  const walks = {
    ...Object.fromEntries(['getRoot', 'getPath', 'getParents', 'getNearestSite'].map((name) => [name, zl[name]])),
    inside: (x) => inside(x, {}),
    LocationIterator: (x) => [...zl.LocationIterator(x)],
    getSiteManager,
    copy,
    'the copy hook': (x) => copy(Object.assign(new Location(), { outside: x })),
  };

  test.each(Object.keys(walks))('%s finds a cycle and shows it', (walk) => {
    const a = new Folder();
    const b = a.add('b');
    locate(a, b, 'a');
    const error = thrownBy(() => walks[walk](chainBelow(a, 5)));
    expect([error instanceof zl.LocationCycleError, error instanceof TypeError]).toEqual([true, true]);
    expect(error.message).toMatch(/^Maximum location depth exceeded.*(a -> b -> a|b -> a -> b)/);
  });

  test('a cycle is found in steps proportional to its length', () => {
    let reads = 0;
    const node = {
      get __parent__() {
        reads++;
        return node;
      },
    };
    expect(() => inside(node, {})).toThrow('(unnamed) -> (unnamed)');
    expect(reads).toBeLessThan(5);
  });

  test('a message about an object in a cycle can still be written', () => {
    const node = new Location();
    node.__parent__ = node;
    expect(() => defineInterface('IOther')(node)).toThrow('Could not adapt Location to IOther');
  });

  test('an honest chain works up to 1,000,000 deep', () => {
    const root = {};
    alsoProvides(root, IRoot);
    const deepest = chainBelow(root, 1_000_000);
    expect(getPath(deepest)).toHaveLength(2_000_000);
    expect(() => zl.getRoot(chainBelow(deepest, 1))).toThrow(/^Maximum location depth exceeded: there are more/);
  });
});
