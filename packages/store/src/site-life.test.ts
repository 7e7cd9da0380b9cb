import { AsyncLocalStorage } from 'node:async_hooks';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { definePlugin, getGlobalSiteManager, getSite, getUtility, queryUtility, withSite } from 'adaptree/component';
import { getPath, traverse } from 'adaptree/location';
import { deserialize, Link, serialize } from 'adaptree/tree';
import { named, page, titleAt } from './testing/content.js';
import { afterTest, onEachEngine, signal } from './testing/engines.js';
import { IName, nameAt, retitle, skippableTime, tenants, until, watchedPlugins } from './testing/tenants.js';

const ENDED = named('TransactionEndedError', /acme.*stopped/);

beforeEach(() => {
  const registration = getGlobalSiteManager().registerUtility('global', { provided: IName });
  afterTest(() => registration.dispose());
});

onEachEngine(({ open, create }) => {
  /** A store with plugins, and another process's on the same database. */
  async function twoProcesses(options = {}, watched = watchedPlugins()) {
    const db = create();
    const store = await db.open({ root: tenants, plugins: watched.plugins, ...options });
    const other = await db.open();
    const replaceAcme = () => retitle(other, '/acme', 'new').then(() => nameAt(store, '/acme'));
    return { store, other, replaceAcme, ...watched };
  }

  describe('a hook', () => {
    test('runs in the site that was current when it was added', async () => {
      const { store } = await twoProcesses();
      const seen = [];
      const look = () => nextTurn().then(() => seen.push(getUtility(IName)));
      await store.transaction(async (tx) => {
        for (const place of [await tx.traverse('/acme/page'), await tx.traverse('/beta'), undefined]) {
          withSite(place, () => [tx.beforeCommit(look), tx.afterCommit(look)]);
        }
      });
      expect(seen).toEqual(['acme', 'beta', 'global', 'acme', 'beta', 'global']);
    });

    test.each(['its own', 'an earlier'])('keeps the plugins of a site from %s transaction at work', async (which) => {
      const { store, replaceAcme, news } = await twoProcesses();
      const earlier = await store.read((tx) => tx.traverse('/acme'));
      const seen = [];
      await store.transaction(async (tx) => {
        tx.afterCommit(replaceAcme);
        const acme = which === 'its own' ? await tx.traverse('/acme') : earlier;
        withSite(acme, () => tx.afterCommit(async () => seen.push(await news(), getUtility(IName))));
      });
      expect([seen, await news()]).toEqual([[['start acme', 'start acme new'], 'acme'], ['stop acme']]);
    });

    test('of a transaction that fails lets its site go', async () => {
      const { store, replaceAcme, news } = await twoProcesses();
      const failing = store.transaction(async (tx) => {
        withSite(await tx.traverse('/acme'), () => tx.afterCommit(() => {}));
        throw new Error('no');
      });
      await expect(failing).rejects.toThrow('no');
      await replaceAcme();
      expect(await news()).toContain('stop acme');
    });
  });

  describe('a node of an ended transaction', () => {
    test('keeps its plugins at work during a withSite, and refuses lookups once they have stopped', async () => {
      const { store, replaceAcme, news } = await twoProcesses();
      const node = await store.read((tx) => tx.traverse('/acme/page'));
      const name = await withSite(node, async () => {
        await replaceAcme();
        expect(await news()).toEqual(['start acme', 'start acme new']);
        return getUtility(IName);
      });
      expect([name, await news()]).toEqual(['acme', ['stop acme']]);
      expect(() => withSite(node, () => getUtility(IName))).toThrow(ENDED);
      expect(() => queryUtility(IName, '', node)).toThrow(ENDED);
    });

    test('refuses lookups while its plugins are stopping, and after the store has closed', async () => {
      const [isStopping, mayStop] = [signal(), signal()];
      const start = () => () => (isStopping.fire(), mayStop.fired);
      const store = await open(tenants, { plugins: () => [definePlugin('slow', () => {}, { start })] });
      const node = await store.read((tx) => tx.traverse('/acme'));
      const closing = store.close();
      await isStopping.fired;
      const during = Promise.resolve().then(() => getUtility(IName, '', node));
      await expect(during.finally(mayStop.fire)).rejects.toEqual(ENDED);
      await closing;
      expect(() => getUtility(IName, '', node)).toThrow(ENDED);
    });

    test('can still be read, copied and serialized', async () => {
      const { store } = await twoProcesses();
      const acme = await store.read(async (tx) => tx.load(await tx.traverse('/acme'), { depth: Infinity }));
      await store.close();
      const titles = [acme, acme.deepCopy(), deserialize(serialize(acme))].map((each) => each.get('page').title);
      expect([titles, getPath(traverse(acme, 'page'))]).toEqual([['A', 'A', 'A'], '/acme/page']);
    });

    test('does not keep the store from loading its site anew, inside its withSite', async () => {
      const { store, replaceAcme } = await twoProcesses();
      const old = await store.read((tx) => tx.traverse('/acme'));
      await replaceAcme().then(() => nextTurn());
      const add = async (tx) => getUtility(IName, '', (await tx.traverse('/acme')).set('new', page()));
      expect(await withSite(old, () => store.transaction(add))).toBe('acme new');
    });

    test('goes on answering for a site that has no plugins, as nothing is taken back', async () => {
      const store = await open(tenants);
      const node = await store.read((tx) => tx.traverse('/acme'));
      await store.close();
      expect(getUtility(IName, '', node)).toBe('global');
    });

    test('has close() wait for its withSite, but for 10 s at most, and not from inside', async () => {
      const { store, news } = await twoProcesses();
      const [acme, beta, gamma] = await store.read((tx) =>
        Promise.all(['/acme', '/beta', '/plain/gamma'].map((path) => tx.traverse(path))),
      );
      await news();
      const skip = skippableTime();
      const mayEnd = signal();
      void withSite(acme, () => mayEnd.fired);
      void withSite(beta, () => new Promise(() => {}));
      const closing = withSite(gamma, () => store.close());
      expect(await news()).toEqual(['stop gamma']);
      mayEnd.fire();
      expect(await news()).toEqual(['stop acme']);
      await skip(10_000);
      await closing;
      expect(await news()).toEqual(['stop beta']);
    });
  });

  describe('a site that another process has removed', () => {
    const findings = [
      ['its path', (tx) => tx.queryTraverse('/plain/gamma/x')],
      ['its name', async (tx) => tx.get(await tx.traverse('/plain'), 'gamma')],
      ['its id', (tx, { id }) => tx.byId(id)],
      ['its uuid', (tx, { uuid }) => tx.byUuid(uuid)],
      ['a link', (tx) => tx.resolve(tx.root.related)],
      ['a page', async (tx) => tx.children(await tx.traverse('/plain'), { limit: 1 })],
      ['a listing', (tx) => tx.load(tx.root, { depth: 2 })],
      ['a count of none', async (tx) => tx.count(await tx.traverse('/plain'))],
    ];
    const remove = (path) => async (tx) => tx.remove(await tx.traverse(path));
    const replace = async (tx) => (await tx.load(await tx.traverse('/plain'))).set('gamma', page());

    test.each([
      ...findings.map(([way, find]) => [way, remove('/plain/gamma'), find]),
      ['a node of its name', replace, (tx) => tx.traverse('/plain/gamma')],
      ['the path of its folder', remove('/plain'), (tx) => tx.queryTraverse('/plain')],
      ['the id of its folder', remove('/plain'), (tx, { folderId }) => tx.byId(folderId)],
    ])('stops when this one finds out by %s', async (_, change, find) => {
      const { store, other, news } = await twoProcesses();
      const known = await store.transaction(async (tx) => {
        await tx.load(tx.root);
        const gamma = await tx.traverse('/plain/gamma');
        tx.root.related = new Link(gamma);
        return { id: tx.idOf(gamma), uuid: gamma.uuid, folderId: tx.idOf(gamma.parent) };
      });
      await news();
      await store.read((tx) => find(tx, known));
      expect(await news()).toEqual([]);
      await other.transaction(change);
      await store.read((tx) => find(tx, known));
      expect(await news()).toEqual(['stop gamma']);
    });

    test('is not confused with one that a snapshot is too old to show, or that a page does not reach', async () => {
      const { store, other, news } = await twoProcesses();
      const [hasBegun, mayGoOn] = [signal(), signal()];
      const old = store.read(async (tx) => {
        hasBegun.fire();
        await mayGoOn.fired;
        return tx.queryTraverse('/delta');
      });
      await hasBegun.fired;
      await other.transaction(async (tx) => tx.copyTo(await tx.traverse('/beta'), tx.root, 'delta'));
      await nameAt(store, '/delta');
      mayGoOn.fire();
      expect(await old).toBeUndefined();
      await store.read((tx) => tx.children(tx.root, { limit: 1 }));
      expect(await news()).toEqual(['start delta', 'start acme']);
    });
  });

  describe('snapshots that began before a change', () => {
    async function beginReads(store, count) {
      const turns = Array.from({ length: count }, signal);
      let begun = 0;
      const reads = turns.map(({ fired }) =>
        store.read(async (tx) => {
          begun++;
          await fired;
          return getUtility(IName, '', await tx.traverse('/acme'));
        }),
      );
      await until(() => begun === count);
      return turns.map(
        ({ fire }, index) =>
          () => (fire(), reads[index]),
      );
    }

    test.each([
      ['had started', true],
      ['had not started', false],
    ])('share one start of the version that they show, which %s', async (_, hadStarted) => {
      const { store, replaceAcme, news } = await twoProcesses();
      if (hadStarted) await nameAt(store, '/acme');
      const reads = await beginReads(store, 15);
      await replaceAcme();
      for (const finish of reads) expect(await finish()).toBe('acme');
      expect(await nameAt(store, '/acme')).toBe('acme new');
      expect((await news()).sort()).toEqual(['start acme', 'start acme new', 'stop acme']);
    });

    test('do not bring a removed site back for good', async () => {
      const { store, news } = await twoProcesses();
      await retitle(store, '/plain', 'unrelated');
      const [finish] = await beginReads(store, 1);
      await store.transaction(async (tx) => tx.remove(await tx.traverse('/acme')));
      expect([await finish(), await news()]).toEqual(['acme', ['start acme', 'stop acme']]);
    });

    test('keep a version that they do not use for 10 s at most', async () => {
      const { store, replaceAcme, news } = await twoProcesses();
      const skip = skippableTime();
      await nameAt(store, '/acme');
      const [finish] = await beginReads(store, 1);
      await replaceAcme();
      await news();
      await skip(10_000);
      expect([await news(), await finish()]).toEqual([['stop acme'], 'acme']);
    });
  });

  describe('the option idleSites', () => {
    const HOUR = 3_600_000;

    test.each([HOUR, 1000 * HOUR])('stops a site that nobody has used for %d ms', async (idleSites) => {
      const { store, news } = await twoProcesses({ idleSites });
      const skip = skippableTime();
      const nodes = await store.read((tx) =>
        Promise.all(['/acme', '/beta', '/plain/gamma'].map((path) => tx.traverse(path))),
      );
      await news();
      await skip(idleSites * 0.6);
      await nameAt(store, '/acme');
      withSite(nodes[1], () => {});
      await skip(idleSites * 0.6);
      expect(await news()).toEqual(['stop gamma']);
      await skip(idleSites * 0.6);
      expect((await news()).sort()).toEqual(['stop acme', 'stop beta']);
      expect([await nameAt(store, '/acme'), await news()]).toEqual(['acme', ['start acme']]);
    });

    test('counts from the end of a transaction', async () => {
      const { store, news } = await twoProcesses({ idleSites: HOUR });
      const skip = skippableTime();
      await nameAt(store, '/acme');
      await store.read((tx) => tx.traverse('/acme').then(() => skip(2 * HOUR)));
      expect(await news()).toEqual(['start acme']);
      await skip(HOUR);
      expect(await news()).toEqual(['stop acme']);
    });

    test.each([0, -1, NaN, '1h', null])('refuses %p', async (idleSites) => {
      await expect(open(tenants, { idleSites })).rejects.toEqual(named('InvalidArgumentError', /idleSites/));
    });
  });

  describe("a plugin's work belongs to no request", () => {
    test.each(['start', 'utility factory'])('a timer that its %s has set may use the store', async (where) => {
      const [isLoaded, outcome] = [signal(), signal()];
      const setTimer = () => {
        void isLoaded.fired.then(() => outcome.fire(titleAt(store, '/beta/page').catch((error) => error)));
        return 'utility';
      };
      const plugin =
        where === 'start'
          ? definePlugin('p', (registry) => void registry.registerUtility('utility', { provided: IName }), {
              start: () => void setTimer(),
            })
          : definePlugin('p', (registry) => void registry.registerUtilityFactory(setTimer, { provided: IName }));
      const store = await open(tenants, { plugins: ({ name }) => (name === 'acme' ? [plugin] : []) });
      const title = await store.transaction(async (tx) => {
        getUtility(IName, '', await tx.traverse('/acme'));
        isLoaded.fire();
        return outcome.fired;
      });
      expect(title).toBe('B');
    });

    test('a factory that a transaction waits for is still inside it', async () => {
      const factory = () => nextTurn().then(() => store.transaction(() => {}));
      const plugin = definePlugin(
        'p',
        (registry) => void registry.registerUtilityFactory(factory, { provided: IName }),
      );
      const store = await open(tenants, { plugins: () => [plugin] });
      const using = store.transaction(async (tx) => getUtility(IName, '', await tx.traverse('/acme')));
      await expect(using).rejects.toThrow(/inside a transaction/);
    });

    test("its start and stop see neither the request's site nor its AsyncLocalStorage", async () => {
      const [request, seen] = [new AsyncLocalStorage(), []];
      const look = () => void seen.push([getSite().name, request.getStore()]);
      const store = await open(tenants, {
        plugins: () => [definePlugin('p', () => {}, { start: () => look() ?? look })],
      });
      await request.run('a user', () =>
        store.transaction(async (tx) => {
          await withSite(await tx.traverse('/beta'), async () => tx.remove(await tx.traverse('/acme')));
        }),
      );
      await nextTurn();
      expect(seen).toEqual(['beta', 'acme', 'acme'].map((name) => [name, undefined]));
    });
  });
});
