import { getPath } from 'adaptree/location';
import { defineInterface } from 'adaptree/interface';
import { TextLine, withFieldProperties } from 'adaptree/schema';
import { transactionOf } from 'adaptree/store';
import { defineAnnotation, Link, OrderedNode, registerNodeType } from 'adaptree/tree';
import { Bag, folder, named, page, sample } from './testing/content.js';
import { onEachEngine } from './testing/engines.js';

const likes = defineAnnotation('changes.likes', () => ({ count: 0 }));
const notes = defineAnnotation('changes.notes', () => []);

const IMemo = defineInterface('changes.IMemo', { members: { subject: new TextLine({ default: 'none' }) } });
class Memo extends withFieldProperties(OrderedNode, IMemo) {
  pages = 1;
}
registerNodeType('changes.Memo', Memo);

const outline = (tx) => tx.changes().map(({ kind, previousPath, path }) => [kind, previousPath, path]);
const sorted = (names) => [...names].sort();
const letters = (names) => folder(Object.fromEntries([...names].map((name) => [name, page(name)])));

onEachEngine(({ open }) => {
  async function inSample(fn, root = sample) {
    return (await open(root)).transaction(fn);
  }

  test('every new node is added, parents first, with all that it has', () =>
    inSample(async (tx) => {
      const inner = page('Inner');
      likes.set(inner, { count: 1 });
      inner.attrs.set('colour', 'red');
      tx.root.set('a/b', folder({ inner }));
      expect(outline(tx)).toEqual([
        ['added', undefined, '/a%2Fb'],
        ['added', undefined, getPath(inner)],
      ]);
      const change = tx.changes()[1];
      expect(change).toMatchObject({ id: tx.idOf(inner), previous: undefined, isReordered: false });
      expect([change.node === inner, change.tx === tx]).toEqual([true, true]);
      expect(sorted(change.fields)).toEqual(['attrs', 'related', 'tags', 'title']);
      expect([[...change.annotations], [...change.acls]]).toEqual([['changes.likes'], []]);
    }));

  test('only the top of a subtree is moved or removed, and a renaming is a move', () =>
    inSample(async (tx) => {
      await tx.load(tx.root, { depth: Infinity });
      await tx.moveTo(await tx.traverse('/acme/docs'), await tx.traverse('/acme/news'));
      await tx.rename(await tx.traverse('/acme'), 'acne');
      await tx.remove(await tx.traverse('/beta'));
      expect(outline(tx)).toEqual([
        ['removed', '/beta', undefined],
        ['moved', '/acme', '/acne'],
        ['moved', '/acme/docs', '/acne/news/docs'],
      ]);
    }));

  test('what leaves a removed node has moved, and what enters it is removed', () =>
    inSample(async (tx) => {
      const [beta, x, a] = await Promise.all(
        ['/beta', '/beta/docs/x', '/acme/docs/a'].map((path) => tx.traverse(path)),
      );
      await tx.moveTo(x, tx.root);
      await tx.moveTo(a, beta);
      await tx.remove(beta);
      expect(outline(tx)).toEqual([
        ['removed', '/beta', undefined],
        ['moved', '/beta/docs/x', '/x'],
        ['removed', '/acme/docs/a', undefined],
      ]);
    }));

  test('it is the net effect', () =>
    inSample(async (tx) => {
      const [docs, a] = [await tx.traverse('/acme/docs'), await tx.traverse('/acme/docs/a')];
      docs.set('brief', page());
      a.title = 'Other';
      await tx.rename(a, 'z');
      expect(tx.changes()).toHaveLength(2);
      docs.delete('brief');
      a.title = 'A';
      await tx.rename(a, 'a');
      likes.get(a);
      expect(a.attrs.size).toBe(0);
      expect(tx.changes()).toEqual([]);
    }));

  test('it names the fields and annotations that differ, also of a node that moved', async () => {
    const store = await open(sample);
    await store.transaction(async (tx) => notes.get(await tx.traverse('/acme/docs/a')).push('kept'));
    await store.transaction(async (tx) => {
      const a = await tx.traverse('/acme/docs/a');
      a.tags.push('new');
      a.attrs.set('colour', 'red');
      a.set('__extra__', page());
      likes.get(a).count++;
      await tx.rename(await tx.traverse('/acme'), 'acne');
      expect(outline(tx)[1]).toEqual(['edited', '/acme/docs/a', '/acne/docs/a']);
      await tx.moveTo(a, tx.root);
      const change = tx.changes().find(({ node }) => node === a);
      expect(change.kind).toBe('moved');
      expect(sorted(change.fields)).toEqual(['__extra__', 'attrs', 'tags']);
      expect([...change.annotations]).toEqual(['changes.likes']);
    });
  });

  test('a field property is a field, and no Lifecycle is needed', () =>
    inSample(
      async (tx) => {
        (await tx.traverse('/memo')).subject = 'Lunch';
        await tx.remove(await tx.traverse('/old'));
        expect(tx.changes().map(({ kind, fields }) => [kind, [...fields]])).toEqual([
          ['removed', []],
          ['edited', ['subject']],
        ]);
      },
      () => new Memo().update({ memo: new Memo(), old: new Memo() }),
    ));

  test('it loads nothing, and a read has none', async () => {
    const store = await open(sample);
    await store.transaction(async (tx) => {
      const acme = await tx.traverse('/acme');
      await tx.rename(acme, 'acne');
      expect(tx.changes()[0].previous.name).toBe('acme');
      expect(() => acme.get('docs')).toThrow(named('NotLoadedError'));
    });
    const ended = await store.read((tx) => (expect(tx.changes()).toEqual([]), { tx }));
    expect(() => ended.tx.changes()).toThrow(named('TransactionEndedError'));
  });

  test('previous is a read-only copy as it was stored, without children', async () => {
    const store = await open(sample);
    await store.transaction(async (tx) => {
      (await tx.traverse('/acme/docs')).related = new Link(await tx.traverse('/beta'));
    });
    await store.transaction(async (tx) => {
      const docs = await tx.load(await tx.traverse('/acme/docs'));
      Object.assign(docs, { title: 'Documents', related: null });
      const [change] = tx.changes();
      const { previous } = change;
      expect(change.previous).toBe(previous);
      expect([previous.constructor, previous.title, previous.uuid]).toEqual([docs.constructor, '', docs.uuid]);
      expect(getPath(previous)).toBe('/acme/docs');
      expect((await tx.resolve(previous.related)).name).toBe('beta');
      expect(transactionOf(previous)).toBeUndefined();
      expect([previous.get('a'), previous.size, [...previous.keys()]]).toEqual([undefined, 0, []]);
      expect([previous.deepCopy().title, previous.deepCopy().size]).toEqual(['', 0]);
      expect(() => previous.set('z', page())).toThrow(named('ReadOnlyError'));
      expect(() => tx.root.set('z', previous)).toThrow(named('StoreError', /copy/));
      expect(tx.root.node(docs.uuid)).toBe(docs);
    });
  });

  describe('isReordered', () => {
    const reordered = (tx) =>
      tx.changes().flatMap(({ isReordered, kind, path }) => (isReordered ? [[kind, path]] : []));

    test('holds while the children that stay have another order', () =>
      inSample(
        async (tx) => {
          const [b, c, e] = await Promise.all([...'bce'].map((name) => tx.get(tx.root, name)));
          await tx.placeBefore(b, e);
          expect(reordered(tx)).toEqual([['edited', '/']]);
          await tx.placeBefore(b, c);
          expect(tx.changes()).toEqual([]);
        },
        () => letters('abcdef'),
      ));

    test.each([
      ['c', []],
      ['b', [['edited', '/docs']]],
    ])('is exact for the child %s that moves away and back, with no sibling loaded', (name, expected) =>
      inSample(
        async (tx) => {
          const child = await tx.traverse(['docs', name]);
          const docs = child.parent;
          await tx.moveTo(child, tx.root);
          await tx.moveTo(child, docs);
          expect([reordered(tx), tx.changes().length]).toEqual([expected, expected.length]);
        },
        () => folder({ docs: letters('abc') }),
      ),
    );

    test('does not hold for children that come, go or are renamed', () =>
      inSample(
        async (tx) => {
          await tx.load(tx.root);
          tx.root.moveAfter('a', 'b');
          tx.root.delete('b');
          tx.root.insertBefore(page(), 'd', 'new');
          await tx.rename(tx.root.get('c'), 'z');
          expect(outline(tx).map(([kind]) => kind)).toEqual(['removed', 'moved', 'added']);
        },
        () => letters('abcd'),
      ));

    test('counts the children that are in the record', () =>
      inSample(
        async (tx) => {
          (await tx.load(tx.root)).swap('one', 'a');
          expect(reordered(tx)).toEqual([['edited', '/']]);
        },
        () => new Bag().update({ one: 1, a: page() }),
      ));
  });

  test('asking changes nothing: a node that is in a nodespace meanwhile keeps its id', async () => {
    const store = await open(sample);
    const id = await store.transaction(async (tx) => {
      const a = await tx.load(await tx.traverse('/acme/docs/a'));
      const before = tx.idOf(a);
      tx.root.set('__aside__', a);
      expect(outline(tx).map(([kind]) => kind)).toEqual(['edited', 'removed']);
      tx.root.set('a', a);

      const fresh = page();
      const freshId = tx.idOf(fresh);
      tx.root.set('__aside__', fresh);
      tx.changes();
      tx.root.set('fresh', fresh);
      expect(tx.idOf(fresh)).toBe(freshId);
      return before;
    });
    expect(await store.read(async (tx) => getPath(await tx.byId(id)))).toBe('/a');
  });
});
