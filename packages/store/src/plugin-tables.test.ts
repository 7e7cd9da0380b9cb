import { defineTable, openStore } from 'adaptree/store';
import { folder, named, page, sample } from './testing/content.js';
import { onEachEngine, postgresDatabase, postgresUrl } from './testing/engines.js';

const CREATE = 'CREATE TABLE notes (node TEXT PRIMARY KEY, other TEXT)';
const notesWith = (steps, options = {}) => defineTable('notes', { steps: [CREATE, ...steps], ...options });
const notes = notesWith([], { node: 'node', references: ['other'] });
const column = async (db, sql) => (await db.sql(sql)).map((row) => Object.values(row)[0]);
const notedPaths = (db) => column(db, 'SELECT other FROM notes ORDER BY other');
const remove = (store, path) => store.transaction(async (tx) => tx.remove(await tx.traverse(path)));

function note(store, paths) {
  return store.transaction(async (tx) => {
    for (const path of paths)
      await tx.query('INSERT INTO notes VALUES (?, ?)', [tx.idOf(await tx.traverse(path)), path]);
  });
}

test.each([
  ['', { steps: [CREATE] }, /the name/],
  ['x'.repeat(64), { steps: [CREATE] }, /63 bytes/],
  ['Adaptree_nodes', { steps: [CREATE] }, /plugin's name/],
  ['notes', undefined, /the options/],
  ['notes', { steps: CREATE }, /steps must be an array/],
  ['notes', { steps: [] }, /CREATE TABLE/],
  ['notes', { steps: [CREATE, { sqlite: 'SELECT 1' }] }, /steps\[1\].*one for each/],
  ['notes', { steps: [null] }, /steps\[0\]/],
  ['notes', { steps: [CREATE], node: 5 }, /node must be/],
  ['notes', { steps: [CREATE], references: 'other' }, /references must be/],
  ['notes', { steps: [CREATE], nodes: 'node' }, /"nodes"/],
])('defineTable refuses bad arguments (%#)', (name, options, message) => {
  expect(() => defineTable(name, options)).toThrow(named('InvalidArgumentError', message));
});

test.each([
  [notes, /tables must be an array/],
  [[{ name: 'notes', steps: [CREATE] }], /tables\[0\] must be what defineTable gives/],
  [[notes, defineTable('NOTES', { steps: [CREATE] })], /two definitions of "NOTES"/],
])('openStore refuses bad tables (%#)', async (tables, message) => {
  await expect(openStore(':memory:', { root: sample, tables })).rejects.toEqual(named('InvalidArgumentError', message));
});

onEachEngine(({ create, dialect }) => {
  describe('steps', () => {
    test('of each kind run in order, before `root`, and once for stores that open together', async () => {
      const [db, log] = [create(), []];
      const table = notesWith([
        { sqlite: "INSERT INTO notes VALUES ('1', 'sqlite')", postgres: "INSERT INTO notes VALUES ('1', 'postgres')" },
        async ({ query, dialect }) => log.push(dialect, await query('SELECT other FROM notes WHERE node = ?', ['1'])),
      ]);
      const options = { tables: [table, table], root: () => (log.push('root'), folder()) };
      await Promise.all([db.open(options), db.open(options), db.open(options)]);
      await db.open(options);
      expect(log).toEqual([dialect, [{ other: dialect }], 'root']);
    });

    test('that are new run on the next opening, and a program that knows fewer still opens', async () => {
      const db = create();
      const adding = (value) => `INSERT INTO notes VALUES ('${value}', '${value}')`;
      const [first, second] = [notesWith([adding('a')]), notesWith([adding('a'), adding('b')])];
      for (const tables of [[first], [second], [first], [], [second]]) await db.open({ tables });
      expect(await notedPaths(db)).toEqual(['a', 'b']);
    });

    test.each([
      ['a bad statement', 'SELECT * FROM missing', /missing/],
      ['two statements in one', 'SELECT 1; SELECT 2', /one statement/],
      ['a commit', ({ query }) => query('COMMIT'), /controls the transaction/],
      ['a function that throws', () => JSON.parse('{'), /JSON/],
      ['a failure that it catches', ({ query }) => query('SELECT * FROM missing').catch(() => {}), /missing/],
      ['a failure that it does not await', ({ query }) => void query('SELECT * FROM missing'), /missing/],
    ])('are all or nothing, with %s', async (_, bad, message) => {
      const db = create();
      await db.open({ tables: [notes] });
      const good = "INSERT INTO notes VALUES ('a', 'a')";
      const error = await db.open({ tables: [notesWith([good, bad])] }).catch((thrown) => thrown);
      expect(error.message).toMatch(message);
      expect(error.message).toMatch(/steps\[2\] of the table "notes"/);
      expect(await notedPaths(db)).toEqual([]);
      await db.open({ tables: [notesWith([good])] });
      expect(await notedPaths(db)).toEqual(['a']);
    });

    test('are taken back if `root` fails', async () => {
      const db = create();
      await expect(db.open({ tables: [notes], root: () => JSON.parse('{') })).rejects.toThrow(/JSON/);
      await db.open({ tables: [notes] });
      expect(await notedPaths(db)).toEqual([]);
    });

    test('finish what they did not await, and cannot query afterwards', async () => {
      const db = create();
      let late;
      const step = ({ query }) => void (late = query)("INSERT INTO notes VALUES ('a', 'a')");
      await db.open({ tables: [notesWith([step])] });
      await expect(late('DELETE FROM notes')).rejects.toEqual(named('TransactionEndedError'));
      expect(await notedPaths(db)).toEqual(['a']);
    });

    test.each([
      [notesWith([], { node: 'id' }), /"notes" has no column "id"/],
      [notesWith([], { references: ['id'] }), /"notes" has no column "id"/],
      [defineTable('note', { steps: [CREATE], node: 'node' }), /"note" does not exist/],
    ])('must make the columns of ids (%#)', async (table, message) => {
      await expect(create().open({ tables: [table] })).rejects.toEqual(named('InvalidArgumentError', message));
    });
  });

  describe('a row with `node`', () => {
    test('goes with its node, however deep, in a store that knows no plugin, and nothing is loaded', async () => {
      const db = create();
      const ignorant = await db.open({ root: sample });
      await note(await db.open({ tables: [notes] }), ['/acme', '/acme/docs/a', '/acme/docs/b', '/beta/docs/x']);
      await db.sql("UPDATE adaptree_nodes SET record = 'unreadable' WHERE name = 'a'");
      await ignorant.transaction(async (tx) => {
        await tx.moveTo(await tx.traverse('/acme/docs/b'), tx.root);
        await tx.remove(await tx.traverse('/acme'));
      });
      expect(await notedPaths(db)).toEqual(['/acme/docs/b', '/beta/docs/x']);
    });

    test('goes if its node is never stored, or moves into a record', async () => {
      const db = create();
      const store = await db.open({ root: sample, tables: [notes] });
      await store.transaction(async (tx) => {
        const deep = page();
        tx.root.set('brief', folder({ deep }));
        await tx.query("INSERT INTO notes VALUES (?, 'deep')", [tx.idOf(deep)]);
        tx.root.delete('brief');
      });
      await store.transaction((tx) => tx.query("INSERT INTO notes VALUES (?, 'loose')", [tx.idOf(page())]));
      await note(store, ['/beta']);
      await store.transaction(async (tx) => {
        const beta = await tx.load(await tx.traverse('/beta'), { depth: Infinity });
        await tx.remove(beta);
        tx.root.related = beta;
      });
      expect(await notedPaths(db)).toEqual([]);
    });

    test('may have a deferred foreign key to its node', async () => {
      const db = create();
      const step = 'CREATE TABLE notes (node TEXT REFERENCES adaptree_nodes DEFERRABLE INITIALLY DEFERRED, other TEXT)';
      const store = await db.open({ tables: [defineTable('notes', { steps: [step], node: 'node' })] });
      await store.transaction((tx) =>
        tx.query("INSERT INTO notes VALUES (?, 'new')", [tx.idOf(tx.root.set('new', page()).get('new'))]),
      );
      expect(await notedPaths(db)).toEqual(['new']);
      await remove(store, '/new');
      expect(await notedPaths(db)).toEqual([]);
    });

    test('stays when a node that it only refers to goes', async () => {
      const db = create();
      const store = await db.open({ root: sample, tables: [notes] });
      const id = await store.read(async (tx) => tx.idOf(await tx.traverse('/acme')));
      await db.sql(`INSERT INTO notes VALUES ('0-root', '${id}')`);
      await remove(store, '/acme');
      expect(await notedPaths(db)).toEqual([id]);
    });

    test.each([
      ['order', 'group', 'CREATE TABLE "order" ("group" TEXT)', '"order"'],
      ['BlogNotes', 'nodeId', 'CREATE TABLE BlogNotes (nodeId VARCHAR(64))', 'BlogNotes'],
      ['A "b"?', 'C ?', 'CREATE TABLE "A ""b""?" ("C ?" TEXT)', '"A ""b""?"'],
    ])('goes from a table called %s', async (name, node, step, inSql) => {
      const db = create();
      const tables = [defineTable(name, { steps: [step, `INSERT INTO ${inSql} SELECT id FROM adaptree_nodes`], node })];
      await db.open({ root: sample });
      await db.open({ tables });
      await remove(await db.open({ tables }), '/acme');
      expect(await column(db, `SELECT count(*) FROM ${inSql}`)).toEqual([4]);
    });

    test('goes by the column that the version with the most steps names', async () => {
      const db = create();
      const renamed = notesWith(['ALTER TABLE notes RENAME COLUMN node TO owner'], { node: 'owner' });
      await note(await db.open({ root: sample, tables: [notesWith([])] }), ['/acme/news', '/acme', '/beta']);
      await db.open({ tables: [notes] });
      await remove(await db.open({ tables: [notesWith([])] }), '/acme/news');
      expect(await notedPaths(db)).toEqual(['/acme', '/beta']);
      await db.open({ tables: [renamed] });
      await remove(await db.open({ tables: [notes] }), '/acme');
      expect(await notedPaths(db)).toEqual(['/beta']);
    });

    test('is no obstacle once its table is dropped, by a step or by hand', async () => {
      const [byStep, byHand] = [create(), create()];
      const stores = [];
      for (const db of [byStep, byHand]) stores.push(await db.open({ root: sample, tables: [notes] }));
      await byStep.open({ tables: [notesWith(['DROP TABLE notes'])] });
      await byHand.sql('DROP TABLE notes');
      await byHand.open();
      for (const store of stores) await expect(remove(store, '/acme')).resolves.toBeUndefined();
    });
  });
});

(postgresUrl ? test : test.skip).each(['TEXT', 'TEXT COLLATE "C"'])(
  'PostgreSQL finds the rows of removed nodes by the index on a column of %s',
  async (type) => {
    const db = postgresDatabase();
    const steps = [
      `CREATE TABLE notes (node ${type} PRIMARY KEY)`,
      'INSERT INTO notes SELECT generate_series(1, 20000)',
      'ANALYZE notes',
      `CREATE FUNCTION count_scans() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
        UPDATE scans SET n = pg_stat_get_xact_numscans('notes'::regclass) - n; RETURN NULL; END $$`,
      'CREATE TABLE scans AS SELECT 0 AS n',
      'CREATE TRIGGER counting AFTER DELETE ON notes EXECUTE FUNCTION count_scans()',
    ];
    const store = await db.open({ root: sample, tables: [defineTable('notes', { steps, node: 'node' })] });
    await store.transaction(async (tx) => {
      await tx.query("UPDATE scans SET n = pg_stat_get_xact_numscans('notes'::regclass)");
      await tx.remove(await tx.traverse('/acme'));
    });
    expect(await db.sql('SELECT n FROM scans')).toEqual([{ n: 0 }]);
  },
);
