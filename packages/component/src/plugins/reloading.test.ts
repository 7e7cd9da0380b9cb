import * as zc from 'adaptree/component';
import { bootstrap, definePlugin, queryUtility } from 'adaptree/component';
import { defineInterface } from 'adaptree/interface';
import { ILocationInfo, Location, makeSite, registerLocationAdapters } from 'adaptree/location';
import fc from 'fast-check';
import { collectGarbage } from '../../../../test/support/memory.js';

const ITheme = defineInterface('ITheme');
const provided = ITheme;
const theme = (name, ...requires) =>
  definePlugin(name, (registry) => registry.registerUtility(name, { provided }), { requires });

beforeEach(zc.resetGlobalSiteManager);

test('a requirement at work does not run again, and stays until the last application that needs it goes', () => {
  const heard = [];
  const core = definePlugin('core', (registry) => {
    registry.registerUtility('light', { provided });
    registry.registerHandler((event) => heard.push(event), { required: [String] });
  });
  const first = bootstrap({ plugins: [core], overrides: [theme('dark')] });
  const second = bootstrap({ plugins: [definePlugin('late', () => {}, { requires: [core] })] });
  const state = (event) => (zc.notify(event), queryUtility(ITheme));
  expect([state('both'), second.plugins.map(({ name }) => name)]).toEqual(['dark', ['late']]);
  first.dispose();
  expect(state('second')).toBe('light');
  second.dispose();
  expect([state('none'), heard]).toEqual([undefined, ['both', 'second']]);
});

test('a shared requirement still conflicts with a plugin that does not know it', () => {
  const core = theme('core');
  bootstrap({ plugins: [core] });
  const plugins = [definePlugin('user', () => {}, { requires: [core] }), theme('rival')];
  expect(() => bootstrap({ plugins })).toThrow('"core" and "rival"');
  expect(queryUtility(ITheme)).toBe('core');
});

test('what a setup bootstraps goes with it, and is no longer at work', () => {
  const inner = theme('inner');
  bootstrap({ plugins: [definePlugin('outer', () => bootstrap({ plugins: [inner] }))] }).dispose();
  expect(queryUtility(ITheme)).toBeUndefined();
  bootstrap({ plugins: [definePlugin('user', () => {}, { requires: [inner] })] });
  expect(queryUtility(ITheme)).toBe('inner');
});

describe('the location adapters', () => {
  const locations = definePlugin('locations', (registry) => registerLocationAdapters(registry));
  const count = () => zc.getGlobalSiteManager().registeredAdapters().length;

  test.each([[0], [1]])('stay while either application lives (%i goes first)', (first) => {
    const apps = [1, 2].map(() => bootstrap({ plugins: [locations] }));
    apps[first].dispose();
    expect(count()).toBe(4);
    apps[1 - first].dispose();
    expect(count()).toBe(0);
  });

  test('stay if they were also registered by hand, and never undo an override', () => {
    const own = definePlugin('own', (registry) => {
      registry.registerAdapter(() => 'own', { required: [Location], provided: ILocationInfo });
      registerLocationAdapters(registry);
    });
    const app = bootstrap({ plugins: [own] });
    registerLocationAdapters();
    expect(ILocationInfo(new Location())).toBe('own');
    app.dispose();
    expect(count()).toBe(4);
  });
});

test('200 reloads that start the new application before they dispose of the old leave one in memory', async () => {
  const core = definePlugin('core', (registry) => registerLocationAdapters(registry));
  const references = [];
  let app;
  const reload = () => {
    const state = {};
    references.push(new WeakRef(state));
    const setup = (registry) => {
      registry.registerUtility(state, { provided });
      registerLocationAdapters(registry);
    };
    const old = app;
    app = bootstrap({ plugins: [definePlugin('feature', setup, { requires: [core] })] });
    zc.getUtility(ITheme);
    old?.dispose();
  };
  for (let round = 0; round < 200; round++) reload();
  await collectGarbage();
  expect(references.filter((each) => each.deref())).toHaveLength(1);
});

test('in whatever order applications come and go, the latest that lives has the key', () => {
  fc.assert(
    fc.property(fc.array(fc.option(fc.nat(), { freq: 2 }), { maxLength: 30 }), (steps) => {
      zc.resetGlobalSiteManager();
      zc.provideUtility('original', { provided });
      const living = [];
      steps.forEach((which, step) => {
        if (which === null) living.push({ name: `p${step}`, app: bootstrap({ plugins: [theme(`p${step}`)] }) });
        else if (living.length > 0) living.splice(which % living.length, 1)[0].app.dispose();
        expect(queryUtility(ITheme)).toBe(living.at(-1)?.name ?? 'original');
      });
    }),
  );
});

describe('a plugin of the application that a tenant requires', () => {
  const heard = [];
  const core = definePlugin(
    'core',
    (registry) => registry.registerHandler((event) => heard.push(event), { required: [String] }),
    { start: () => () => heard.push('closed') },
  );
  const tenantOf = (site = new Location(), requires = [core]) =>
    bootstrap({ plugins: [definePlugin('tenant', () => {}, { requires })], registry: makeSite(site) });
  beforeEach(() => (heard.length = 0));

  test.each([[true], [false]])('is at work once after a reload (the new one first: %p)', (newFirst) => {
    const old = bootstrap({ plugins: [core] });
    const tenant = tenantOf();
    if (!newFirst) old.dispose();
    const reloaded = bootstrap({ plugins: [core] });
    old.dispose();
    zc.notify('reloaded');
    reloaded.dispose();
    zc.notify('for the tenant');
    tenant.dispose();
    zc.notify('gone');
    expect(heard).toEqual(['reloaded', 'for the tenant']);
  });

  test('keeps open what a started tenant may be using, through a reload', async () => {
    const old = await bootstrap({ plugins: [core] }).start();
    const tenant = await tenantOf().start();
    await bootstrap({ plugins: [core] }).start();
    await old.stop();
    zc.notify('reloaded');
    await tenant.stop();
    expect(heard).toEqual(['reloaded', 'closed']);
  });

  test('is closed when the last tenant is disposed after the application has stopped', async () => {
    const app = await bootstrap({ plugins: [core] }).start();
    const tenant = tenantOf();
    await app.stop();
    expect(heard).toEqual([]);
    tenant.dispose();
    await new Promise((resolve) => setTimeout(resolve));
    expect(heard).toEqual(['closed']);
  });

  test('keeps no tenant alive, and no started application that was disposed', async () => {
    const app = await bootstrap({ plugins: [core] }).start();
    const references = await (async () => {
      const [site, state] = [new Location(), {}];
      await tenantOf(site).start();
      const feature = definePlugin('feature', (r) => r.registerUtility(state, { provided }), { requires: [core] });
      (await bootstrap({ plugins: [feature] }).start()).dispose();
      return [site, state].map((each) => new WeakRef(each));
    })();
    await collectGarbage();
    expect([app.plugins.length, ...references.map((each) => each.deref())]).toEqual([1, undefined, undefined]);
  });

  test("has its conflicts settled by the application's overrides", async () => {
    const starting = (name) =>
      definePlugin(name, () => {}, { start: (r) => void r.registerUtility(name, { provided }) });
    const plugins = [starting('blog'), starting('shop')];
    const app = bootstrap({ plugins, overrides: [theme('dark')] });
    tenantOf(new Location(), plugins);
    bootstrap({ plugins: [definePlugin('sharer', () => {}, { requires: plugins })] });
    await app.start();
    expect(queryUtility(ITheme)).toBe('dark');
  });
});

describe('a reload that starts the new application first', () => {
  test('keeps the bases and the removals that both make, until both are gone', () => {
    const [registry, library] = [new zc.Components(), new zc.Components()];
    registry.registerUtility('unwanted', { provided });
    const plugin = definePlugin('p', (target) => {
      target.bases = [...target.bases, library];
      target.unregisterUtility(undefined, { provided });
    });
    const apps = [1, 2].map(() => bootstrap({ plugins: [plugin], registry }));
    apps[0].dispose();
    expect([registry.bases.length, registry.queryUtility(ITheme)]).toEqual([1, undefined]);
    apps[1].dispose();
    expect([registry.bases.length, registry.queryUtility(ITheme)]).toEqual([0, 'unwanted']);
  });

  test('may turn an order round, but not leave a cycle', () => {
    const ordering = (options) =>
      definePlugin('p', (registry) => {
        for (const name in options) registry.registerUtility(name, { provided, name, ...options[name] });
      });
    const names = () => [...zc.getUtilitiesFor(ITheme).keys()].join(' ');
    bootstrap({ plugins: [ordering({ a: {}, b: { before: 'a' }, c: {} })] });
    bootstrap({ plugins: [ordering({ a: { before: 'b' }, b: {}, c: {} })] });
    expect(() => bootstrap({ plugins: [ordering({ b: { before: 'a' } })] })).toThrow('cycle');
    expect(names()).toBe('a b c');
  });
});
