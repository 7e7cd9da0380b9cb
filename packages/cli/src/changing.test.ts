import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { engines, onEachEngine, temporaryFolder } from '../../store/src/testing/engines.js';
import { contentOf, jsonOf, nextRelease, on, outputOf, withShop } from './testing/program.js';

onEachEngine(({ create, dialect }) => {
  test('an export is imported from a file or from standard input, without the classes', async () => {
    const db = await withShop(create());
    const input = await outputOf(db, 'export /acme');
    const file = join(temporaryFolder(), 'acme.jsonl');
    writeFileSync(file, input);
    expect(await outputOf(db, ['import', file, '--into', '/beta'])).toBe(
      'Imported 4 nodes at /beta/acme.\nEmptied 1 link that led outside.\nReplaced 4 uuids that the store had already.\n',
    );
    const result = await jsonOf(db, 'import - --into / --name gamma --no-acls --app', { input });
    expect(result).toEqual({ path: '/gamma', nodes: 4, emptiedLinks: 1, newUuids: 4 });
    expect(await db.sql('SELECT id FROM adaptree_nodes WHERE acls IS NOT NULL')).toHaveLength(4);

    const before = await contentOf(db, dialect);
    const cutShort = await on(db, 'import - --into / --name delta', { input: input.slice(0, -40) });
    expect(cutShort).toEqual({ status: 1, out: '', err: expect.stringMatching(/^adaptree: .*line.*\n$/i) });
    expect(await contentOf(db, dialect)).toEqual(before);
  });

  test('a release is upgraded, indexed, migrated, counted and checked', async () => {
    const db = await withShop(create());
    const run = (line) => outputOf(db, `${line} --app`, nextRelease);
    expect(await run('census')).toMatch(/^type +shop.Page +1 +6 +outdated$/m);
    await run('upgrade');
    expect(await contentOf(db, dialect)).toHaveProperty('slugs');
    const upgraded = await contentOf(db, dialect);
    expect(await run('reindex --drop-others')).toBe('Up to date: shop.title.\n');
    expect(JSON.stringify(await contentOf(db, dialect)).split('Documents').length).toBeGreaterThan(
      JSON.stringify(upgraded).split('Documents').length,
    );
    expect(await run('migrate')).toBe('Migrated 6 records.\n');
    expect(await run('census')).toMatch(/^type +shop.Page +2 +6$/m);
    expect(await run('check')).toBe('Found nothing wrong.\n');

    const target = join(temporaryFolder(), 'copy.db');
    const err = expect.stringMatching(/slugs.*--app.*--ignore-other-tables/);
    expect(await on(db, ['copy', target])).toMatchObject({ status: 1, err });
    expect(existsSync(target)).toBe(false);
    expect(await outputOf(db, ['copy', target, '--app'], nextRelease)).toBe('Copied 6 nodes.\n');
  });

  test('prune removes what is older than its ages', async () => {
    const trash = "async (tx) => tx.trash(await tx.traverse('/beta'))";
    const db = await withShop(create(), "(tx) => { tx.root.title = 'Home'; }", trash);
    const none = { log: 0, history: 0, trash: 0, heldBy: [] };
    expect(await jsonOf(db, 'prune --log 1h --history 30d --trash 2w')).toEqual(none);
    expect(await outputOf(db, 'prune --history 0 --trash 1ms')).toBe(
      'Removed 0 commits, 1 revision and 1 subtree of the trash.\n',
    );
    expect((await jsonOf(db, 'prune --log 0')).log).toBe(4);
  });

  test.each(engines)('copy makes a database on $dialect', async (other) => {
    const [db, target] = [await withShop(create()), other.create()];
    const flag = dialect === 'sqlite' ? '--schema' : '--target-schema';
    await outputOf(db, ['copy', target.url, ...(target.options.schema ? [flag, target.options.schema] : [])]);
    expect(await jsonOf(target, 'ls')).toEqual(await jsonOf(db, 'ls'));
  });
});
