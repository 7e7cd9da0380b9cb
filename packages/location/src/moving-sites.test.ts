import { bootstrap, definePlugin, getNextUtility, getSiteManager, getUtilitiesFor } from 'adaptree/component';
import { getUtility, queryUtility, withSite } from 'adaptree/component';
import { defineInterface } from 'adaptree/interface';
import { Location, makeSite } from 'adaptree/location';

const IName = defineInterface<string>('moving.IName');
const IService = defineInterface<{ name: string }>('moving.IService');

function below(parent) {
  return Object.assign(new Location(), { __parent__: parent });
}

function tenant(name) {
  const site = below(null);
  makeSite(site).registerUtility(name, { provided: IName });
  makeSite(site).registerAdapter(() => name, { required: [Number], provided: IName });
  return site;
}

let acme, beta, folder, shop, registry, log;
beforeEach(() => {
  [acme, beta] = [tenant('acme'), tenant('beta')];
  folder = below(acme);
  shop = below(folder);
  registry = makeSite(shop);
  log = [];
});

const service = (name) => ({ name, [Symbol.dispose]: () => void log.push(name) });
const provide = (factory, name = '') => registry.registerUtilityFactory(factory, { provided: IService, name });
const ask = (name = '') => getUtility(IService, name, shop);

test.each([
  ['getNextUtility', () => getNextUtility(shop, IName)],
  ['getUtility', () => getUtility(IName)],
  ['its registry', () => registry.getUtility(IName)],
  ['getUtilitiesFor', () => getUtilitiesFor(IName).get('')],
  ['an adapter', () => IName(1)],
  ['its parent', () => getUtility(IName, '', shop.__parent__)],
  ['its base', () => registry.bases[0].getUtility(IName)],
  ['withSite', () => withSite(folder, () => getUtility(IName))],
])('a utility that asked the sites above through %s is built again in a new place', async (_, nameAbove) => {
  provide(() => service(nameAbove()));
  provide(async () => (await 0, service(`late ${nameAbove()}`)), 'late');
  expect([ask().name, (await ask('late')).name]).toEqual(['acme', 'late acme']);
  folder.__parent__ = beta;
  expect([ask().name, (await ask('late')).name]).toEqual(['beta', 'late beta']);
  await new Promise(setImmediate);
  expect(log).toEqual(['late acme', 'acme']);
});

test('others stay, and all do in another folder of the same site', () => {
  registry.registerUtility('own', { provided: IName, name: 'own' });
  provide(() => service(getUtility(IName, 'own', shop) + getSiteManager(shop).name), 'local');
  provide(() => service(getUtility(IName)));
  const [local, bound] = [ask('local'), ask()];
  shop.__parent__ = acme;
  expect(ask()).toBe(bound);
  shop.__parent__ = beta;
  expect(ask('local')).toBe(local);
  expect(log).toEqual(['acme']);
});

test('a lookup that found nothing above counts, and so does a utility that stands on one that asked', () => {
  makeSite(beta).registerUtility('found', { provided: IName, name: 'rare' });
  provide(() => service(queryUtility(IName, 'rare') ?? 'missing'), 'inner');
  provide(() => service(`around ${ask('inner').name}`));
  ask('inner');
  expect(ask().name).toBe('around missing');
  shop.__parent__ = beta;
  expect(ask().name).toBe('around found');
  expect(log).toEqual(['around missing', 'missing']);
});

test('a site below the one that moves, and a wrapper, follow too', () => {
  const inner = below(shop);
  makeSite(inner).registerUtilityFactory(() => service(getNextUtility(inner, IName)), { provided: IService });
  registry.registerUtility('hello', { provided: IName, name: 'greeting' });
  registry.wrapUtility((text) => `${text} ${getUtility(IName)}`, { provided: IName, name: 'greeting' });
  const names = () => [getUtility(IService, '', inner).name, getUtility(IName, 'greeting', shop)];
  expect(names()).toEqual(['acme', 'hello acme']);
  shop.__parent__ = beta;
  expect(names()).toEqual(['beta', 'hello beta']);
});

test('what the factory only passed on from above is left open', () => {
  for (const site of [acme, beta]) {
    makeSite(site).registerUtilityFactory(() => service(getUtility(IName)), { provided: IService });
  }
  provide(() => getNextUtility(shop, IService));
  ask();
  shop.__parent__ = beta;
  expect([ask().name, log]).toEqual(['beta', []]);
});

test('a stop waits for the old utility, and disposes of each once', async () => {
  const slow = (name) => ({ [Symbol.asyncDispose]: () => new Promise(setImmediate).then(() => log.push(name)) });
  const app = bootstrap({ registry, plugins: [definePlugin('shop', () => provide(() => slow(getUtility(IName))))] });
  ask();
  shop.__parent__ = beta;
  ask();
  await app.stop();
  expect(log).toEqual(['acme', 'beta']);
});

test('a failure to dispose is logged, and the lookup succeeds', async () => {
  const logged = jest.spyOn(console, 'error').mockImplementation(() => {});
  provide(() => ({ name: getUtility(IName), [Symbol.dispose]: () => JSON.parse('{') }));
  ask();
  shop.__parent__ = beta;
  expect(ask().name).toBe('beta');
  await new Promise(setImmediate);
  expect(logged.mock.calls[0][0].message).toMatch('IService after its site had moved');
  logged.mockRestore();
});
