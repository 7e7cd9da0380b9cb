import { Components, getGlobalSiteManager, getSite, getSiteManager, queryUtility, withSite } from 'adaptree/component';
import { defineInterface } from 'adaptree/interface';
import { getPath, makeSite, NewLocalSiteEvent } from 'adaptree/location';
import { onCommit } from 'adaptree/store';
import { INodeAddedEvent, INodeDeserializer, INodeSerializer } from 'adaptree/tree';
import { Folder, folder, named, namesIn, Page, page, site } from './testing/content.js';
import { afterTest, onEachEngine } from './testing/engines.js';

const IName = defineInterface('test.IName');
const tenants = () => folder({ acme: site({ page: page() }), plain: folder({ page: page() }) });

/** Registers the registry's name as a utility, and handlers that write down what they hear. */
function listening(registry, log) {
  const registrations = [
    registry.registerUtility(registry.name, { provided: IName }),
    registry.registerUtility(registry.name, { provided: IName, name: registry.name }),
    ...[INodeAddedEvent, NewLocalSiteEvent].map((event) =>
      registry.registerHandler(({ object }) => log.push(`${registry.name} ${getPath(object)} ${queryUtility(IName)}`), {
        required: [event],
      }),
    ),
  ];
  afterTest(() => registrations.forEach((each) => each.dispose()));
  return registry;
}

onEachEngine(({ open, create }) => {
  async function twoStores() {
    const log = [];
    const [one, two] = [new Components('one'), new Components('two')];
    const stores = [await open(tenants, { registry: one }), await open(tenants, { registry: two })];
    for (const registry of [one, two, getGlobalSiteManager()]) listening(registry, log);
    return { stores, one, two, log };
  }

  describe('the option registry', () => {
    test('stands above the sites, and above the nodes that are in none', async () => {
      const { stores } = await twoStores();
      const look = async (tx) => {
        const plain = await tx.traverse('/plain/page');
        const made = new Folder();
        plain.set('made', made);
        makeSite(made);
        const nodes = [tx.root, plain, made, await tx.traverse('/acme/page')];
        const seen = nodes.flatMap((node) => [
          queryUtility(IName, '', node),
          withSite(node, () => queryUtility(IName)),
          queryUtility(IName, 'global', node),
        ]);
        return [new Set(seen), withSite(plain, getSite)];
      };
      expect(await stores[0].transaction(look)).toEqual([new Set(['one', undefined]), undefined]);
      expect(await stores[1].transaction(look)).toEqual([new Set(['two', undefined]), undefined]);
    });

    test('is current in the function, its hooks, root and plugins', async () => {
      const registry = new Components('own');
      registry.registerUtility('own', { provided: IName });
      const seen = [];
      const look = () => void seen.push(queryUtility(IName));
      const store = await open(() => look() ?? tenants(), { registry, plugins: () => look() ?? [] });
      await store.transaction(async (tx) => {
        await tx.traverse('/acme');
        look();
        tx.beforeCommit(look);
        tx.afterCommit(look);
      });
      expect(seen).toEqual(Array(5).fill('own'));
    });

    test("leaves the caller's registry current if that stands on it", async () => {
      const { stores, one } = await twoStores();
      const request = new Components('request', [one]);
      const current = (store) => withSite(request, () => store.read(() => getSiteManager().name));
      expect([await current(stores[0]), await current(stores[1])]).toEqual(['request', 'two']);
    });

    test("alone hears the tree's events, wherever they are set off", async () => {
      const { stores, log } = await twoStores();
      const add = (name) => async (tx) => {
        for (const path of ['/plain', '/acme']) {
          const parent = await tx.traverse(path);
          parent.set(name, page());
          withSite(undefined, () => parent.set(`${name}-from-outside`, page()));
        }
      };
      await stores[0].transaction(async (tx) => {
        await add('a')(tx);
        await stores[1].transaction(add('b'));
      });
      const heard = (store, name) =>
        [`/plain/${name}`, `/plain/${name}-from-outside`, '/acme', `/acme/${name}`, `/acme/${name}-from-outside`].map(
          (path) => `${store} ${path} ${store}`,
        );
      expect(log).toEqual([...heard('one', 'a'), ...heard('two', 'b')]);
    });

    test('alone hears the commits, the first too', async () => {
      const [own, heard] = [new Components('own'), []];
      for (const registry of [own, getGlobalSiteManager()]) {
        const registration = onCommit(registry, Page, (_, { path }) => void heard.push(`${registry.name} ${path}`));
        afterTest(() => registration.dispose());
      }
      const store = await open(tenants, { registry: own });
      await store.transaction(async (tx) => {
        for (const path of ['/acme/page', '/plain/page']) (await tx.traverse(path)).title = 'new';
      });
      expect(heard).toEqual(['own /acme/page', 'own /plain/page', 'own /acme/page', 'own /plain/page']);
    });

    test('gives the serializers', async () => {
      const restored = [];
      const serializing = (registry) => {
        const options = (provided) => ({ required: [Page], provided, name: registry.name });
        const registrations = [
          registry.registerAdapter(() => ({ serialize: () => registry.name }), options(INodeSerializer)),
          registry.registerAdapter(
            () => ({ deserialize: (state) => restored.push(state) }),
            options(INodeDeserializer),
          ),
        ];
        afterTest(() => registrations.forEach((each) => each.dispose()));
        return registry;
      };
      serializing(getGlobalSiteManager());
      const store = await create().open({ root: tenants, registry: serializing(new Components('own')) });
      await store.transaction((tx) => tx.root.set('new', page()));
      await store.read((tx) => Promise.all(['/new', '/acme/page'].map((path) => tx.traverse(path))));
      expect(restored).toEqual(['own', 'own']);
    });

    test('needs nothing of the global registry to copy, move and remove', async () => {
      const store = await open(tenants, { registry: new Components('bare') });
      await store.transaction(async (tx) => {
        const [acme, plain] = [await tx.traverse('/acme'), await tx.traverse('/plain')];
        await tx.copyTo(acme, plain);
        await tx.moveTo(acme, plain);
        await tx.remove(await tx.get(plain, 'page'));
        expect([...(await tx.load(plain)).values()].map((node) => getSiteManager(node).bases[0].name)).toEqual([
          'bare',
          'bare',
        ]);
      });
      expect(await namesIn(store, '/plain')).toHaveLength(2);
    });

    test('must be a registry', async () => {
      await expect(open(tenants, { registry: {} })).rejects.toEqual(named('InvalidArgumentError', /registry/));
    });
  });
});
