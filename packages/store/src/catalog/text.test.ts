import { anyOf, not } from 'adaptree/store';
import { article, articlesWith, found, pagesOf, words } from '../testing/catalog.js';
import { folder } from '../testing/content.js';
import { onEachEngine } from '../testing/engines.js';

onEachEngine(({ open }) => {
  const openWith = (...bodies) => open(() => articlesWith('body', bodies), { indexes: [words] });
  const search = (store, text) => found(store, { where: words.matches(text) });

  test('every word must be there, and only the last may be a start', async () => {
    const store = await openWith('Crème brûlée, with sugar', 'cream and sugar');
    expect(await search(store, 'creme brul')).toEqual(['n0']);
    expect(await search(store, 'sugar cre')).toEqual(['n0', 'n1']);
    expect(await search(store, 'cre sugar')).toEqual([]);
    expect(await search(store, 'ugar')).toEqual([]);
  });

  test('nothing is syntax, and a text without a word matches nothing', async () => {
    const store = await openWith('tea or coffee', 'tea');
    expect(await search(store, 'tea OR coffee')).toEqual(['n0']);
    expect(await search(store, '"coffee tea" -or*')).toEqual(['n0']);
    expect(await search(store, "tea:* & !coffee'); \0\ud800")).toEqual(['n0']);
    for (const text of ['', '  ', '*', '"" - %', '❤️']) expect(await search(store, text)).toEqual([]);
  });

  test('spellings find each other', async () => {
    const pairs = [
      ['İzmir', 'izmir'],
      ['Αθήνα', 'ΑΘΗΝΑ'],
      ['GROẞE', 'grosse'],
      ['Crème', 'creme'],
      ['ışık', 'IŞIK'],
      ['don’t', "don't"],
      ['Sil\u00adben', 'silben'],
      ['ﬁnal', 'ＦＩＮＡＬ'],
      ['cafe\u0301', 'café'],
    ];
    const store = await openWith(...pairs.flat());
    for (const [at, pair] of pairs.entries()) {
      for (const text of pair) expect(await search(store, text)).toEqual([`n${2 * at}`, `n${2 * at + 1}`].sort());
    }
  });

  test('words are found inside Chinese and Thai, and behind apostrophes, dots and underscores', async () => {
    const texts = [
      ['我们在北京大学学习中文', '学习'],
      ['ฉันชอบกินข้าวผัด', 'กิน'],
      ['πρόσωπο', 'προσ'],
      ["l'école", 'école'],
      ['config.yaml', 'yaml'],
      ['snake_case', 'case'],
      ['Acme™ rocket', 'acme rock'],
    ];
    const store = await openWith(...texts.map(([text]) => text));
    for (const [at, [, typed]] of texts.entries()) expect(await search(store, typed)).toEqual([`n${at}`]);
  });

  test('the marks of Hindi and kana stay', async () => {
    const store = await openWith('किताब', 'कताब', 'がき', 'かき');
    expect(await search(store, 'किताब')).toEqual(['n0']);
    expect(await search(store, 'かき')).toEqual(['n3']);
  });

  test('the last word of 1,000,000 characters is found, and so is a word of any length', async () => {
    const many = Array.from({ length: 125_000 }, (_, at) => `wörd${(at % 5000).toString(36).padStart(3, '0')}`).join(
      ' ',
    );
    const long = 'é'.repeat(1_000_000);
    const store = await openWith(`${many} zebra`, `${'我们学习中文'.repeat(166_667)}北京`, `${long}a`, `${long}b`);
    expect(await search(store, 'zebra')).toEqual(['n0']);
    expect(await search(store, '北京')).toEqual(['n1']);
    expect(await search(store, `${long}b`)).toEqual(['n3']);
  }, 60_000);

  test("relevance puts the first string first, and goes by the node's own words alone", async () => {
    const nodes = {
      start: article({ body: 'teapot' }),
      once: article({ body: 'tea' }),
      titled: article({ title: 'Tea' }),
      often: article({ title: null, body: 'tea '.repeat(500) }),
      other: article({ body: 'coffee' }),
    };
    const store = await open(() => folder(nodes), { indexes: [words] });
    const query = { parent: '/', where: words.matches('tea'), orderBy: words.relevance, limit: 3 };
    const { next } = await store.read((tx) => tx.find(query));
    expect(await pagesOf(store, query)).toEqual([['titled', 'often', 'once'], ['start']]);
    await store.transaction((tx) => void tx.root.set('more', articlesWith('body', Array(20).fill('tea'))));
    expect((await store.read((tx) => tx.find(query))).next).toBe(next);
    const where = anyOf(words.matches('teapot'), not(words.matches('tea')));
    expect((await found(store, { ...query, where }))[0]).toBe('start');
  });
});
