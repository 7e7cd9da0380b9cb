import {
  bootstrap,
  Components,
  definePlugin,
  getGlobalSiteManager,
  getSite,
  getUtility,
  toMermaid,
} from 'adaptree/component';
import { alsoProvides, defineInterface } from 'adaptree/interface';
import { getPath, makeSite } from 'adaptree/location';
import { defineTable, onCommit, openStore, transactionOf } from 'adaptree/store';
import { registerMarker } from 'adaptree/tree';
import { Folder, folder, named, namesIn, Page, page, sample, site, titleAt } from './testing/content.js';
import { afterTest, onEachEngine } from './testing/engines.js';

const IFeatured = defineInterface('commit.IFeatured');
registerMarker(IFeatured);

const tenants = () =>
  folder({
    acme: site({ docs: folder({ a: page('A'), team: site({ t: page('T') }) }) }),
    beta: site({ docs: folder({ x: page('X') }) }),
    plain: folder(),
  });

const line = ({ kind, previousPath, path }) => [kind, previousPath, path].filter(Boolean).join(' ');
const turn = () => new Promise((resolve) => setImmediate(resolve));

function handle(type, handler, options) {
  const registration = onCommit(getGlobalSiteManager(), type, handler, options);
  afterTest(() => registration.dispose());
  return registration;
}

function listen(type, options) {
  const heard = [];
  handle(type, (_, change) => heard.push(line(change)), options);
  return heard;
}

test('onCommit refuses bad arguments', () => {
  const registry = new Components();
  const calls = [
    [{}, Page, () => {}],
    [registry, 'Page', () => {}],
    [registry, Page],
    [registry, Page, () => {}, { subtree: true }],
    [registry, Page, () => {}, { subtrees: 'yes' }],
  ];
  for (const call of calls) expect(() => onCommit(...call)).toThrow(named('InvalidArgumentError', /^onCommit/));
});

onEachEngine(({ create, dialect, open }) => {
  const edit = (store, path, title) =>
    store.transaction(async (tx) => {
      (await tx.traverse(path)).title = title;
    });
  const move = (store, path, target) =>
    store.transaction(async (tx) => tx.moveTo(await tx.traverse(path), await tx.traverse(target)));
  const remove = (store, path) => store.transaction(async (tx) => tx.remove(await tx.traverse(path)));

  test('a handler hears the changes to nodes of its class or interface, parents first', async () => {
    const store = await open(sample);
    const [folders, pages, featured] = [listen(Folder), listen(Page), listen(IFeatured)];
    await store.transaction(async (tx) => {
      alsoProvides(await tx.traverse('/acme/docs/a'), IFeatured);
      tx.root.set('new', folder({ inner: page() }));
    });
    expect(folders).toEqual(['added /new', 'added /new/inner', 'edited /acme/docs/a /acme/docs/a']);
    expect([pages, featured]).toEqual([folders.slice(1), folders.slice(2)]);
    await titleAt(store, '/acme/docs/a');
    await edit(store, '/acme/docs/a', 'A');
    expect(folders).toHaveLength(3);
  });

  test('it is a registration like any other', async () => {
    const registry = new Components();
    const store = await open(sample, { registry });
    const heard = [];
    const keepSlugs = (node) => heard.push(node.title);
    const registration = onCommit(registry, Page, keepSlugs);
    expect(toMermaid(registry)).toContain('keepSlugs');
    await edit(store, '/acme/docs/a', 'one');
    registration.dispose();
    await edit(store, '/acme/docs/a', 'two');
    const plugins = [definePlugin('slugs', (own) => void onCommit(own, Page, keepSlugs))];
    const application = await bootstrap({ plugins, registry }).start();
    await edit(store, '/acme/docs/a', 'three');
    await application.stop();
    await edit(store, '/acme/docs/a', 'four');
    expect(heard).toEqual(['one', 'three']);
  });

  test('a handler of every event hears no commit, and the handlers of one store hear no other', async () => {
    const [registry, other] = [new Components(), new Components()];
    const store = await open(sample, { registry });
    const stray = jest.fn();
    registry.registerHandler(stray, { required: [Page, Object] });
    onCommit(other, Page, stray);
    handle(Page, stray);
    await edit(store, '/acme/docs/a', 'one');
    expect(stray).not.toHaveBeenCalled();
  });

  describe('a subtree that moves or goes', () => {
    test('is heard at its top alone, and is not loaded', async () => {
      const store = await open(sample);
      const [folders, pages] = [listen(Folder), listen(Page)];
      const docs = await store.transaction(async (tx) => {
        const node = await tx.traverse('/acme/docs');
        await tx.rename(node, 'papers');
        return node;
      });
      await remove(store, '/beta');
      expect([folders, pages]).toEqual([['moved /acme/docs /acme/papers', 'removed /beta'], []]);
      expect(() => docs.get('a')).toThrow(named('NotLoadedError'));
    });

    test('is heard at each node with subtrees, once', async () => {
      const store = await open(sample);
      const [all, tops] = [listen(Folder, { subtrees: true }), listen(Page)];
      const fields = [];
      handle(Page, (_, change) => fields.push([...change.fields]), { subtrees: true });
      await store.transaction(async (tx) => {
        (await tx.traverse('/acme/docs/a')).title = 'Edited';
        await tx.moveTo(await tx.traverse('/acme/docs/b'), tx.root);
        await tx.rename(await tx.traverse('/acme'), 'acne');
      });
      expect(all).toEqual([
        'moved /acme /acne',
        'moved /acme/docs/b /b',
        'moved /acme/docs /acne/docs',
        'moved /acme/news /acne/news',
        'moved /acme/docs/a /acne/docs/a',
        'moved /acme/docs/c /acne/docs/c',
      ]);
      expect(fields).toEqual([[], ['title'], []]);
      expect(tops).toEqual(['moved /acme/docs/b /b', 'edited /acme/docs/a /acne/docs/a']);
    });

    test('cannot hide a node from such a handler by being taken apart', async () => {
      const store = await open(sample);
      const heard = listen(Page, { subtrees: true });
      await store.transaction(async (tx) => {
        const [acme, docs] = [await tx.traverse('/acme'), await tx.traverse('/acme/docs')];
        await tx.moveTo(await tx.get(docs, 'b'), tx.root);
        await tx.remove(docs);
        await tx.remove(acme);
      });
      expect(heard).toEqual(['moved /acme/docs/b /b', 'removed /acme/docs/a', 'removed /acme/docs/c']);
    });

    test('can be refused for a node below', async () => {
      const store = await open(sample);
      const guard = (_, { kind, previous, previousPath }) => {
        if (kind === 'removed' && previous.title === 'X') throw new Error(`${previousPath} is published.`);
      };
      handle(Page, guard, { subtrees: true });
      await expect(remove(store, '/beta')).rejects.toThrow('/beta/docs/x is published.');
      await remove(store, '/acme');
      expect(await namesIn(store, '/')).toEqual(['beta']);
    });
  });

  describe('sites', () => {
    async function openTenants(options) {
      const heard = [];
      const noteAs =
        (who) =>
        (_, { kind }) =>
          heard.push(`${who} in ${getSite()?.__name__ ?? 'none'}: ${kind}`);
      const plugins = ({ name }) => [definePlugin('ear', (own) => void onCommit(own, Page, noteAs(name), options))];
      const store = await open(tenants, { plugins });
      handle(Page, noteAs('store'), options);
      return { store, take: () => heard.splice(0).sort() };
    }

    test("a handler hears its site and those below, with the node's site current", async () => {
      const { store, take } = await openTenants();
      await edit(store, '/beta/docs/x', 'Edited');
      expect(take()).toEqual(['beta in beta: edited', 'store in beta: edited']);
      await remove(store, '/acme/docs/team/t');
      expect(take()).toEqual(['acme in team: removed', 'store in team: removed', 'team in team: removed']);
      await store.transaction((tx) => void tx.root.set('top', page()));
      expect(take()).toEqual(['store in none: added']);
    });

    test('a move is heard in both places, by each handler once', async () => {
      const { store, take } = await openTenants();
      await move(store, '/acme/docs/a', '/beta');
      expect(take()).toEqual(['acme in acme: moved', 'beta in beta: moved', 'store in beta: moved']);
      await move(store, '/beta/a', '/beta/docs');
      expect(take()).toEqual(['beta in beta: moved', 'store in beta: moved']);
      await move(store, '/beta/docs/a', '/plain');
      expect(take()).toEqual(['beta in beta: moved', 'store in none: moved']);
    });

    test('a site that moves is heard where it was, where it is, and by its own plugins, each once', async () => {
      const heard = [];
      const noteAs = (who) => (node) => heard.push(`${who} in ${getSite().__name__}: ${node.name}`);
      const plugins = ({ name }) => [definePlugin('ear', (own) => void onCommit(own, Folder, noteAs(name)))];
      const store = await open(tenants, { plugins });
      handle(Folder, noteAs('store'));
      await move(store, '/acme/docs/team', '/beta');
      expect(heard.sort()).toEqual([
        'acme in acme: team',
        'beta in team: team',
        'store in team: team',
        'team in team: team',
      ]);
    });

    test("a removed node's handler has the utilities of the site where it was", async () => {
      const plugins = ({ name }) => [
        definePlugin('name', (own) => void own.registerUtility({ name }, { provided: IFeatured, name })),
      ];
      const store = await open(tenants, { plugins });
      const seen = [];
      handle(Page, (node) => seen.push([node.name, getUtility(IFeatured, 'acme').name]), { subtrees: true });
      await remove(store, '/acme');
      expect(seen).toEqual([
        ['a', 'acme'],
        ['t', 'acme'],
      ]);
    });

    test('a node below the top is heard in its own site', async () => {
      const { store, take } = await openTenants({ subtrees: true });
      await remove(store, '/acme/docs');
      const heard = ['acme in acme', 'acme in team', 'store in acme', 'store in team'];
      expect(take()).toEqual(heard.map((each) => `${each}: removed`));
    });

    test("a site's plugins do not hear the commit that makes the site", async () => {
      const { store, take } = await openTenants();
      await store.transaction(async (tx) => {
        const plain = await tx.traverse('/plain');
        makeSite(plain);
        plain.set('p', page());
      });
      expect(take()).toEqual(['store in plain: added']);
      await edit(store, '/plain/p', 'Edited');
      expect(take()).toEqual(['plain in plain: edited', 'store in plain: edited']);
    });
  });

  describe('running', () => {
    test('handlers are awaited one at a time, after the hooks and the calls that nobody awaited', async () => {
      const store = await open(sample);
      const steps = [];
      handle(Page, async (node, { tx }) => {
        steps.push(`begin ${node.name}`);
        await turn();
        if (node.name === 'b') {
          tx.beforeCommit(() => steps.push('later hook'));
          tx.get(node.parent, 'c').then((c) => (c.title = 'Edited'));
        }
        steps.push(`end ${node.name}`);
      });
      await store.transaction(async (tx) => {
        const [a, b] = [await tx.traverse('/acme/docs/a'), await tx.traverse('/acme/docs/b')];
        tx.beforeCommit(() => (steps.push('hook'), (b.title = 'Edited')));
        void tx.rename(a, 'z');
      });
      expect(steps).toEqual(['hook', 'begin z', 'end z', 'begin b', 'end b', 'later hook', 'begin c', 'end c']);
    });

    test('one that throws stops the commit, and none runs after it', async () => {
      const store = await open(sample);
      handle(Page, async () => Promise.reject(new Error('A page needs a title.')));
      const later = listen(Page);
      await expect(edit(store, '/acme/docs/a', '')).rejects.toThrow('A page needs a title.');
      expect([later, await titleAt(store, '/acme/docs/a')]).toEqual([[], 'A']);
    });

    test('one may not start a transaction of its store', async () => {
      const store = await open(sample);
      handle(Page, () => store.read(() => {}));
      await expect(edit(store, '/acme/docs/a', '')).rejects.toEqual(named('StoreError', /Cannot call store.read/));
    });

    test('what they change is a further round, as the difference from the round before', async () => {
      const store = await open(sample);
      const rounds = [];
      handle(Page, async (node, { kind, fields, previous, previousPath, path, tx }) => {
        rounds.push([kind, previousPath, path, fields.has('title'), fields.has('tags'), previous?.title]);
        if (fields.has('title')) node.tags = [node.title];
        else if (kind === 'edited') await tx.rename(node, node.title);
      });
      await store.transaction((tx) => void tx.root.set('new', page('fresh')));
      expect(rounds).toEqual([
        ['added', undefined, '/new', true, true, undefined],
        ['edited', '/new', '/new', false, true, 'fresh'],
        ['moved', '/new', '/fresh', false, false, 'fresh'],
      ]);
      expect(await store.read(async (tx) => tx.revisionOf(await tx.traverse('/fresh')))).toBe(1);
    });

    test('a handler that puts an edit back is heard to, and nothing is written', async () => {
      const store = await open(sample);
      const titles = [];
      handle(Page, (node, { previous }) => {
        titles.push([previous.title, node.title]);
        node.title = 'A';
      });
      await edit(store, '/acme/docs/a', 'Vandalised');
      expect(titles).toEqual([
        ['A', 'Vandalised'],
        ['Vandalised', 'A'],
      ]);
      expect(await store.read(async (tx) => tx.revisionOf(await tx.traverse('/acme/docs/a')))).toBe(1);
    });

    test('a node that a handler puts back is added again, and keeps its rows', async () => {
      const store = await open(sample);
      const heard = listen(Folder);
      handle(Folder, (node, { kind, tx }) => kind === 'removed' && tx.root.set('rescued', node));
      await remove(store, '/acme/docs');
      expect(heard).toEqual(['removed /acme/docs', 'added /rescued']);
      expect(await namesIn(store, '/rescued')).toEqual(['a', 'b', 'c']);
    });

    test('after 20 rounds the commit fails, and names the nodes and fields', async () => {
      const store = await open(sample);
      let limit = 19;
      handle(Page, (node) => node.tags.length < limit && node.tags.push('more'));
      await edit(store, '/acme/docs/a', 'Twenty rounds');
      limit = 20;
      const refusal = named('StoreError', /After 20 rounds.*\/acme\/docs\/b \(edited, "tags"\)/);
      await expect(edit(store, '/acme/docs/b', 'One more')).rejects.toEqual(refusal);
      expect(await titleAt(store, '/acme/docs/b')).toBe('B');
    });

    test('the order is exact, though the siblings are not loaded', async () => {
      const store = await open(sample);
      const orders = [];
      handle(Folder, (node, { isReordered }) => orders.push([node.name, isReordered]));
      const putLast = (name) =>
        store.transaction(async (tx) => {
          const docs = await tx.traverse('/acme/docs');
          await tx.get(docs, name);
          docs.set(name, docs.detach(name));
        });
      await putLast('c');
      expect(orders).toEqual([]);
      await putLast('b');
      expect(orders).toEqual([['docs', true]]);
    });
  });

  describe('the first content', () => {
    const slugs = defineTable('commit_slugs', {
      steps: ['CREATE TABLE commit_slugs (node TEXT PRIMARY KEY, slug TEXT NOT NULL)'],
      node: 'node',
    });
    const slugsIn = async (store) =>
      (await store.read((tx) => tx.query('SELECT slug FROM commit_slugs ORDER BY slug'))).map(({ slug }) => slug);
    const keepSlugs = (node, { kind, id, fields, tx }) =>
      kind !== 'removed' &&
      fields.has('title') &&
      tx.query('INSERT INTO commit_slugs VALUES (?, ?) ON CONFLICT (node) DO UPDATE SET slug = excluded.slug', [
        id,
        node.title.toLowerCase(),
      ]);

    test('is a commit like any other', async () => {
      const registry = new Components();
      const [db, given, steps] = [create(), sample(), []];
      onCommit(registry, Page, keepSlugs);
      onCommit(registry, Page, async (node, { kind, tx }) => {
        if (kind === 'added' && node.title === 'B') await tx.remove(node);
        if (kind === 'added' && node.title === 'C') node.title = 'Changed';
      });
      onCommit(registry, Folder, async (node, { kind, path, tx }) => {
        if (path !== '/') return;
        steps.push([kind, getPath(await tx.traverse('/beta/docs/x')), transactionOf(node) === tx]);
        tx.afterCommit(async () => steps.push(await db.sql('SELECT count(*) AS n FROM commit_slugs')));
      });
      const store = await db.open({ root: () => given, registry, tables: [slugs] });
      expect(steps).toEqual([['added', '/beta/docs/x', true], [{ n: 3 }]]);
      expect(await slugsIn(store)).toEqual(['a', 'changed', 'x']);
      expect(await namesIn(store, '/acme/docs')).toEqual(['a', 'c']);
      expect(transactionOf(given)).toBeUndefined();

      await edit(store, '/acme/docs/a', 'Again');
      await remove(store, '/beta');
      expect(await slugsIn(store)).toEqual(['again', 'changed']);
    });

    test('is not stored if a handler throws', async () => {
      const db = create();
      const refusal = handle(Page, () => Promise.reject(new Error('Not yet.')));
      await expect(db.open({ root: sample })).rejects.toThrow('Not yet.');
      refusal.dispose();
      await expect(openStore(db.url, db.options)).rejects.toThrow(/holds no tree/);
      expect(await titleAt(await db.open({ root: sample }), '/acme/docs/a')).toBe('A');
    });
  });

  // On SQLite a writer waits for its turn, and so runs once.
  if (dialect === 'postgres') {
    test('handlers run in each attempt', async () => {
      const db = create();
      const [store, rival] = [await db.open({ root: sample }), await db.open({ registry: new Components() })];
      const heard = [];
      handle(Page, async (node, { previous }) => {
        heard.push(previous.title);
        if (heard.length === 1) await edit(rival, getPath(node), 'Rival');
      });
      await edit(store, '/acme/docs/a', 'Mine');
      expect(heard).toEqual(['A', 'Rival']);
    });
  }
});
