import { inspect } from 'node:util';
import { Components, resetGlobalSiteManager } from 'adaptree/component';
import * as zi from 'adaptree/interface';
import * as zl from 'adaptree/location';
import { getProxiedObject, ILocation, LocationProxy } from 'adaptree/location';

const [IPage, IDraft] = ['IPage', 'IDraft'].map((id) => zi.defineInterface(id));

@zi.implementer(IPage)
@zi.documented('A page')
class Page {
  #text = 'private';
  title = 'Title';
  get text() {
    return this.#text;
  }
  set text(text) {
    this.#text = text;
  }
  read() {
    return this.#text;
  }
}

beforeEach(resetGlobalSiteManager);

test('holds its own place, leaves the target unmarked, and forwards all else', () => {
  const [target, parent] = [new Page(), {}];
  const proxy = new LocationProxy(target, parent, 'old');
  Object.assign(proxy, { __name__: 'new', text: 'changed', added: 1 });
  Object.defineProperty(proxy, 'defined', { value: 2, enumerable: true });
  delete proxy.title;
  expect([proxy.__parent__ === parent, proxy.__name__, target.text]).toEqual([true, 'new', 'changed']);
  expect([Reflect.ownKeys(target), { ...proxy }]).toEqual([['added', 'defined'], { added: 1, defined: 2 }]);
  expect(['__name__', 'read', 'title'].map((key) => key in proxy)).toEqual([true, true, false]);
  expect(Object.hasOwn(proxy, 'read')).toBe(false);
  Object.setPrototypeOf(proxy, null);
  expect(Object.getPrototypeOf(target)).toBeNull();
});

test('hides the place of a target that has one, even if that is frozen', () => {
  const target = Object.freeze(Object.assign(new zl.Location(), { __name__: 'inner' }));
  const proxy = new LocationProxy(target, null, 'outer');
  expect([proxy.__name__, Object.getOwnPropertyDescriptor(proxy, '__name__').value]).toEqual(['outer', 'outer']);
});

test("provides the target's interfaces, live and in their order, and ILocation", () => {
  const target = new Page();
  const proxy = new LocationProxy(new LocationProxy(target));
  zi.alsoProvides(proxy, IDraft);
  expect([...zi.providedBy(proxy)]).toEqual([IDraft, IPage, ILocation, zi.Interface]);
  expect([...zi.providedBy(target)]).toEqual([IDraft, IPage, zi.Interface]);
  zi.noLongerProvides(target, IDraft);
  expect(IDraft.providedBy(proxy)).toBe(false);
  expect(() => zi.noLongerProvides(proxy, ILocation)).toThrow('from its class');
  expect([...zi.providedBy(new LocationProxy(Object.create(null)))]).toEqual([ILocation, zi.Interface]);
});

test('is an instance of both classes, and prints and documents as the target', () => {
  const target = Object.freeze(new Page());
  const proxy = new LocationProxy(target);
  expect([proxy instanceof LocationProxy, proxy instanceof Page, target instanceof LocationProxy]).toEqual([
    true,
    true,
    false,
  ]);
  expect([inspect(proxy), `${new LocationProxy([1, 2])}`, proxy.constructor]).toEqual([inspect(target), '1,2', Page]);
  expect([proxy.__doc__, new LocationProxy(Page).__doc__]).toEqual(['A page', 'A page']);
});

test('methods run on the target, and keep their identity', () => {
  const proxy = new LocationProxy(new Page());
  const { read } = proxy;
  expect([proxy.read(), read(), proxy.text, proxy.read === read]).toEqual(['private', 'private', 'private', true]);
  expect(read.call(Object.assign(new Page(), { text: 'other' }))).toBe('other');
});

test('classes, interfaces and the items of an array are given as they are', () => {
  const proxy = new LocationProxy({ Page, IPage });
  expect([proxy.Page === Page, proxy.IPage === IPage, new LocationProxy([inspect])[0] === inspect]).toEqual([
    true,
    true,
    true,
  ]);
});

test('works around arrays and other built-in objects', async () => {
  const wrap = (target) => new LocationProxy(target);
  const list = wrap([1]);
  list.push(2);
  expect([Array.isArray(list), [...list], [0].concat(list), Object.keys(wrap(Object.freeze([1])))]).toEqual([
    true,
    [1, 2],
    [0, 1, 2],
    ['0'],
  ]);
  expect([wrap(new Map([[1, 2]])).get(1), wrap(new Set([1])).size, +wrap(new Date(5))]).toEqual([2, 1, 5]);
  expect([wrap(new Uint8Array([65]))[0], await wrap(Promise.resolve(3))]).toEqual([65, 3]);
  expect(wrap(new Proxy({}, { get: () => 'foreign' })).anything).toBe('foreign');
  expect(new TextDecoder().decode(getProxiedObject(wrap(new Uint8Array([65]))))).toBe('A');
});

test('works around functions and classes', () => {
  const ProxiedPage = new LocationProxy(Page);
  class Sub extends ProxiedPage {}
  expect([new LocationProxy((a, b) => a + b)(1, 2), new ProxiedPage().read(), ProxiedPage.name]).toEqual([
    3,
    'private',
    'Page',
  ]);
  expect([new Sub() instanceof Sub, new Page() instanceof ProxiedPage]).toEqual([true, true]);
});

test('refuses a primitive, where the adapter declines', () => {
  const registry = new Components();
  expect(registry.registerAdapter(LocationProxy)).toMatchObject({ required: [zi.Interface], provided: ILocation });
  zl.registerLocationAdapters();
  expect(() => new LocationProxy(5)).toThrow(
    new TypeError('The target of a LocationProxy must be an object, but is 5.'),
  );
  expect([5, null, 'text'].map(ILocation.query)).toEqual([undefined, undefined, undefined]);
  expect([registry.queryAdapter(5, ILocation), zl.isProxy(registry.getAdapter({}, ILocation))]).toEqual([
    undefined,
    true,
  ]);
});

test('cannot be serialized or frozen, and the target is left alone', () => {
  const target = { a: 1 };
  const proxy = new LocationProxy(target);
  expect(() => JSON.stringify({ proxy })).toThrow(/^Not picklable/);
  expect(() => JSON.stringify(proxy)).toThrow(TypeError);
  expect(() => structuredClone(proxy)).toThrow('could not be cloned');
  expect(() => Object.freeze(proxy)).toThrow('getProxiedObject');
  expect(Reflect.defineProperty(proxy, 'a', { configurable: false })).toBe(false);
  expect(Object.isExtensible(target) && delete target.a).toBe(true);
});

test("a subclass's members come first, and its fields stay off the target", () => {
  @zi.documented('Not the target')
  @zi.implementer(IDraft)
  class Draft extends LocationProxy {
    #edits = 0;
    note = 'note';
    get title() {
      return `Draft ${this.#edits}`;
    }
    set title(_) {
      this.#edits++;
    }
    read() {
      return `${this.note}, ${this.text}`;
    }
  }
  const target = new Page();
  const draft = new Draft(target);
  Object.assign(draft, { title: 'x', note: 'changed' });
  expect([draft.title, draft.read(), draft.__doc__, { ...target }]).toEqual([
    'Draft 1',
    'changed, private',
    'A page',
    { title: 'Title' },
  ]);
  expect([Draft, LocationProxy, Page, IDraft].map((each) => draft instanceof each)).toEqual([true, true, true, true]);
  expect(new LocationProxy(target) instanceof Draft).toBe(false);
});

test('proxies can be told and removed', () => {
  const target = {};
  const inner = new LocationProxy(target);
  const outer = new LocationProxy(inner);
  expect([outer, target, 5].map(zl.isProxy)).toEqual([true, false, false]);
  expect([getProxiedObject(outer) === inner, zl.removeAllProxies(outer) === target, getProxiedObject(5)]).toEqual([
    true,
    true,
    5,
  ]);
  expect([zl.sameProxiedObjects(outer, inner), zl.sameProxiedObjects(outer, {})]).toEqual([true, false]);
});

test("a Map's set and a Set's add give the proxy, so a chain keeps its place", () => {
  const [map, set] = [new Map(), new Set()].map((target) => new LocationProxy(target, null, 'name'));
  expect([map.set('a', 1).set('b', 2) === map, set.add(1) === set, map.size]).toEqual([true, true, 2]);
});

test("a subclass's accessors for the name and the parent are used", () => {
  class BySlug extends LocationProxy {
    get __name__() {
      return this.slug;
    }
  }
  class Logged extends LocationProxy {
    get __name__() {
      return this.names.at(-1);
    }
    set __name__(name) {
      this.names.push(name);
    }
  }
  const [bySlug, logged] = [new BySlug({ slug: 'about' }, null, 'ignored'), new Logged({ names: [] }, null, 'first')];
  logged.__name__ = 'second';
  bySlug.__name__ = 'about';
  expect([bySlug.__name__, logged.__name__, logged.names]).toEqual(['about', 'second', ['first', 'second']]);
  expect(() => (bySlug.__name__ = 'other')).toThrow("'set' on proxy");
});
