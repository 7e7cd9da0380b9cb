import * as zc from 'adaptree/component';
import { Components, getSite, getSiteManager, getUtility, ISite, queryUtility, withSite } from 'adaptree/component';
import { clone, copy } from 'adaptree/copy';
import { alsoProvides, conform, defineInterface, implementer, noLongerProvides } from 'adaptree/interface';
import { Location, LocationCycleError, LocationProxy, makeSite } from 'adaptree/location';
import { NewLocalSiteEvent, registerLocationAdapters } from 'adaptree/location';
import { heapGrowth } from '../../../test/support/memory.js';
import { thrownBy } from '../../../test/support/thrown.js';
import { chainBelow, createRoot, Folder } from './testing/folder.js';

const IBrand = defineInterface('IBrand');
const IView = defineInterface('IView');
const global = zc.getGlobalSiteManager();
const provided = IBrand;
let root;

function brandedSite(parent, name) {
  const site = parent.add(name);
  makeSite(site).registerUtility(name, { provided });
  return site;
}

@implementer(zc.IPossibleSite)
class Holder extends Folder {
  registry = undefined;
  getSiteManager() {
    return this.registry;
  }
  setSiteManager(registry) {
    this.registry = registry;
  }
}

beforeEach(() => {
  zc.resetGlobalSiteManager();
  registerLocationAdapters();
  root = createRoot();
});

describe('makeSite', () => {
  test('marks the site, sends one event, and bases its registry on the one above', () => {
    const events = [];
    zc.provideHandler((event) => events.push(event), { required: [NewLocalSiteEvent] });
    const site = root.add('a');
    const registry = makeSite(site);
    expect(makeSite(site)).toBe(registry);
    expect([ISite.providedBy(site), registry.name, events.length]).toEqual([true, 'site /a', 1]);
    expect([
      events[0].object === site,
      events[0].registry === registry,
      zc.IComponentLookup(site) === registry,
    ]).toEqual([true, true, true]);
    expect(registry.bases[0]).toBe(global);
    expect(makeSite(site.add('b')).bases[0]).toBe(registry);
  });

  test('hands the registry to an object that can hold it, and works on frozen objects and through proxies', () => {
    const holder = new Holder();
    expect(makeSite(holder)).toBe(holder.registry);
    const frozen = Object.freeze({});
    expect(makeSite(frozen)).toBe(getSiteManager(new LocationProxy(frozen)));
  });

  test('a proxy that is made a site is one in its own place alone', () => {
    const target = {};
    const [first, second] = ['a', 'b'].map((name) => new LocationProxy(target, brandedSite(root, name), 'proxy'));
    makeSite(first);
    expect([first, second].map((each) => getSiteManager(each).getUtility(IBrand))).toEqual(['a', 'b']);
  });

  test('a site that lost its marker gets its registry back', () => {
    const site = root.add('site');
    const registry = makeSite(site);
    noLongerProvides(site, ISite);
    expect([makeSite(site) === registry, ISite.providedBy(site)]).toEqual([true, true]);
  });

  test('keeps the bases that the user adds, in their place', () => {
    const [before, after, site] = [new Components('before'), new Components('after'), root.add('site')];
    const registry = makeSite(site);
    const baseNames = () => registry.bases.map(({ name }) => name);
    registry.bases = [before, ...registry.bases, after];
    site.__parent__ = brandedSite(root, 'a');
    expect(baseNames()).toEqual(['before', 'site /a', 'after']);
    registry.bases = [after];
    expect(baseNames()).toEqual(['after', 'site /a']);
    expect(() => (getSiteManager(site.__parent__).bases = [registry])).toThrow('cycle');
  });
});

describe('getSiteManager', () => {
  test('is the nearest site, else the global registry', () => {
    const site = brandedSite(root, 'a');
    const marked = site.add('marked only');
    alsoProvides(marked, ISite);
    expect([root, 5, site, marked].map((each) => getSiteManager(each).name)).toEqual([
      'global',
      'global',
      'site /a',
      'site /a',
    ]);
    noLongerProvides(site, ISite);
    expect(getSiteManager(marked)).toBe(global);
  });

  test('follows a plain assignment, and a site made later in between', () => {
    const [a, b] = ['a', 'b'].map((name) => brandedSite(root, name));
    const between = a.add('between');
    const registry = makeSite(between.add('inner'));
    const dependent = new Components('dependent', [registry]);
    const brands = () => [registry, dependent].map((each) => each.getUtility(IBrand));
    expect(brands()).toEqual(['a', 'a']);
    between.__parent__ = b;
    expect(brands()).toEqual(['b', 'b']);
    makeSite(between).registerUtility('between', { provided });
    expect(brands()).toEqual(['between', 'between']);
  });

  test('reaches a registry by conform or by an adapter', () => {
    const [conforming, adapted] = [root.add('a'), root.add('b')];
    const [first, second] = [new Components(), new Components()];
    conforming[conform] = (iface) => (iface === zc.IComponentLookup ? first : undefined);
    zc.provideAdapter(() => second, { required: [ISite], provided: zc.IComponentLookup });
    for (const site of [conforming, adapted]) alsoProvides(site, ISite);
    expect([getSiteManager(conforming.add('x')) === first, getSiteManager(adapted.add('x')) === second]).toEqual([
      true,
      true,
    ]);
  });

  test('reports sites that are inside each other', () => {
    const outer = brandedSite(root, 'outer');
    const inner = brandedSite(outer, 'inner');
    expect(getSiteManager(inner).getUtility(IBrand)).toBe('inner');
    outer.__parent__ = inner;
    expect(() => getSiteManager(inner).getUtility(IBrand)).toThrow(LocationCycleError);
  });

  test('works under 20,000 nested sites', () => {
    let site = brandedSite(root, 'top');
    for (let depth = 0; depth < 20_000; depth++) makeSite((site = chainBelow(site, 1)));
    expect(getSiteManager(site).getUtility(IBrand)).toBe('top');
  });
});

describe('withSite', () => {
  test('makes the site current for adaptation, utilities and events, and nests', () => {
    const [a, b] = ['a', 'b'].map((name) => brandedSite(root, name));
    const handled = [];
    getSiteManager(a).registerAdapter(() => 'view of a', { required: [Folder], provided: IView });
    getSiteManager(a).registerHandler((event) => handled.push(event), { required: [String] });
    const state = () => [getSite()?.__name__, queryUtility(IBrand), IView.query(b)];
    withSite(a.add('page'), () => {
      zc.notify('inside');
      expect(withSite(b, state)).toEqual(['b', 'b', undefined]);
      expect(withSite(undefined, state)).toEqual([undefined, undefined, undefined]);
      expect(() => withSite(b, () => JSON.parse(''))).toThrow();
      expect(state()).toEqual(['a', 'a', 'view of a']);
    });
    zc.notify('outside');
    expect([IView.query(a), getSite(), handled]).toEqual([undefined, undefined, ['inside']]);
    expect(() => withSite(a)).toThrow('must be a function');
  });

  test('1,000 interleaved requests each see their own site', async () => {
    const sites = ['a', 'b', 'c', 'd', 'e'].map((name) => brandedSite(root, name));
    const requests = Array.from({ length: 1000 }, (_, index) =>
      withSite(sites[index % 5], async () => {
        const seen = [getUtility(IBrand)];
        await null;
        seen.push(getUtility(IBrand));
        seen.push(await new Promise((resolve) => setTimeout(() => resolve(getUtility(IBrand)), (index * 7) % 11)));
        return [...seen, getSite().__name__].join('');
      }),
    );
    expect(await Promise.all(requests)).toEqual(requests.map((_, index) => 'abcde'[index % 5].repeat(4)));
  });

  test('without AsyncLocalStorage it holds for the synchronous part; unused, it loads nothing', async () => {
    const loader = jest.spyOn(process, 'getBuiltinModule').mockReturnValue(undefined);
    const warning = jest.spyOn(console, 'warn').mockImplementation(() => {});
    let fresh;
    jest.isolateModules(() => (fresh = jest.requireActual('adaptree/component')));
    warning.mockRestore();
    fresh.getGlobalSiteManager().registerUtilityFactory(() => Object, { provided: fresh.IFactory });
    fresh.getUtility(fresh.IFactory);
    expect(loader).not.toHaveBeenCalled();
    const names = fresh.withSite(new fresh.Components('local'), async () => {
      const before = fresh.getSiteManager().name;
      await null;
      return [before, fresh.getSiteManager().name];
    });
    loader.mockRestore();
    expect(await names).toEqual(['local', 'global']);
  });

  test('100,000 sites, used and dropped, leave the heap where it was', async () => {
    const useSites = (count) => {
      for (let i = 0; i < count; i++) {
        const site = chainBelow(root, 1);
        makeSite(site).registerUtility([i], { provided });
        withSite(site, () => [getUtility(IBrand), IView.query(site)]);
      }
    };
    useSites(100);
    // A site weighs some kilobytes, so a leak would show as hundreds of megabytes. Weak tables keep a little room.
    expect(await heapGrowth(() => useSites(100_000))).toBeLessThan(10e6);
  });

  test('a failed lookup names another site that has the component', () => {
    const IRare = defineInterface('IRare');
    const registry = makeSite(root.add('acme'));
    const registration = registry.registerUtility(1, { provided: IRare });
    registry.registerAdapter(() => 1, { required: [Folder], provided: IRare });
    expect(() => getUtility(IRare)).toThrow('Near misses: one registered in "site /acme"');
    expect(() => IRare(root)).toThrow('"site /acme"');
    expect(thrownBy(() => IRare('text')).message).not.toContain('acme');
    registration.dispose();
    expect(thrownBy(() => getUtility(IRare)).message).not.toContain('acme');
  });
});

describe('utilities', () => {
  test('getNextUtility asks the sites above', () => {
    const outer = brandedSite(root, 'outer');
    const page = brandedSite(outer, 'inner').add('page');
    expect([zc.getNextUtility(page, IBrand), zc.queryNextUtility(outer, IBrand)]).toEqual(['outer', undefined]);
    expect(() => zc.getNextUtility(outer, IBrand)).toThrow(/IBrand above the registry "site \/outer"/);
  });

  test('a factory runs on first use, once, with its own registry current', () => {
    const outer = brandedSite(root, 'outer');
    const tenant = brandedSite(outer, 'tenant');
    let built = 0;
    const factory = () => [++built, queryUtility(IBrand), getSite()?.__name__];
    global.registerUtilityFactory(factory, { provided: IView });
    getSiteManager(outer).registerUtilityFactory(factory, { provided: IView, name: 'outer' });
    expect(built).toBe(0);
    for (let round = 0; round < 2; round++) {
      expect(withSite(tenant, () => [getUtility(IView), getUtility(IView, 'outer')])).toEqual([
        [1, undefined, undefined],
        [2, 'outer', 'outer'],
      ]);
    }
    expect(global.unregisterUtility(factory, { provided: IView })).toBe(true);
  });

  test('a failure is not cached, and a promise reaches the caller as it is', async () => {
    const resolved = Promise.resolve('ready');
    const attempts = [() => JSON.parse(''), () => null, () => Promise.reject(new Error('down')), () => resolved];
    global.registerUtilityFactory(() => attempts.shift()(), { provided });
    expect(() => getUtility(IBrand)).toThrow('JSON');
    expect(() => getUtility(IBrand)).toThrow('declined');
    await expect(getUtility(IBrand)).rejects.toThrow('down');
    expect([getUtility(IBrand) === resolved, getUtility(IBrand) === resolved]).toEqual([true, true]);
  });

  test('a cycle shows its way', () => {
    global.registerUtilityFactory(() => getUtility(IView, 'v'), { provided });
    global.registerUtilityFactory(() => getUtility(IBrand), { provided: IView, name: 'v' });
    expect(() => getUtility(IBrand)).toThrow('IBrand -> IView named "v" -> IBrand');
  });
});

describe('a copied site', () => {
  test('has its own registry, with copies of the components inside and the others shared', () => {
    const site = brandedSite(root, 'site');
    const registry = getSiteManager(site);
    const components = {
      inside: site.add('tool'),
      unlisted: chainBelow(site, 1),
      outside: root.add('x'),
      pool: new WeakMap(),
    };
    for (const name in components) registry.registerUtility(components[name], { provided: IView, name });
    registry.registerUtilityFactory(() => new Location(), { provided: IView, name: 'built' });
    registry.registerAdapter(() => components.inside, { required: [Folder], provided: IView });
    const built = registry.getUtility(IView, 'built');

    const result = copy(site);
    const twin = getSiteManager(result);
    const get = (name) => twin.getUtility(IView, name);
    expect([get('inside') === result.get('tool'), get('unlisted').__parent__ === result]).toEqual([true, true]);
    expect([get('outside') === components.outside, get('pool') === components.pool]).toEqual([true, true]);
    expect([get('built') === built, twin.getAdapter(result, IView) === components.inside]).toEqual([false, true]);
    twin.registerUtility('twin', { provided });
    expect(registry.getUtility(IBrand)).toBe('site');
  });

  test('follows its new place, as do the sites inside it, and keeps added bases', () => {
    const outer = brandedSite(root, 'old').add('outer');
    const extra = new Components();
    makeSite(outer).bases = [extra];
    makeSite(outer.add('inner'));
    const result = brandedSite(root, 'new').add('copy', copy(outer));
    expect(getSiteManager(result.get('inner')).getUtility(IBrand)).toBe('new');
    expect(getSiteManager(result).bases[0]).toBe(extra);
    expect(getSiteManager(result).name).toBe('site /new/copy');
  });

  test('gets its own registry also if it holds one that the user made', () => {
    const outer = root.add('outer', new Holder());
    const inner = outer.add('inner', new Holder());
    outer.setSiteManager(new Components('outer', [global]));
    inner.setSiteManager(new Components('inner', [outer.registry]));
    for (const site of [outer, inner]) alsoProvides(site, ISite);
    outer.registry.registerUtility('held', { provided });
    const result = clone(outer);
    expect([result.registry === outer.registry, result.registry.bases[0] === global]).toEqual([false, true]);
    expect(result.get('inner').registry.bases[0]).toBe(result.registry);
    expect(getSiteManager(result.get('inner')).getUtility(IBrand)).toBe('held');
  });

  test.each([['proxy'], ['target']])('behind a proxy, it has its own registry, if the site is the %s', (which) => {
    const target = {};
    const proxy = new LocationProxy(target, root, 'proxy');
    const registry = makeSite(which === 'proxy' ? proxy : target);
    registry.registerUtility('local', { provided });
    const twin = getSiteManager(copy(proxy));
    expect([twin === registry, twin.getUtility(IBrand)]).toEqual([false, 'local']);
  });

  test('a reference to a registry leads to its copy, or is shared if its site is outside', () => {
    const folder = root.add('folder');
    const [first, site] = [folder.add('first'), folder.add('nested').add('site')];
    Object.assign(folder, { inner: makeSite(site), outer: makeSite(root) });
    first.inner = folder.inner;
    const result = copy(folder);
    expect(result.get('first').inner).toBe(getSiteManager(result.get('nested').get('site')));
    expect([result.inner === folder.inner, result.outer === folder.outer]).toEqual([false, true]);
  });
});
