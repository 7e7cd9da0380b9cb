import { definePlugin, getSiteManager, getUtility, queryUtility } from 'adaptree/component';
import { alsoProvides, classImplements, defineInterface } from 'adaptree/interface';
import { defineIndex, not } from 'adaptree/store';
import { defineAnnotation, Link, registerMarker, registerNodeType } from 'adaptree/tree';
import { Article, article, articlesWith, editAt, found, indexes, indexOn } from '../testing/catalog.js';
import { changed, indexRowsWritten, pinned, rank, rowsIn, seeAlso, tags, title } from '../testing/catalog.js';
import { Folder, folder, named, page, site } from '../testing/content.js';
import { onEachEngine } from '../testing/engines.js';
import { OPEN, sharing } from '../testing/permissions.js';

test.each([
  [{ of: 'Article' }, /of must be/],
  [{ type: 'int' }, /type must be one of string, number/],
  [{ type: 'toString' }, /type must be/],
  [{ value: 'title' }, /value must be/],
  [{ many: 1 }, /many must be true or false/],
  [{ type: 'number', fold: true }, /only the type 'string' takes fold/],
  [{ unique: true }, /unique must be 'store', 'parent' or 'site'/],
  [{ type: 'text', unique: 'store' }, /a text cannot be unique/],
  [{ version: 0 }, /version must be/],
  [{ uniq: 'store' }, /but has "uniq"/],
])('defineIndex refuses %j', (options, message) => {
  expect(() => indexOn('title', 'string', options)).toThrow(named('InvalidArgumentError', message));
});

test('an index has only the conditions and orders that suit it, and they check their arguments', () => {
  const members = (index) => Object.keys(index).slice(2).sort().join(' ');
  expect(indexes.map(members)).toEqual([
    'above ascending atLeast atMost below descending exists is isOneOf startsWith',
    'above atLeast atMost below exists is isOneOf startsWith',
    'above ascending atLeast atMost below descending exists is isOneOf',
    'above ascending atLeast atMost below descending exists is isOneOf',
    'ascending descending exists is isOneOf',
    'exists is isOneOf',
    'exists matches relevance',
  ]);
  const wrong = [
    () => rank.is('1'),
    () => rank.above(NaN),
    () => changed.below(new Date('never')),
    () => title.is(undefined),
    () => title.isOneOf('ab'),
    () => seeAlso.is('an-id'),
    () => not(title),
  ];
  for (const make of wrong) expect(make).toThrow(named('InvalidArgumentError'));
});

onEachEngine(({ create, open, dialect }) => {
  const add = (store, node) => store.transaction((tx) => void tx.root.set('new', node));

  test('openStore refuses what is no index, and two with one id', async () => {
    await expect(open(folder, { indexes: ['title'] })).rejects.toThrow(/indexes\[0\] must be an index/);
    await expect(open(folder, { indexes: [title, indexOn('title', 'text')] })).rejects.toThrow(/two indexes have/);
    await expect(open(folder, { reindex: 'no' })).rejects.toThrow(/reindex must be true or false/);
  });

  test.each([
    ['rank', '3'],
    ['rank', NaN],
    ['rank', 3n],
    ['changed', new Date('never')],
    ['changed', '2024-01-01'],
    ['isPinned', 1],
    ['title', ['a']],
    ['tags', 'one'],
    ['tags', ['one', 2]],
    ['seeAlso', '/faq'],
  ])('a bad %s, %p, fails the commit and names the index and the node', async (field, value) => {
    const store = await open(folder, { indexes });
    const error = named('StoreError', new RegExp(`index "test.${field}" cannot take .*/new`));
    await expect(add(store, article({ [field]: value }))).rejects.toEqual(error);
    expect(await store.read((tx) => tx.count(tx.root))).toBe(0);
  });

  test('null, undefined and an empty link are no value, while 0, false and an empty string are', async () => {
    const full = article({ rank: 0, isPinned: false, title: '', tags: [''] });
    const empty = article({ rank: undefined, title: null, tags: [null] });
    full.seeAlso = new Link(empty);
    const store = await open(() => folder({ full, empty }), { indexes });
    for (const index of [rank, pinned, title, tags, seeAlso]) {
      expect(await found(store, { where: index.exists() })).toEqual(['full']);
      expect(await found(store, { as: Article, where: not(index.exists()) })).toEqual(['empty']);
    }
  });

  test.each([
    ['the parent', (node) => node.parent.title],
    ['the path', (node) => node.path.join('/')],
    ['a list of permissions', (node) => `${sharing.get(node).length}`],
    ['a child', (node) => node.get('child').title],
    ['the number of children', (node) => `${node.size}`],
    ["a link's target", (node) => node.seeAlso.target.title],
  ])('reading %s throws, loaded or not', async (_, value) => {
    const store = await open(folder, { indexes: [indexOn('x', 'string', { value })] });
    const adding = store.transaction((tx) => {
      tx.root.set('new', article({ seeAlso: new Link(tx.root) }).set('child', page()));
    });
    await expect(adding).rejects.toThrow(/"test.x" cannot take .* own record and its name/);
  });

  test('value may not be async', async () => {
    const store = await open(folder, { indexes: [indexOn('x', 'string', { value: async () => 'a' })] });
    await expect(add(store, article())).rejects.toThrow(/must not be async/);
  });

  test('value reads the name, attributes and annotations, and follows a renaming', async () => {
    const note = defineAnnotation(`test.note.${dialect}`, () => ({ text: 'none' }));
    const value = (node) => `${node.name} ${node.attrs.get('lang')} ${note.get(node).text}`;
    const index = indexOn('x', 'string', { value });
    const store = await open(() => folder({ a: article(), b: article() }), { indexes: [index] });
    await store.transaction(async (tx) => {
      const a = await tx.traverse('/a');
      a.attrs.set('lang', 'de');
      note.get(a).text = 'some';
      await tx.rename(await tx.traverse('/b'), 'c');
    });
    const counts = await store.read((tx) => tx.countBy(index, { within: '/' }));
    expect([...counts.keys()]).toEqual(['a de some', 'c undefined none']);
  });

  test('value runs in no site, while the record is read in its own', async () => {
    const IName = defineInterface(`test.IName.${dialect}`);
    class Stamped extends Article {
      stamp = queryUtility(IName)?.name;
    }
    registerNodeType(`test.Stamped.${dialect}`, Stamped, { transient: ['stamp'] });
    const value = (node) => `${node.stamp} ${getSiteManager() === outside}`;
    const outside = getSiteManager();
    const index = defineIndex('test.stamp', { of: Stamped, type: 'string', value });
    const plugins = () => [definePlugin('name', (r) => void r.registerUtility({ name: 'acme' }, { provided: IName }))];
    const db = create();
    await db.open({ root: () => folder({ acme: site({ built: new Stamped() }) }) });
    const store = await db.open({ indexes: [index], plugins });
    await store.transaction(async (tx) => void (await tx.traverse('/acme')).set('added', new Stamped()));
    expect(await found(store, { where: index.is('acme true') })).toEqual(['added', 'built']);
    expect(() => getUtility(IName)).toThrow();
  });

  test('only rows are indexed', async () => {
    const store = await open(() => folder({ a: article({ rank: 1, related: article({ rank: 1 }) }) }), { indexes });
    expect(await found(store, { where: rank.is(1) })).toEqual(['a']);
  });

  test('`of` and `as` may be an interface, of a class or of one node', async () => {
    const IShown = defineInterface(`test.IShown.${dialect}`);
    registerMarker(IShown);
    class Shown extends Folder {}
    classImplements(Shown, IShown);
    registerNodeType(`test.Shown.${dialect}`, Shown);
    const index = defineIndex('test.shown', { of: IShown, type: 'string', value: (node) => node.title });
    const store = await open(() => folder({ a: new Shown(), b: page(), c: page() }), { indexes: [index] });
    await store.transaction(async (tx) => alsoProvides(await tx.traverse('/b'), IShown));
    expect(await found(store, { where: index.exists() })).toEqual(['a', 'b']);
    expect(await found(store, { as: IShown })).toEqual(['a', 'b']);
  });

  test('strings go by code point, with \\0 and lone surrogates, and come back exactly', async () => {
    const values = ['', '\0', '\0\0', '\x01', '\x02', 'B', '\\', 'a', 'a\0', 'é', '\ud7ff', '\ud800', '\udfff'];
    values.push('\ue000', '\uffff', '\u{10000}', '\u{10fffe}', '\u{10ffff}', '\u{10ffff}a');
    const store = await open(() => articlesWith('title', values), { indexes });
    const names = values.map((_, at) => `n${at}`);
    expect(await found(store, { as: Article, orderBy: title.ascending })).toEqual(names);
    expect(await found(store, { as: Article, orderBy: title.descending })).toEqual(names.toReversed());
    expect([...(await store.read((tx) => tx.countBy(title, { within: '/' }))).keys()]).toEqual(values);
    for (const [at, value] of values.entries())
      expect(await found(store, { where: title.is(value) })).toEqual([names[at]]);
  });

  test('long strings are equal exactly, and ordered by their first 500 code points', async () => {
    // They do not compress, and each takes the most bytes that a code point can.
    const start = Array.from({ length: 500 }, (_, at) => String.fromCharCode(0xd800 + ((at * at * 31) % 1024))).join(
      '',
    );
    const values = [`${start}b${'x'.repeat(100_000)}`, `${start}a`, start, start.slice(0, 499)];
    const store = await open(() => articlesWith('title', values).set('both', article({ title: null, tags: values })), {
      indexes,
    });
    for (const [at, value] of values.entries()) {
      expect(await found(store, { where: title.is(value) })).toEqual([`n${at}`]);
      expect(await found(store, { where: tags.is(value) })).toEqual(['both']);
    }
    expect(await found(store, { where: title.atLeast(`${start}z`) })).toEqual(['n0', 'n1', 'n2']);
    expect(await found(store, { where: title.above(start) })).toEqual([]);
    expect(await found(store, { where: title.startsWith(`${start}bx`) })).toEqual(['n0']);
    await editAt(store, '/both', { tags: values.slice(1) });
    const counts = await store.read((tx) => tx.countBy(tags, { within: '/' }));
    expect([...counts.keys()]).toEqual(values.slice(1).reverse());
  });

  test('fold compares and sorts without case and accents', async () => {
    const index = indexOn('title', 'string', { fold: true });
    const store = await open(() => articlesWith('title', ['Zoo', 'Éclair', 'apple', 'GROẞE']), { indexes: [index] });
    expect(await found(store, { as: Article, orderBy: index.ascending })).toEqual(['n2', 'n1', 'n3', 'n0']);
    expect(await found(store, { where: index.isOneOf(['ECLAIR', 'grosse']) })).toEqual(['n1', 'n3']);
    expect(await found(store, { where: index.startsWith('écl') })).toEqual(['n1']);
  });

  test('a commit writes only the values that differ', async () => {
    const db = create();
    const store = await db.open({ indexes, root: () => folder({ a: article({ tags: ['x', 'y'], body: 'one two' }) }) });
    const written = (fields) => indexRowsWritten(db, dialect, () => editAt(store, '/a', fields));
    expect(await written({ related: 1 })).toBe(0);
    expect(await written({ tags: ['y', 'x', 'z'] })).toBe(1);
    expect(await written({ body: 'One three!' })).toBe(2);
  });

  test('moving, renaming and sharing a subtree write no index row, and removing it leaves none', async () => {
    const db = create();
    const root = () => folder({ here: folder({ top: articlesWith('title', ['a', 'b', 'c']) }), there: site() });
    const store = await db.open({ indexes: [...indexes, indexOn('email', 'string', { unique: 'site' })], root });
    const work = () =>
      store.transaction(async (tx) => {
        const top = await tx.load(await tx.traverse('/here/top'));
        await tx.moveTo(top, await tx.traverse('/there'), 'other');
        sharing.set(top, OPEN);
      });
    expect(await indexRowsWritten(db, dialect, work)).toBe(0);
    expect(await found(store, { within: '/there', where: title.exists() }, { caller: {} })).toEqual(['n0', 'n1', 'n2']);
    await store.transaction(async (tx) => tx.remove(await tx.traverse('/there')));
    expect(await rowsIn(db, 'adaptree_index_entries')).toBe(0);
  });

  test('a store without indexes writes no row for them', async () => {
    const db = create();
    const store = await db.open();
    const work = () => store.transaction((tx) => void tx.root.set('a', site({ b: article({ title: 'A' }) })));
    expect(await indexRowsWritten(db, dialect, work)).toBe(0);
  });

  test('store.copyTo takes the indexes along', async () => {
    const [store, target] = [await open(() => articlesWith('rank', [2, 1]), { indexes }), create()];
    await store.copyTo(target.url, target.options);
    const copy = await target.open({ indexes, reindex: false });
    expect(await found(copy, { as: Article, orderBy: rank.ascending })).toEqual(['n1', 'n0']);
  });
});
