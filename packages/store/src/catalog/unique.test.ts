import { ISite } from 'adaptree/component';
import { noLongerProvides } from 'adaptree/interface';
import { makeSite } from 'adaptree/location';
import { UniqueError } from 'adaptree/store';
import { article, editAt, found, indexOn } from '../testing/catalog.js';
import { folder, named, site } from '../testing/content.js';
import { onEachEngine } from '../testing/engines.js';

const mail = (email, children) => article({ email }, children);
const taken = named('UniqueError');

onEachEngine(({ create, open }) => {
  const openWith = (unique, children, more = {}) =>
    open(() => folder(children), { indexes: [indexOn('email', 'string', { unique, ...more })] });
  const add = (store, path, node) =>
    store.transaction(async (tx) => void (await tx.traverse(path)).set(`new-${Math.random()}`, node));
  const move = (store, from, to) =>
    store.transaction(async (tx) => tx.moveTo(await tx.traverse(from), await tx.traverse(to)));

  test('a second node fails the commit with an error that names the index and the value alone', async () => {
    const store = await openWith('store', { secret: folder({ hidden: mail('ann@example.com') }) }, { fold: true });
    const error = await add(store, '/', mail('Ann@Example.com')).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(UniqueError);
    expect(error).toMatchObject({ code: 'ERR_STORE_UNIQUE', index: 'test.email', value: 'Ann@Example.com' });
    expect(error.message).toMatch(/"test.email".*"Ann@Example.com"/);
    expect(error.message).not.toMatch(/secret|hidden/);
    expect(await store.read((tx) => tx.count(tx.root))).toBe(1);
  });

  test('two new nodes clash with each other, also in the first content, and nodes without a value never do', async () => {
    await expect(openWith('store', { a: mail('x'), b: mail('x') })).rejects.toEqual(taken);
    const store = await openWith('store', { a: mail(null), b: mail(null) });
    await expect(add(store, '/', mail('x', { b: mail('x') }))).rejects.toEqual(taken);
  });

  test('two nodes may swap values, and a value is free once its node has gone', async () => {
    const store = await openWith('store', { a: mail('x'), b: mail('y'), c: folder({ d: mail('z') }) });
    await store.transaction(async (tx) => {
      const [a, b] = [await tx.traverse('/a'), await tx.traverse('/b')];
      [a.email, b.email] = [b.email, a.email];
      await tx.remove(await tx.traverse('/c'));
      tx.root.set('e', mail('z'));
    });
    await expect(editAt(store, '/a', { email: 'x' })).rejects.toEqual(taken);
  });

  test('it is judged at the commit, so a query may see two on the way', async () => {
    const index = indexOn('email', 'string', { unique: 'store' });
    const store = await open(() => folder({ a: mail('x') }), { indexes: [index] });
    await store.transaction(async (tx) => {
      tx.root.set('b', mail('x'));
      expect(await tx.countOf({ within: '/', where: index.is('x') })).toBe(2);
      (await tx.traverse('/a')).email = 'y';
    });
    expect(await found(store, { where: index.is('x') })).toEqual(['b']);
  });

  test('each of many values is unique, a node may repeat its own, and long ones must be equal to the end', async () => {
    const long = 'x'.repeat(600);
    const store = await openWith('store', { a: mail(['x', 'x', `${long}a`]) }, { many: true });
    await add(store, '/', mail(['y', `${long}b`]));
    await expect(add(store, '/', mail(['z', 'x']))).rejects.toEqual(taken);
    await expect(add(store, '/', mail([`${long}b`]))).rejects.toEqual(taken);
  });

  test("'parent' holds among siblings, also for a node that moves or is copied", async () => {
    const store = await openWith('parent', { a: mail('x', { b: mail('x') }), c: folder() });
    await expect(add(store, '/a', mail('x'))).rejects.toEqual(taken);
    await expect(move(store, '/a/b', '/')).rejects.toEqual(taken);
    await expect(store.transaction(async (tx) => tx.copyTo(await tx.traverse('/a'), tx.root))).rejects.toEqual(taken);
    await move(store, '/a/b', '/c');
  });

  const tenants = () => ({
    outside: mail('x'),
    acme: site({ deep: folder({ er: folder({ a: mail('x') }), inner: site({ a: mail('y') }) }), other: folder() }),
    beta: site({ b: mail('x'), c: mail('y') }),
    gamma: site({ c: mail('y') }),
  });

  test("'site' holds among the nodes of one nearest site, and among those of none", async () => {
    const store = await openWith('site', tenants());
    for (const path of ['/', '/acme', '/beta/b']) await expect(add(store, path, mail('x'))).rejects.toEqual(taken);
    await add(store, '/acme/deep/inner', mail('x'));
    await add(store, '/acme', mail('y'));
  });

  test('a subtree that comes under another site is checked whole, but for the sites in it', async () => {
    const store = await openWith('site', tenants());
    await expect(move(store, '/acme/deep', '/beta')).rejects.toEqual(taken);
    await expect(move(store, '/acme/deep', '/')).rejects.toEqual(taken);
    await move(store, '/acme/deep', '/gamma');
    await move(store, '/gamma', '/beta');
  });

  test('so is one whose top ceases to be a site, and a new site frees values', async () => {
    const store = await openWith('site', tenants());
    const unmake = (path) => store.transaction(async (tx) => void noLongerProvides(await tx.traverse(path), ISite));
    await expect(unmake('/acme')).rejects.toEqual(taken);
    await unmake('/acme/deep/inner');
    await expect(add(store, '/acme', mail('y'))).rejects.toEqual(taken);
    await store.transaction(async (tx) => void makeSite(await tx.traverse('/acme/deep')));
    await add(store, '/acme', mail('y'));
  });

  test.each(['parent', 'site'])('%p holds for a value that hundreds have elsewhere', async (unique) => {
    const children = Array.from({ length: 300 }, (_, at) => [`t${at}`, site({ index: mail('index') })]);
    const store = await openWith(unique, [...children, ['empty', site({ inner: site({ a: mail('index') }) })]]);
    await expect(add(store, '/t299', mail('index'))).rejects.toEqual(taken);
    await add(store, '/empty', mail('index'));
    await expect(move(store, '/t0/index', '/empty')).rejects.toEqual(taken);
  });

  test('a value that a process without the index has written is taken, and one that it has given up is free', async () => {
    const db = create();
    const indexes = [indexOn('email', 'string', { unique: 'store' })];
    const store = await db.open({ indexes, root: () => folder({ a: mail('old') }) });
    await editAt(await db.open(), '/a', { email: 'new' });
    await expect(add(store, '/', mail('new'))).rejects.toEqual(taken);
    await add(store, '/', mail('old'));
  });
});
