import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ISite } from 'adaptree/component';
import { getPath, walk } from 'adaptree/location';
import { defineAnnotation } from 'adaptree/tree';
import { namesIn, page } from './testing/content.js';
import { expectSoundTables, onEachEngine } from './testing/engines.js';

const likes = defineAnnotation('test.likes', () => ({ count: 0 }));
const ODD_NAME = "it's \\ \0 \ud800 😀/..";

onEachEngine(({ create, dialect }) => {
  async function openKept() {
    const db = create();
    if (dialect === 'postgres') await db.script(`CREATE SCHEMA ${db.options.schema}`);
    await db.script(readFileSync(join(__dirname, `fixtures/format-1.${dialect}.sql`), 'utf8'));
    return { db, store: await db.open({ root: undefined }) };
  }

  test('the kept database of store format 1 opens whole', async () => {
    const { store } = await openKept();
    await store.read(async (tx) => {
      const a = await tx.byId('0mxzs8ln4OOPZoj4g5yDJ8SKc');
      expect([getPath(a), a.tags, a.attrs.get('lang'), likes.get(a), tx.revisionOf(a)]).toEqual([
        '/acme/docs/a',
        ['x', new Date(0), 2n ** 70n],
        'en',
        { count: 3 },
        2,
      ]);
      const byUuid = await Promise.all(
        ['uuid-of-a', 'uuid-in-a-record', 'long-'.repeat(101)].map((uuid) => tx.byUuid(uuid)),
      );
      expect(byUuid.map(({ title }) => title)).toEqual(['A', 'Meta', 'C']);
      expect([
        (await tx.resolve(a.related)).related.nodeName,
        await tx.resolve((await tx.traverse('/acme/docs/b')).related),
      ]).toEqual(['p', null]);
      expect([(await tx.traverse([ODD_NAME])).title, ISite.providedBy(a.parent.parent)]).toEqual([
        "\0 \udc00 ' \\",
        true,
      ]);
      const names = Array.from(walk(await tx.load(tx.root, { depth: Infinity })), ({ name }) => name);
      expect(names).toEqual(['top', 'acme', 'docs', 'a', 'c', 'b', 'd', 'bag', 'row', ODD_NAME]);
      expect([...tx.root.get('bag')].map(([name, value]) => [name, value.title ?? value])).toEqual([
        ['one', 1],
        ['row', 'Row'],
        ['two', [2]],
        ['three', '3'],
      ]);
    });
  });

  test('and takes changes', async () => {
    const { db, store } = await openKept();
    await store.transaction(async (tx) => {
      (await tx.traverse('/bag')).set('last', page());
      await tx.placeBefore(await tx.traverse('/acme/docs/d'), await tx.traverse('/acme/docs/b'));
    });
    expect([await namesIn(store, '/bag'), await namesIn(store, '/acme/docs')]).toEqual([
      ['one', 'row', 'two', 'three', 'last'],
      ['a', 'c', 'd', 'b'],
    ]);
    await expectSoundTables(db);
  });
});
