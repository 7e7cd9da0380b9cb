import { setImmediate as nextTurn } from 'node:timers/promises';
import { definePlugin, getNextUtility, getUtility, withSite } from 'adaptree/component';
import { defineInterface } from 'adaptree/interface';
import { folder, site } from './testing/content.js';
import { onEachEngine } from './testing/engines.js';
import { IName } from './testing/tenants.js';

const IService = defineInterface<{ name: string }>('moving.IService');

const ways = {
  'getNextUtility of its site': (copy) => getNextUtility(copy, IName),
  'getNextUtility of its registry': (_, registry) => getNextUtility(registry, IName),
  'its registry': (_, registry) => registry.getUtility(IName),
  'its parent': (copy) => getUtility(IName, '', copy.__parent__),
  'the current site': () => getUtility(IName),
};

onEachEngine(({ create }) => {
  async function storeWithShop(nameAbove) {
    const disposed = [];
    const service = (name) => ({ name, [Symbol.dispose]: () => void disposed.push(name) });
    const shop = (copy, registry) => {
      const provide = (name, factory) => registry.registerUtilityFactory(factory, { provided: IService, name });
      provide('', () => service(nameAbove(copy, registry)));
      provide('late', async () => (await 0, { name: nameAbove(copy, registry) }));
      provide('local', () => service('local'));
      provide('delegating', () => ({ ask: () => getNextUtility(copy, IName) }));
    };
    const tenant = (copy, registry) => void registry.registerUtility(copy.name, { provided: IName });
    const store = await create().open({
      root: () => folder({ acme: site({ shop: site() }), beta: site() }),
      plugins: (copy) => [definePlugin('own', (registry) => (copy.name === 'shop' ? shop : tenant)(copy, registry))],
    });
    const ask = (path, name = '') => store.read(async (tx) => getUtility(IService, name, await tx.traverse(path)));
    return { store, disposed, ask };
  }

  test.each(Object.keys(ways))('a utility that asked through %s is built again where its site moves', async (way) => {
    const { store, disposed, ask } = await storeWithShop(ways[way]);
    expect([(await ask('/acme/shop')).name, (await ask('/acme/shop', 'late')).name]).toEqual(['acme', 'acme']);
    const local = await ask('/acme/shop', 'local');
    await store.transaction(async (tx) => {
      const shop = await tx.traverse('/acme/shop');
      await tx.moveTo(shop, await tx.traverse('/beta'));
      expect(getUtility(IService, '', shop).name).toBe('beta');
      expect((await getUtility(IService, 'late', shop)).name).toBe('beta');
      expect(withSite(shop, () => getUtility(IService, 'delegating').ask())).toBe('beta');
      expect(getUtility(IService, 'local', shop)).toBe(local);
      expect(disposed).toEqual([]);
    });
    expect((await ask('/beta/shop')).name).toBe('beta');
    await nextTurn();
    expect(disposed.toSorted()).toEqual(['acme', 'beta', 'local']);
  });

  test('a move that is rolled back leaves the old utility in use', async () => {
    const { store, disposed, ask } = await storeWithShop(ways['its registry']);
    const before = await ask('/acme/shop');
    const failing = store.transaction(async (tx) => {
      const shop = await tx.traverse('/acme/shop');
      await tx.moveTo(shop, await tx.traverse('/beta'));
      throw new Error(getUtility(IService, '', shop).name);
    });
    await expect(failing).rejects.toThrow('beta');
    expect(await ask('/acme/shop')).toBe(before);
    expect(disposed).not.toContain('acme');
    await store.close();
    expect(disposed.toSorted()).toEqual(['acme', 'beta']);
  });
});
