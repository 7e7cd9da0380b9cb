import * as zc from 'adaptree/component';
import { adapter, ComponentLookupError, Components, named } from 'adaptree/component';
import { classImplements, defineInterface, directlyProvides, implementer, Interface } from 'adaptree/interface';
import { collectGarbage, heapGrowth } from '../../../../test/support/memory.js';
import { thrownBy } from '../../../../test/support/thrown.js';

const IContent = defineInterface('IContent');
const IPage = defineInterface('IPage', { extends: [IContent] });
const IView = defineInterface('IView');
const IFancyView = defineInterface('IFancyView', { extends: [IView] });
const IMailer = defineInterface('IMailer');

@implementer(IPage)
class Page {}

const page = new Page();
const key = { required: [IPage], provided: IView };
let registry;

beforeEach(() => {
  registry = new Components('test');
  zc.resetGlobalSiteManager();
});

describe('registering', () => {
  test('a factory is a class, an old-style constructor or a function', () => {
    function OldStyle(context) {
      this.context = context;
    }
    OldStyle.prototype.render = () => '';
    const factories = [
      class {
        constructor(readonly context) {}
      },
      OldStyle,
      function WithoutMethods(context) {
        this.context = context;
      },
      (context) => ({ context }),
      function (context) {
        return { context };
      },
    ];
    for (const factory of factories) {
      registry.registerAdapter(factory, key);
      expect(registry.getAdapter(page, IView).context).toBe(page);
    }
    expect(registry.registeredAdapters()).toMatchObject([{ ...key, name: '', factory: factories[4], registry }]);
    registry.registerAdapter(function declines() {}, key);
    expect(registry.queryAdapter(page, IView)).toBeUndefined();
  });

  test.each([
    [Boolean, false],
    [String, '0'],
    [Number, 0],
    [BigInt, 0n],
  ])('the converter %p gives a primitive', (converter, expected) => {
    registry.registerAdapter(converter, { required: [Number], provided: IView });
    expect(registry.getAdapter(0, IView)).toBe(expected);
  });

  test('decorators supply what is left out, also to subclasses and functions', () => {
    @adapter(IPage, String)
    @implementer(IFancyView, IView)
    @named('edit')
    class Edit {
      objects;
      constructor(...objects) {
        this.objects = objects;
      }
    }
    registry.registerAdapter(class extends Edit {});
    registry.registerAdapter(implementer(IView)(adapter(Page)(() => 'plain')));
    registry.registerUtility(new Edit());
    expect(registry.getMultiAdapter([page, 'request'], IView, 'edit').objects).toEqual([page, 'request']);
    expect(registry.getAdapter(page, IView)).toBe('plain');
    expect(registry.getUtility(IFancyView, 'edit')).toBeInstanceOf(Edit);
  });

  test('null and undefined decline; 0, "" and false are results', () => {
    const results = { a: null, b: undefined, c: 0, d: '', e: false };
    for (const [name, result] of Object.entries(results)) {
      registry.registerAdapter(() => result, { ...key, name });
      registry.registerSubscriptionAdapter(() => result, key);
      if (result != null) registry.registerUtility(result, { provided: IView, name });
    }
    registry.registerAdapter(() => 'not a fallback', { required: [IContent], provided: IView, name: 'a' });
    expect(Object.fromEntries(registry.getAdapters([page], IView))).toEqual({ c: 0, d: '', e: false });
    expect(Object.fromEntries(registry.getUtilitiesFor(IView))).toEqual({ c: 0, d: '', e: false });
    expect(registry.subscribers([page], IView)).toEqual([0, '', false]);
    expect([registry.getAdapter(page, IView, 'c'), registry.getUtility(IView, 'e')]).toEqual([0, false]);
    expect(registry.queryAdapter(page, IView, 'a')).toBeUndefined();
    expect(() => registry.getAdapter(page, IView, 'a')).toThrow('declined');
  });

  test('dispose removes that registration only', () => {
    const replaced = registry.registerAdapter(() => 1, key);
    const current = registry.registerAdapter(() => 2, key);
    replaced.dispose();
    expect(registry.getAdapter(page, IView)).toBe(2);
    current[Symbol.dispose]();
    expect(registry.queryAdapter(page, IView)).toBeUndefined();

    const factory = () => 'same';
    const [first] = [1, 2].map(() => registry.registerSubscriptionAdapter(factory, key));
    first.dispose();
    first.dispose();
    expect(registry.subscribers([page], IView)).toEqual(['same']);
  });

  test.each([
    ['Adapter', 'Adapters', key],
    ['Utility', 'Utilities', { provided: IView, name: 'n' }],
    ['SubscriptionAdapter', 'SubscriptionAdapters', key],
    ['Handler', 'Handlers', { required: [IPage] }],
  ])('unregister%s tells whether anything went', (kind, plural, options) => {
    const [mine, other] = [() => 1, () => 2];
    const unregister = (which) => registry[`unregister${kind}`](which, options);
    for (const which of [mine, undefined]) {
      registry[`register${kind}`](mine, options);
      expect([unregister(other), registry[`registered${plural}`]().length]).toEqual([false, 1]);
      expect([unregister(which), unregister(which), registry[`registered${plural}`]()]).toEqual([true, false, []]);
    }
  });

  test('Registered and Unregistered are sent', () => {
    const events = [];
    zc.provideHandler((event) => events.push([event.constructor, event.object.component]), {
      required: [zc.RegistrationEvent],
    });
    events.length = 0;
    registry.registerUtility('old', { provided: IMailer });
    registry.registerUtility('new', { provided: IMailer });
    registry.unregisterUtility('new', { provided: IMailer });
    expect(events).toEqual([
      [zc.Registered, 'old'],
      [zc.Unregistered, 'old'],
      [zc.Registered, 'new'],
      [zc.Unregistered, 'new'],
    ]);
  });

  test.each([
    [(r) => r.registerAdapter(() => 1, { required: [undefined], provided: IView }), /required\[0].*import cycle/],
    [(r) => r.registerAdapter(Page, { required: [IPage], provided: undefined }), /provided must.*import cycle/],
    [(r) => r.registerAdapter(() => 1, { required: IPage, provided: IView }), /required must be an array/],
    [(r) => r.registerAdapter(() => 1, { provided: IView }), /declared with @adapter/],
    [(r) => r.registerAdapter(() => 1, { required: [IPage] }), /declares no interface/],
    [(r) => r.registerAdapter(() => 1, { ...key, name: 5 }), /name must be a string/],
    [(r) => r.registerAdapter({}, key), /The factory must be a class or function/],
    [(r) => r.registerAdapter(() => 1, [IPage], IView), /second argument must be an object such as/],
    [(r) => r.registerUtility(new (implementer(IPage, IView)(class {}))()), /declares IPage and IView/],
    [(r) => r.registerUtility(1, { provided: IMailer, named: 'n' }), /but has "named"/],
    [(r) => r.registerUtility(1, IMailer), /second argument/],
    [(r) => r.registerUtility(undefined, { provided: IMailer }), /The utility must be a value/],
    [(r) => r.registerHandler(() => 1, { required: [IPage], name: 'n' }), /name of a handler/],
    [(r) => r.getUtility(undefined), /interface to look up.*import cycle/],
    [(r) => r.queryAdapter(page, IView, 5), /name to look up must be a string/],
    [(r) => r.getAdapters(page, IView), /objects to adapt must be an array/],
    [(r) => (r.bases = [{}]), /bases\[0] must be a Components/],
  ])('a bad argument is refused, and nothing changes (%#)', (call, message) => {
    expect(() => call(registry)).toThrow(message);
    expect([registry.registeredAdapters(), registry.registeredUtilities(), registry.bases]).toEqual([[], [], []]);
  });
});

describe('the best match', () => {
  test('goes by registry, then by each object, then by the provided interface; subscribers in reverse', () => {
    const base = new Components('base');
    registry.bases = [base];
    const bestFirst = [
      [registry, [Page, IContent], IFancyView],
      [registry, [IPage, IPage], IFancyView],
      [registry, [IPage, IContent], IView],
      [registry, [IPage, IContent], IFancyView],
      [registry, [IContent, Page], IView],
      [base, [Page, Page], IView],
    ];
    const registrations = bestFirst.map(([target, required, provided], rank) => {
      target.registerSubscriptionAdapter(() => rank, { required, provided });
      return target.registerAdapter(() => rank, { required, provided });
    });
    expect(registry.subscribers([page, page], IView)).toEqual([5, 4, 3, 2, 1, 0]);
    for (const [rank, registration] of registrations.entries()) {
      expect(registry.getMultiAdapter([page, page], IView)).toBe(rank);
      registration.dispose();
    }
  });

  test('an interface is nearer than one that extends it, even if that also extends the base directly', () => {
    const IBoth = defineInterface('IBoth', { extends: [IFancyView, IView] });
    registry.registerUtility('fancy', { provided: IFancyView });
    registry.registerUtility('both', { provided: IBoth });
    expect(registry.getUtility(IView)).toBe('fancy');
    registry.registerUtility('later sibling', { provided: defineInterface('IPlain', { extends: [IView] }) });
    expect(registry.getUtility(IView)).toBe('later sibling');
  });

  test('getAllUtilitiesRegisteredFor includes the overridden, and counts aliases once', () => {
    const child = new Components('child', [registry]);
    registry.registerUtility('base', { provided: IMailer });
    for (const name of ['', 'alias']) child.registerUtility('child', { provided: IMailer, name });
    expect(child.getAllUtilitiesRegisteredFor(IMailer)).toEqual(['base', 'child']);
  });

  test('a change during a dispatch applies to the next', () => {
    const calls = [];
    const once = registry.registerHandler(
      () => {
        for (const each of [once, second]) each.dispose();
        registry.registerHandler(() => calls.push('added'), { required: [IPage] });
      },
      { required: [IPage] },
    );
    const second = registry.registerHandler(() => calls.push('removed'), { required: [IPage] });
    registry.handle(page);
    expect(calls).toEqual(['removed']);
    registry.handle(page);
    expect(calls).toEqual(['removed', 'added']);
  });
});

describe('bases and caches', () => {
  test('a cycle is refused', () => {
    const child = new Components('child', [registry]);
    const alone = new Components();
    expect(() => (registry.bases = [new Components('grandchild', [child])])).toThrow('cycle');
    expect(() => (alone.bases = [alone])).toThrow('cycle');
    expect([registry.bases, child.bases]).toEqual([[], [registry]]);
  });

  test("a lookup follows a change to a base's bases, and a late declaration", () => {
    const [middle, top] = [new Components(), new Components()];
    class Late {}
    const late = new Late();
    zc.getGlobalSiteManager().bases = [middle];
    top.registerAdapter(() => 'found', key);
    expect([page, late].map(IView.query)).toEqual([undefined, undefined]);
    middle.bases = [top];
    expect([page, late].map(IView.query)).toEqual(['found', undefined]);
    classImplements(Late, IPage);
    expect(IView(late)).toBe('found');
  });

  test('more pairs of class and interface than the quick table holds all get their own answer', () => {
    const objects = Array.from({ length: 600 }, (_, index) => {
      const Class = class {};
      zc.provideAdapter(() => index, { required: [Class], provided: IView });
      return new Class();
    });
    expect([...objects, ...objects].map(IView)).toEqual([...objects.keys(), ...objects.keys()]);
  });

  test('a chain of 20,000 registries works', () => {
    registry.registerUtility('top', { provided: IMailer });
    for (let i = 0; i < 20_000; i++) registry = new Components('', [registry]);
    expect(registry.getUtility(IMailer)).toBe('top');
  });

  test('no child registry, class, object or interface is kept alive', async () => {
    zc.provideAdapter(() => 1, key);
    const references = (() => {
      const child = new Components('child', [zc.getGlobalSiteManager()]);
      const [Class, IOwn] = [class extends Page {}, defineInterface('IOwn')];
      const object = new Class();
      zc.provideAdapter(() => 2, { required: [Class], provided: IOwn }).dispose();
      directlyProvides(object, IOwn);
      expect([IView(object), child.getAdapter(object, IView), zc.queryUtility(IOwn)]).toEqual([1, 1, undefined]);
      return [child, Class, object, IOwn].map((each) => new WeakRef(each));
    })();
    await collectGarbage();
    expect(references.map((each) => each.deref())).toEqual(Array(4).fill(undefined));
  });

  test('names that miss are not kept', async () => {
    const growth = await heapGrowth(() => {
      for (let i = 0; i < 100_000; i++) registry.queryAdapter(page, IView, `missing ${i}`);
    });
    expect(growth).toBeLessThan(1e6);
  });
});

describe('a failed lookup', () => {
  test('carries the question', () => {
    const error = thrownBy(() => registry.getMultiAdapter([page, 1], IView, 'edit'));
    expect(error).toBeInstanceOf(ComponentLookupError);
    expect(error).toMatchObject({ code: 'ERR_COMPONENT_LOOKUP', objects: [page, 1], iface: IView });
    expect(error.message).toBe(
      'Could not find IView named "edit" for Page, 1 in the registry "test": no adapter is registered for it.',
    );
  });

  test('names another name and another interface', () => {
    zc.provideAdapter(() => 1, { ...key, name: 'edit' });
    zc.provideAdapter(() => 1, { required: [IContent], provided: IMailer });
    zc.provideUtility(1, { provided: IView });
    zc.provideUtility(1, { provided: IMailer });
    expect(() => zc.getAdapter(page, IView)).toThrow('Near misses: IView named "edit", IMailer.');
    expect(() => IView(page)).toThrow('Near misses: IView named "edit", IMailer.');
    expect(() => zc.getUtility(IFancyView)).toThrow('Near misses: IView.');
  });

  test('stays short among many names', () => {
    for (let i = 0; i < 1000; i++) registry.registerUtility(i, { provided: IMailer, name: `m${i}` });
    expect(thrownBy(() => registry.getUtility(IMailer)).message.length).toBeLessThan(300);
  });
});

describe('the plain functions', () => {
  test('work on the current registry, until it is reset', () => {
    const global = zc.getGlobalSiteManager();
    const handled = [];
    zc.provideAdapter(() => 'view', key);
    zc.provideUtility('mailer', { provided: IMailer });
    zc.provideSubscriptionAdapter(() => 'subscriber', key);
    zc.provideHandler((object) => handled.push(object), { required: [IPage] });
    zc.handle(page);

    const views = [zc.getAdapter(page, IView), zc.queryAdapter(page, IView), zc.getAdapters([page], IView).get('')];
    views.push(zc.getMultiAdapter([page], IView), zc.queryMultiAdapter([page], IView), IView(page));
    const mailers = [zc.getUtility(IMailer), zc.queryUtility(IMailer), zc.getUtilitiesFor(IMailer).get('')];
    expect([views, mailers]).toEqual([Array(6).fill('view'), Array(3).fill('mailer')]);
    expect([zc.getAllUtilitiesRegisteredFor(Interface), zc.subscribers([page], IView)]).toEqual([
      ['mailer'],
      ['subscriber'],
    ]);
    expect(handled).toEqual([page]);

    zc.resetGlobalSiteManager();
    expect([zc.queryUtility(IMailer), IView.query(page)]).toEqual([undefined, undefined]);
    expect(zc.getSiteManager()).toBe(global);
  });

  test('createObject runs a named IFactory', () => {
    zc.provideUtility(Page, { provided: zc.IFactory, name: 'page' });
    zc.provideUtility((a, b) => a + b, { provided: zc.IFactory, name: 'sum' });
    expect([zc.createObject('page'), zc.createObject('sum', 1, 2)]).toEqual([expect.any(Page), 3]);
    expect(() => zc.createObject('pages')).toThrow(/Near misses: IFactory named "page"/);
  });

  test('notify also gives an object event to the handlers of its object', () => {
    const calls = [];
    class Modified extends zc.ObjectEvent {}
    zc.provideHandler((...args) => calls.push(args), { required: [Modified] });
    zc.provideHandler((...args) => calls.push(args), { required: [IPage, zc.IObjectEvent] });
    zc.provideHandler((...args) => calls.push(args), { required: [IPage] });
    const event = new Modified(page);
    zc.notify(event);
    zc.notify(page);
    expect(calls).toEqual([[event], [page, event], [page]]);
  });

  test('notifyAsync awaits each handler in turn, and passes on a rejection', async () => {
    const calls = [];
    const slow = (label, ms) => () => new Promise((resolve) => setTimeout(resolve, ms)).then(() => calls.push(label));
    class Saved extends zc.ObjectEvent {}
    zc.provideHandler(slow('first', 10), { required: [Saved] });
    zc.provideHandler(slow('second', 0), { required: [IPage, Saved] });
    zc.provideHandler(() => Promise.reject(new Error('third')), { required: [IPage, Saved] });
    await expect(zc.notifyAsync(new Saved(page))).rejects.toThrow('third');
    expect(calls).toEqual(['first', 'second']);
  });
});
