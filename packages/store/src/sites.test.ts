import { setTimeout as sleep } from 'node:timers/promises';
import {
  definePlugin,
  getGlobalSiteManager,
  getSite,
  getSiteManager,
  ISite,
  queryUtility,
  withSite,
} from 'adaptree/component';
import { defineInterface, noLongerProvides } from 'adaptree/interface';
import { getPath, makeSite, NewLocalSiteEvent } from 'adaptree/location';
import { openStore, transactionOf } from 'adaptree/store';
import { Link } from 'adaptree/tree';
import { folder, named, page, site } from './testing/content.js';
import { afterTest, onEachEngine, signal } from './testing/engines.js';

const ITheme = defineInterface('test.ITheme');

/** The sites `/acme`, `/acme/plain/team` and `/beta`. */
const tenants = () =>
  folder({ acme: site({ plain: folder({ team: site({ page: page() }) }), page: page() }), beta: site() });

/** Each site gets a utility under its own name. */
function recorder() {
  const log = [];
  const plugins = (copy) => {
    const label = `${getPath(copy)}${copy.title && ` ${copy.title}`}`;
    const setUp = (registry) => registry.registerUtility({ copy, label }, { provided: ITheme, name: copy.name });
    const start = async () => {
      await sleep(1);
      log.push(`start ${label}`);
      return () => log.push(`stop ${label}`);
    };
    return [definePlugin('theme', setUp, { start })];
  };
  /** What has happened since it was last asked. Stopping is not waited for by any transaction. */
  const news = () => sleep(10).then(() => log.splice(0));
  return { plugins, news, log };
}

const themeAt = (store, path, name) => store.read(async (tx) => queryUtility(ITheme, name, await tx.traverse(path)));
const edit = (store, path, change) => store.transaction(async (tx) => change(await tx.traverse(path), tx));

onEachEngine(({ open, create }) => {
  test('a registry is made once, before its site is handed out, and outlives the transaction', async () => {
    const { plugins, news, log } = recorder();
    const store = await open(tenants, { plugins });
    const handler = getGlobalSiteManager().registerHandler(({ object }) => log.push(`event ${getPath(object)}`), {
      required: [NewLocalSiteEvent],
    });
    afterTest(() => handler.dispose());
    const look = () =>
      store.read(async (tx) => {
        const node = await tx.traverse('/acme/plain/team/page');
        expect(log.length).toBe(4);
        return withSite(node, () => [getSiteManager(), queryUtility(ITheme, 'acme'), getSite() === node.parent]);
      });
    const [first, ...others] = [...(await Promise.all([look(), look(), look()])), await look()];
    for (const other of others) expect(other.map((each, index) => each === first[index])).toEqual([true, true, true]);
    expect([first[1].label, first[2], await themeAt(store, '/acme/page', 'team')]).toEqual(['/acme', true, undefined]);
    expect(await news()).toEqual(['event /acme', 'start /acme', 'event /acme/plain/team', 'start /acme/plain/team']);
    await store.close();
    expect(log).toEqual(['stop /acme/plain/team', 'stop /acme']);
  });

  test.each([
    ['its record', '/acme/plain/team', (node) => (node.title = 'T'), '/acme/plain/team', ['/acme/plain/team T']],
    [
      'the record of a site above',
      '/acme',
      (node) => (node.title = 'A'),
      '/acme/plain/team',
      ['/acme A', '/acme/plain/team'],
    ],
    ['its name', '/acme/plain/team', (node, tx) => tx.rename(node, 'crew'), '/acme/plain/crew', ['/acme/plain/crew']],
    [
      'the name of a site above',
      '/acme',
      (node, tx) => tx.rename(node, 'corp'),
      '/corp/plain/team',
      ['/corp', '/corp/plain/team'],
    ],
    [
      'the place of a plain folder above',
      '/acme/plain',
      (node, tx) => tx.moveTo(node, tx.root),
      '/plain/team',
      ['/plain/team'],
    ],
    [
      'a new site above',
      '/acme/plain',
      (node) => makeSite(node),
      '/acme/plain/team',
      ['/acme/plain', '/acme/plain/team'],
    ],
    [
      'a site above that is none any more',
      '/acme',
      (node) => noLongerProvides(node, ISite),
      '/acme/plain/team',
      ['/acme/plain/team'],
    ],
    ['nothing: the record of a plain folder', '/acme/plain', (node) => (node.title = 'P'), '/acme/plain/team', []],
    [
      'nothing: its children and position',
      '/acme',
      (node, tx) => tx.placeBefore(node.set('new', page()), null),
      '/acme/plain/team',
      [],
    ],
  ])('it is made again when another process has changed %s', async (_, changed, change, path, started) => {
    const { plugins, news } = recorder();
    const db = create();
    const [store, other] = [await db.open({ root: tenants, plugins }), await db.open()];
    await themeAt(store, '/acme/plain/team');
    await news();
    await edit(other, changed, change);
    await themeAt(store, path);
    const happened = await news();
    expect(happened.filter((line) => line.startsWith('start')).map((line) => line.slice(6))).toEqual(started);
    expect(happened.includes('stop /acme/plain/team')).toBe(started.length > 0);
  });

  test('plugins stop only once no transaction uses them, and an old snapshot does not push the new registry out', async () => {
    const { plugins, news } = recorder();
    const store = await open(tenants, { plugins });
    const [hasBegun, mayGoOn] = [[signal(), signal()], signal()];
    const slowly = (loadsFirst, index) =>
      store.read(async (tx) => {
        if (loadsFirst) await tx.traverse('/beta');
        hasBegun[index].fire();
        await mayGoOn.fired;
        return queryUtility(ITheme, 'beta', await tx.traverse('/beta')).label;
      });
    const readers = [true, false].map(slowly);
    await Promise.all(hasBegun.map(({ fired }) => fired));
    await edit(store, '/beta', (node) => (node.title = 'new'));
    const latest = await themeAt(store, '/beta', 'beta');
    expect(await news()).toEqual(['start /beta', 'start /beta new']);
    mayGoOn.fire();
    expect(await Promise.all(readers)).toEqual(['/beta', '/beta']);
    expect(await news()).toEqual(['stop /beta']);
    expect(await themeAt(store, '/beta', 'beta')).toBe(latest);
  });

  test('the plugins of a site that is removed, or is a site no more, are stopped', async () => {
    const { plugins, news } = recorder();
    const store = await open(tenants, { plugins });
    await themeAt(store, '/acme/plain/team');
    await news();
    await edit(store, '/acme/plain', (node, tx) => tx.remove(node));
    expect(await news()).toEqual(['stop /acme/plain/team']);
    await edit(store, '/acme', (node) => noLongerProvides(node, ISite));
    await themeAt(store, '/acme');
    expect(await news()).toEqual(['stop /acme']);
  });

  test('registering on it later throws', async () => {
    const store = await open(tenants);
    const register = (node) => getSiteManager(node).registerUtility({}, { provided: ITheme });
    await expect(edit(store, '/acme', register)).rejects.toEqual(named('ReadOnlyError', /\/acme.*this process only/));
  });

  test('plugins get a read-only copy of the site and its ancestors, of no transaction', async () => {
    const root = tenants();
    root.get('acme').get('plain').get('team').related = new Link(root.get('beta'));
    const store = await open(() => root, { plugins: recorder().plugins });
    await edit(store, '/acme/plain/team', async (node, tx) => {
      node.title = 'not committed';
      const { copy } = queryUtility(ITheme, 'team', node);
      expect([copy === node, copy.title, getPath(copy), transactionOf(copy), copy.root === tx.root]).toEqual([
        false,
        '',
        '/acme/plain/team',
        undefined,
        false,
      ]);
      for (const change of [() => copy.set('x', page()), () => copy.parent.attrs.set('x', 1)])
        expect(change).toThrow(named('ReadOnlyError'));
      for (const ask of [
        () => copy.get('page'),
        () => copy.node(root.uuid),
        () => copy.index.size,
        () => copy.related.target,
      ])
        expect(ask).toThrow(named('NotLoadedError'));
      expect(() => tx.root.set('x', copy)).toThrow(/copy of a site/);
      expect(getPath(await tx.resolve(copy.related))).toBe('/beta');
    });
  });

  test('neither a handler nor a plugin may start a transaction, but a timer of theirs may later', async () => {
    const [outcomes, later] = [[], signal()];
    const tryIt = () => store.read(() => 'ran').catch((error) => error.message);
    const start = async () => {
      outcomes.push(await tryIt(), getPath(getSite()));
      setTimeout(() => later.fire(tryIt()), 50);
    };
    const store = await open(tenants, { plugins: () => [definePlugin('eager', () => {}, { start })] });
    const handler = getGlobalSiteManager().registerHandler(() => void outcomes.push(tryIt()), {
      required: [NewLocalSiteEvent],
    });
    afterTest(() => handler.dispose());
    await themeAt(store, '/beta');
    const refusal = expect.stringMatching(/tables at start-up/);
    expect([await Promise.all(outcomes), await later.fired]).toEqual([[refusal, refusal, '/beta'], 'ran']);
  });

  test('a site whose plugin fails to start is not handed out, and is tried afresh; a failure to stop is reported', async () => {
    const [failures, reported] = [[new Error('not yet')], []];
    const start = () => {
      if (failures.length > 0) throw failures.pop();
      return () => Promise.reject(new Error('cannot stop'));
    };
    const store = await open(tenants, {
      plugins: () => [definePlugin('shaky', () => {}, { start })],
      onError: (error) => reported.push(error.message),
    });
    await store.read(async (tx) => {
      await expect(tx.traverse('/beta')).rejects.toThrow('not yet');
      expect(() => tx.root.get('beta')).toThrow(named('NotLoadedError'));
    });
    await themeAt(store, '/beta');
    await store.close();
    expect(reported).toEqual([expect.stringContaining('cannot stop')]);
  });

  test('a site that starts after its transaction has timed out is still stopped', async () => {
    const [mayStart, log] = [signal(), []];
    const start = () => mayStart.fired.then(() => () => log.push('stop'));
    const store = await open(tenants, { plugins: () => [definePlugin('slow', () => {}, { start })] });
    await expect(store.transaction((tx) => tx.traverse('/beta'), { timeout: 800 })).rejects.toEqual(
      named('ConflictError'),
    );
    mayStart.fire();
    await store.close();
    expect(log).toEqual(['stop']);
  });

  test.each(['before', 'after'])(
    'a site that is loaded %s its move sees its new place, and no other transaction does',
    async (when) => {
      const store = await open(tenants, { plugins: recorder().plugins });
      const above = (node) => ['acme', 'beta', 'team'].filter((name) => queryUtility(ITheme, name, node));
      const look = () => store.read(async (tx) => above(await tx.traverse('/acme/plain/team')));
      const [hasMoved, hasLooked] = [signal(), signal()];
      const moving = edit(store, '/acme/plain', async (plain, tx) => {
        if (when === 'before') await tx.get(plain, 'team');
        await tx.moveTo(plain, await tx.traverse('/beta'));
        makeSite(tx.root).registerUtility({}, { provided: ITheme });
        hasMoved.fire(above(await tx.traverse('/beta/plain/team/page')));
        await hasLooked.fired;
        throw new Error('roll back');
      });
      expect([await hasMoved.fired, await look(), await themeAt(store, '/')]).toEqual([
        ['beta', 'team'],
        ['acme', 'team'],
        undefined,
      ]);
      hasLooked.fire();
      await expect(moving).rejects.toThrow('roll back');
      expect([await look(), await themeAt(store, '/')]).toEqual([['acme', 'team'], undefined]);
    },
  );

  test("a copy of a site has nothing of the original's plugins, and gets its own from the next transaction on", async () => {
    const store = await open(tenants, { plugins: recorder().plugins });
    await edit(store, '/beta', async (beta, tx) => {
      const copy = tx.root.get(await tx.copyTo(beta, tx.root, 'gamma'));
      expect([ISite.providedBy(copy), queryUtility(ITheme, 'beta', copy)]).toEqual([true, undefined]);
    });
    expect((await themeAt(store, '/gamma', 'gamma')).label).toBe('/gamma');
  });

  test('a site inside the record of a moved node sees its new place', async () => {
    const root = () => folder({ acme: site({ p: folder().set('__x__', site()) }), beta: site() });
    const store = await open(root, { plugins: recorder().plugins });
    await edit(store, '/acme/p', async (node, tx) => {
      await tx.moveTo(node, await tx.traverse('/beta'));
      expect(['acme', 'beta'].filter((name) => queryUtility(ITheme, name, node.get('__x__')))).toEqual(['beta']);
    });
  });

  test('the root, and a node inside a record, may be sites', async () => {
    const store = await open(() => site({ a: folder().set('__meta__', site()) }), {
      plugins: (copy) => (copy.name ? recorder().plugins(copy) : []),
    });
    await store.read(async (tx) => {
      const inner = (await tx.traverse('/a')).get('__meta__');
      expect([
        queryUtility(ITheme, '__meta__', inner).label,
        getSiteManager(inner).bases[0] === getSiteManager(tx.root),
      ]).toEqual(['/a/__meta__', true]);
    });
  });
});

test('the store keeps the 10,000 sites that were used last', async () => {
  const stopped = [];
  const plugins = ({ name }) =>
    /^s[012]$/.test(name) ? [definePlugin('p', () => {}, { start: () => () => stopped.push(name) })] : [];
  const store = await openStore(':memory:', {
    root: () => folder(Array.from({ length: 10_001 }, (_, index) => [`s${index}`, site()])),
    plugins,
  });
  await store.read((tx) => tx.children(tx.root, { limit: 10_000 }));
  await store.read((tx) => tx.traverse('/s0'));
  await sleep(10);
  expect(stopped).toEqual([]);
  await store.read((tx) => tx.traverse('/s10000'));
  await sleep(10);
  expect(stopped).toEqual(['s1']);
  await store.close();
});
