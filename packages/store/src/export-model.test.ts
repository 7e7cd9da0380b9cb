import { ISite } from 'adaptree/component';
import { getPath, makeSite, walk } from 'adaptree/location';
import { defineAnnotation, Link } from 'adaptree/tree';
import { Bag } from './testing/content.js';
import { engines, expectSoundTables } from './testing/engines.js';
import { exportText, importText, notes, seeded } from './testing/operating.js';
import { FOR_THE_BOARD, longList, OPEN, sharing, workflow } from './testing/permissions.js';

const seeAlso = defineAnnotation('test.seeAlso', () => null);
const NAMES = [
  'a',
  'b',
  'c',
  'A',
  ' ',
  '..',
  'x/y',
  '%2F',
  'n\0l',
  '\ud800',
  '😀',
  '\\0000',
  'a\nb',
  '\u2028',
  '7',
  'é'.repeat(500),
];

async function grow(store, random) {
  const pick = (items) => items[random(items.length)];
  for (let round = 0; round < 3; round++) {
    await store.transaction(async (tx) => {
      const nodes = [...walk(await tx.load(tx.root, { depth: Infinity }))];
      for (let step = 0; step < 25; step++) {
        const [parent, name] = [pick(nodes), pick(NAMES)];
        if (parent.has(name)) continue;
        const child = random(4) === 0 ? [name] : Object.assign(new Bag(), { title: pick(NAMES) });
        parent.set(name, child);
        if (child instanceof Bag) nodes.push(child);
      }
      for (let step = 0; step < 4; step++) {
        const [node, other] = [pick(nodes), pick(nodes)];
        pick(nodes).related = new Link(other);
        pick(nodes).related = { link: tx.idOf(other), inner: new Map([[1, new Link(pick(nodes))]]) };
        seeAlso.set(pick(nodes), new Link(pick(nodes)));
        pick(nodes).attrs.set('meta', new Bag());
        pick([sharing, workflow]).set(pick(nodes), pick([OPEN, FOR_THE_BOARD, longList()]));
        if (!ISite.providedBy(node) && random(2) === 0) makeSite(node);
        if (other.parent)
          await tx.placeBefore(
            other,
            pick([...other.parent.values()].filter((each) => each instanceof Bag && each !== other)) ?? null,
          );
        const values = [tx.idOf(node), pick([null, tx.idOf(other)]), `"é\n${step}`, 2n ** 60n + BigInt(step)];
        await tx.query('INSERT INTO test_notes VALUES (?, ?, ?, ?, ?)', [...values, Uint8Array.of(0, step, 255)]);
      }
    });
  }
}

/** A subtree without its ids. What leads outside it is `null`. */
function pictureAt(store, path) {
  return store.read(async (tx) => {
    const nodes = [...walk(await tx.load(await tx.traverse(path), { depth: Infinity }))];
    const numbers = new Map(nodes.map((node, number) => [tx.idOf(node), number]));
    const target = (link) => link && (numbers.get(tx.idOf(link)) ?? null);
    const rows = (await tx.query('SELECT * FROM test_notes')).filter(({ node }) => numbers.has(node));
    return {
      nodes: nodes.map((node) => ({
        title: node.title,
        children: [...node].map(([name, child]) => [name, child instanceof Bag ? numbers.get(tx.idOf(child)) : child]),
        related: node.related?.inner ? [node.related.link, target(node.related.inner.get(1))] : target(node.related),
        seeAlso: target(seeAlso.get(node)),
        attrs: [...node.attrs.keys()],
        lists: [sharing.get(node), workflow.get(node)],
        isSite: ISite.providedBy(node),
      })),
      rows: rows
        .map(({ node, about, text, big, data }) => `${[numbers.get(node), numbers.get(about), text, big, [...data]]}`)
        .sort(),
    };
  });
}

describe.each(engines.map((engine, at) => ({ ...engine, other: engines.at(at - 1) })))('from $dialect', (engine) => {
  test.each([1, 2, 3])(
    'any subtree is imported as it was, here and into the other engine (seed %i)',
    async (seed) => {
      const random = seeded(seed);
      const [db, otherDb] = [engine.create(), engine.other.create()];
      const store = await db.open({ root: () => new Bag(), tables: [notes] });
      const other = await otherDb.open({ tables: [notes] });
      await grow(store, random);
      const paths = await store.read(async (tx) =>
        [...walk(await tx.load(tx.root, { depth: Infinity }))].filter((node) => node.size > 0).map(getPath),
      );

      for (const [at, path] of ['/', paths[random(paths.length)], paths[random(paths.length)]].entries()) {
        const [picture, text] = [await pictureAt(store, path), await exportText(store, { path })];
        for (const target of [store, other]) {
          const result = await importText(target, text, { name: `copy-${at}` });
          expect(result.nodes).toBe(picture.nodes.length);
          expect(await pictureAt(target, result.path)).toEqual(picture);
        }
      }
      expect([await store.check({ links: true }), await other.check({ links: true })]).toEqual([[], []]);
      await expectSoundTables(otherDb);
    },
    60_000,
  );
});
