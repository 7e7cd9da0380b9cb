import { getGlobalSiteManager, getSiteManager } from 'adaptree/component';
import { copyHook } from 'adaptree/copy';
import { makeSite } from 'adaptree/location';
import { Adopt, Cache, GetattrChildren, INodeAddedEvent, Invalidate, Link, Node, Nodify } from 'adaptree/tree';
import { plumbing, registerNodeType, Storage, VolatileStorageInvalidate } from 'adaptree/tree';
import { Bag, folder, named, namesIn, page, sample, titleAt } from './testing/content.js';
import { afterTest, onEachEngine } from './testing/engines.js';

class Volatile extends plumbing(Cache, VolatileStorageInvalidate, Node) {}
registerNodeType('behaviors.Volatile', Volatile);

class Cached extends plumbing(Cache, Invalidate, Node) {}
registerNodeType('behaviors.Cached', Cached);

class Dotted extends plumbing(GetattrChildren, Node) {}
registerNodeType('behaviors.Dotted', Dotted);

class Mapped extends plumbing(Adopt, Nodify, Storage) {
  storage = new Map();
}
registerNodeType('behaviors.Mapped', Mapped);

const withDocs = (Class) => () => new Class().update({ docs: folder({ a: page('A') }), other: page() });

onEachEngine(({ open }) => {
  describe('VolatileStorageInvalidate', () => {
    const refusal = named('UnsupportedOperationError', /Cannot invalidate.*use delete/);

    test.each([['docs'], [undefined]])('is refused on a stored node, for the key %s', async (key) => {
      const store = await open(withDocs(Volatile));
      await store.transaction(async (tx) => {
        await tx.load(tx.root);
        expect(() => tx.root.invalidate(key)).toThrow(refusal);
      });
      expect(await titleAt(store, '/docs/a')).toBe('A');
    });

    test('is refused on a node inside a stored record', async () => {
      const store = await open(() => folder().set('__aside__', withDocs(Volatile)()));
      await store.transaction((tx) => expect(() => tx.root.get('__aside__').invalidate()).toThrow(refusal));
    });

    test('on a new node drops new children, and no stored ones', async () => {
      const store = await open(sample);
      await store.transaction(async (tx) => {
        const volatile = new Volatile().update({ fresh: page(), box: folder() });
        tx.root.set('volatile', volatile);
        await tx.moveTo(await tx.traverse('/acme/docs'), volatile.get('box'));
        expect(() => volatile.invalidate()).toThrow(refusal);
        volatile.invalidate('fresh');
      });
      expect(await namesIn(store, '/volatile')).toEqual(['box']);
      expect(await titleAt(store, '/volatile/box/docs/a')).toBe('A');
    });
  });

  test('Invalidate deletes, as in memory, and Cache follows what a transaction does', async () => {
    const store = await open(withDocs(Cached));
    await store.transaction(async (tx) => {
      expect(() => tx.root.invalidate()).toThrow(named('NotLoadedError'));
      await tx.rename(await tx.get(tx.root, 'docs'), 'papers');
      expect(await tx.get(tx.root, 'docs')).toBeUndefined();
      await tx.get(tx.root, 'other');
      tx.root.invalidate('other');
      expect(tx.changes().map(({ kind }) => kind)).toEqual(['removed', 'moved']);
    });
    expect(await namesIn(store, '/')).toEqual(['papers']);
  });

  test('a Cache forgets a stored node of an attempt that saved nothing', async () => {
    const store = await open(sample);
    const cached = new Cached();
    const attempt = store.transaction(async (tx) => {
      tx.root.set('cached', cached);
      await tx.moveTo(await tx.traverse('/beta'), cached);
      expect(cached.get('beta').name).toBe('beta');
      throw new Error('Never mind.');
    });
    await expect(attempt).rejects.toThrow('Never mind.');
    expect(cached.get('beta')).toBeUndefined();
  });

  test.each([
    ['assigned', Mapped, (node) => (node.storage = new Map())],
    ['assigned, with children', Mapped, (node) => (node.storage = new Map([['new', page()]]))],
    ['defined', Bag, (node) => Object.defineProperty(node, 'storage', { value: new Map() })],
  ])('a storage that is %s on a stored node is refused', async (_, Class, replace) => {
    const store = await open(() => folder({ box: withDocs(Class)() }));
    const replacing = store.transaction(async (tx) => void replace(await tx.traverse('/box')));
    await expect(replacing).rejects.toEqual(named('UnsupportedOperationError', /storage of .* at \/box was replaced/));
    expect(await namesIn(store, '/box')).toEqual(['docs', 'other']);
  });

  describe('children as properties', () => {
    test('a node and its view can be awaited, and other names still have to be loaded', async () => {
      const store = await open(() => folder({ box: withDocs(Dotted)() }));
      await store.read(async (tx) => {
        const box = await tx.traverse('/box');
        const view = await box.asAttributeAccess();
        expect([box.then, view.then, box.toJSON, 'then' in view]).toEqual([undefined, undefined, undefined, false]);
        expect(() => box.docs).toThrow(named('NotLoadedError'));
        expect(() => view.docs).toThrow(named('NotLoadedError'));
        await tx.load(box);
        expect(view.docs).toBe(box.docs);
      });
    });

    test('a child called then is there once it is loaded', async () => {
      const store = await open(() => new Dotted().set('then', page('Later')));
      const title = await store.read(async (tx) => (await tx.load(tx.root)).then.title);
      expect(title).toBe('Later');
    });

    test('such a node can be edited, moved, copied and made a site', async () => {
      const store = await open(() => folder({ box: withDocs(Dotted)() }));
      await store.transaction(async (tx) => {
        const box = await tx.traverse('/box');
        makeSite(box);
        box.attrs.set('colour', 'red');
        await tx.rename(box, 'crate');
        expect(tx.changes()[0].previous.name).toBe('box');
      });
      await store.transaction(async (tx) => tx.copyTo(await tx.traverse('/crate'), tx.root));
      const registry = await store.read(async (tx) => getSiteManager(await tx.traverse('/crate-2/docs')).name);
      expect(registry).toContain('/crate-2');
    });
  });

  test('tx.idOf gives the id of the target of a link, and loads nothing', async () => {
    const store = await open(sample);
    const id = await store.transaction(async (tx) => {
      const [x, fresh] = [await tx.traverse('/beta/docs/x'), page()];
      tx.root.set('fresh', fresh);
      tx.root.related = new Link(x);
      expect([tx.idOf(new Link(fresh)), tx.idOf(new Link(null))]).toEqual([tx.idOf(fresh), undefined]);
      expect(tx.idOf(tx.root.related)).toBe(tx.idOf(x));
      return tx.idOf(x);
    });
    await store.read((tx) => {
      expect(tx.idOf(tx.root.related)).toBe(id);
      expect(() => tx.root.related.target).toThrow(named('NotLoadedError'));
    });
  });

  test('the event of a copy has its original', async () => {
    const store = await open(sample);
    const heard = [];
    const note = (event) => heard.push([event.newName, event.original?.name]);
    const handler = getGlobalSiteManager().registerHandler(note, { required: [INodeAddedEvent] });
    afterTest(() => handler.dispose());
    await store.transaction(async (tx) => {
      const docs = await tx.load(await tx.traverse('/acme/docs'));
      await tx.copyTo(docs, tx.root, 'copy');
      await tx.copyAllTo([docs.get('a'), docs.get('b')], docs);
      docs.set('new', page());
    });
    expect(heard).toEqual([
      ['copy', 'docs'],
      ['a-2', 'a'],
      ['b-2', 'b'],
      ['new', undefined],
    ]);
  });

  test('copyAllTo copies each node once, however many have one name', async () => {
    let made = 0;
    class Counted extends Node {
      [copyHook]() {
        made++;
        return page();
      }
    }
    registerNodeType('behaviors.Counted', Counted, { replace: true });
    const sections = Array.from({ length: 120 }, (_, index) => [`s${index}`, folder({ index: new Counted() })]);
    const target = folder({ index: page(), 'index-3': page() });
    const store = await open(() => folder({ source: folder(Object.fromEntries(sections)), target }));
    const names = await store.transaction(async (tx) => {
      const source = await tx.load(await tx.traverse('/source'), { depth: 2 });
      const indexes = [...source.values()].map((section) => section.get('index'));
      return tx.copyAllTo(indexes, await tx.traverse('/target'));
    });
    expect([made, names.slice(0, 3), new Set(names).size]).toEqual([120, ['index-2', 'index-4', 'index-5'], 120]);
  });
});
