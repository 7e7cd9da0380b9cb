import { AsyncLocalStorage } from 'node:async_hooks';
import { EventEmitter } from 'node:events';
import { reactive } from '@vue/reactivity';
import * as zc from 'adaptree/component';
import { bindSite, Components, getSite, getSiteManager, getUtility, queryUtility, withSite } from 'adaptree/component';
import { copy } from 'adaptree/copy';
import { alsoProvides, classImplements, defineInterface, directlyProvidedBy } from 'adaptree/interface';
import { getPath, inside, located, Location, makeSite } from 'adaptree/location';
import { NewLocalSiteEvent, registerLocationAdapters } from 'adaptree/location';
import { thrownBy } from '../../../test/support/thrown.js';
import { createRoot, Folder } from './testing/folder.js';

const IBrand = defineInterface('IBrand');
const IView = defineInterface('IView');
const provided = IBrand;
const brand = () => queryUtility(IBrand);
let root, a, b;

function brandedSite(parent, name) {
  const site = parent.add(name, new Location());
  makeSite(site).registerUtility(name, { provided });
  return site;
}

beforeEach(() => {
  zc.resetGlobalSiteManager();
  registerLocationAdapters();
  root = createRoot();
  [a, b] = ['a', 'b'].map((name) => brandedSite(root, name));
});

describe('a last argument, context', () => {
  test('has every plain lookup ask its site', () => {
    const key = { required: [String], provided: IView };
    getSiteManager(b).registerAdapter(() => 'b', key);
    getSiteManager(b).registerSubscriptionAdapter(() => 'b', key);
    const page = located(new Location(), b, 'page');
    const answers = withSite(a, () => [
      getUtility(IBrand, '', page),
      queryUtility(IBrand, undefined, getSiteManager(b)),
      zc.getUtilitiesFor(IBrand, page).get(''),
      ...zc.getAllUtilitiesRegisteredFor(IBrand, page),
      zc.getAdapter('x', IView, '', page),
      zc.queryAdapter('x', IView, '', page),
      zc.getMultiAdapter(['x'], IView, '', page),
      zc.queryMultiAdapter(['x'], IView, '', page),
      zc.getAdapters(['x'], IView, page).get(''),
      ...zc.subscribers(['x'], IView, page),
    ]);
    expect(answers).toEqual(Array(10).fill('b'));
  });

  test('is ignored if it is no object; an object in no site asks the global registry', () => {
    const answers = withSite(a, () => ['default', 0, null, root].map((context) => queryUtility(IBrand, '', context)));
    expect(answers).toEqual(['a', 'a', 'a', undefined]);
  });
});

describe('what happens to a site', () => {
  const listen = (heard, name, registry, Event) =>
    registry.registerHandler(() => heard.push(`${name} in ${getSite()?.__name__}`), { required: [Event] });

  test.each([
    [zc.Registered, () => getSiteManager(b).registerUtility('secret', { provided: IView }), 'b'],
    [NewLocalSiteEvent, () => makeSite(located(new Location(), b, 'inner')), 'inner'],
  ])('is heard by it and those above, whichever is current (%p)', (Event, happen, where) => {
    const heard = [];
    const registries = { global: zc.getGlobalSiteManager(), a: getSiteManager(a), b: getSiteManager(b) };
    registries.request = new Components('request', [registries.a]);
    for (const name in registries) listen(heard, name, registries[name], Event);
    heard.length = 0;
    withSite(a, happen);
    expect(heard.splice(0)).toEqual([`global in ${where}`, `b in ${where}`]);
    withSite(registries.request, happen);
    expect(new Set(heard)).toEqual(new Set([`global in ${where}`, `b in ${where}`, 'request in undefined']));
  });
});

describe('the base of a site', () => {
  test('follows a class that becomes a site, and a site that changes its registry', () => {
    class Holder extends Folder {
      getSiteManager() {
        return this.registry;
      }
    }
    const holder = root.add('holder', new Holder());
    const inner = makeSite(holder.add('inner'));
    holder.registry = getSiteManager(a);
    expect(inner.queryUtility(IBrand)).toBeUndefined();
    classImplements(Holder, zc.ISite);
    expect(inner.queryUtility(IBrand)).toBe('a');
    holder.registry = getSiteManager(b);
    expect(inner.queryUtility(IBrand)).toBe('b');
  });

  test('can be a world of its own, which shares nothing with the global registry', () => {
    const [world, heard, top] = [new Components('world'), [], createRoot()];
    zc.provideUtility('global', { provided: IView });
    zc.provideHandler(() => heard.push('global'), { required: [NewLocalSiteEvent] });
    world.registerHandler(() => heard.push('world'), { required: [NewLocalSiteEvent] });
    world.registerUtility('world', { provided });
    makeSite(top, { base: world });
    const inner = makeSite(top.add('inner'));
    expect([inner.getUtility(IBrand), inner.queryUtility(IView), heard]).toEqual([
      'world',
      undefined,
      ['world', 'world'],
    ]);
    expect(getUtility(IBrand, '', copy(top))).toBe('world');
    top.__parent__ = a;
    expect(inner.getUtility(IBrand)).toBe('a');
  });

  test('can be given to a site afterwards, as to one that was loaded', () => {
    const world = new Components('world');
    expect(makeSite(a, { base: world }).bases).toEqual([world]);
    expect(() => makeSite(a, { base: new Components('below', [getSiteManager(a)]) })).toThrow('cycle');
    expect(() => makeSite(new Location(), { base: {} })).toThrow('base must be a Components');
    expect([new Location()].map(makeSite)).toEqual([expect.any(Components)]);
  });
});

test('in a copy, a utility that was copied as part of the subtree is the copy’s', () => {
  a.settings = { colour: 'red' };
  const pool = {};
  getSiteManager(a).registerUtility(a.settings, { provided: IView });
  getSiteManager(a).registerUtility(pool, { provided: IView, name: 'pool' });
  const result = copy(a);
  expect(result.settings).not.toBe(a.settings);
  expect(getUtility(IView, '', result)).toBe(result.settings);
  expect(getUtility(IView, 'pool', result)).toBe(pool);
});

describe('a lazy thenable from withSite', () => {
  class Query {
    #filters = [];
    where(filter) {
      this.#filters.push(filter);
      return this;
    }
    limit() {
      return Object.assign(new Query(), { limited: true });
    }
    then(resolve, reject) {
      return Promise.resolve([brand(), ...this.#filters]).then(resolve, reject);
    }
  }

  test('runs inside the site, and can still be built on', async () => {
    const query = withSite(a, () => new Query());
    expect(query).toBeInstanceOf(Query);
    expect(await withSite(b, async () => [await query.where('x'), await query.limit()])).toEqual([['a', 'x'], ['a']]);
  });

  test("gives its result back in the caller's site", async () => {
    const query = withSite(a, () => new Query());
    expect(await withSite(b, () => query.then(([where]) => [where, brand()]))).toEqual(['a', 'b']);
  });

  test('may be frozen and shared by sites, and a real promise comes as it is', async () => {
    const shared = Object.freeze({ then: (resolve) => resolve(brand()) });
    const promise = Promise.resolve();
    expect(await Promise.all([a, b].map((site) => withSite(site, () => shared)))).toEqual(['a', 'b']);
    expect(withSite(a, () => promise)).toBe(promise);
  });
});

describe('bindSite', () => {
  test('ties a listener to the site where it was made, or to none', () => {
    const [emitter, seen] = [new EventEmitter(), []];
    function listener(argument) {
      seen.push([brand(), this === emitter, argument]);
    }
    withSite(a, () => emitter.on('end', bindSite(listener)).on('end', listener));
    emitter.on('end', bindSite(listener));
    withSite(b, () => emitter.emit('end', 1));
    expect(seen).toEqual(['a', 'b', undefined].map((name) => [name, true, 1]));
    expect(() => bindSite('listener')).toThrow('must be a function');
  });

  test('ties the steps of a generator', async () => {
    async function* rows() {
      yield brand();
    }
    const iterator = rows();
    const next = withSite(a, () => bindSite(() => iterator.next()));
    expect((await withSite(b, next)).value).toBe('a');
  });
});

describe('without a built-in AsyncLocalStorage', () => {
  function loadWhereProcessThrows() {
    jest.spyOn(console, 'warn').mockImplementation(() => {});
    jest.spyOn(process, 'getBuiltinModule').mockImplementation(() => JSON.parse(''));
    let fresh;
    jest.isolateModules(() => (fresh = jest.requireActual('adaptree/component')));
    const afterAwait = () =>
      fresh.withSite(new fresh.Components('local'), async () => (await null) ?? fresh.getSiteManager().name);
    return { fresh, afterAwait };
  }
  afterEach(() => {
    jest.restoreAllMocks();
    delete globalThis.AsyncLocalStorage;
  });

  test('the global one is used', async () => {
    globalThis.AsyncLocalStorage = AsyncLocalStorage;
    expect(await loadWhereProcessThrows().afterAwait()).toBe('local');
  });

  test('one can be handed in, also late', async () => {
    const { fresh, afterAwait } = loadWhereProcessThrows();
    expect(await afterAwait()).toBe('global');
    fresh.useAsyncLocalStorage(AsyncLocalStorage);
    expect(await afterAwait()).toBe('local');
  });
});

describe.each([
  ['reactive()', reactive],
  ['a bare Proxy', (target) => new Proxy(target, {})],
])('a location seen through %s', (_, wrap) => {
  test("gives the target's answers, and takes reads and writes", () => {
    const top = new Location();
    alsoProvides(top, ...directlyProvidedBy(root));
    a.__parent__ = top;
    const page = wrap(located(new Location(), a, 'page'));
    expect([getPath(page), getUtility(IBrand, '', page), withSite(wrap(a), brand)]).toEqual(['/a/page', 'a', 'a']);
    expect([directlyProvidedBy(wrap(a)), inside(page, wrap(a))]).toEqual([[zc.ISite], true]);
    expect(makeSite(wrap(a))).toBe(getSiteManager(a));
    page.title = 'About';
    expect(page.title).toBe('About');
  });

  test('is marked, made a site and copied as the target', () => {
    const page = located(new Location(), b, 'page');
    page.child = located(new Location(), wrap(page), 'child');
    alsoProvides(wrap(page), IView);
    expect(makeSite(wrap(page))).toBe(getSiteManager(page));
    const result = copy(wrap(page));
    expect([IView.providedBy(page), IView.providedBy(wrap(result))]).toEqual([true, true]);
    expect([result.child.__parent__ === result, getSiteManager(result) === getSiteManager(page)]).toEqual([
      true,
      false,
    ]);
  });

  test('a registry works through it', () => {
    const registry = wrap({ registry: wrap(getSiteManager(a)) }).registry;
    wrap(registry.registerUtility('view', { provided: IView }));
    expect([registry.name, registry.getUtility(IView), withSite(registry, brand)]).toEqual(['site /a', 'view', 'a']);
  });
});

test('a shallow copy of a site by its descriptors is not taken for a proxy', () => {
  const shallow = Object.create(Location.prototype, Object.getOwnPropertyDescriptors(a));
  expect([zc.ISite.providedBy(shallow), queryUtility(IBrand, '', shallow)]).toEqual([false, undefined]);
});

test("a failed lookup does not list the library's own adapters as near misses", () => {
  zc.provideAdapter(() => 1, { required: [Location], provided: IView, name: 'edit' });
  expect(thrownBy(() => IView(a)).message).toContain('Near misses: IView named "edit".');
  expect(() => withSite(b, () => IView(a))).toThrow('The current registry is "site /b".');
});

test('a location can be frozen deeply, and frozen copies of it stay apart', () => {
  const freezeDeeply = (object) => {
    for (const key of Reflect.ownKeys(object)) if (Object(object[key]) === object[key]) freezeDeeply(object[key]);
    return Object.freeze(object);
  };
  const original = freezeDeeply(new Location());
  const shallow = Object.freeze(Object.create(Location.prototype, Object.getOwnPropertyDescriptors(original)));
  alsoProvides(shallow, IView);
  expect([shallow, original].map(IView.providedBy)).toEqual([true, false]);
});

test('a sealed site is found behind a proxy', () => {
  const site = Object.seal(new (class extends Location {})());
  expect(makeSite(site)).toBe(getSiteManager(new Proxy(site, {})));
});

test('a site that holds a registry of its own making does not hear what happens in another', () => {
  const [registry, heard] = [new Components(), []];
  const site = Object.assign(new Location(), { getSiteManager: () => registry });
  alsoProvides(site, zc.ISite);
  registry.registerHandler((event) => heard.push(event.object), { required: [NewLocalSiteEvent] });
  withSite(getSiteManager(site), () => makeSite(located(new Location(), b, 'inner')));
  makeSite(located(new Location(), site, 'own'));
  expect(heard.map(({ __name__ }) => __name__)).toEqual(['own']);
});
