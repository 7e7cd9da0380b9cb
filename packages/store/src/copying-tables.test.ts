import { defineTable } from 'adaptree/store';
import { named, sample } from './testing/content.js';
import { engines, onEachEngine } from './testing/engines.js';
import { formatOf } from './testing/formats.js';

const CREATE = 'CREATE TABLE notes (node TEXT, said TEXT)';
const notes = defineTable('notes', { steps: [CREATE, "INSERT INTO notes VALUES ('0-root', 'seed')"], node: 'node' });
const select = (store, sql) => store.read((tx) => tx.query(sql));
const run = (store, sql, params) => store.transaction((tx) => tx.query(sql, params));

const values = defineTable('all_values', {
  steps: [
    {
      sqlite: `CREATE TABLE all_values (id INTEGER PRIMARY KEY, big BIGINT, ratio REAL, bytes BLOB, flag BOOLEAN,
        said TEXT, "1" TEXT, json TEXT, day TEXT, twice INTEGER GENERATED ALWAYS AS (id * 2) STORED)`,
      postgres: `CREATE TABLE all_values (id INTEGER GENERATED ALWAYS AS IDENTITY, big BIGINT, ratio FLOAT8, bytes BYTEA,
        flag BOOLEAN, said TEXT, "1" TEXT, json JSONB, day DATE, twice INTEGER GENERATED ALWAYS AS (id * 2) STORED)`,
    },
  ],
});

onEachEngine(({ create, open }) => {
  describe.each(engines)('store.copyTo $dialect', ({ create: createTarget, dialect: targetDialect }) => {
    async function copyOf(store, options = {}) {
      const target = createTarget();
      await store.copyTo(target.url, { ...target.options, ...options });
      return target;
    }

    test("runs the steps, empties the plugins' tables and fills them, and the copy knows of both", async () => {
      const store = await open(sample, { tables: [notes] });
      await run(store, "INSERT INTO notes SELECT id, name FROM adaptree_nodes WHERE name IN ('a', 'x', 'beta')");
      await run(store, "INSERT INTO notes VALUES (NULL, 'twin'), (NULL, 'twin')");
      const target = await copyOf(store);
      await (await target.open()).transaction(async (tx) => tx.remove(await tx.traverse('/beta')));
      const rows = await select(await target.open({ tables: [notes] }), 'SELECT said FROM notes ORDER BY said');
      expect([await formatOf(target), rows.map(({ said }) => said)]).toEqual([2, ['a', 'seed', 'twin', 'twin']]);
    });

    test('keeps values of every kind, leaves computed columns to the target, and goes on numbering', async () => {
      const store = await open(sample, { tables: [values] });
      const given = [2n ** 63n - 1n, 0.1 + 0.2, Buffer.from([0, 255]), 1, "it's ? 😀", '007', '[1, 2]', '2026-02-03'];
      const insert = 'INSERT INTO all_values (big, ratio, bytes, flag, said, "1", json, day) VALUES (?,?,?,?,?,?,?,?)';
      await run(store, insert, given);
      await run(store, insert, Array(8).fill(null));
      const copy = await (await copyOf(store)).open();
      await run(copy, 'INSERT INTO all_values (flag) VALUES (FALSE)');
      const columns = `big, ratio, bytes, CAST(flag AS INTEGER) AS flag, said, "1" AS one,
        CAST(json AS TEXT) AS json, CAST(day AS TEXT) AS day, twice`;
      const rows = await select(copy, `SELECT ${columns} FROM all_values ORDER BY id`);
      expect(rows.map(Object.values)).toEqual([
        [...given, 2],
        [...Array(8).fill(null), 4],
        [null, null, null, 0, null, null, null, null, 6],
      ]);
    });

    test('copies many rows, by a key of several columns, and tables that depend on each other', async () => {
      const pairs = 'CREATE TABLE Pairs (c1 INTEGER, c0 INTEGER REFERENCES kinds, PRIMARY KEY (c0, c1))';
      const numbers = 'WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 3000)';
      const tables = [
        defineTable('kinds', {
          steps: ['CREATE TABLE kinds (id INTEGER PRIMARY KEY)', 'INSERT INTO kinds VALUES (0), (1)'],
        }),
        defineTable('Pairs', {
          steps: [{ sqlite: `${pairs} WITHOUT ROWID`, postgres: pairs }, 'INSERT INTO Pairs VALUES (0, 0)'],
        }),
      ];
      const store = await open(sample, { tables });
      await run(store, `${numbers} INSERT INTO Pairs SELECT i, i % 2 FROM n`);
      const all = 'SELECT * FROM Pairs ORDER BY 1';
      expect(await select(await (await copyOf(store)).open(), all)).toEqual(await select(store, all));
    });

    test('refuses a table with steps that it does not know, and one that it does not know unless told', async () => {
      const db = create();
      const older = await db.open({ tables: [defineTable('notes', { steps: [CREATE] })] });
      await db.open({ tables: [notes] });
      const refusal = named('StoreError', /"notes" has had 2 steps .* knows 1/);
      await expect(copyOf(older)).rejects.toEqual(refusal);
      await expect(copyOf(older, { ignoreOtherTables: true })).rejects.toEqual(refusal);

      const ignorant = await db.open();
      await expect(copyOf(ignorant)).rejects.toThrow(/notes.*`tables`.*ignoreOtherTables/);
      const copy = await (await copyOf(ignorant, { ignoreOtherTables: true })).open({ tables: [notes] });
      expect(await select(copy, 'SELECT said FROM notes')).toEqual([{ said: 'seed' }]);
    });

    test('refuses a column that no step makes, and copies nothing', async () => {
      const store = await open(sample, { tables: [notes] });
      await run(store, 'ALTER TABLE notes ADD COLUMN extra TEXT');
      const target = createTarget();
      await expect(store.copyTo(target.url, target.options)).rejects.toThrow(/"notes" do not make its column "extra"/);
      await expect(target.open({ root: undefined })).rejects.toThrow(/holds no tree/);
    });

    test('takes along that a table was dropped by its last step, and settings that it does not know', async () => {
      const ran = jest.fn();
      const tables = [defineTable('notes', { steps: [CREATE, 'DROP TABLE notes', ({ dialect }) => ran(dialect)] })];
      const db = create();
      await db.open();
      await db.sql(`UPDATE adaptree_store SET settings = '{"later":true}'`);
      const target = await copyOf(await db.open({ tables }));
      await target.open({ tables });
      expect([ran.mock.calls.length, ran.mock.lastCall]).toEqual([2, [targetDialect]]);
      expect((await target.sql('SELECT settings FROM adaptree_store'))[0].settings).toContain('"later":true');
    });
  });
});
