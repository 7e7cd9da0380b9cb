import { allow, defineAcl, user, view } from 'adaptree/security';
import { Node } from 'adaptree/tree';
import { onEachEngine, sqliteDatabase } from '../../store/src/testing/engines.js';
import { inFormat1 } from '../../store/src/testing/formats.js';
import { adaptree, contentOf, jsonOf, nextRelease, on, outputOf, withShop } from './testing/program.js';

const EDIT = `async (tx) => {
  (await tx.traverse('/acme/docs')).title = 'Docs';
  tx.emit('docs.changed', { n: 1 });
}`;

onEachEngine(({ create, dialect }) => {
  test('ls lists names, types and sites, without the classes', async () => {
    const db = await withShop(create());
    expect((await outputOf(db, 'ls')).split('\n')).toEqual([
      '/  shop.Page',
      '  acme  shop.Page  site',
      '    docs  shop.Page',
      '      intro  shop.Page',
      '      faq  shop.Page',
      '  beta  shop.Page',
      '',
    ]);
    expect(await jsonOf(db, 'ls /acme --depth 1')).toMatchObject([
      { path: '/acme', depth: 0, type: 'shop.Page', isSite: true },
      { path: '/acme/docs', depth: 1, isSite: false },
    ]);
    const err = 'adaptree: Could not traverse "/acme/nope": /acme has no "nope".\n';
    expect(await on(db, 'ls /acme/nope')).toEqual({ status: 1, out: '', err });
  });

  test('show gives the id, revision, record and lists, and - stands for DATABASE_URL', async () => {
    const db = await withShop(create(), EDIT);
    const [{ id, record }] = await db.sql("SELECT id, record FROM adaptree_nodes WHERE name = 'docs'");
    const acls = [{ id: 'shop.sharing', entries: [{ kind: 'deny' }] }];
    expect(await jsonOf(db, 'show /acme/docs')).toMatchObject({ id, revision: 2, record: JSON.parse(record), acls });
    const text = await outputOf({ ...db, url: '-' }, 'show /acme/docs', { env: { DATABASE_URL: db.url } });
    expect(text).toMatch(/revision {2}2\n[^]*"title": "Docs"[^]*list shop.sharing\n {2}deny\(user "7", "view"\)\n$/);
  });

  test('why explains, and needs --app only for a role that counts', async () => {
    const db = await withShop(create());
    expect(await outputOf(db, 'why /acme/docs/faq view --user 7 --group staff')).toMatch(
      /does not have "view" at .*\/acme\/docs\/faq[^]*decided by: {2}deny\(.*"shop.sharing" of .*\/acme\/docs\b/,
    );
    const question = 'why /acme/docs shop.edit --group staff --group editors';
    expect(await on(db, question)).toMatchObject({ status: 2, err: expect.stringMatching(/--app.*"shop.editor"/) });
    const decidedBy = { list: 'shop.sharing', path: '/acme' };
    expect(await jsonOf(db, `${question} --app`)).toMatchObject({ allowed: true, decidedBy });
  });

  test('components lists and draws what is at work at a node', async () => {
    const db = await withShop(create());
    expect(await outputOf(db, 'components /acme/docs --app')).toMatch(
      /^plugins: mail, silent\n.*\n +utility +shop.ISender named "post" +from mail\n +utility wrapper/,
    );
    expect((await jsonOf(db, 'components /beta --app')).plugins).toEqual([]);
    expect(await outputOf(db, 'components /acme --mermaid --app')).toMatch(/^flowchart LR\n[^]*ISender/);
  });

  test('log lists the commits', async () => {
    const db = await withShop(create(), EDIT);
    const [first, second] = await jsonOf(db, 'log');
    expect(await outputOf(db, `log --after ${first.number}`)).toBe(
      `${second.number}  ${second.time}  By hand\n  edited /acme/docs  shop.Page  (title)\n  message docs.changed  {"n":1}\n`,
    );
  });

  test('check exits with 1 for findings, and says what it left out without --app', async () => {
    const db = await withShop(create(), "(tx) => tx.removeChild(tx.root, 'beta')");
    const leftOut = expect.stringContaining('Without --app, this left out');
    expect(await on(db, 'check')).toEqual({ status: 0, out: 'Found nothing wrong.\n', err: leftOut });
    const out = expect.stringMatching(/^dead-link {2}\/acme\/docs {2}/);
    expect(await on(db, 'check --links --app')).toEqual({ status: 1, out, err: '' });
  });

  test('the commands that look change nothing, whatever the options of --app say', async () => {
    const db = await withShop(create());
    await outputOf(db, 'log');
    const before = await contentOf(db, dialect);
    const lines = ['ls', 'show /', 'why / view', 'components /acme', 'log', 'export', 'census', 'check'];
    await Promise.all(lines.map((line) => outputOf(db, `${line} --app`, nextRelease)));
    const copying = await on(db, ['copy', sqliteDatabase().url, '--app'], nextRelease);
    expect(copying).toMatchObject({ status: 1, err: expect.stringContaining('has had 0 steps') });
    expect(await contentOf(db, dialect)).toEqual(before);
  });

  test('format 1 is read as it is, until upgrade', async () => {
    const db = await inFormat1(create(), dialect);
    const before = await contentOf(db, dialect);
    expect(await jsonOf(db, 'ls --app', nextRelease)).toHaveLength(before.adaptree_nodes.length);
    expect((await jsonOf(db, 'census --app', nextRelease)).nodes).toBe(before.adaptree_nodes.length);
    expect(await on(db, 'check --json')).toMatchObject({ status: 0, out: '[]\n' });
    expect(await on(db, 'log')).toMatchObject({ status: 1, err: expect.stringContaining('run `adaptree upgrade`') });
    expect(await contentOf(db, dialect)).toEqual(before);
    expect(await outputOf(db, 'upgrade')).toBe('The store is in format 2.\n');
  });

  test('no command but copy makes a database, even with a root in --app', async () => {
    const db = create();
    for (const line of ['ls --app', 'upgrade --app']) {
      expect(await on(db, line)).toMatchObject({ status: 1, err: expect.stringMatching(/no (store at .*|tree)\.\n$/) });
    }
    expect(await contentOf(db, dialect)).toEqual({});
  });

  test("users' control characters are escaped", async () => {
    const awkward = 'a\x1b[2J\x9b\r\n\x7f\u202eb';
    const db = create();
    const store = await db.open({ root: () => new Node(), log: true });
    const fill = (tx) => {
      const node = Object.assign(new Node(), { [awkward]: awkward });
      tx.root.set(awkward, node);
      defineAcl(awkward, { replace: true }).set(node, [allow(user(awkward), view)]);
      tx.emit(awkward, awkward);
    };
    await store.transaction(fill, { note: awkward });
    const path = `/${awkward}`;
    const lines = [
      ['ls'],
      ['show', path],
      ['why', path, 'view'],
      ['log'],
      ['census'],
      ['export'],
      ['ls', `${path}/${awkward}`],
    ];
    for (const { out, err } of await Promise.all(lines.map((line) => on(db, line)))) {
      expect(out + err).toContain('\\u001b[2J');
      expect((out + err).replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
    }
    const json = await outputOf(db, 'ls --json');
    expect([JSON.parse(json)[1].name, json.includes('\x9b')]).toEqual([awkward, false]);
  });
});

test('no message shows a password', async () => {
  const url = 'postgres://app:secret@127.0.0.1/shop';
  for (const args of [[url], ['ls', 'content.db', '/', url], ['ls', url.replace('postgres', 'mysql')]]) {
    const { status, err } = await adaptree(args);
    expect([status > 0, err.includes('secret')]).toEqual([true, false]);
  }
});
