// Each engine as a program without the store would use it: one connection, and prepared statements.
import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const require = createRequire(import.meta.url);

function edited(record, title) {
  const json = JSON.parse(record);
  json.nodes[0].fields.title = title;
  return JSON.stringify(json);
}

export function sqlite() {
  const folder = mkdtempSync(join(tmpdir(), 'adaptree-bench-'));
  const url = join(folder, 'content.db');
  const Database = isBuiltin('node:sqlite') ? require('node:sqlite').DatabaseSync : require('better-sqlite3');
  const db = new Database(url);
  db.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL');
  const statements = new Map();
  const prepared = (sql) => statements.get(sql) ?? statements.set(sql, db.prepare(sql)).get(sql);

  function walk(names) {
    let row = prepared("SELECT * FROM adaptree_nodes WHERE id = '0-root'").get();
    const step = prepared('SELECT * FROM adaptree_nodes WHERE parent = ? AND name = ?');
    for (const name of names) row = step.get(row.id, name);
    return row;
  }

  return {
    url,
    options: {},
    query: (sql) => db.prepare(sql).all(),
    run: (sql) => db.exec(sql),
    insert(table, rows) {
      const statement = prepared(`INSERT INTO ${table} VALUES (${rows[0].map(() => '?').join(', ')})`);
      db.exec('BEGIN');
      for (const row of rows) statement.run(...row);
      db.exec('COMMIT');
    },
    settle: () => db.exec('PRAGMA wal_checkpoint(TRUNCATE)'),
    read(names) {
      prepared('BEGIN').run();
      const { record } = walk(names);
      prepared('COMMIT').run();
      return JSON.parse(record).nodes[0].fields.title;
    },
    edit(names, title) {
      prepared('BEGIN IMMEDIATE').run();
      const { id, record } = walk(names);
      prepared('UPDATE adaptree_nodes SET record = ?, revision = revision + 1 WHERE id = ?').run(
        edited(record, title),
        id,
      );
      prepared('COMMIT').run();
    },
    async countWrites(work) {
      db.exec('CREATE TABLE written (id TEXT)');
      for (const [table, kind] of writeKinds()) {
        db.exec(`CREATE TRIGGER ${table}_${kind} AFTER ${kind} ON ${table} BEGIN INSERT INTO written VALUES (''); END`);
      }
      await work();
      const { n } = db.prepare('SELECT count(*) AS n FROM written').get();
      for (const [table, kind] of writeKinds()) db.exec(`DROP TRIGGER ${table}_${kind}`);
      db.exec('DROP TABLE written');
      return n;
    },
    remove() {
      db.close();
      rmSync(folder, { recursive: true });
    },
  };
}

function writeKinds() {
  return ['adaptree_nodes', 'adaptree_uuids'].flatMap((table) =>
    ['INSERT', 'UPDATE', 'DELETE'].map((kind) => [table, kind]),
  );
}

const PATH = `WITH RECURSIVE way AS (
    SELECT *, 0 AS depth FROM adaptree_nodes WHERE id = '0-root'
    UNION ALL
    SELECT child.*, depth + 1 FROM way JOIN adaptree_nodes child ON child.parent = way.id AND child.name = ($1::text[])[depth + 1]
  ) SELECT * FROM way ORDER BY depth`;

export async function postgres() {
  const url = process.env.DATABASE_URL;
  const schema = `bench_${randomBytes(6).toString('hex')}`;
  const client = new (require('pg').Client)(url);
  await client.connect();
  await client.query(`SET search_path = ${schema}`);
  const walk = async (names) => (await client.query({ name: 'path', text: PATH, values: [names] })).rows.at(-1);

  return {
    url,
    options: { schema },
    query: async (sql) => (await client.query(sql)).rows,
    run: (sql) => client.query(sql),
    async insert(table, rows) {
      const columns = rows[0].map((_, index) => rows.map((row) => row[index]));
      const arrays = rows[0].map((value, index) => `$${index + 1}::${typeof value === 'number' ? 'bigint' : 'text'}[]`);
      await client.query(`INSERT INTO ${table} SELECT * FROM unnest(${arrays.join(', ')})`, columns);
    },
    async settle() {
      await client.query('VACUUM ANALYZE adaptree_nodes, adaptree_uuids, adaptree_commits');
    },
    async read(names) {
      await client.query('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY');
      const { record } = await walk(names);
      await client.query('COMMIT');
      return JSON.parse(record).nodes[0].fields.title;
    },
    async edit(names, title) {
      await client.query('BEGIN ISOLATION LEVEL SERIALIZABLE');
      const { id, record } = await walk(names);
      const text = 'UPDATE adaptree_nodes SET record = $1, revision = revision + 1 WHERE id = $2';
      await client.query({ name: 'edit', text, values: [edited(record, title), id] });
      await client.query('COMMIT');
    },
    async countWrites(work) {
      await client.query(`CREATE TABLE written (id TEXT);
        CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN INSERT INTO written VALUES (NULL); RETURN NULL; END'`);
      for (const [table, kind] of writeKinds()) {
        await client.query(`CREATE TRIGGER on_${kind} AFTER ${kind} ON ${table} FOR EACH ROW EXECUTE FUNCTION note()`);
      }
      await work();
      const { rowCount } = await client.query('SELECT FROM written');
      await client.query('DROP FUNCTION note CASCADE; DROP TABLE written');
      return rowCount;
    },
    async remove() {
      await client.query(`DROP SCHEMA IF EXISTS ${schema} CASCADE`);
      await client.end();
    },
  };
}
