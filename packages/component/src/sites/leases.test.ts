import { bindSite, Components, getNextUtility, getUtility, queryAdapter, withSite } from 'adaptree/component';
import { defineInterface, directlyProvides, Interface } from 'adaptree/interface';
import { makeSite } from 'adaptree/location';
import { audienceOf, forkRegistry, onLease, retireRegistry } from '@adaptree/component/internal';

const IName = defineInterface<string>('leases.IName');

function tenant(name, parent = null) {
  const site = { __parent__: parent };
  const registry = makeSite(site);
  registry.registerUtility(name, { provided: IName });
  const state = { site, registry, leases: 0 };
  onLease(registry, () => {
    state.leases++;
    return () => void state.leases--;
  });
  return state;
}

test('a lease on a site and those above lasts until the function has settled', async () => {
  const acme = tenant('acme');
  const shop = tenant('shop', acme.site);
  expect(withSite(shop.site, () => [acme.leases, shop.leases])).toEqual([1, 1]);
  expect(() => withSite(shop.site, () => JSON.parse('{'))).toThrow();
  const failing = withSite(shop.site, () => Promise.reject(new Error('late')));
  expect(acme.leases).toBe(1);
  await expect(failing).rejects.toThrow('late');
  expect([acme.leases, shop.leases]).toEqual([0, 0]);
});

test('a bound function and a lazy thenable have a lease while they work', async () => {
  const acme = tenant('acme');
  const bound = withSite(acme.site, () => bindSite(async () => (await 0, acme.leases)));
  const lazy = withSite(acme.site, () => ({ then: (resolve) => setImmediate(() => resolve(acme.leases)) }));
  expect(acme.leases).toBe(0);
  expect([await bound(), await lazy, acme.leases]).toEqual([1, 1, 0]);
});

test('every lookup in or through a retired registry fails, and its code can still leave', () => {
  const [acme, beta] = [tenant('acme'), tenant('beta')];
  const shop = tenant('shop', acme.site);
  const fork = forkRegistry({ __parent__: beta.site }, acme.registry);
  expect(getUtility(IName, '', shop.site)).toBe('shop');
  retireRegistry(acme.registry, () => new Error('ended'));
  for (const context of [acme.site, shop.site, fork]) {
    expect(() => getUtility(IName, '', context)).toThrow('ended');
    expect(() => getNextUtility(context, IName)).toThrow('ended');
    expect(() => queryAdapter({}, IName, '', context)).toThrow('ended');
    expect(() => withSite(context, () => IName({}))).toThrow('ended');
    expect(withSite(context, () => withSite(beta.site, () => getUtility(IName)))).toBe('beta');
  }
  shop.site.__parent__ = beta.site;
  expect(getNextUtility(shop.site, IName)).toBe('beta');
});

test('the handlers of a topic are listed once each, without those of any event', () => {
  const ITopic = defineInterface('leases.ITopic');
  const topic = {};
  directlyProvides(topic, ITopic);
  const world = new Components('world');
  const [acme, beta] = [tenant('acme'), tenant('beta')];
  for (const { site } of [acme, beta]) makeSite(site, { base: world });
  world.registerHandler(() => 'any', { required: [Interface, Interface] });
  world.registerHandler(() => 'any', { required: [Interface, Object] });
  const audience = audienceOf(acme.site, beta.site);
  expect(audience.hasHandlersOf(topic)).toBe(false);
  for (const registry of [world, acme.registry]) {
    registry.registerHandler((_, detail) => `${getUtility(IName)} ${detail}`, { required: [Object, ITopic] });
  }
  expect(audience.hasHandlersOf(topic)).toBe(true);
  expect(audience.handlersOf({}, topic).map((handler) => handler.call({}, 1))).toEqual(['beta 1', 'acme 1']);
});

test('the owner of a retired registry decides on each lookup', () => {
  const { site, registry } = tenant('acme');
  let isStopping = true;
  retireRegistry(registry, () => (isStopping ? undefined : new Error('ended')));
  expect(getUtility(IName, '', site)).toBe('acme');
  isStopping = false;
  expect(() => getUtility(IName, '', site)).toThrow('ended');
});
