import { setTimeout as sleep } from 'node:timers/promises';
import { definePlugin, getUtility, queryNextUtility, withSite } from 'adaptree/component';
import { getPath } from 'adaptree/location';
import { folder, page, site } from './testing/content.js';
import { onEachEngine } from './testing/engines.js';
import { IName } from './testing/tenants.js';

const SEEDS = Number(process.env.SEEDS ?? 2);
const NAMES = ['a', 'b', 'c', 'd'];
const tenant = () => site({ page: page(), team: site({ page: page() }) });
const tenants = () => folder({ east: folder(NAMES.map((name) => [name, tenant()])), west: folder() });

function randomOf(seed) {
  let state = seed;
  const below = (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
  return { below, pick: (items) => items[below(items.length)] };
}

/** Plugins that are slow or fail by chance. Each utility knows whether it is at work, and for which version. */
function unreliablePlugins({ below }, faults) {
  const services = [];
  const plugins = (copy) => {
    const service = { version: `${getPath(copy)} ${copy.title}`, state: 'new' };
    const start = async () => {
      const above = queryNextUtility(copy, IName);
      if (below(2)) await sleep(below(40));
      if (below(8) === 0) throw new Error('unlucky');
      service.state = 'at work';
      services.push(service);
      return async () => {
        if (service.state !== 'at work') faults.push(`${service.version} stopped twice`);
        service.state = 'stopping';
        await sleep(below(3));
        if (above && above.state !== 'at work') faults.push(`${service.version} outlived the site above`);
        service.state = 'stopped';
      };
    };
    return [definePlugin('p', (registry) => void registry.registerUtility(service, { provided: IName }), { start })];
  };
  return { plugins, services };
}

onEachEngine(({ create }) => {
  const seeds = Array.from({ length: SEEDS }, (_, index) => index + 1);

  test.each(seeds)(
    'requests find their own plugins at work, whatever happens to the sites (seed %d)',
    async (seed) => {
      const random = randomOf(seed);
      const { below, pick } = random;
      const faults = [];
      const { plugins, services } = unreliablePlugins(random, faults);
      const db = create();
      const options = { root: tenants, plugins, onError: (error) => faults.push(error) };
      const stores = [await db.open(options), await db.open({ ...options, idleSites: 15 })];
      let [lookups, committed] = [0, 0];

      const anyTenant = () => `/${pick(['east', 'west'])}/${pick(NAMES)}`;
      const check = ({ title }, path) => {
        const { version, state } = getUtility(IName);
        lookups++;
        if (version !== `${path} ${title}` || state !== 'at work') faults.push(`${path} got ${version}, ${state}`);
      };
      const look = async (tx) => {
        await sleep(below(5));
        const path = anyTenant() + pick(['', '/team']);
        const node = await tx.queryTraverse(path);
        if (!node) return undefined;
        await tx.get(node, 'page');
        withSite(node, () => tx.afterCommit(() => sleep(below(5)).then(() => check(node, path))));
        return { outliving: withSite(node, () => sleep(below(30)).then(() => check(node, path))) };
      };
      const changes = [
        (node) => void (node.title += '+'),
        (node, tx) => tx.get(node, 'team').then((team) => (team.title += '+')),
        (node, tx) => tx.remove(node),
        async (node, tx) => tx.moveTo(node, await tx.traverse(node.parent.name === 'east' ? '/west' : '/east')),
      ];
      const change = (path, how) => async (tx) => {
        tx.afterCommit(() => committed++);
        await tx.query('INSERT INTO commits VALUES (1)');
        const node = await tx.queryTraverse(path);
        if (node) return how(node, tx);
        const [, folderName, name] = path.split('/');
        (await tx.traverse(`/${folderName}`)).set(name, tenant());
      };
      async function request(store) {
        if (below(4) === 0) await store.transaction(change(anyTenant(), pick(changes)));
        else await (await store[pick(['read', 'read', 'transaction'])](look))?.outliving;
      }

      await stores[0].transaction((tx) => tx.query('CREATE TABLE commits (n INTEGER)'));
      let left = 150 + below(50);
      const closings = [];
      async function client(store) {
        while (left-- > 0) {
          await request(store).catch((error) => {
            if (!/unlucky|is closed|gave its connection back/.test(error.message)) faults.push(error);
          });
        }
        closings.push(store.close());
      }
      await Promise.all(Array.from({ length: 16 }, (_, index) => client(stores[index % 2])));
      await Promise.all(closings);

      expect(faults).toEqual([]);
      expect(services.filter(({ state }) => state !== 'stopped')).toEqual([]);
      expect(await db.sql('SELECT count(*) AS n FROM commits')).toEqual([{ n: committed }]);
      expect(Math.min(lookups, committed, services.length)).toBeGreaterThan(10);
    },
    60_000,
  );
});
