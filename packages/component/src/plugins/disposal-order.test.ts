import { bootstrap, Components, definePlugin, getUtility, resetGlobalSiteManager } from 'adaptree/component';
import { defineInterface } from 'adaptree/interface';

const IService = defineInterface('order.IService');
let log;
beforeEach(() => (log = []));
afterEach(resetGlobalSiteManager);

const service = (name) => ({ [Symbol.asyncDispose]: async () => void log.push(name) });
const ask = (name) => getUtility(IService, name);

function plugin(name, factory = () => service(name)) {
  const setup = (registry) => void registry.registerUtilityFactory(factory, { provided: IService, name });
  return definePlugin(name, setup, { start: () => () => log.push(`close ${name}`) });
}

// The first has to run before any scope is made, as a program without sites does.
test.each([
  ['the global registry', () => undefined],
  ['a registry of its own', () => new Components()],
])('a utility goes before what its factory asked for after an await, in %s', async (_, makeRegistry) => {
  const a = plugin('a', async () => (await 0, await ask('b'), service('a')));
  const app = bootstrap({ plugins: [a, plugin('b', async () => service('b'))], registry: makeRegistry() });
  await app.registry.getUtility(IService, 'a');
  await app.stop();
  expect(log).toEqual(['a', 'b']);
});

test('a utility goes before those that its factory asked for, and all else keeps its turn', async () => {
  const a = plugin('a', () => (ask('b'), service('a')));
  const b = plugin('b', () => (ask('c'), service('b')));
  const app = await bootstrap({ plugins: [plugin('other'), a, b, plugin('c')] }).start();
  ['c', 'a', 'other'].forEach(ask);
  await app.stop();
  expect(log).toEqual(['a', 'b', 'c', 'close c', 'close b', 'close a', 'other', 'close other']);
});

test('so it does if it only kept the promise, or asked through a wrapper', async () => {
  const a = plugin('a', () => (ask('b'), service('a')));
  const app = bootstrap({ plugins: [a, plugin('b', async () => (await 0, service('b'))), plugin('c')] });
  app.registry.wrapUtility((inner) => (ask('c'), inner), { provided: IService, name: 'b' });
  ask('a');
  await app.stop();
  expect(log).toEqual(['a', 'c', 'b']);
});

test('a failure names the plugin of the utility', async () => {
  const a = plugin('a', () => (ask('b'), { [Symbol.dispose]: () => JSON.parse('{') }));
  const app = bootstrap({ plugins: [a, plugin('b')] });
  ask('a');
  await expect(app.stop()).rejects.toThrow(/- "a":/);
  expect(log).toEqual(['b']);
});

test('the utility of a plugin that another application holds stays open', async () => {
  const a = plugin('a', () => (ask('b'), service('a')));
  const first = bootstrap({ plugins: [a, plugin('b')] });
  const second = bootstrap({ plugins: [definePlugin('user', () => {}, { requires: [a] })] });
  ask('a');
  await first.stop();
  expect(log).toEqual(['b']);
  await second.stop();
  expect(log).toEqual(['b', 'a']);
});
