import { allow, deny, everyone, group, user, view } from 'adaptree/security';
import { allOf, anyOf, namedInAcl, not, onCommit } from 'adaptree/store';
import { Components } from 'adaptree/component';
import { Link } from 'adaptree/tree';
import { Article, article, articlesWith, changed, editAt, found, indexes, indexOn } from '../testing/catalog.js';
import { indexRowsWritten, namesFound, pagesOf, pinned, rank, seeAlso, tags, title } from '../testing/catalog.js';
import { Folder, folder, named, sample } from '../testing/content.js';
import { onEachEngine } from '../testing/engines.js';
import { boss, doc, edit, guest, office, OPEN, sharing } from '../testing/permissions.js';

const invalid = (message) => named('InvalidArgumentError', message);
const numbers = (length) => Array.from({ length }, (_, at) => at);

onEachEngine(({ create, open, dialect }) => {
  describe('the scope', () => {
    test('`within` is a node and all below it, and `parent` its children, by node or by path', async () => {
      const store = await open(sample);
      await store.read(async (tx) => {
        const docs = await tx.traverse('/acme/docs');
        for (const top of [docs, '/acme/docs', ['acme', 'docs'], '/acme/news/../docs']) {
          expect((await namesFound(tx, { within: top })).sort()).toEqual(['a', 'b', 'c', 'docs']);
          expect((await namesFound(tx, { parent: top })).sort()).toEqual(['a', 'b', 'c']);
        }
        expect((await tx.find({ parent: docs, orderBy: 'name' })).items[0]).toBe(await tx.get(docs, 'a'));
      });
    });

    test('a path that leads nowhere gives nothing, and so does a node outside the tree', async () => {
      const store = await open(sample, { indexes });
      await store.transaction(async (tx) => {
        const beta = await tx.traverse('/beta');
        await tx.remove(beta);
        for (const within of ['/acme/nothing', '/beta', beta, folder({ a: article() })]) {
          expect(await tx.find({ within })).toEqual({ items: [], next: undefined });
          expect(await tx.countOf({ within })).toBe(0);
          expect(await tx.countBy(tags, { within })).toEqual(new Map());
        }
      });
    });
  });

  test.each([
    [{}, /either `within` or `parent`/],
    [{ within: undefined }, /either `within` or `parent`/],
    [{ within: '/', parent: '/' }, /either `within` or `parent`/],
    [{ within: null }, /within must be a node/],
    [{ within: '/', order: 1 }, /but has "order"/],
    [{ within: '/', where: [undefined] }, /where must be a condition/],
    [{ within: '/', where: title }, /where must be a condition/],
    [{ within: '/', orderBy: 'name' }, /only a query with `parent`/],
    [{ within: '/', orderBy: [tags.ascending] }, /with `many`, has no order/],
    [{ within: '/', limit: -1 }, /limit must be/],
    [{ within: '/', as: undefined }, /as must be/],
    [{ within: '/', permission: undefined }, /permission must be/],
    [{ within: '/', permission: 'edit' }, /permission must be/],
    [{ within: '/', where: indexOn('email', 'string').exists() }, /"test.email" is not one of this store's/],
  ])('a bad query is refused: %#', async (query, message) => {
    const store = await open(folder, { indexes });
    await expect(store.read((tx) => tx.find(query))).rejects.toEqual(invalid(message));
  });

  test('each condition, and `not` for nodes without a value', async () => {
    const store = await open(() => articlesWith('rank', [-1, 0, 1, 2, null]), { indexes });
    const answers = new Map([
      [rank.is(-0), 'n1'],
      [rank.isOneOf(new Set([2, -1, 7])), 'n0 n3'],
      [rank.isOneOf([]), ''],
      [rank.above(0), 'n2 n3'],
      [rank.atLeast(0), 'n1 n2 n3'],
      [rank.below(0), 'n0'],
      [rank.atMost(0), 'n0 n1'],
      [[rank.above(-1), rank.below(2)], 'n1 n2'],
      [anyOf(rank.is(2), allOf(rank.exists(), not(rank.above(-1)))), 'n0 n3'],
      [not(rank.atMost(1)), 'n3 n4'],
      [anyOf(), ''],
      [allOf(), 'n0 n1 n2 n3 n4'],
    ]);
    for (const [where, names] of answers) expect((await found(store, { parent: '/', where })).join(' ')).toBe(names);
  });

  test('a long chain of conditions works, and a deep nest is refused', async () => {
    const store = await open(() => articlesWith('rank', [150, 500]), { indexes });
    const conditions = numbers(200).map((value) => rank.is(value));
    expect(await found(store, { where: conditions.reduce((a, b) => anyOf(a, b)) })).toEqual(['n0']);
    expect(() => conditions.reduce((a, b) => not(anyOf(a, b)))).toThrow(invalid(/more than 100 deep/));
  });

  test('with many, each condition holds if one value meets it, and a node comes once', async () => {
    const store = await open(() => articlesWith('tags', [['a', 'ab', 'z'], ['m']]), { indexes });
    expect(await found(store, { where: [tags.above('n'), tags.below('b')] })).toEqual(['n0']);
    expect(await store.read((tx) => tx.countOf({ within: '/', where: tags.startsWith('a') }))).toBe(1);
  });

  test('a link `is` a node, also a new one, and itself', async () => {
    const store = await open(() => articlesWith('rank', [0, 1, 2]), { indexes });
    const linkingTo = (tx, node) => namesFound(tx, { where: seeAlso.is(node), orderBy: rank.ascending });
    await store.transaction(async (tx) => {
      const [a, b, c] = (await tx.load(tx.root)).values();
      tx.root.set('new', article());
      [a.seeAlso, b.seeAlso, c.seeAlso] = [new Link(b), new Link(b), new Link(tx.root.get('new'))];
      expect(await linkingTo(tx, tx.root.get('new'))).toEqual(['n2']);
    });
    expect(await store.read(async (tx) => linkingTo(tx, await tx.traverse('/n1')))).toEqual(['n0', 'n1']);
    expect(await store.read(async (tx) => linkingTo(tx, await tx.traverse('/new')))).toEqual(['n2']);
  });

  test('countBy gives typed values, the most frequent first, up to the limit', async () => {
    const [early, late] = [new Date(-5), new Date(5)];
    const fields = [early, late, late].map((date, at) => ({ changed: date, isPinned: at > 0, rank: at ? 0.5 : -3 }));
    const store = await open(() => folder(fields.map((each, at) => [`n${at}`, article(each)])), { indexes });
    await store.read(async (tx) => {
      const counts = async (index, limit) => [...(await tx.countBy(index, { within: '/', limit }))].flat();
      expect(await counts(changed)).toEqual([late, 2, early, 1]);
      expect(await counts(pinned)).toEqual([true, 2, false, 1]);
      expect(await counts(rank, 1)).toEqual([0.5, 2]);
      expect(await tx.countOf({ parent: '/', limit: 1 })).toBe(3);
      for (const index of indexes.slice(-2)) await expect(counts(index)).rejects.toEqual(invalid(/cannot count by/));
    });
  });

  describe('orders and pages', () => {
    test('nodes without a value come last in both directions, and ties go by id, across pages', async () => {
      const ranks = numbers(60).map((at) => [1, 2, null][at % 3]);
      const store = await open(() => articlesWith('rank', ranks).set('plain', new Folder()), { indexes });
      const byId = await store.read(async (tx) => {
        const nodes = [...(await tx.load(tx.root)).values()];
        return nodes.sort((a, b) => (tx.idOf(a) < tx.idOf(b) ? -1 : 1));
      });
      const ranked = (...order) => order.flatMap((value) => byId.filter((node) => (node.rank ?? null) === value));
      const orders = [
        [undefined, byId],
        [rank.ascending, ranked(1, 2, null)],
        [rank.descending, ranked(2, 1, null)],
      ];
      for (const [orderBy, nodes] of orders) {
        const names = nodes.map((node) => node.name);
        expect((await pagesOf(store, { parent: '/', orderBy, limit: 7 })).flat()).toEqual(names);
        const articles = await pagesOf(store, { within: '/', as: Article, orderBy, limit: 7 });
        expect(articles.flat()).toEqual(names.filter((name) => name !== 'plain'));
      }
    });

    test('a page has 100 by default, and the last one has no `next`', async () => {
      const store = await open(() => articlesWith('rank', numbers(200)), { indexes });
      const sizes = async (limit) => (await pagesOf(store, { parent: '/', limit })).map((page) => page.length);
      expect(await sizes(undefined)).toEqual([100, 100]);
      expect(await sizes(Infinity)).toEqual([200]);
      const { items, next } = await store.read((tx) => tx.find({ parent: '/', limit: 0 }));
      expect(items).toEqual([]);
      expect(await found(store, { parent: '/', after: next, limit: 200 })).toHaveLength(200);
    });

    test('a cursor survives a restart and the removal of its node, and suits its order alone', async () => {
      const db = create();
      const store = await db.open({ indexes, root: () => articlesWith('rank', numbers(5)) });
      const query = { parent: '/', orderBy: rank.descending, limit: 2 };
      const { next } = await store.read((tx) => tx.find(query));
      await store.transaction(async (tx) => tx.remove(await tx.traverse('/n3')));
      await store.close();
      const again = await db.open({ indexes });
      expect(await found(again, { ...query, after: next })).toEqual(['n2', 'n1']);
      const wrong = ['', 'nonsense', next.slice(0, -1), null, 3].map((after) => ({ after }));
      wrong.push(...[rank.ascending, changed.descending, undefined].map((orderBy) => ({ after: next, orderBy })));
      for (const each of wrong)
        await expect(found(again, { ...query, ...each })).rejects.toEqual(invalid(/after must/));
    });

    test('children go by name, in code points, or by position', async () => {
      const names = ['\0', 'B', '\\', 'a', 'a\0', 'aB', '\ud800', '\uffff', '😀'];
      const store = await open(() => folder(names.toReversed().map((name) => [name, new Folder()])));
      expect((await pagesOf(store, { parent: '/', orderBy: 'name', limit: 2 })).flat()).toEqual(names);
      expect((await pagesOf(store, { parent: '/', orderBy: 'position', limit: 2 })).flat()).toEqual(names.toReversed());
    });

    test('paging by position outlasts a renumbering, and a move of the last node', async () => {
      const store = await open(() => articlesWith('rank', numbers(6)));
      const query = { parent: '/', orderBy: 'position', limit: 2 };
      const insertBefore = (name, count) =>
        store.transaction(async (tx) => {
          await tx.placeBefore(
            tx.root.setDefault(`new${count}`, (await tx.get(tx.root, `new${count}`)) ?? article()),
            await tx.get(tx.root, name),
          );
        });
      const first = await store.read((tx) => tx.find(query));
      for (let count = 0; count < 40; count++) await insertBefore('n1', count);
      expect(await found(store, { ...query, after: first.next })).toEqual(['n2', 'n3']);
      const second = await store.read((tx) => tx.find({ ...query, after: first.next }));
      await store.transaction(async (tx) => tx.placeBefore(await tx.get(tx.root, 'n3'), null));
      expect(await found(store, { ...query, after: second.next })).toEqual(['n4', 'n5']);
    });
  });

  describe('permissions', () => {
    test('apply before the limit, to counts too, and no cursor tells of a hidden node', async () => {
      const store = await open(() => articlesWith('rank', numbers(400)), { indexes });
      await store.transaction(async (tx) => {
        for (const name of ['n5', 'n200', 'n300', 'n301']) sharing.set(await tx.get(tx.root, name), OPEN);
      });
      const query = { within: '/', orderBy: rank.ascending, limit: 2 };
      expect(await pagesOf(store, query, { caller: guest })).toEqual([
        ['n5', 'n200'],
        ['n300', 'n301'],
      ]);
      await store.read(
        async (tx) => {
          expect(await tx.countOf(query)).toBe(4);
          expect([...(await tx.countBy(rank, { within: '/' })).keys()]).toEqual([5, 200, 300, 301]);
          expect(await tx.unrestricted.countOf(query)).toBe(401);
        },
        { caller: guest },
      );
    });

    test('hundreds of lists that name the caller are all found', async () => {
      const children = numbers(900).map((at) => [`n${at}`, doc(at % 3 === 0 ? OPEN : [], { inner: doc() })]);
      const store = await open(() => doc([], children));
      expect(await store.read((tx) => tx.countOf({ within: '/' }), { caller: guest })).toBe(600);
    });

    test('a path may be of a hidden node, which stays hidden, but `..` does not lead out of it', async () => {
      const store = await open(office);
      await store.read(
        async (tx) => {
          expect((await namesFound(tx, { within: '/board' })).sort()).toEqual(['note', 'other', 'shared']);
          expect(await namesFound(tx, { parent: '/board', orderBy: 'name' })).toEqual(['other', 'shared']);
          expect(await namesFound(tx, { within: '/board/../docs' })).toEqual([]);
          expect(await namesFound(tx, { within: '/board/minutes' })).toEqual([]);
          expect(() => tx.root.get('board')).toThrow(named('NotLoadedError'));
        },
        { caller: guest },
      );
    });

    test('`permission` is asked for besides view, and namedInAcl needs no index', async () => {
      const lists = {
        both: [allow(user('boss'), view, edit)],
        viewed: [allow(group('board'), view)],
        edited: [allow(user('boss'), edit), deny(everyone, view)],
      };
      const store = await open(() =>
        doc(
          [],
          Object.entries(lists).map(([name, list]) => [name, doc(list, { in: doc() })]),
        ),
      );
      expect(await found(store, { permission: edit }, { caller: boss })).toEqual(['both', 'in']);
      expect(await found(store, { where: namedInAcl(user('boss')) }, { caller: boss })).toEqual(['both']);
      expect(await found(store, { where: namedInAcl(user('boss')) })).toEqual(['both', 'edited']);
      expect(await found(store, { where: namedInAcl(group('boss')) })).toEqual([]);
    });
  });

  describe("a transaction's own changes", () => {
    test('are seen: to fields, places and lists, and when they are taken back', async () => {
      const root = () => doc(OPEN, { here: folder({ top: articlesWith('rank', [1, 2]) }), there: folder() });
      const store = await open(root, { indexes });
      await store.transaction(
        async (tx) => {
          const ask = () => namesFound(tx, { within: '/there', as: Article, orderBy: rank.descending });
          const top = await tx.traverse('/here/top');
          await tx.moveTo(top, await tx.traverse('/there'));
          expect(await ask()).toEqual(['n1', 'n0']);
          top.get('n0').rank = 3;
          expect(await ask()).toEqual(['n0', 'n1']);
          top.get('n0').rank = 1;
          top.set('new', article({ rank: 9 }));
          expect(await ask()).toEqual(['new', 'n1', 'n0']);
          top.get('new').set('inner', article({ rank: 10 }));
          await tx.remove(top.get('n1'));
          expect(await ask()).toEqual(['inner', 'new', 'n0']);
          sharing.set(top, [deny(everyone, view)]);
          expect(await ask()).toEqual([]);
        },
        { caller: guest },
      );
    });

    test('adding and asking in a loop writes each value once', async () => {
      const db = create();
      const store = await db.open({ indexes: [rank] });
      const work = () =>
        store.transaction(async (tx) => {
          for (const at of numbers(50)) {
            tx.root.set(`n${at}`, article({ rank: at }));
            expect(await tx.countOf({ within: '/', where: rank.atMost(at) })).toBe(at + 1);
          }
        });
      expect(await indexRowsWritten(db, dialect, work)).toBe(50);
    });

    test('a handler of the commit may ask, also in the first content, and what it changes is indexed', async () => {
      const registry = new Components('test');
      onCommit(registry, Article, async (node, { tx }) => {
        node.rank = await tx.countOf({ within: '/', where: title.is(node.title) });
      });
      const store = await open(() => articlesWith('title', ['a', 'a', 'b']), { indexes, registry });
      await editAt(store, '/n2', { title: 'a' });
      expect(await found(store, { where: rank.is(2) })).toEqual(['n0', 'n1']);
      expect(await found(store, { where: rank.is(3) })).toEqual(['n2']);
    });
  });
});
