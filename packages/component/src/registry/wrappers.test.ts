import * as zc from 'adaptree/component';
import { bootstrap, Components, definePlugin, getUtility, withSite } from 'adaptree/component';
import { clone, copy, ICopyHook } from 'adaptree/copy';
import { defineInterface, implementer, InvalidArgumentError } from 'adaptree/interface';
import { located, Location, makeSite, registerLocationAdapters } from 'adaptree/location';

const IContent = defineInterface('IContent');
const IPage = defineInterface('IPage', { extends: [IContent] });
const IView = defineInterface('IView');
const IFancy = defineInterface('IFancy', { extends: [IView] });
const IMailer = defineInterface('IMailer');
const page = new (implementer(IPage)(class Page {}))();
const key = { required: [IPage], provided: IView };
const provided = IMailer;
const global = zc.getGlobalSiteManager();
const around = (tag) => (inner) => `${tag}(${inner})`;

beforeEach(zc.resetGlobalSiteManager);

describe('wrapAdapter', () => {
  test('takes the result of whichever wins, whenever that was made, and the objects', () => {
    const wrapper = global.wrapAdapter((inner, object) => [inner, object], key);
    expect(IView.query(page)).toBeUndefined();
    global.registerAdapter(() => 'content', { required: [IContent], provided: IView });
    expect(IView(page)).toEqual(['content', page]);
    global.registerAdapter(() => 'page', key);
    const lookups = () => [IView(page), zc.getAdapter(page, IView), zc.getAdapters([page], IView).get('')];
    expect(lookups()).toEqual(Array(3).fill(['page', page]));
    expect([wrapper.isWrapper, global.registeredAdapters().length]).toEqual([true, 2]);
    wrapper.dispose();
    expect(lookups()).toEqual(Array(3).fill('page'));
  });

  test('matches by name, by requirements, and by what the winner provides', () => {
    global.wrapAdapter(around('view'), key);
    global.wrapAdapter(around('fancy'), { ...key, provided: IFancy });
    global.wrapAdapter(around('named'), { ...key, name: 'edit' });
    global.wrapAdapter(around('other'), { ...key, required: [String] });
    global.registerAdapter(() => 'edit', { ...key, name: 'edit' });
    const plain = global.registerAdapter(() => 'plain', key);
    expect([IView(page), zc.getAdapter(page, IView, 'edit')]).toEqual(['view(plain)', 'named(edit)']);
    plain.dispose();
    global.registerAdapter(() => 'x', { ...key, provided: IFancy });
    expect([IView(page), IFancy(page)]).toEqual(Array(2).fill('view(fancy(x))'));
  });

  test('is not called for a winner that declines, and may decline itself', () => {
    const wrapper = jest.fn(() => undefined);
    global.wrapAdapter(wrapper, key);
    global.registerAdapter(() => null, key);
    expect([IView.query(page), wrapper.mock.calls]).toEqual([undefined, []]);
    global.registerAdapter(() => 0, key);
    expect(() => IView(page)).toThrow('declined');
    expect(wrapper.mock.calls).toEqual([[0, page]]);
  });

  test("all apply in the order of subscribers, a site's outermost and there only, also in its copy", () => {
    registerLocationAdapters();
    const site = new Location();
    makeSite(site).wrapAdapter(around('site'), { ...key, required: [IContent] });
    global.registerAdapter(() => 'x', key);
    global.wrapAdapter(around('first'), key);
    global.wrapAdapter(around('second'), key);
    global.wrapAdapter(around('general'), { ...key, required: [IContent] });
    const outside = 'second(first(general(x)))';
    const views = [undefined, site, copy(site)].map((each) => withSite(each, () => IView(page)));
    expect(views).toEqual([outside, `site(${outside})`, `site(${outside})`]);
  });

  test('a class is a wrapper too, of several objects', () => {
    class Framed {
      constructor(...args) {
        this.args = args;
      }
    }
    const pair = { required: [IPage, String], provided: IView };
    global.registerAdapter(() => 'x', pair);
    global.wrapAdapter(Framed, pair);
    expect(zc.getMultiAdapter([page, 'request'], IView).args).toEqual(['x', page, 'request']);
  });

  test('goes around a copy hook too', () => {
    const hookKey = { required: [Promise], provided: ICopyHook };
    global.registerAdapter(() => ({ copy: () => 'x' }), hookKey);
    global.wrapAdapter((inner) => ({ copy: (...args) => around('w')(inner.copy(...args)) }), hookKey);
    expect(clone([Promise.resolve()])).toEqual(['w(x)']);
  });
});

describe('wrapUtility', () => {
  const boxing = (inner) => ({ inner, builtIn: zc.getSiteManager().name });

  test('builds once for each inner utility, whoever asks and whatever else changes', () => {
    const site = new Components('site', [global]);
    global.wrapUtility(boxing, { provided });
    global.registerUtilityFactory(() => ({}), { provided });
    const first = withSite(site, () => getUtility(IMailer));
    global.registerUtility(1, { provided: IView });
    expect(first.builtIn).toBe('global');
    expect(getUtility(IMailer)).toBe(first);
    expect(site.getUtilitiesFor(IMailer).get('')).toBe(first);
    global.registerUtility('replaced', { provided });
    expect(getUtility(IMailer).inner).toBe('replaced');
    expect(getUtility(IMailer)).toBe(getUtility(IMailer));
  });

  test("is built in the wrapper's registry or the inner utility's, whichever is nearer", () => {
    const [own, wrapping] = ['own', 'wrapping'].map((name) => new Components(name, [global]));
    global.wrapUtility(boxing, { provided });
    global.registerUtility('shared', { provided });
    own.registerUtility('local', { provided });
    wrapping.wrapUtility(boxing, { provided });
    expect(new Components('below', [own]).getUtility(IMailer)).toEqual({ inner: 'local', builtIn: 'own' });
    expect(wrapping.getUtility(IMailer).builtIn).toBe('wrapping');
    expect(wrapping.getUtility(IMailer).inner).toBe(getUtility(IMailer));
  });

  test('getNextUtility gives the unwrapped utility, so no wrapper applies twice', () => {
    const site = located(new Location(), null, 'site');
    global.wrapUtility(around('retry'), { provided });
    global.registerUtility('smtp', { provided });
    makeSite(site).registerUtilityFactory(() => `signed(${zc.getNextUtility(site, IMailer)})`, { provided });
    expect(getUtility(IMailer, '', site)).toBe('retry(signed(smtp))');
    expect(zc.getAllUtilitiesRegisteredFor(IMailer)).toEqual(['smtp']);
  });

  test('a failure is not remembered, and a cycle is named', async () => {
    const attempts = [
      () => JSON.parse(''),
      () => Promise.reject(new Error('down')),
      () => getUtility(IMailer),
      () => 1,
    ];
    global.registerUtility('smtp', { provided });
    global.wrapUtility(() => attempts.shift()(), { provided });
    expect(() => getUtility(IMailer)).toThrow('JSON');
    await expect(getUtility(IMailer)).rejects.toThrow('down');
    expect(() => getUtility(IMailer)).toThrow(zc.UtilityCycleError);
    expect(getUtility(IMailer)).toBe(1);
  });

  test('wrappers never conflict, and go with their plugin after a hot reload', () => {
    const wrapping = (name) => definePlugin(name, (registry) => registry.wrapUtility(around(name), { provided }));
    global.registerUtility('x', { provided });
    const old = bootstrap({ plugins: [wrapping('a'), wrapping('b')] });
    expect(getUtility(IMailer)).toBe('b(a(x))');
    bootstrap({ plugins: [wrapping('c')] });
    old.dispose();
    expect(getUtility(IMailer)).toBe('c(x)');
  });
});

test('explanations and diagrams show wrappers', () => {
  global.registerAdapter(() => 'x', key);
  global.registerUtility('x', { provided });
  const theme = definePlugin('theme', (registry) => {
    registry.wrapAdapter(around('a'), key);
    registry.wrapUtility(around('u'), { provided });
  });
  bootstrap({ plugins: [theme] });
  expect(zc.explainUtility(IMailer).wrappers).toMatchObject([{ plugin: 'theme', registry: 'global' }]);
  expect(String(zc.explainAdapter([page], IView))).toMatch(/^\+ +adapter wrapper IView for IPage +global +theme/m);
  expect(zc.toMermaid(global)).toContain('utility wrapper');
});

test.each([
  [() => global.wrapAdapter({}, key), 'The wrapper must be a class or function'],
  [() => global.wrapUtility(undefined, { provided }), 'The wrapper must be a class or function'],
  [() => global.wrapUtility(around('a'), { provided, before: 'b' }), 'but has "before"'],
  [() => global.wrapAdapter(around('a'), { provided }), 'required must be given'],
])('a bad wrapper is refused, and changes nothing (%#)', (call, message) => {
  global.registerUtility('x', { provided });
  expect(call).toThrow(InvalidArgumentError);
  expect(call).toThrow(message);
  expect(getUtility(IMailer)).toBe('x');
});
