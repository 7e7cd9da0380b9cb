import { Components, definePlugin, getUtility, queryUtility, withSite } from 'adaptree/component';
import { defineInterface } from 'adaptree/interface';
import { TextLine, withFieldProperties } from 'adaptree/schema';
import { defineAnnotation, registerNodeType } from 'adaptree/tree';
import { Folder, folder, site } from './testing/content.js';
import { onEachEngine } from './testing/engines.js';

const IName = defineInterface('defaults.IName');
const currentName = () => getUtility(IName).name;
const register = (registry, name) => void registry.registerUtility({ name }, { provided: IName });
const plugins = ({ name }) => [definePlugin('name', (registry) => register(registry, name))];

function registryCalled(name) {
  const registry = new Components();
  register(registry, name);
  return registry;
}

const IOwned = defineInterface('defaults.IOwned', {
  members: { owner: new TextLine({ defaultFactory: currentName }) },
});
class Owned extends withFieldProperties(Folder, IOwned) {}
registerNodeType('defaults.Owned', Owned);
const stamp = defineAnnotation('defaults.stamp', () => ({ by: currentName() }));
const tenants = () => folder({ acme: site({ docs: folder() }), beta: site() });

onEachEngine(({ create, open }) => {
  test.each(['/', '/beta'])("a default that is first read in %s is that of its node's site", async (request) => {
    const store = await open(tenants, { registry: registryCalled('store'), plugins });
    await store.transaction(async (tx) => {
      const docs = await tx.traverse('/acme/docs');
      withSite(await tx.traverse(request), () => {
        const page = new Owned();
        docs.set('page', page);
        expect([page.owner, stamp.get(page).by, stamp.get(docs).by]).toEqual(['acme', 'acme', 'acme']);
      });
    });
    expect(await store.read(async (tx) => (await tx.traverse('/acme/docs/page')).owner)).toBe('acme');
  });

  test('so is the default of a field that an old node lacks', async () => {
    class Old extends Folder {}
    registerNodeType('defaults.Gaining', Old, { replace: true });
    const db = create();
    const options = { registry: registryCalled('store'), plugins };
    await db.open({ ...options, root: () => folder({ acme: site({ page: new Old() }) }) });
    registerNodeType('defaults.Gaining', class extends Owned {}, { replace: true });
    const store = await db.open(options);
    expect(await store.transaction(async (tx) => (await tx.traverse('/acme/page')).owner)).toBe('acme');
  });

  test("a registry of the caller's own stays current", async () => {
    const store = await open(tenants, { plugins });
    const docs = await store.read((tx) => tx.traverse('/acme/docs'));
    expect(withSite(registryCalled('request'), () => stamp.get(docs).by)).toBe('request');
  });

  test('a lookup in a site that cannot be read fails, and the site can be removed', async () => {
    const broken = () => {
      throw new RangeError('No such theme.');
    };
    const store = await open(tenants, {
      registry: registryCalled('store'),
      plugins: broken,
      unreadable: 'placeholder',
    });
    await store.transaction(async (tx) => {
      const acme = await tx.traverse('/acme');
      expect(() => withSite(acme, currentName)).toThrow('could not be read');
      expect(() => queryUtility(IName, '', acme)).toThrow('could not be read');
      expect(withSite(acme, () => acme.name)).toBe('acme');
      await tx.remove(acme);
    });
    expect(await store.read((tx) => tx.count(tx.root))).toBe(1);
  });
});
