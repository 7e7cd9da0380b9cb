import * as zc from 'adaptree/component';
import { bootstrap, Components, ConfigurationConflictError, definePlugin, queryUtility } from 'adaptree/component';
import { defineInterface } from 'adaptree/interface';
import { thrownBy } from '../../../../test/support/thrown.js';

const IMailer = defineInterface('IMailer');
const IView = defineInterface('IView');
const provided = IMailer;
const mailer = (name, ...requires) =>
  definePlugin(name, (registry) => registry.registerUtility(name, { provided }), { requires });

beforeEach(zc.resetGlobalSiteManager);

test('each plugin runs once, after those that it requires, and sees their work', () => {
  const ran = [];
  const logging = (name, ...requires) =>
    definePlugin(name, () => ran.push([name, queryUtility(IMailer)]), { requires });
  const base = logging('base', mailer('smtp'));
  const [left, right] = [logging('left', base), logging('right', base)];
  const app = bootstrap({ plugins: [logging('top', left, right), right, base] });
  expect(ran).toEqual(['base', 'left', 'right', 'top'].map((name) => [name, 'smtp']));
  expect(app.plugins.map(({ name }) => name)).toEqual(['smtp', 'base', 'left', 'right', 'top']);
});

test('a conflict lists every key with its plugins, and nothing is registered', () => {
  const rival = (name) =>
    definePlugin(name, (registry) => {
      registry.registerUtility(name, { provided });
      registry.registerAdapter(() => name, { required: [String], provided: IView, name: 'edit' });
      registry.registerAdapter(() => name, { required: [String], provided: IView, name });
      registry.registerHandler(() => name, { required: [String] });
    });
  zc.provideUtility('before', { provided });
  const error = thrownBy(() => bootstrap({ plugins: [rival('blog'), rival('shop')] }));
  expect(error).toBeInstanceOf(ConfigurationConflictError);
  expect(error.conflicts.map(({ plugins }) => plugins)).toEqual(Array(2).fill(['blog', 'shop']));
  expect(error.message).toContain('utility IMailer: "blog" and "shop"');
  expect(error.message).toContain('adapter IView named "edit" for String: "blog" and "shop"');
  const global = zc.getGlobalSiteManager();
  expect([queryUtility(IMailer), global.registeredAdapters(), global.registeredHandlers()]).toEqual(['before', [], []]);
});

test('a plugin wins over those that it requires, at any distance', () => {
  const base = mailer('base');
  bootstrap({
    plugins: [
      mailer(
        'top',
        definePlugin('between', () => {}, { requires: [base] }),
      ),
      base,
    ],
  });
  expect(queryUtility(IMailer)).toBe('top');
});

test('two that require the same one still conflict with each other', () => {
  const base = mailer('base');
  const error = thrownBy(() => bootstrap({ plugins: [mailer('left', base), mailer('right', base)] }));
  expect(error.conflicts[0].plugins).toEqual(['left', 'right']);
});

test('an override settles a conflict, even if it has to run first; two overrides conflict', () => {
  const theme = mailer('theme');
  const app = bootstrap({ plugins: [mailer('a', theme), mailer('b')], overrides: [theme] });
  expect(queryUtility(IMailer)).toBe('theme');
  app.dispose();
  expect(queryUtility(IMailer)).toBeUndefined();
  expect(() => bootstrap({ overrides: [theme, mailer('other')] })).toThrow('"theme" and "other"');
});

test('a requirement that is at work in a base does not run again, unless it is listed', () => {
  const base = mailer('base');
  const theme = definePlugin('theme', () => {}, { requires: [base] });
  const app = bootstrap({ plugins: [base], overrides: [mailer('override')] });
  const inSite = (...plugins) =>
    bootstrap({ plugins, registry: new Components('site', [app.registry]) }).registry.queryUtility(IMailer);
  expect([inSite(theme), inSite(theme, base)]).toEqual(['override', 'base']);
  app.dispose();
  expect(inSite(theme)).toBe('base');
  bootstrap({ plugins: [base] });
  zc.resetGlobalSiteManager();
  expect(inSite(theme)).toBe('base');
});

test('an async setup is refused before it starts', () => {
  let started = false;
  expect(() => bootstrap({ plugins: [definePlugin('slow', async () => (started = true))] })).toThrow('synchronous');
  expect(started).toBe(false);
});

test('a failure undoes everything, and no event is sent', () => {
  const events = [];
  zc.provideHandler((event) => events.push(event), { required: [zc.RegistrationEvent] });
  const kept = zc.provideUtility('kept', { provided: IView });
  events.length = 0;
  const failing = definePlugin('failing', (registry) => {
    kept.dispose();
    registry.bases = [new Components()];
    throw new RangeError('mine');
  });
  expect(() => bootstrap({ plugins: [mailer('smtp'), failing] })).toThrow(RangeError);
  expect([queryUtility(IMailer), queryUtility(IView), events]).toEqual([undefined, 'kept', []]);
  expect(zc.getGlobalSiteManager().bases).toEqual([]);
});

test('dispose puts back what was there, and leaves what came later', () => {
  const registry = new Components();
  const before = registry.registerUtility('before', { provided });
  const handler = () => {};
  const subscribed = registry.registerHandler(handler, { required: [] });
  const remover = definePlugin('remover', (target) => target.unregisterHandler(handler, { required: [] }));
  for (let reload = 0; reload < 3; reload++) {
    const app = bootstrap({ plugins: [mailer('smtp'), remover], registry });
    expect([app.registry.getUtility(IMailer), registry.registeredHandlers()]).toEqual(['smtp', []]);
    app[Symbol.dispose]();
    app.dispose();
    expect([registry.registeredUtilities(), registry.registeredHandlers()]).toEqual([[before], [subscribed]]);
  }
  const app = bootstrap({ plugins: [mailer('smtp')], registry });
  registry.registerUtility('later', { provided });
  app.dispose();
  expect(registry.getUtility(IMailer)).toBe('later');
});

test('applications can be disposed of in any order', () => {
  zc.provideUtility('before', { provided });
  const [first, second] = ['first', 'second'].map((name) => bootstrap({ plugins: [mailer(name)] }));
  first.dispose();
  expect(queryUtility(IMailer)).toBe('second');
  second.dispose();
  expect(queryUtility(IMailer)).toBe('before');
});

test('what was disposed of while it was replaced does not come back', () => {
  const before = zc.provideUtility('before', { provided });
  const app = bootstrap({ plugins: [mailer('smtp')] });
  before.dispose();
  app.dispose();
  expect(queryUtility(IMailer)).toBeUndefined();
});

test('events are sent once all plugins have run, and on dispose', () => {
  const events = [];
  zc.provideHandler((event) => events.push([event.constructor, event.object.plugin]), {
    required: [zc.RegistrationEvent],
  });
  events.length = 0;
  bootstrap({ plugins: [mailer('smtp'), definePlugin('last', () => events.push('last ran'))] }).dispose();
  expect(events).toEqual(['last ran', [zc.Registered, 'smtp'], [zc.Unregistered, 'smtp']]);
});

test.each([
  [() => definePlugin('p', () => {}, { requires: [undefined] }), /requires\[0].*import cycle/],
  [() => bootstrap({ override: [] }), /but has "override"/],
  [() => definePlugin('p', () => {}, { require: [] }), /but has "require"/],
  [() => bootstrap({ plugins: [definePlugin('slow', () => Promise.resolve())] }), /must be synchronous/],
  [() => definePlugin('p'), /setup must be a function/],
  [() => bootstrap([mailer('smtp')]), /an object such as { plugins,/],
  [() => bootstrap({ plugins: [() => {}] }), /plugins\[0] must be a plugin/],
  [() => bootstrap({ registry: {} }), /registry must be a Components/],
  [() => bootstrap({ plugins: [mailer('smtp'), definePlugin('slow', async () => {})] }), /"slow" must be synchronous/],
])('a bad argument is refused (%#)', (call, message) => {
  expect(call).toThrow(message);
  expect(queryUtility(IMailer)).toBeUndefined();
});
