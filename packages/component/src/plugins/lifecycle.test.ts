import * as zc from 'adaptree/component';
import { bootstrap, Components, definePlugin, getUtility, queryUtility, withSite } from 'adaptree/component';
import { defineInterface } from 'adaptree/interface';

const IPool = defineInterface('IPool');
const IOther = defineInterface('IOther');
const provided = IPool;
const tick = () => new Promise((resolve) => setTimeout(resolve));
let log;

/** A plugin that logs its start and its stop, each after a pause. */
function service(name, { setup = () => {}, start = () => {}, stop = () => {}, requires = [] } = {}) {
  return definePlugin(name, setup, {
    requires,
    async start(registry) {
      await tick();
      await start(registry);
      log.push(`+${name}`);
      return async () => {
        await tick();
        log.push(`-${name}`);
        stop();
      };
    },
  });
}
const failWith = (error) => () => {
  throw error;
};
const registering = (value) => (registry) => registry.registerUtility(value, { provided });

beforeEach(() => {
  zc.resetGlobalSiteManager();
  log = [];
});

describe('start', () => {
  test('runs each once, after those that it requires; stop goes in reverse, and disposes', async () => {
    const base = service('base', { start: registering('pool') });
    const app = bootstrap({ plugins: [service('top', { requires: [base] }), definePlugin('plain', () => {}), base] });
    expect(log).toEqual([]);
    expect(await Promise.all([app.start(), app.start()])).toEqual([app, app]);
    expect(zc.getGlobalSiteManager().registeredUtilities()).toMatchObject([{ component: 'pool', plugin: 'base' }]);
    await app[Symbol.asyncDispose]();
    await app.stop();
    expect([log, queryUtility(IPool)]).toEqual([['+base', '+top', '-top', '-base'], undefined]);
  });

  test("has the application's registry current, when it starts and when it stops", async () => {
    const seen = [];
    const look = () => void seen.push(zc.getSiteManager().name);
    const app = bootstrap({ plugins: [service('p', { start: look, stop: look })], registry: new Components('app') });
    await withSite(new Components('caller'), () => app.start().then(() => app.stop()));
    expect(seen).toEqual(['app', 'app']);
  });

  test('two applications that start at the same time each own what they registered', async () => {
    const named = (name) => service(name, { start: (registry) => registry.registerUtility(name, { provided, name }) });
    const [a, b] = ['a', 'b'].map((name) => bootstrap({ plugins: [named(name)] }));
    const starting = Promise.all([a.start(), b.start()]);
    zc.provideUtility('by hand', { provided });
    await starting;
    await a.stop();
    expect([...zc.getUtilitiesFor(IPool).values()].sort()).toEqual(['b', 'by hand']);
  });

  test('what it registers can conflict, with a start or with a setup', async () => {
    for (const first of [{ start: registering('a') }, { setup: registering('a') }]) {
      log = [];
      const app = bootstrap({ plugins: [service('a', first), service('b', { start: registering('b') })] });
      await expect(app.start()).rejects.toThrow('utility IPool: "a" and "b"');
      expect([log, queryUtility(IPool)]).toEqual([['+a', '+b', '-b', '-a'], undefined]);
    }
  });

  test('an override wins over it at once, as does a plugin that requires it', async () => {
    const seen = [];
    const start = (registry) => seen.push(registry.registerUtility('real', { provided }) && getUtility(IPool));
    const database = service('database', { start });
    const fake = (requires) => definePlugin('fake', registering('fake'), { requires });
    await (await bootstrap({ plugins: [database], overrides: [fake([])] }).start()).stop();
    await (await bootstrap({ plugins: [fake([database])] }).start()).stop();
    expect([seen, queryUtility(IPool)]).toEqual([['fake', 'fake'], undefined]);
  });

  test('its argument works later too, refuses a conflict then, and ends with the plugin', async () => {
    let kept;
    const late = service('late', { start: (registry) => (kept = registry) });
    const app = await bootstrap({ plugins: [definePlugin('first', registering('first')), late] }).start();
    expect(() => kept.registerUtility('late', { provided })).toThrow(zc.ConfigurationConflictError);
    expect(kept.registerUtility('late', { provided: IOther }).registry).toBe(app.registry);
    expect([kept.getUtility(IPool), getUtility(IOther)]).toEqual(['first', 'late']);
    await app.stop();
    expect(() => kept.registerUtility('late', { provided })).toThrow('"late" has ended');
    expect([queryUtility(IPool), queryUtility(IOther)]).toEqual([undefined, undefined]);
  });

  test('a failure stops those before it, disposes of the application, and passes through', async () => {
    const error = new RangeError('no database');
    const start = (registry) => {
      registry.wrapUtility((inner) => `wrapped ${inner}`, { provided });
      throw error;
    };
    zc.provideUtility('before', { provided });
    const plugins = [service('a', { setup: registering('a') }), service('b', { start }), service('c')];
    const app = bootstrap({ plugins });
    await expect(app.start()).rejects.toBe(error);
    await app.stop();
    expect([log, getUtility(IPool)]).toEqual([['+a', '-a'], 'before']);
  });

  test('a failure to stop after a failed start is reported beside it', async () => {
    const reported = jest.spyOn(console, 'error').mockImplementation(() => {});
    const plugins = [service('a', { stop: failWith('stuck') }), service('b', { start: failWith(new Error('down')) })];
    await expect(bootstrap({ plugins }).start()).rejects.toThrow('down');
    expect(reported.mock.calls).toMatchObject([[{ errors: ['stuck'] }]]);
    reported.mockRestore();
  });

  test('an application that has ended cannot start', async () => {
    const [disposed, interrupted] = ['a', 'b'].map((name) => bootstrap({ plugins: [service(name), service('next')] }));
    disposed.dispose();
    await expect(disposed.start()).rejects.toThrow('has ended');
    const starting = interrupted.start();
    await Promise.resolve();
    interrupted.dispose();
    await expect(starting).rejects.toThrow('has ended');
    expect(log).toEqual(['+b', '-b']);
  });

  test("its argument runs a subclass's own methods, and takes new bases for the plugin", async () => {
    class Counting extends Components {
      #count = 0;
      registerUtility(...args) {
        log.push(++this.#count);
        return super.registerUtility(...args);
      }
    }
    const start = (registry) => {
      registering('pool')(registry);
      registry.bases = [new Components()];
    };
    const app = await bootstrap({ plugins: [service('p', { start })], registry: new Counting() }).start();
    await app.stop();
    expect([log, app.registry.bases, app.registry.registeredUtilities()]).toEqual([[1, '+p', '-p'], [], []]);
  });

  test('an async setup is pointed to start, and a start must be a function', () => {
    expect(() => bootstrap({ plugins: [definePlugin('p', async () => {})] })).toThrow('option `start`');
    expect(() => definePlugin('p', () => {}, { start: true })).toThrow('start must be a function');
  });
});

describe('stop', () => {
  const closable = (name, key = Symbol.dispose) => ({ [key]: () => void log.push(`closed ${name}`) });
  const building =
    (factory, name = '') =>
    (registry) =>
      registry.registerUtilityFactory(factory, { provided, name });

  test('waits for a start that is under way', async () => {
    const app = bootstrap({ plugins: [service('a', { start: registering('a') }), service('b')] });
    await Promise.all([app.start(), app.stop(), app.stop()]);
    expect([log, queryUtility(IPool)]).toEqual([['+a', '+b', '-b', '-a'], undefined]);
  });

  test('disposes of what the factories built, before what start gave, and of nothing else', async () => {
    const setup = (registry) => {
      building(() => closable('sync'), 'sync')(registry);
      building(async () => closable('async', Symbol.asyncDispose), 'async')(registry);
      building(() => 'plain', 'plain')(registry);
      building(() => closable('unused'), 'unused')(registry);
      registry.registerUtility(closable('value'), { provided });
    };
    const app = await bootstrap({ plugins: [service('p', { setup })] }).start();
    for (const name of ['sync', 'async', 'plain']) getUtility(IPool, name);
    await app.stop();
    expect(log).toEqual(['+p', 'closed async', 'closed sync', '-p']);
  });

  test("leaves a utility that is another registration's to the last that built it", async () => {
    const aliasOf = (name) => building(() => getUtility(IPool, name), `alias of ${name}`);
    zc.provideUtility(closable('foreign'), { provided, name: 'foreign' });
    const owner = service('owner', { setup: building(() => closable('pool'), 'pool') });
    const setup = (registry) => ['foreign', 'pool'].forEach((name) => aliasOf(name)(registry));
    const app = await bootstrap({ plugins: [service('user', { setup, requires: [owner] })] }).start();
    zc.getUtilitiesFor(IPool);
    await app.stop();
    expect(log.slice(2)).toEqual(['-user', 'closed pool', '-owner']);
  });

  test('a singleton that the reloaded application has built too stays open', async () => {
    const singleton = closable('singleton');
    const [old, reloaded] = [1, 2].map(() => {
      const app = bootstrap({
        plugins: [
          definePlugin(
            'p',
            building(() => singleton),
          ),
        ],
      });
      getUtility(IPool);
      return app;
    });
    await old.stop();
    expect(log).toEqual([]);
    await reloaded.stop();
    expect(log).toEqual(['closed singleton']);
  });

  test('a failure does not stop the rest, and all are reported once', async () => {
    const errors = [new Error('first'), new Error('second'), new Error('third')];
    const setup = building(() => ({ [Symbol.dispose]: failWith(errors[0]) }));
    const plugins = [service('a', { stop: failWith(errors[2]) }), service('b', { setup, stop: failWith(errors[1]) })];
    const app = await bootstrap({ plugins }).start();
    getUtility(IPool);
    const error = await app.stop().catch((each) => each);
    expect(error).toBeInstanceOf(AggregateError);
    expect(error).toMatchObject({ name: 'StopError', code: 'ERR_STOP', errors });
    expect(error.message).toContain('"a": third');
    await app.stop();
    expect([log.slice(2), queryUtility(IPool)]).toEqual([['-b', '-a'], undefined]);
  });

  test('disposes of utilities in the reverse order of their building, also one that closing builds', async () => {
    const setup = (registry) => {
      building(() => getUtility(IPool, 'pool') && closable('repository'), 'repository')(registry);
      for (const name of ['pool', 'late']) building(() => closable(name), name)(registry);
      zc.getGlobalSiteManager().wrapUtility((inner) => inner, { provided, name: 'pool' });
    };
    const app = await bootstrap({ plugins: [service('p', { setup, stop: () => getUtility(IPool, 'late') })] }).start();
    getUtility(IPool, 'repository');
    await app.stop();
    expect(log).toEqual(['+p', 'closed repository', 'closed pool', '-p', 'closed late']);
    await expect(app.start()).rejects.toThrow('has ended');
  });

  test('still closes what was started after a dispose', async () => {
    const app = await bootstrap({ plugins: [service('a')] }).start();
    app.dispose();
    await app.stop();
    expect(log).toEqual(['+a', '-a']);
  });
});

describe('a required plugin that two applications share', () => {
  const pair = (core, registries = []) =>
    ['a', 'b'].map((name, i) => bootstrap({ plugins: [service(name, { requires: [core] })], registry: registries[i] }));

  test('starts once, and stops with the last of them', async () => {
    const [a, b] = pair(service('core', { start: registering('pool') }));
    await Promise.all([a.start(), b.start()]);
    await a.stop();
    expect([log, getUtility(IPool)]).toEqual([['+core', '+a', '+b', '-a'], 'pool']);
    await b.stop();
    expect([log.slice(4), queryUtility(IPool)]).toEqual([['-b', '-core'], undefined]);
  });

  test("starts in its own registry, though a tenant's application is the first to start", async () => {
    const core = service('core', { start: (registry) => log.push(`${registry.name} ${zc.getSiteManager().name}`) });
    const [a, b] = pair(core, [undefined, new Components('tenant', [zc.getGlobalSiteManager()])]);
    await b.start();
    await Promise.all([a.stop(), b.stop()]);
    expect(log).toEqual(['global global', '+core', '+b', '-b', '-core']);
  });

  test('is tried again by the second, if it failed for the first', async () => {
    const attempts = [failWith(new Error('down')), registering('pool')];
    const [a, b] = pair(service('core', { start: (registry) => attempts.shift()(registry) }));
    await expect(a.start()).rejects.toThrow('down');
    await b.start();
    expect([log, getUtility(IPool)]).toEqual([['+core', '+b'], 'pool']);
  });

  test('is not held by an application that was disposed without starting', async () => {
    const [a, b] = pair(service('core'));
    await a.start();
    b.dispose();
    await a.stop();
    expect(log).toEqual(['+core', '+a', '-a', '-core']);
  });
});
