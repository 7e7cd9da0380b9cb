import { alsoProvides, defineInterface, noLongerProvides } from 'adaptree/interface';
import { defineIndex } from 'adaptree/store';
import { registerMarker } from 'adaptree/tree';
import { article, articlesWith, found, indexOn, namesFound, rank, tags, words } from '../testing/catalog.js';
import { onEachEngine } from '../testing/engines.js';

const IFeatured = defineInterface('test.IFeatured');
registerMarker(IFeatured);

onEachEngine(({ open }) => {
  test('a million marks on one letter are indexed and asked for like any other text', async () => {
    // Marks of two classes in turns, which normalizing would sort for minutes.
    const piled = `a${'\u0301\u0316'.repeat(500_000)}b`;
    const folded = indexOn('body', 'string', { fold: true });
    const bodies = [`${piled} end`, `カ${'\uff9e\u0301'.repeat(50_000)} tail`];
    const store = await open(() => articlesWith('body', bodies), { indexes: [words, folded] });
    expect(await found(store, { where: words.matches('ab end') })).toEqual(['n0']);
    expect(await found(store, { where: words.matches(piled) })).toEqual(['n0']);
    expect(await found(store, { where: words.matches('tail') })).toEqual(['n1']);
    expect(await found(store, { where: folded.is('AB END') })).toEqual(['n0']);
  }, 60_000);

  test('a query sees what has changed in a node that an earlier one has looked at', async () => {
    const featured = defineIndex('test.featured', { of: IFeatured, type: 'number', value: (node) => node.rank });
    const store = await open(() => articlesWith('rank', [1]), { indexes: [rank, tags, featured] });
    await store.transaction(async (tx) => {
      const added = article({ rank: 1, tags: ['a'] });
      tx.root.set('added', added);
      const ask = async (where) => (await namesFound(tx, { where })).sort();
      expect(await ask([rank.is(1), tags.is('a')])).toEqual(['added']);
      expect(await ask(featured.exists())).toEqual([]);

      const stored = await tx.traverse('/n0');
      stored.tags.push('a');
      added.rank = 2;
      expect(await ask(tags.is('a'))).toEqual(['added', 'n0']);
      expect(await ask([rank.is(1), tags.is('a')])).toEqual(['n0']);

      alsoProvides(added, IFeatured);
      expect(await ask(featured.is(2))).toEqual(['added']);
      noLongerProvides(added, IFeatured);
      expect(await ask(featured.is(2))).toEqual([]);
      await tx.remove(stored);
      expect(await ask(tags.is('a'))).toEqual(['added']);
    });
  });
});
