import { randomUUID } from 'node:crypto';
import { inspect } from 'node:util';
import { definePlugin, getUtility, ISite, queryUtility } from 'adaptree/component';
import { defineInterface } from 'adaptree/interface';
import { getPath } from 'adaptree/location';
import { defineAnnotation, deserialize, Link, Node, registerValueType, serialize } from 'adaptree/tree';
import { folder, named, page, sample, site } from './testing/content.js';
import { onEachEngine } from './testing/engines.js';

const IName = defineInterface('test.IName');
const draft = defineAnnotation('test.draft', () => new Node());
const [first, second] = ['first', 'second'].map((name) => defineAnnotation(`test.${name}`, () => ({ list: [] })));

const built = [];
class Counted {}
registerValueType('test.Counted', Counted, {
  write: () => '',
  read: () => (built.push(queryUtility(IName)?.name), new Counted()),
});

function annotated(...values) {
  const node = page();
  values.forEach((value, index) => [first, second][index].set(node, value));
  return node;
}

const revisionOfRoot = (store) => store.read((tx) => tx.revisionOf(tx.root));

onEachEngine(({ open, create }) => {
  describe('a stored annotation', () => {
    test('is built when it is asked for, once and in its site, and survives an edit unread', async () => {
      const plugins = ({ name }) => [definePlugin('name', (r) => r.registerUtility({ name }, { provided: IName }))];
      const store = await open(() => folder({ acme: site({ a: annotated(new Counted()) }) }), { plugins });
      built.length = 0;
      await store.transaction(async (tx) => ((await tx.traverse('/acme/a')).title = 'Edited'));
      expect(built).toEqual([]);
      await store.read(async (tx) => {
        const node = await tx.traverse('/acme/a');
        expect(first.get(node)).toBe(first.query(node));
        expect(getUtility(IName, '', node).name).toBe('acme');
      });
      expect(built).toEqual(['acme']);
    });

    test('can be read after its transaction, and shows in copies, texts and print', async () => {
      const store = await open(() => annotated({ list: [1] }));
      const load = () => store.read((tx) => tx.load(tx.root));
      expect(first.get(await load())).toEqual({ list: [1] });
      expect(first.get(deserialize(serialize(await load())))).toEqual({ list: [1] });
      const node = await load();
      const [deep, shallow] = [node.deepCopy(), node.copy()];
      first.get(shallow).list.push(2);
      expect([first.get(deep).list, first.get(node).list]).toEqual([[1], [1, 2]]);
      expect(inspect(await load(), { depth: 4 })).toMatch(/'test.first' => { list: \[ 1 \] }/);
    });

    test('that is damaged spoils only the code that asks for it', async () => {
      const db = create();
      const store = await db.open({ root: () => annotated(new Date(0)) });
      await db.sql("UPDATE adaptree_nodes SET record = replace(record, '1970', 'never')");
      await store.transaction((tx) => (tx.root.title = 'Edited'));
      await expect(store.read((tx) => first.get(tx.root))).rejects.toEqual(named('DeserializationError', /never/));
    });

    test('goes on sharing an object with one that nobody asks for', async () => {
      const list = [];
      const store = await open(() => annotated({ list }, { list }));
      await store.read((tx) => first.get(tx.root));
      await store.transaction((tx) => first.get(tx.root).list.push(1));
      const [one, other] = await store.read((tx) => [first.get(tx.root).list, second.get(tx.root).list]);
      expect([one === other, one]).toEqual([true, [1]]);
    });

    test('comes to share an object with a field, and to be the target of a link', async () => {
      const store = await open(() => annotated({ list: [] }, folder({ inner: page() })));
      await store.transaction(({ root }) => {
        root.tags = first.get(root).list;
        root.related = new Link(second.get(root).get('inner'));
      });
      await store.read(({ root }) => {
        expect(root.tags).toBe(first.get(root).list);
        expect(root.related.target).toBe(second.get(root).get('inner'));
      });
    });

    test('may hold a site', async () => {
      const store = await open(() => annotated(site()));
      expect(await store.read((tx) => ISite.providedBy(first.get(tx.root)))).toBe(true);
    });

    test('is migrated by reading, which writes nothing until the node changes', async () => {
      const define = (options) => defineAnnotation('test.ticket', () => ({}), { replace: true, ...options });
      const root = page();
      define().set(root, { number: 1 });
      const store = await open(() => root);
      const ticket = define({ version: 2, migrate: (old) => ({ ...old, token: randomUUID() }) });
      await store.transaction((tx) => (tx.root.title = 'Unread'));
      for (const run of ['read', 'transaction']) {
        expect(await store[run]((tx) => ticket.get(tx.root))).toEqual({ number: 1, token: expect.any(String) });
      }
      expect(await revisionOfRoot(store)).toBe(2);

      const value = await store.transaction((tx) => {
        tx.root.title = 'Read';
        const value = ticket.get(tx.root);
        expect(tx.changes().map(({ fields, annotations }) => [...fields, ...annotations])).toEqual([['title']]);
        return value;
      });
      expect(await store.read((tx) => ticket.get(tx.root))).toEqual(value);

      const migrate = jest.fn((old) => old);
      const third = define({ version: 3, migrate });
      await store.transaction((tx) => tx.touch(tx.root));
      await store.read((tx) => third.get(tx.root));
      expect(migrate.mock.calls).toEqual([[value, 2]]);
    });
  });

  describe.each([
    ['a default', page],
    ['stored', () => ((node) => (draft.set(node, new Node()), node))(page())],
  ])('a node in an annotation that is %s', (_, root) => {
    test('is not changed by reading its attributes and annotations', async () => {
      const store = await open(root);
      const look = ({ root }) => {
        const inner = draft.get(root);
        return [inner.attrs.get('x'), first.get(inner).list, draft.get(inner).attrs.size, first.get(inner.attrs).list];
      };
      expect([await store.read(look), await store.transaction(look)]).toEqual(Array(2).fill([undefined, [], 0, []]));
      expect(await revisionOfRoot(store)).toBe(1);
    });

    test.each([
      ['an attribute', (node) => node.attrs.set('x', 1), (node) => node.attrs.get('x')],
      ['an annotation', (node) => first.get(node).list.push(1), (node) => first.get(node).list[0]],
    ])('is changed by %s', async (_, change, look) => {
      const store = await open(root);
      await store.transaction((tx) => void change(draft.get(tx.root)));
      expect(await store.read((tx) => look(draft.get(tx.root)))).toBe(1);
    });
  });

  describe('the copy of a node with links, made in a read', () => {
    async function copyFrom(store, { resolves }) {
      await store.transaction(async (tx) => {
        const [node, target] = [await tx.traverse('/acme/docs/a'), await tx.traverse('/beta')];
        node.related = new Link(target);
        first.set(node, new Link(target));
      });
      return store.read(async (tx) => {
        const node = await tx.load(await tx.traverse('/acme/docs/a'));
        if (resolves) await tx.resolve(node.related);
        return node.deepCopy();
      });
    }

    test.each([false, true])('is stored with them later (target loaded: %s)', async (resolves) => {
      const store = await open(sample);
      const copy = await copyFrom(store, { resolves });
      await store.transaction((tx) => tx.root.set('copy', copy));
      await store.read(async (tx) => {
        const node = await tx.traverse('/copy');
        for (const link of [node.related, first.get(node)]) expect(getPath(await tx.resolve(link))).toBe('/beta');
      });
    });

    test('is refused by another store, where the ids mean nothing', async () => {
      const copy = await copyFrom(await open(sample), { resolves: true });
      await expect((await open(sample)).transaction((tx) => tx.root.set('copy', copy))).rejects.toThrow(/link/);
    });
  });
});
