import { getGlobalSiteManager } from 'adaptree/component';
import { clone } from 'adaptree/copy';
import { getPath, traverse, walk } from 'adaptree/location';
import {
  copyTo,
  INode,
  INodeMovedEvent,
  INodeRemovedEvent,
  INodeReorderedEvent,
  Link,
  moveTo,
  serialize,
} from 'adaptree/tree';
import { Bag, Folder, folder, named, namesIn, page, Page, sample, titleAt } from './testing/content.js';
import { afterTest, expectSoundTables, onEachEngine, rowsWritten } from './testing/engines.js';

function handle(required, handler) {
  const registration = getGlobalSiteManager().registerHandler(handler, { required });
  afterTest(() => registration.dispose());
}

const all = (tx, ...paths) => Promise.all(paths.map((path) => tx.traverse(path)));
const keysOf = (entries) => entries.map(([name]) => name);
const numbered = (count) => folder(Array.from({ length: count }, (_, index) => [`n${index}`, page()]));

onEachEngine(({ open, create, dialect }) => {
  describe('finding', () => {
    test.each(
      [
        '/',
        '',
        'acme/docs/',
        '//acme/./docs/../docs/a',
        '/../beta',
        '/acme/docs/a/../../news',
        '/a%2Fb/%2E%2E',
        ['a/b', '..'],
        '/acme/nothing/a',
        '/acme/nothing/..',
        '/acme/docs/a/title',
      ].map((path) => [path]),
    )('the path %j leads where it does in memory', async (path) => {
      const root = sample().set('a/b', folder({ '..': page() }));
      const store = await open(() => root);
      const outcome = (find) =>
        Promise.resolve()
          .then(find)
          .then(getPath, (error) => [error.name, error.missing, getPath(error.object)]);
      const expected = await outcome(() => traverse(root, path));
      await store.read(async (tx) => {
        expect(await outcome(() => tx.traverse(path))).toEqual(expected);
        expect((await tx.queryTraverse(path)) === undefined).toBe(Array.isArray(expected));
      });
    });

    test('a path goes through listed children only, and its end must fit `as`', async () => {
      const root = new Bag().update({ a: page(), value: { key: 1 } });
      root.attrs.set('lang', 'en');
      await (
        await open(() => root)
      ).read(async (tx) => {
        expect([await tx.queryTraverse('/__attrs__'), await tx.queryTraverse('/value/key')]).toEqual([
          undefined,
          undefined,
        ]);
        expect([await tx.traverse('/value'), getPath(await tx.traverse('/value/..'))]).toEqual([{ key: 1 }, '/']);
        expect(await tx.traverse('/a', { as: INode })).toBeInstanceOf(Page);
        expect(await tx.queryTraverse('/', { as: Page })).toBeUndefined();
        const found = [await tx.byId('0-root', { as: Page }), await tx.byUuid(tx.root.uuid, { as: Bag })];
        expect(found.map((node) => node && getPath(node))).toEqual([undefined, '/']);
        await expect(tx.traverse('/a', { as: Bag })).rejects.toEqual(named('LocationError', /does not provide Bag/));
      });
    });

    test('children come in pages of 100, which show the changes so far', async () => {
      const store = await open(() => numbered(250));
      await store.transaction(async (tx) => {
        await tx.remove(await tx.get(tx.root, 'n101'));
        tx.root.set('new', page());
        await tx.placeBefore(await tx.get(tx.root, 'n7'), await tx.get(tx.root, 'n201'));
        const second = keysOf(await tx.children(tx.root, { after: 'n100' }));
        expect([second.length, second[0], second.at(-2), second.at(-1)]).toEqual([100, 'n102', 'n200', 'n7']);
        expect(keysOf(await tx.children(tx.root, { after: 'n248', limit: Infinity }))).toEqual(['n249', 'new']);
        expect(keysOf(await tx.children(tx.root, { limit: 2 }))).toEqual(['n0', 'n1']);
        expect(await tx.count(tx.root)).toBe(250);
        expect(() => tx.root.get('n50')).toThrow(named('NotLoadedError'));
        await expect(tx.children(tx.root, { after: 'n101' })).rejects.toEqual(named('KeyError', /n101/));
      });
    });

    test('load goes to its depth', async () => {
      await (
        await open(sample)
      ).read(async (tx) => {
        expect([...(await tx.load(tx.root)).keys()]).toEqual(['acme', 'beta']);
        expect(() => tx.root.get('acme').size).toThrow(named('NotLoadedError'));
        await tx.load(tx.root, { depth: 2 });
        expect(() => tx.root.get('acme').get('docs').size).toThrow(named('NotLoadedError'));
        expect([...walk(await tx.load(tx.root, { depth: Infinity }))]).toHaveLength(10);
      });
    });

    test('an id never changes, and is not used again', async () => {
      const store = await open(sample);
      const add = (tx) => {
        const node = page();
        const id = tx.idOf(node);
        return tx.byId(id).then((early) => (expect(early).toBeUndefined(), tx.root.set('new', node), id));
      };
      const id = await store.transaction(add);
      await store.transaction(async (tx) => tx.moveTo(await tx.byId(id), await tx.traverse('/acme'), 'other'));
      await store.transaction(async (tx) => {
        expect(tx.idOf(await tx.traverse('/acme/other'))).toBe(id);
        await tx.remove(await tx.traverse('/acme'));
        expect(await tx.byId(id)).toBeUndefined();
        expect(() => tx.idOf(tx.root.attrs)).toThrow(/record of another node/);
      });
      expect(await store.transaction(add)).not.toBe(id);
      expect(
        await store.read((tx) => Promise.all([id, '', '1', '\0', 'x'.repeat(9999)].map((each) => tx.byId(each)))),
      ).toEqual(Array(5).fill(undefined));
    });

    test.each(['not loaded', 'loaded'])(
      'ids, uuids and links span all tenants, unless given `within` (%s)',
      async (state) => {
        const root = sample();
        const target = traverse(root, 'beta/docs/x');
        root.get('acme').related = new Link(target);
        const store = await open(() => root);
        const id = await store.read(async (tx) => tx.idOf(await tx.traverse('/beta/docs/x')));
        const find = (scope) =>
          store.read(async (tx) => {
            if (state === 'loaded') await tx.load(tx.root, { depth: Infinity });
            const options = scope ? { within: await tx.traverse(scope) } : {};
            const { related } = await tx.traverse('/acme');
            const found = [
              await tx.byUuid(target.uuid, options),
              await tx.byId(id, options),
              await tx.resolve(related, options),
            ];
            return found.map((node) => node && node.title);
          });
        for (const scope of [undefined, '/beta', '/beta/docs/x']) expect(await find(scope)).toEqual(['X', 'X', 'X']);
        expect(await find('/acme')).toEqual([undefined, undefined, null]);
      },
    );

    test('a link is dead once its target has gone, and one of an earlier transaction resolves too', async () => {
      const root = sample();
      root.related = new Link(traverse(root, 'beta/docs/x'));
      const store = await open(() => root);
      const [stored, made] = await store.read(async (tx) => [tx.root.related, new Link(await tx.traverse('/acme'))]);
      await store.transaction(async (tx) => {
        expect([getPath(await tx.resolve(stored)), getPath(await tx.resolve(made))]).toEqual(['/beta/docs/x', '/acme']);
        await tx.remove(await tx.traverse('/beta'));
        expect([tx.root.related.target, await tx.resolve(new Link(null)), await tx.resolve(new Link(page()))]).toEqual([
          null,
          null,
          null,
        ]);
      });
      await store.read(async (tx) =>
        expect([await tx.resolve(tx.root.related), tx.root.related.target]).toEqual([null, null]),
      );
    });

    test('a second node with the same uuid is refused, also inside a record, until the first gives it up', async () => {
      const root = sample();
      traverse(root, 'beta/docs').set('__meta__', Object.assign(page(), { uuid: 'taken' }));
      const db = create();
      const store = await db.open({ root: () => root });
      const add = (tx) => tx.root.set('twin', Object.assign(page(), { uuid: 'taken' }));
      await expect(store.transaction(add)).rejects.toEqual(named('UuidClashError', /\/twin.*"taken"/));
      await store.transaction(async (tx) => {
        const inner = await tx.byUuid('taken');
        expect(getPath(inner)).toBe('/beta/docs/__meta__');
        inner.uuid = 'other';
        expect(await tx.byUuid('taken')).toBeUndefined();
        add(tx);
      });
      expect(
        await store.read(async (tx) => [getPath(await tx.byUuid('taken')), getPath(await tx.byUuid('other'))]),
      ).toEqual(['/twin', '/beta/docs/__meta__']);
      await expectSoundTables(db);
    });

    test('a revision rises with the record, and not with the place or the children', async () => {
      const store = await open(sample);
      const revisions = await store.transaction(async (tx) => {
        const [docs, beta] = await all(tx, '/acme/docs', '/beta');
        docs.set('new', page());
        await tx.moveTo(docs, beta);
        const before = tx.revisionOf(docs);
        beta.title = 'Beta';
        return [before, tx.revisionOf(beta), tx.revisionOf(docs.get('new'))];
      });
      expect(revisions).toEqual([1, 2, 1]);
      expect(
        await store.read(async (tx) =>
          (await all(tx, '/beta/docs-2', '/beta', '/beta/docs-2/new')).map((node) => tx.revisionOf(node)),
        ),
      ).toEqual(revisions);
    });

    test.each([
      (tx) => tx.traverse(5),
      (tx) => tx.traverse('/', { locate: true }),
      (tx) => tx.get(undefined, 'a'),
      (tx) => tx.get(tx.root, 5),
      (tx) => tx.children(tx.root, { limit: -1 }),
      (tx) => tx.children(tx.root, { after: null }),
      (tx) => tx.load(tx.root, { depth: 1.5 }),
      (tx) => tx.load('/'),
      (tx) => tx.byId(5),
      (tx) => tx.byId('0-root', { within: undefined }),
      (tx) => tx.resolve(tx.root),
      (tx) => tx.copyAllTo(tx.root, tx.root),
      (tx) => tx.placeBefore(tx.root, undefined),
    ])('a bad argument is refused (%#)', async (call) => {
      await expect((await open()).transaction(call)).rejects.toEqual(named('InvalidArgumentError'));
    });
  });

  describe('placing', () => {
    test.each([
      ['a move', (tx, docs, beta) => tx.moveTo(docs, beta), ['news'], ['docs', 'docs-2']],
      ['a move without a look', (_, docs, beta) => beta.set('other', docs), ['news'], ['docs', 'other']],
      ['a renaming', (tx, docs) => tx.rename(docs, 'texts'), ['texts', 'news'], ['docs']],
      ['the last position', (tx, docs) => tx.placeBefore(docs, null), ['news', 'docs'], ['docs']],
      [
        'the first position',
        async (tx, docs) => tx.placeBefore(await tx.traverse('/acme/news'), docs),
        ['news', 'docs'],
        ['docs'],
      ],
    ])('%s writes one row, and loads no subtree', async (_, place, inAcme, inBeta) => {
      const db = create();
      const store = await db.open({ root: sample });
      const written = await rowsWritten(db, dialect, () =>
        store.transaction(async (tx) => {
          const [docs, beta] = await all(tx, '/acme/docs', '/beta');
          await place(tx, docs, beta);
          expect(() => docs.get('a')).toThrow(named('NotLoadedError'));
        }),
      );
      expect([written.length, await namesIn(store, '/acme'), await namesIn(store, '/beta')]).toEqual([
        1,
        inAcme,
        inBeta,
      ]);
    });

    test('what the tree refuses is refused, and a position that a node has already is no change', async () => {
      const db = create();
      const store = await db.open({ root: sample });
      const reordered = [];
      handle([INodeReorderedEvent], ({ object }) => reordered.push(object.name));
      const written = await rowsWritten(db, dialect, () =>
        store.transaction(async (tx) => {
          const [acme, docs, a, c] = await all(tx, '/acme', '/acme/docs', '/acme/docs/a', '/acme/docs/c');
          await expect(tx.moveTo(acme, docs)).rejects.toEqual(named('TreeCycleError'));
          await expect(tx.rename(docs, 'news')).rejects.toEqual(named('NameTakenError'));
          await expect(tx.remove(tx.root)).rejects.toEqual(named('UnsupportedOperationError'));
          await expect(tx.placeBefore(a, docs)).rejects.toEqual(named('KeyError'));
          await Promise.all([
            tx.placeBefore(c, null),
            tx.placeBefore(a, a),
            tx.placeBefore(a, await tx.get(docs, 'b')),
          ]);
        }),
      );
      await store.transaction(async (tx) => tx.placeBefore(...(await all(tx, '/acme/docs/a', '/acme/docs/c'))));
      expect([written, reordered, await namesIn(store, '/acme/docs')]).toEqual([[], ['docs'], ['b', 'a', 'c']]);
    });

    test('two nodes swap their names, and a child takes the place of its parent', async () => {
      const db = create();
      const store = await db.open({ root: sample });
      await store.transaction(async (tx) => {
        const [a, b, docs] = await all(tx, '/acme/docs/a', '/acme/docs/b', '/beta/docs');
        for (const [node, name] of [
          [a, 'temporary'],
          [b, 'a'],
          [a, 'b'],
        ])
          await tx.rename(node, name);
        tx.root.set('beta', docs);
      });
      expect([
        await namesIn(store, '/acme/docs'),
        await titleAt(store, '/acme/docs/a'),
        await titleAt(store, '/beta/x'),
      ]).toEqual([['b', 'a', 'c'], 'B', 'X']);
      await expectSoundTables(db);
    });

    test('when room runs out, a few neighbours are renumbered, and keep their revisions', async () => {
      const db = create();
      const root = new Bag().update(numbered(300));
      root.insertBefore('value', 'n6', 'value');
      const expected = [...root.keys()];
      const store = await db.open({ root: () => root });
      const written = await rowsWritten(db, dialect, async () => {
        for (let round = 0; round < 120; round++) {
          // Always into the same gap, from either side, and at the very end.
          const before = ['n5', `new-${round - 3}`, 'n299'][round % 3].replace('new--2', 'value');
          expected.splice(expected.indexOf(before), 0, `new-${round}`);
          await store.transaction(async (tx) => {
            tx.root.set(`new-${round}`, page());
            if (before !== 'value') return tx.placeBefore(tx.root.get(`new-${round}`), await tx.get(tx.root, before));
            (await tx.load(tx.root)).moveBefore(`new-${round}`, before);
          });
        }
      });
      expect(await namesIn(store, '/')).toEqual(expected);
      expect(written.length).toBeGreaterThan(120);
      expect(written.length).toBeLessThan(400);
      expect(await db.sql('SELECT DISTINCT revision FROM adaptree_nodes')).toEqual([{ revision: 1 }]);
      await expectSoundTables(db);
    });

    test('children that are packed without any room are spread', async () => {
      const db = create();
      const store = await db.open({ root: () => numbered(600) });
      await db.sql('UPDATE adaptree_nodes SET position = position / 65536');
      await store.transaction(async (tx) => {
        tx.root.set('last', page());
        await tx.remove(await tx.traverse('/n400'));
        for (const [name, before] of [
          ['n9', 'n2'],
          ['n8', 'n300'],
        ])
          await tx.placeBefore(...(await all(tx, name, before)));
      });
      const names = await namesIn(store, '/');
      expect([names.length, names.slice(0, 4), names.slice(298, 301), names.slice(-2)]).toEqual([
        600,
        ['n0', 'n1', 'n9', 'n2'],
        ['n299', 'n8', 'n300'],
        ['n599', 'last'],
      ]);
      await expectSoundTables(db);
    });

    test('copies get new ids and uuids, free names, and links to the copies of their targets', async () => {
      const root = sample();
      const docs = traverse(root, 'acme/docs');
      docs.get('a').related = new Link(docs.get('b'));
      docs.get('b').related = new Link(traverse(root, 'beta/docs/x'));
      const db = create();
      const store = await db.open({ root: () => root });
      const names = await store.transaction(async (tx) => {
        const [acme, docs, a, b] = await all(tx, '/acme', '/acme/docs', '/acme/docs/a', '/acme/docs/b');
        return [await tx.copyTo(docs, acme), await tx.copyAllTo(new Set([a, b]), docs)];
      });
      expect(names).toEqual(['docs-2', ['a-2', 'b-2']]);
      const targets = await store.read(async (tx) => {
        const owners = await all(tx, '/acme/docs-2/a', '/acme/docs-2/b', '/acme/docs/a-2');
        expect(owners[0].uuid).not.toBe(docs.get('a').uuid);
        return Promise.all(owners.map(({ related }) => tx.resolve(related).then(getPath)));
      });
      expect(targets).toEqual(['/acme/docs-2/b', '/beta/docs/x', '/acme/docs/b-2']);
      await expectSoundTables(db);
    });
  });

  describe('a node that is loaded in part', () => {
    test.each([
      [(docs) => docs.get('b'), 'tx.get(node, "b")'],
      [(docs) => docs.has('nothing'), 'tx.get(node, "nothing")'],
      [(docs) => docs.delete('b'), 'tx.get(node, "b")'],
      [(docs) => traverse(docs, 'b'), 'tx.get(node, "b")'],
      [(docs) => docs.size, 'tx.count(node)'],
      [(docs) => [...docs], 'tx.load(node)'],
      [(docs) => docs.firstKey, 'tx.load(node)'],
      [(docs) => docs.clear(), 'tx.load(node)'],
      [(docs) => docs.copy(), 'tx.load(node)'],
      [(docs) => [...walk(docs)], 'tx.load(node)'],
      [(docs) => serialize(docs), 'tx.load(node'],
      [(docs) => serialize(docs.get('a'), { simple: true }), 'tx.load(node'],
      [(docs) => docs.deepCopy(), 'tx.load(node, { depth: Infinity })'],
      [(docs) => clone(docs.root), 'tx.load(node, { depth: Infinity })'],
      [(docs) => copyTo(docs, new Folder()), 'tx.load(node, { depth: Infinity })'],
      [(docs) => docs.index.size, 'tx.load(node, { depth: Infinity })'],
      [(docs) => docs.node('some'), 'tx.byUuid("some")'],
      [(docs) => docs.related.target, 'tx.resolve(link)'],
    ])('gives no false answer, and names the call to await: %s', async (ask, call) => {
      const root = sample();
      traverse(root, 'acme/docs').related = new Link(root.get('beta'));
      await (
        await open(() => root)
      ).transaction(async (tx) => {
        const { parent } = await tx.traverse('/acme/docs/a');
        expect(() => ask(parent)).toThrow(named('NotLoadedError'));
        expect(() => ask(parent)).toThrow(`Await ${call}`);
      });
    });

    test('answers what is decided', async () => {
      await (
        await open(sample)
      ).transaction(async (tx) => {
        const [docs, news] = await all(tx, '/acme/docs', '/acme/news');
        await Promise.all([
          tx.get(docs, 'nothing'),
          tx.children(docs, { limit: 2 }),
          tx.count(docs),
          tx.count(news),
          tx.byUuid('none'),
        ]);
        expect([
          docs.get('nothing'),
          docs.firstKey,
          docs.nextKey('a'),
          docs.at(1).title,
          docs.size,
          docs.at(3),
        ]).toEqual([undefined, 'a', 'b', 'B', 3, undefined]);
        expect([[...news], docs.node('none'), docs.node(news.uuid) === news]).toEqual([[], undefined, true]);
        news.set('new', page());
        expect([...news.get('new')]).toEqual([]);
      });
    });

    test.each([
      ['a new node', (docs) => docs.set('b', page())],
      ['a moved node', (docs) => docs.set('b', docs.parent.get('news'))],
      ['a value', (docs) => Object.assign(docs, { childConstraints: null }).set('b', 5)],
    ])('replaces nothing unseen with %s', async (_, set) => {
      const store = await open(sample);
      const work = (more) =>
        store.transaction(async (tx) => {
          const [docs] = await all(tx, '/acme/docs', '/acme/news');
          set(docs);
          await more?.(tx, docs);
        });
      await expect(work()).rejects.toEqual(named('NameTakenError', /\/acme\/docs.*"b"/));
      await expect(work((tx, docs) => tx.load(docs))).rejects.toEqual(named('NameTakenError'));
      await work((_, docs) => docs.delete('b') && expect(() => docs.has('b')).toThrow(named('NotLoadedError')));
      expect(await titleAt(store, '/acme/docs/b')).toBe('B');
    });

    test('takes its whole stored subtree when it is removed or replaced, unless it is attached again', async () => {
      const db = create();
      const store = await db.open({ root: sample });
      await store.transaction(async (tx) => {
        const [acme, docs] = await all(tx, '/acme', '/beta/docs');
        tx.root.set('acme', page('Replaced'));
        tx.root.delete('beta');
        expect(await tx.count(acme)).toBe(2);
        tx.root.set('new', folder({ again: docs }));
      });
      expect((await db.sql('SELECT name FROM adaptree_nodes ORDER BY name')).map(({ name }) => name)).toEqual([
        '',
        'acme',
        'again',
        'new',
        'x',
      ]);
      await expectSoundTables(db);
    });

    test('is not removed behind the back of a handler that could match its nodes', async () => {
      const store = await open(sample);
      const heard = [];
      handle([Page, INodeRemovedEvent], (node) => heard.push(node.name));
      await store.transaction(async (tx) => {
        const [acme, beta] = await all(tx, '/acme', '/beta');
        expect(() => tx.root.delete('acme')).toThrow(named('NotLoadedError', /"acme".*depth: Infinity/));
        expect(() => tx.root.set('acme', page())).toThrow(named('NotLoadedError'));
        expect([tx.root.get('acme') === acme, acme.parent === tx.root, heard]).toEqual([true, true, []]);
        await tx.moveTo(beta, acme);
        expect(() => beta.size).toThrow(named('NotLoadedError'));
        await tx.remove(acme);
      });
      expect(heard.sort()).toEqual(['a', 'b', 'c', 'x']);
    });

    test('is loaded below a new node too, and a call that loading cannot help gives up', async () => {
      const store = await open(sample);
      const heard = [];
      const work = store.transaction(async (tx) => {
        const [acme, beta] = await all(tx, '/acme', '/beta');
        tx.root.set('new', folder({ beta })).set('other', folder().set('__hidden__', acme));
        handle([Page, INodeRemovedEvent], (node) => heard.push(node.name));
        await tx.remove(tx.root.get('new'));
        await tx.remove(tx.root.get('other'));
      });
      await expect(work).rejects.toEqual(named('NotLoadedError'));
      expect(heard).toEqual(['x']);
    });

    test('is loaded for a handler of moves, and what a handler lacks does not make the move twice', async () => {
      const store = await open(sample);
      const heard = [];
      handle([Page, INodeMovedEvent], (node) => heard.push(getPath(node)));
      await store.transaction(async (tx) => {
        const [acme, beta] = await all(tx, '/acme', '/beta');
        await tx.get(acme, 'beta');
        expect(() => moveTo(beta, acme)).toThrow(named('NotLoadedError'));
        await tx.moveTo(beta, acme);
        handle([INodeMovedEvent], () => heard.push('once') && acme.size);
        await expect(tx.copyTo(beta.get('docs').get('x'), acme)).rejects.toEqual(named('NotLoadedError'));
      });
      expect([heard.filter((each) => each !== '/acme/x'), await namesIn(store, '/acme')]).toEqual([
        ['/acme/beta/docs/x', 'once'],
        ['docs', 'news', 'beta', 'x'],
      ]);
    });
  });
});
