import * as zc from 'adaptree/component';
import { bootstrap, definePlugin, queryUtility } from 'adaptree/component';
import { defineInterface } from 'adaptree/interface';
import { ILocationInfo, Location, registerLocationAdapters } from 'adaptree/location';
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
