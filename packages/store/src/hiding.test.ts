// What a transaction with a caller hides.
import { inspect } from 'node:util';
import { Components } from 'adaptree/component';
import { getPath, makeSite, traverse } from 'adaptree/location';
import { requireAlso, system, view } from 'adaptree/security';
import { onCommit, transactionOf } from 'adaptree/store';
import { Alias, Cache, ChildFactory, DictAliaser, INodeMovedEvent, INodeRemovedEvent, Link } from 'adaptree/tree';
import { BaseNode, plumbing, registerNodeType, serialize } from 'adaptree/tree';
import { Bag, named, namesIn, Page } from './testing/content.js';
import { afterTest, expectSoundTables, onEachEngine } from './testing/engines.js';
import { boss, doc, Doc, edit, FOR_THE_BOARD, guest, namesOf, office, OPEN } from './testing/permissions.js';
import { sharing, workflow } from './testing/permissions.js';

class Aliased extends plumbing(Alias, Page) {}
Aliased.prototype.aliaser = new DictAliaser([
  ['Open', 'o'],
  ['Closed', 'c'],
]);
registerNodeType('test.Aliased', Aliased);

class Cached extends plumbing(Cache, Page) {}
registerNodeType('test.Cached', Cached);

class Promising extends plumbing(ChildFactory, BaseNode) {}
registerNodeType('test.Promising', Promising);

const NOT_LOADED = named('NotLoadedError');
const FORBIDDEN = named('ForbiddenError', /"view"/);
const asGuest = { caller: guest };

function withList(node, entries) {
  sharing.set(node, entries);
  return node;
}

/** The id and the uuid of a node, and a stored link to it on the root. */
function addressOf(store, path) {
  return store.transaction(async (tx) => {
    const node = await tx.traverse(path);
    tx.root.related = new Link(node);
    return { id: tx.idOf(node), uuid: node.uuid };
  });
}

onEachEngine(({ create, open }) => {
  const readAsGuest = async (fn, root = office) => (await open(root)).read(fn, asGuest);

  describe('the caller', () => {
    test('is `tx.caller`; without one, and for `system`, nothing is hidden', async () => {
      const store = await open(office);
      const look = async (tx) => [tx.caller, tx.unrestricted.caller, await tx.count(tx.root)];
      expect(await store.read(look)).toEqual([undefined, undefined, 2]);
      for (const [caller, count] of [
        [system, 2],
        [boss, 2],
        [guest, 1],
        [{ ...system }, 1],
      ]) {
        const found = await store.transaction(look, { caller });
        expect([found[0] === caller, found[1] === caller, found[2]]).toEqual([true, true, count]);
      }
    });

    test.each([undefined, null, 'guest', { id: 7 }, { groups: Array(1001).fill('g') }])(
      'is refused where it is no caller (%#)',
      async (caller) => {
        const [store, fn] = [await open(office), jest.fn()];
        await expect(store.read(fn, { caller })).rejects.toEqual(named('InvalidArgumentError', /caller/));
        await expect(store.transaction(fn, { caller })).rejects.toEqual(named('InvalidArgumentError', /caller/));
        expect(fn).not.toHaveBeenCalled();
      },
    );

    test('is required with `requireCaller`', async () => {
      const store = await open(office, { requireCaller: true });
      const refusal = named('InvalidArgumentError', /requireCaller.*system/);
      await expect(store.read(() => 1)).rejects.toEqual(refusal);
      await expect(store.transaction(() => 1, { timeout: 100 })).rejects.toEqual(refusal);
      expect([await store.read(() => 1, { caller: {} }), await store.read(() => 2, { caller: system })]).toEqual([
        1, 2,
      ]);
      await expect(open(office, { requireCaller: 'yes' })).rejects.toEqual(named('InvalidArgumentError'));
    });

    test('is taken as it was at the call', async () => {
      const caller = { groups: [] };
      const found = (await open(office)).read((tx) => tx.queryTraverse('/board'), { caller });
      caller.groups.push('board');
      expect(await found).toBeUndefined();
    });
  });

  describe('a hidden node', () => {
    test.each(['/docs/secret/plan', '/board'])('at %s is a miss, also once it is in memory', async (path) => {
      const store = await open(office);
      const { id, uuid } = await addressOf(store, path);
      await store.read(async (tx) => {
        const docs = await tx.traverse('/docs');
        const misses = () =>
          Promise.all([
            tx.queryTraverse(path),
            tx.get(docs, 'secret'),
            tx.get(tx.root, 'board'),
            tx.byId(id),
            tx.byUuid(uuid),
            tx.resolve(tx.root.related).then((target) => target ?? undefined),
          ]);
        expect(await misses()).toEqual(Array(6).fill(undefined));
        await tx.traverse('/board/shared');
        expect(await misses()).toEqual(Array(6).fill(undefined));
        await tx.unrestricted.load(tx.root, { depth: Infinity });
        expect(await misses()).toEqual(Array(6).fill(undefined));
        expect(await tx.resolve(new Link(traverse(tx.root, path)))).toBeNull();
        expect([namesOf(await tx.children(docs)), await tx.count(docs)]).toEqual([['a', 'b'], 2]);
        await expect(tx.load(docs)).rejects.toEqual(FORBIDDEN);
      }, asGuest);
    });

    test.each([
      ['/board/shared/note', '/board/shared/note'],
      ['/board/shared/../other', '/board/other'],
      ['/docs/../board/./shared', '/board/shared'],
    ])('may lie on the path %s', async (path, end) => {
      expect(await readAsGuest((tx) => tx.traverse(path).then(getPath))).toBe(end);
    });

    test.each([
      ['/board', '/', 'board'],
      ['/board/minutes', '/', 'board'],
      ['/board/nothing/more', '/', 'board'],
      ['/board/..', '/', 'board'],
      ['/board/../docs', '/', 'board'],
      ['/docs/secret/../a', '/docs', 'secret'],
      ['/board/shared/nothing', '/board/shared', 'nothing'],
      ['/board/shared/..', '/board/shared', '..'],
      ['/board/shared/../../docs', '/board/shared', '..'],
    ])('makes %s a miss that reports %s', async (path, last, name) => {
      await readAsGuest(async (tx) => {
        for (let time = 0; time < 2; time++) {
          const error = await tx.traverse(path, { as: Bag }).catch((thrown) => thrown);
          expect(error.message).toBe(`Could not traverse "${path}": ${last} has no "${name}".`);
          expect(Object.values(error).includes(await tx.traverse(last))).toBe(true);
          await tx.unrestricted.load(tx.root, { depth: Infinity });
        }
      });
    });

    test('may be the root, which `tx.root` still is', async () => {
      const root = () => withList(new Bag().update({ value: 1, shared: doc(OPEN), other: doc() }), []);
      await readAsGuest(async (tx) => {
        await expect(tx.traverse('/')).rejects.toEqual(named('LocationError'));
        const found = [tx.byId(tx.idOf(tx.root)), tx.get(tx.root, 'value'), tx.queryTraverse('/value')];
        expect(await Promise.all(found)).toEqual([undefined, undefined, undefined]);
        expect([namesOf(await tx.children(tx.root)), await tx.count(tx.root)]).toEqual([['shared'], 1]);
        expect((await tx.traverse('/../shared')).parent).toBe(tx.root);
        await expect(tx.load(tx.root, { depth: 0 })).rejects.toEqual(FORBIDDEN);
      }, root);
    });

    test('starts no plugin, and its damaged record fails no call', async () => {
      const db = create();
      const root = office();
      makeSite(root.get('board'));
      const { id, uuid } = await addressOf(await db.open({ root: () => root }), '/docs/secret');
      await db.sql("UPDATE adaptree_nodes SET record = '{' WHERE name = 'secret'");
      const plugins = jest.fn(() => []);
      await (
        await db.open({ plugins })
      ).read(async (tx) => {
        const docs = await tx.traverse('/docs');
        const paths = ['/docs/secret', '/docs/secret/plan', '/board/minutes', '/board/x'];
        const found = [...paths.map((path) => tx.queryTraverse(path)), tx.byId(id), tx.byUuid(uuid)];
        expect((await Promise.all(found)).filter(Boolean)).toEqual([]);
        expect([namesOf(await tx.children(docs)), namesOf(await tx.children(tx.root))]).toEqual([['a', 'b'], ['docs']]);
        await expect(tx.load(tx.root, { depth: Infinity })).rejects.toEqual(FORBIDDEN);
        await expect(tx.load(docs)).rejects.toEqual(FORBIDDEN);
      }, asGuest);
      expect(plugins).not.toHaveBeenCalled();
    });

    test('is left out by a node with `Alias`, which a path may lead through', async () => {
      const aliased = () => new Aliased().update({ Open: doc(OPEN), Closed: doc(FOR_THE_BOARD) });
      await readAsGuest(
        async (tx) => {
          const shared = await tx.traverse('/hidden/Open');
          for (const node of [shared.parent, await tx.traverse('/shown')]) {
            expect([await tx.get(node, 'Closed'), await tx.count(node)]).toEqual([undefined, 1]);
            expect(namesOf(await tx.children(node))).toEqual(['Open']);
            await expect(tx.children(node, { after: 'Closed' })).rejects.toEqual(named('KeyError'));
            expect(() => node.get('Closed')).toThrow(NOT_LOADED);
          }
        },
        () => doc(OPEN, { hidden: withList(aliased(), FOR_THE_BOARD), shown: aliased() }),
      );
    });
  });

  describe("a node's own members", () => {
    test('take a hidden node for one that is not loaded, even if a path has led through it', async () => {
      const store = await open(office);
      const { uuid } = await addressOf(store, '/board');
      const root = await store.read(async (tx) => {
        const { root } = tx;
        const calls = [
          () => Promise.all([tx.get(root, 'board'), tx.byUuid(uuid), tx.resolve(root.related)]),
          () => Promise.all([tx.children(root), tx.count(root)]),
          () => tx.traverse('/board/shared'),
          () => Promise.all([tx.children(root), tx.count(root)]),
        ];
        for (const call of calls) {
          await call();
          const members = [
            ...[() => root.get('board'), () => root.has('board'), () => root.delete('board')],
            ...[() => [...root.keys()], () => root.size, () => root.lastKey, () => traverse(root, 'board/shared')],
            ...[() => root.related.target, () => root.node(uuid), () => root.index.size],
            ...[() => root.deepCopy(), () => serialize(root)],
          ];
          for (const member of members) expect(member).toThrow(NOT_LOADED);
          expect(inspect(root, { depth: 9 })).not.toContain('shared');
        }
        return root;
      }, asGuest);
      expect(() => root.get('board')).toThrow(NOT_LOADED);
    });

    test('do not give a hidden node from their `Cache`', async () => {
      const root = () => withList(new Cached().set('board', doc(FOR_THE_BOARD, { shared: doc(OPEN) })), OPEN);
      await readAsGuest(async (tx) => {
        await tx.traverse('/board/shared');
        expect(() => tx.root.get('board')).toThrow(NOT_LOADED);
      }, root);
    });

    test('answer as ever where nothing is hidden', async () => {
      await readAsGuest(async (tx) => {
        const shared = await tx.traverse('/board/shared');
        expect([await tx.get(shared, 'x'), shared.has('x'), await tx.count(shared), shared.size]).toEqual([
          undefined,
          false,
          1,
          1,
        ]);
        const [[, note]] = await tx.children(shared);
        expect([...shared.keys()]).toEqual(['note']);
        expect(shared.node(note.uuid)).toBe(note);
        expect(shared.parent.get('shared')).toBe(shared);
        expect([...(await tx.load(shared, { depth: Infinity })).deepCopy().keys()]).toEqual(['note']);
      });
    });

    test('follow a change of a list, and keep what the transaction has added or taken out', async () => {
      await (
        await open(office)
      ).transaction(async (tx) => {
        const shared = await tx.load(await tx.traverse('/board/shared'));
        const note = shared.get('note');
        workflow.set(note, [requireAlso(view, edit)]);
        expect(() => shared.get('note')).toThrow(NOT_LOADED);
        expect(() => [...shared.keys()]).toThrow(NOT_LOADED);
        workflow.delete(note);
        shared.set('drop', doc(FOR_THE_BOARD));
        expect([[...shared.keys()], await tx.get(shared, 'drop')]).toEqual([['note', 'drop'], undefined]);

        const docs = await tx.traverse('/docs');
        const a = await tx.get(docs, 'a');
        await tx.remove(docs);
        expect([docs.get('a') === a, namesOf(await tx.children(docs))]).toEqual([true, ['a', 'b']]);
        expect(await tx.count(await tx.load(doc([], { own: doc() })))).toBe(1);
      }, asGuest);
    });
  });

  describe('children and count', () => {
    const isShown = (index) => index % 300 < 2;
    const many = (list) => () =>
      doc(
        list,
        Array.from({ length: 1000 }, (_, index) => [`${index}`, doc(isShown(index) ? OPEN : FOR_THE_BOARD)]),
      );

    test.each([
      ['visible', OPEN],
      ['hidden', []],
    ])('fill each page of a %s node with what the caller may view', async (_, list) => {
      const store = await open(many(list));
      const pageAfter = (after, limit = 3) =>
        store.read(async (tx) => namesOf(await tx.children(tx.root, { after, limit })).join(), asGuest);
      const pages = [pageAfter(), pageAfter('300'), pageAfter('601'), pageAfter('901'), pageAfter('600', Infinity)];
      expect(await Promise.all(pages)).toEqual(['0,1,300', '301,600,601', '900,901', '', '601,900,901']);
      expect(await store.read((tx) => tx.count(tx.root), asGuest)).toBe(8);
      await expect(pageAfter('2')).rejects.toEqual(named('KeyError', /has no child "2" for a page/));
    });

    test('make no child that a factory has only promised, to count it', async () => {
      const store = await open(() => withList(new Promising().set('secret', doc(FOR_THE_BOARD)), OPEN));
      Promising.prototype.factories = { later: Doc };
      afterTest(() => delete Promising.prototype.factories);
      expect(await store.read((tx) => tx.count(tx.root), asGuest)).toBe(1);
    });

    test("see the transaction's own changes", async () => {
      await (
        await open(office)
      ).transaction(async (tx) => {
        const [docs, other] = [await tx.traverse('/docs'), await tx.traverse('/board/other')];
        const seen = async (node) => [namesOf(await tx.children(node)), await tx.count(node)];
        await tx.moveTo(await tx.get(docs, 'a'), other.parent);
        await tx.moveTo(other, docs);
        docs.update({ new: doc(), draft: doc(FOR_THE_BOARD) });
        expect([await tx.count(docs), await seen(docs)]).toEqual([3, [['b', 'other', 'new'], 3]]);
        sharing.delete(await tx.unrestricted.get(docs, 'secret'));
        expect(await seen(docs)).toEqual([['secret', 'b', 'other', 'new'], 4]);
        expect(await seen((await tx.traverse('/board/shared')).parent)).toEqual([['shared'], 1]);
      }, asGuest);
    });
  });

  describe('changes', () => {
    test('`load`, `copyTo` and `copyAllTo` refuse a hidden node, and do not name it', async () => {
      const store = await open(office);
      await store.transaction(async (tx) => {
        const [docs, shared] = [await tx.traverse('/docs'), await tx.traverse('/board/shared')];
        const calls = [
          tx.load(docs),
          tx.load(shared.parent, { depth: 0 }),
          tx.copyTo(docs, shared),
          tx.copyTo(shared.parent, docs),
          tx.copyAllTo([shared, docs], tx.root),
        ];
        for (const error of await Promise.all(calls.map((call) => call.catch((thrown) => thrown)))) {
          expect(error).toEqual(FORBIDDEN);
          expect(inspect(error)).not.toMatch(/secret|board/);
        }
        expect([(await tx.load(docs, { depth: 0 })).name, await tx.copyTo(shared, docs)]).toEqual(['docs', 'shared']);
      }, asGuest);
      expect([await namesIn(store, '/'), await namesIn(store, '/docs/shared')]).toEqual([['docs', 'board'], ['note']]);
    });

    test('a move and a removal take hidden nodes along, and handlers hear of those', async () => {
      const [db, registry, heard] = [create(), new Components('store'), []];
      const store = await db.open({ root: office, registry });
      for (const event of [INodeMovedEvent, INodeRemovedEvent]) {
        registry.registerHandler((node) => heard.push(node.name), { required: [Doc, event] });
      }
      await store.transaction(async (tx) => {
        const docs = await tx.traverse('/docs');
        await tx.moveTo(docs, await tx.traverse('/board/shared'));
        expect(() => docs.get('secret')).toThrow(NOT_LOADED);
        expect(() => docs.size).toThrow(NOT_LOADED);
      }, asGuest);
      expect([await namesIn(store, '/board/shared/docs/secret'), heard.splice(0)]).toEqual([
        ['plan'],
        expect.arrayContaining(['plan']),
      ]);
      await store.transaction(async (tx) => tx.remove(await tx.traverse('/board/shared')), asGuest);
      expect([await namesIn(store, '/board'), heard]).toEqual([['minutes', 'other'], expect.arrayContaining(['plan'])]);
      await expectSoundTables(db);
    });

    test.each([
      ['without a look', () => {}],
      ['after a miss', (tx) => tx.get(tx.root, 'board')],
      ['after a listing', (tx) => Promise.all([tx.children(tx.root), tx.count(tx.root)])],
      ['after a path through it', (tx) => tx.traverse('/board/shared')],
    ])('`set` under a hidden name fails %s', async (_, look) => {
      const store = await open(() => Object.assign(office(), { childConstraints: null }));
      for (const child of [doc(), 5]) {
        const setting = store.transaction(async (tx) => (await look(tx), tx.root.set('board', child)), asGuest);
        await expect(setting).rejects.toEqual(named('NameTakenError'));
      }
      expect(await namesIn(store, '/board')).toEqual(['minutes', 'shared', 'other']);
    });

    test('`removeChild` misses a hidden node, and `placeBefore` passes one without reading it', async () => {
      const db = create();
      const store = await db.open({ root: office });
      await db.sql("UPDATE adaptree_nodes SET record = '{' WHERE name = 'secret'");
      await store.transaction(async (tx) => {
        const docs = await tx.traverse('/docs');
        expect([await tx.removeChild(docs, 'secret'), await tx.removeChild(docs, 'nothing')]).toEqual([false, false]);
        await tx.placeBefore(await tx.get(docs, 'a'), await tx.get(docs, 'b'));
      }, asGuest);
      const rows = await db.sql("SELECT name FROM adaptree_nodes WHERE name IN ('a', 'b', 'secret') ORDER BY position");
      expect(rows.map(({ name }) => name)).toEqual(['secret', 'a', 'b']);
    });

    test('the calls that choose a free name pass a hidden one over, and an explicit one is refused', async () => {
      const store = await open(office);
      await store.transaction(async (tx) => {
        const [docs, shared] = [await tx.traverse('/docs'), await tx.traverse('/board/shared')];
        const namesake = shared.set('secret', doc()).get('secret');
        await tx.get(docs, 'secret');
        const names = [await tx.copyTo(namesake, docs), ...(await tx.copyAllTo([namesake], docs))];
        expect([...names, await tx.moveTo(namesake, docs)]).toEqual(['secret-2', 'secret-3', 'secret-4']);
        await expect(tx.rename(namesake, 'secret')).rejects.toEqual(named('NameTakenError'));
        await tx.placeBefore(await tx.get(docs, 'a'), await tx.get(docs, 'b'));
        expect(() => docs.get('secret')).toThrow(NOT_LOADED);
      }, asGuest);
      expect((await namesIn(store, '/docs')).slice(0, 3)).toEqual(['secret', 'a', 'b']);
    });
  });

  describe('tx.unrestricted', () => {
    test('is the same transaction, and the members give what its `load` was asked for', async () => {
      const store = await open(office);
      const { id } = await addressOf(store, '/board/minutes');
      await store.transaction(async (tx) => {
        const all = tx.unrestricted;
        expect([all.unrestricted === all, all.root === tx.root, all === tx.unrestricted]).toEqual([true, true, true]);
        const minutes = await all.byId(id);
        const docs = await all.load(await tx.traverse('/docs'), { depth: Infinity });
        expect([...docs.deepCopy().get('secret').keys()]).toEqual(['plan']);
        expect([await all.count(docs), namesOf(await all.children(tx.root))]).toEqual([3, ['docs', 'board']]);
        await all.copyTo(minutes.parent, docs);
      }, asGuest);
      expect(await namesIn(store, '/docs/board')).toEqual(['minutes', 'shared', 'other']);
    });

    test('keeps what its other calls have given from the members, and can change it', async () => {
      const store = await open(office);
      const { id, uuid } = await addressOf(store, '/board/minutes');
      await store.transaction(async (tx) => {
        const { root, unrestricted: all } = tx;
        const [board, minutes] = [await all.get(root, 'board'), await all.byId(id)];
        await Promise.all([all.children(root), all.byUuid(uuid), all.resolve(root.related), all.find({ within: '/' })]);
        const members = [() => root.get('board'), () => [...root.keys()], () => root.size];
        for (const member of [...members, () => root.related.target, () => root.node(uuid)]) {
          expect(member).toThrow(NOT_LOADED);
        }
        minutes.title = 'Approved';
        await all.rename(minutes, 'approved');
        await all.moveTo(await all.traverse('/docs/secret'), board);
        await all.remove(await all.traverse('/board/secret/plan'));
        await all.copyTo(minutes, board, 'copy');
        await all.trash(await all.traverse('/board/other'));
      }, asGuest);
      expect(await namesIn(store, '/board')).toEqual(['approved', 'shared', 'secret', 'copy']);
    });

    test('keeps a node hidden, and its name taken, that it has put in another place', async () => {
      const store = await open(office);
      await store.transaction(async (tx) => {
        const { root, unrestricted: all } = tx;
        await all.rename(await all.traverse('/board'), 'council');
        const secret = await all.traverse('/docs/secret');
        await all.remove(secret);
        await all.get(root, 'secret');
        root.set('secret', secret);
        for (const name of ['council', 'secret']) {
          expect(() => root.get(name)).toThrow(NOT_LOADED);
          expect(() => root.set(name, doc())).toThrow(named('NameTakenError'));
        }
      }, asGuest);
      expect([await namesIn(store, '/'), await namesIn(store, '/secret')]).toEqual([
        ['docs', 'council', 'secret'],
        ['plan'],
      ]);
    });

    test("settles a link to a hidden node in a full load, as the caller's does not", async () => {
      const root = office();
      const [shared, secret] = [traverse(root, 'board/shared'), traverse(root, 'docs/secret')];
      shared.related = new Link(secret);
      await readAsGuest(
        async (tx) => {
          const { related } = await tx.load(await tx.traverse('/board/shared'), { depth: Infinity });
          expect(() => related.target).toThrow(NOT_LOADED);
          await tx.unrestricted.load(await tx.traverse('/board/shared'), { depth: Infinity });
          expect(related.target.name).toBe('secret');
        },
        () => root,
      );
    });

    test('shows what an `onCommit` handler has loaded to that handler alone', async () => {
      const [registry, log] = [new Components('store'), []];
      const store = await open(office, { registry });
      onCommit(registry, Doc, async (docs, { tx }) => {
        log.push((await tx.get(docs, 'secret')) === docs.get('secret'), [...(await tx.load(docs)).keys()]);
        tx.beforeCommit(() => expect(() => docs.get('secret')).toThrow(NOT_LOADED));
      });
      const edit = async (tx) => Object.assign(await tx.traverse('/docs'), { title: 'Documents' });
      const docs = await store.transaction(edit, asGuest);
      expect(log).toEqual([true, ['a', 'secret', 'b']]);
      expect(() => docs.get('secret')).toThrow(NOT_LOADED);
      expect(() => serialize(docs)).toThrow(NOT_LOADED);
    });

    test("is what `onCommit` handlers get, while `transactionOf` and `beforeCommit` give the caller's", async () => {
      const [registry, log] = [new Components('store'), []];
      const store = await open(office, { registry });
      const onMove = async (node, { tx, path }) =>
        log.push([path, tx.caller, [...(await tx.load(node)).keys()].length]);
      onCommit(registry, Doc, onMove, { subtrees: true });
      await store.transaction(async (tx) => {
        await tx.rename(await tx.traverse('/docs'), 'd');
        expect(transactionOf(await tx.unrestricted.traverse('/board'))).toBe(tx);
        expect([tx.changes()[0].tx === tx, tx.unrestricted.changes()[0].tx === tx.unrestricted]).toEqual([true, true]);
        tx.unrestricted.beforeCommit((given) => log.push(given === tx));
      }, asGuest);
      expect(log).toEqual([
        true,
        ['/d', guest, 3],
        ['/d/a', guest, 0],
        ['/d/secret', guest, 1],
        ['/d/b', guest, 0],
        ['/d/secret/plan', guest, 0],
      ]);
    });
  });
});
