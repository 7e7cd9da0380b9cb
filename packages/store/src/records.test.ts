import { getGlobalSiteManager } from 'adaptree/component';
import { alsoProvides, defineInterface } from 'adaptree/interface';
import { getPath, IRoot, Location } from 'adaptree/location';
import { fieldProperty, Int } from 'adaptree/schema';
import { Adopt, Alias, BaseNode, defineAnnotation, deserialize, FixedChildren, INodeDeserializer } from 'adaptree/tree';
import { INodeSerializer, Link, Node, Nodify, OdictStorage, plumbing, PrefixAliaser } from 'adaptree/tree';
import { registerMarker, registerNodeType, serialize, Storage } from 'adaptree/tree';
import { Document, Element } from 'adaptree/tree/dom';
import { Directory, File } from 'adaptree/tree/fs';
import { Bag, Folder, folder, named, namesIn, page, Page, sample, titleAt } from './testing/content.js';
import { afterTest, expectSoundTables, onEachEngine, rowsWritten } from './testing/engines.js';

const IFeatured = defineInterface('test.IFeatured');
registerMarker(IFeatured);
const views = defineAnnotation('test.views', () => ({ count: 0 }));

onEachEngine(({ open, create, dialect }) => {
  describe('what is stored', () => {
    test('each listed child is a row, and all else is in the record of its node', async () => {
      const root = folder({ docs: folder({ a: page('A') }) });
      const a = root.get('docs').get('a');
      a.attrs.set('lang', 'en');
      a.set('__meta__', folder({ inner: page('Inner') }));
      a.related = new Document();
      a.related.appendChild(new Element('p'));
      views.get(a).count = 3;
      const db = create();
      const store = await db.open({ root: () => root });

      const rows = await db.sql(`SELECT child.name, parent.name AS parent, child.revision
        FROM adaptree_nodes child LEFT JOIN adaptree_nodes parent ON parent.id = child.parent ORDER BY child.name`);
      expect(rows.map(Object.values)).toEqual([
        ['', null, 1],
        ['a', 'docs', 1],
        ['docs', '', 1],
      ]);
      const [{ record }] = await db.sql("SELECT record FROM adaptree_nodes WHERE name = 'a'");
      expect(deserialize(record).get('__meta__').get('inner').title).toBe('Inner');
      const loaded = await store.read((tx) => tx.traverse('/docs/a'));
      expect([loaded.attrs.get('lang'), [...loaded.related][0].nodeName, views.get(loaded)]).toEqual([
        'en',
        'p',
        { count: 3 },
      ]);
      expect([IRoot.providedBy(loaded.root), getPath(loaded), loaded instanceof Page]).toEqual([true, '/docs/a', true]);
    });

    test('a tree comes back as it was serialized, with values among the rows in their order', async () => {
      const root = new Bag('top').update({
        one: 1,
        a: page('A'),
        two: [2],
        b: new Bag().update({ none: undefined }),
        three: 'x',
      });
      const json = serialize(root);
      const store = await open(() => deserialize(json));
      alsoProvides(root, IRoot);
      expect(await store.read(async (tx) => serialize(await tx.load(tx.root, { depth: Infinity })))).toBe(
        serialize(root),
      );
    });

    test.each([
      ['a sibling', (tx) => tx.traverse('/acme/docs/b')],
      ['its parent', (tx) => tx.traverse('/acme/docs')],
    ])('a field that holds %s is refused, with the advice to use a Link', async (_, find) => {
      const store = await open(sample);
      const work = store.transaction(async (tx) => {
        tx.root.title = 'lost';
        (await tx.traverse('/acme/docs/a')).related = await find(tx);
      });
      await expect(work).rejects.toThrow(/related.*Link[^]*\/acme\/docs\/a/);
      expect(await titleAt(store, '/')).toBe('');
    });

    test('a new link to a node that has moved into the record of another is refused', async () => {
      const work = (await open(sample)).transaction(async (tx) => {
        const news = await tx.load(await tx.traverse('/acme/news'));
        tx.root.set('__trash__', folder({ news }));
        (await tx.traverse('/beta')).related = new Link(news);
      });
      await expect(work).rejects.toThrow(/has no row/);
    });

    test('a link is stored as the id of its target, and follows it', async () => {
      const db = create();
      const store = await db.open({ root: sample });
      const id = await store.transaction(async (tx) => {
        const target = page('New');
        tx.root.related = new Link(target);
        (await tx.traverse('/beta')).set('new', target);
        return tx.idOf(target);
      });
      expect((await db.sql("SELECT record FROM adaptree_nodes WHERE id = '0-root'"))[0].record).toContain(
        `{"link":"${id}"}`,
      );
      await store.transaction(async (tx) => tx.moveTo(await tx.byId(id), await tx.traverse('/acme'), 'moved'));
      expect(await store.read(async (tx) => getPath(await tx.resolve(tx.root.related)))).toBe('/acme/moved');
    });

    const names = [
      '\0',
      'a\0b',
      '\ud800',
      '\udc00\ud800',
      '\\',
      '\\0000',
      '\\d800',
      "'; DROP TABLE adaptree_nodes; --",
      '?',
      '$1',
      '{"a",b}',
      'NULL',
      '',
      ' ',
      'a',
      'A',
      'é',
      'e\u0301',
      '\ufeffa',
      '\ufffd',
      '\uffff',
      '..',
      'a/b',
      '%2F',
      '1',
      '01',
      'constructor',
    ];
    // Without a pattern, so that PostgreSQL cannot compress them into its index.
    const longest = (first, span) =>
      Array.from({ length: 500 }, (_, n) => String.fromCodePoint(first + ((n * n * 7919 + n * 31) % span))).join('');

    test('names of up to 500 code points, records and uuids come back exactly', async () => {
      const all = [...names, longest(0x10000, 0xfffff), longest(0xd800, 0x400), '\0'.repeat(500)];
      const store = await open();
      await store.transaction((tx) => {
        for (const name of all) {
          const node = Object.assign(folder({ [name]: page(name) }), { uuid: `u${name.repeat(9)}` });
          tx.root.set(name, node);
        }
      });
      expect(await namesIn(store, '/')).toEqual(all);
      for (const name of all) {
        expect(await titleAt(store, [name, name])).toBe(name);
        expect(await store.read(async (tx) => (await tx.byUuid(`u${name.repeat(9)}`)).name)).toBe(name);
      }
    });

    test('a longer name is refused, and looking one up is a miss', async () => {
      const store = await open();
      const name = 'x'.repeat(501);
      await expect(store.transaction((tx) => tx.root.set(name, page()))).rejects.toEqual(
        named('StoreError', /500 code points/),
      );
      expect(await store.read((tx) => tx.queryTraverse([name.repeat(100), 'a']))).toBeUndefined();
    });

    test('nodes of other kinds are rows too', async () => {
      class Box extends plumbing(Adopt, Nodify, Storage) {
        storage = new Map();
      }
      class Prefixed extends plumbing(Alias, Adopt, Nodify, OdictStorage) {
        aliaser = new PrefixAliaser('p-');
      }
      class Fixed extends plumbing(Adopt, FixedChildren, Nodify, OdictStorage) {}
      Fixed.prototype.factories = { left: Page, right: Page };
      for (const Class of [Box, Prefixed, Fixed]) registerNodeType(`test.${dialect}.${Class.name}`, Class);
      const store = await open(() =>
        new Bag().update({
          box: new Box().set('in', page('In')),
          prefixed: new Prefixed().set('p-a', folder({ b: page('B') })).set('p-c', page()),
          fixed: new Fixed(),
          plain: new Location(),
          dom: new Element('p'),
          base: new BaseNode().set('a', page()),
        }),
      );
      await store.transaction(async (tx) => {
        const box = await tx.traverse('/box');
        expect(() => box.get('in')).toThrow(named('NotLoadedError'));
        await tx.copyTo(box, tx.root, 'copy');
        expect(tx.root.get('copy').storage).toBeInstanceOf(Map);
        (await tx.traverse('/fixed/right')).title = 'Right';
        (await tx.traverse('/dom')).setAttribute('class', 'x');
        await tx.rename(await tx.traverse('/plain'), 'location');
        await expect(tx.placeBefore(await tx.traverse('/base/a'), null)).rejects.toThrow(/Order/);
      });
      expect(
        await Promise.all(['/copy/in', '/fixed/right', '/prefixed/p-a/b'].map((path) => titleAt(store, path))),
      ).toEqual(['In', 'Right', 'B']);
      await store.read(async (tx) => {
        const prefixed = await tx.traverse('/prefixed');
        const [[name, child]] = await tx.children(prefixed, { after: 'p-a' });
        expect([name, child.name, await tx.count(prefixed), await tx.get(prefixed, 'a')]).toEqual([
          'p-c',
          'p-c',
          2,
          undefined,
        ]);
        await expect(tx.children(prefixed, { after: 'gone' })).rejects.toEqual(named('KeyError'));
        expect([(await tx.traverse('/dom')).getAttribute('class'), getPath(await tx.traverse('/location'))]).toEqual([
          'x',
          '/location',
        ]);
        expect(await tx.queryTraverse('/location/below')).toBeUndefined();
      });
    });

    test('a storage that the store cannot stand in for is refused as a parent of rows, and kept in a field', async () => {
      const store = await open(() => new Bag());
      const files = () => new Directory().set('a.txt', new File('text'));
      await expect(store.transaction((tx) => tx.root.set('files', files()))).rejects.toThrow(/storage of its own/);
      await store.transaction((tx) => (tx.root.related = files()));
      expect(await store.read((tx) => [...tx.root.related.keys()])).toEqual(['a.txt']);
    });

    test('a record that cannot be read names its row, and spoils no other', async () => {
      const db = create();
      const store = await db.open({ root: sample });
      await db.sql("UPDATE adaptree_nodes SET record = replace(record, 'test.Page', 'test.Gone') WHERE name = 'b'");
      await db.sql(`UPDATE adaptree_nodes SET record = replace(record, '"C"', '{"date":"never"}') WHERE name = 'c'`);
      await db.sql("UPDATE adaptree_nodes SET record = '{' WHERE name = 'x'");
      expect(await titleAt(store, '/acme/docs/a')).toBe('A');
      await expect(titleAt(store, '/acme/docs/b')).rejects.toThrow(/test\.Gone[^]*"b" of .*\/acme\/docs/);
      await expect(titleAt(store, '/acme/docs/c')).rejects.toEqual(named('DeserializationError', /never/));
      await expect(titleAt(store, '/beta/docs/x')).rejects.toEqual(named('DeserializationError', /cut off/));
      await db.sql(
        `UPDATE adaptree_nodes SET record = '{"format":1,"nodes":[{"type":"adaptree.Location"}]}' WHERE name = 'acme'`,
      );
      const [{ id }] = await db.sql("SELECT id FROM adaptree_nodes WHERE name = 'news'");
      await expect(store.read((tx) => tx.byId(id))).rejects.toEqual(
        named('StoreFormatError', /no longer has a storage/),
      );
    });
  });

  describe('changes', () => {
    const rich = () =>
      Object.assign(page('A'), {
        tags: ['a', ['b']],
        related: { at: new Date(0), map: new Map([[1, 2]]), set: new Set() },
      });

    test.each([
      ['an assignment', (node) => (node.title = 'B')],
      ['a push', (node) => node.tags.push('c')],
      ['a push further in', (node) => node.tags[1].push('c')],
      ['a shortened array', (node) => (node.tags.length = 1)],
      ['a new field', (node) => (node.extra = undefined)],
      ['a deleted field', (node) => delete node.title],
      ['a new key', (node) => (node.related.key = 1)],
      ['a changed date', (node) => node.related.at.setTime(1)],
      ['a changed map', (node) => node.related.map.set(1, 3)],
      ['a changed set', (node) => node.related.set.add(1)],
      ['a value that is shared now', (node) => (node.related.key = node.tags)],
      ['a frozen value', (node) => Object.freeze(node.tags)],
      ['a marker', (node) => alsoProvides(node, IFeatured)],
      ['a marker on a value', (node) => alsoProvides(node.related, IFeatured)],
      ['a uuid', (node) => (node.uuid = 'other')],
      ['an attribute', (node) => node.attrs.set('lang', 'en')],
      ['an annotation', (node) => views.get(node).count++],
    ])('%s is found, and writes one row', async (_, change) => {
      const db = create();
      const store = await db.open({ root: () => folder({ first: rich(), second: rich() }) });
      let expected;
      const written = await rowsWritten(db, dialect, () =>
        store.transaction(async (tx) => {
          // The second of a shape is read and compared in another way than the first.
          const node = (await tx.load(tx.root, { depth: 2 })).get('second');
          change(node);
          expected = serialize(node);
        }),
      );
      expect(written).toHaveLength(1);
      expect(await store.read(async (tx) => serialize(await tx.load(await tx.traverse('/second'))))).toBe(expected);
      await expect(store.read(async (tx) => change(await tx.traverse('/first')))).rejects.toEqual(
        named('ReadOnlyError', /\/first/),
      );
    });

    test('what ends as it began, an empty attrs and a default annotation are no change', async () => {
      const db = create();
      const store = await db.open({ root: () => folder({ first: rich(), second: rich() }) });
      const look = async (tx) => {
        for (const node of (await tx.load(tx.root)).values()) {
          expect([node.attrs.size, views.get(node).count]).toEqual([0, 0]);
          node.tags = [...node.tags];
          node.title = `${node.title}`;
          tx.root.set(node.name, node);
          expect(Object.isFrozen(node.tags)).toBe(false);
        }
      };
      await store.read(look);
      expect(await rowsWritten(db, dialect, () => store.transaction(look))).toEqual([]);
    });

    test('a field that goes from any simple value to any other gets the record that a new node would', async () => {
      const values = ['', 'a "quote"},{"type":', 0, -0, 1.5, NaN, Infinity, true, null, undefined, 7n];
      const db = create();
      const store = await db.open({ root: () => folder({ edited: page() }) });
      const recordOf = async (name) => {
        const [{ record }] = await db.sql(`SELECT record FROM adaptree_nodes WHERE name = '${name}'`);
        return record.replace(/"uuid":"[^"]+"/, '');
      };
      for (const [index, value] of [...values, ...values.toReversed()].entries()) {
        await store.transaction(async (tx) => {
          (await tx.traverse('/edited')).title = value;
          tx.root.set(`new-${index}`, Object.assign(page(), { title: value }));
        });
        expect(await recordOf('edited')).toBe(await recordOf(`new-${index}`));
        expect(await titleAt(store, '/edited')).toBe(value);
      }
    });

    test('field properties are compared, and no getter of a node runs for it', async () => {
      class Line extends Node {
        @fieldProperty(new Int({ min: 1 })) accessor quantity = 1;
        constructor() {
          super();
          Object.defineProperty(this, 'parts', { get: () => this.size, enumerable: true });
        }
      }
      registerNodeType(`test.${dialect}.Line`, Line);
      const store = await open(() => folder({ first: new Line(), second: new Line() }));
      await store.transaction(async (tx) => (await tx.load(tx.root)).get('second').quantity++);
      const look = async (tx) =>
        (await tx.children(tx.root)).map(([, line]) => [line.quantity, tx.revisionOf(line)].join());
      expect(await store.read(look)).toEqual(['1,1', '2,2']);
    });

    test('state that only an adapter can reach is compared too', async () => {
      const secrets = new WeakMap();
      const store = await open(sample);
      await titleAt(store, '/acme/docs/a');
      const registry = getGlobalSiteManager();
      const handles = [
        registry.registerAdapter((node) => ({ serialize: () => secrets.get(node) }), {
          required: [Page],
          provided: INodeSerializer,
          name: 'secret',
        }),
        registry.registerAdapter((node) => ({ deserialize: (value) => secrets.set(node, value) }), {
          required: [Page],
          provided: INodeDeserializer,
          name: 'secret',
        }),
      ];
      afterTest(() => handles.forEach((handle) => handle.dispose()));
      await store.transaction(async (tx) => secrets.set(await tx.traverse('/acme/docs/b'), 42));
      expect(await store.read(async (tx) => secrets.get(await tx.traverse('/acme/docs/b')))).toBe(42);
    });

    test('a migration alone writes nothing, nor does a new default, and the next change saves both', async () => {
      class Note extends Node {
        heading = '';
        stamp = Math.random();
      }
      const id = `test.${dialect}.Note`;
      registerNodeType(id, Note, { version: 2, migrate: ({ title }) => ({ heading: `${title} ${Math.random()}` }) });
      const db = create();
      const store = await db.open({ root: () => folder({ a: page('A'), b: page('B'), c: page('C'), d: page('D') }) });
      await db.sql(
        `UPDATE adaptree_nodes SET record = '{"format":1,"nodes":[{"type":"${id}","fields":{"title":"Old"}}]}' WHERE name IN ('a', 'b')`,
      );
      await db.sql(
        `UPDATE adaptree_nodes SET record = '{"format":2,"nodes":[{"type":"${id}","version":2,"fields":{"heading":"Old"}}]}' WHERE name IN ('c', 'd')`,
      );
      const look = async (tx) =>
        [...(await tx.load(tx.root)).values()].map((note) => [note.attrs.size, note.heading.slice(0, 3)]);
      expect(await store.read(look)).toEqual(Array(4).fill([0, 'Old']));
      expect(await rowsWritten(db, dialect, () => store.transaction(look))).toEqual([]);

      const { stamp, uuid } = await store.transaction(async (tx) =>
        Object.assign(await tx.traverse('/a'), { heading: 'New' }),
      );
      expect(await store.read((tx) => tx.byUuid(uuid)).then((note) => [note.heading, note.stamp])).toEqual([
        'New',
        stamp,
      ]);
    });

    test.each(['__parent__', '__name__'])('assigning %s is refused, and loses nothing', async (property) => {
      const store = await open(sample);
      const work = store.transaction(async (tx) => ((await tx.traverse('/acme'))[property] = null));
      await expect(work).rejects.toThrow(/tx\.moveTo/);
      expect(await namesIn(store, '/')).toEqual(['acme', 'beta']);
    });

    test('a chain of 3,000 nodes is stored, found from its end, and removed', async () => {
      const db = create();
      const store = await db.open();
      const last = new Folder();
      let top = last;
      for (let depth = 1; depth < 3000; depth++) top = folder({ n: top });
      const lastId = await store.transaction((tx) => tx.root.set('n', top) && tx.idOf(last), { timeout: Infinity });
      expect(await store.read(async (tx) => (await tx.byId(lastId)).path.length)).toBe(3001);
      expect(await store.read(async (tx) => tx.idOf(await tx.traverse('/n'.repeat(3000))))).toBe(lastId);
      await store.transaction(async (tx) => tx.remove(await tx.traverse('/n')), { timeout: Infinity });
      expect(await db.sql('SELECT count(*) AS n FROM adaptree_nodes')).toEqual([{ n: 1 }]);
      await expectSoundTables(db);
    });
  });
});
