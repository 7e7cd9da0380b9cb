// One suite for both engines. PostgreSQL takes part when `npm run test:postgres` names a server.
import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openStore } from 'adaptree/store';
import { Client } from 'pg';
import { loadSqlite, rowsOf } from '../engines/sqlite/driver.js';
import { Folder } from './content.js';

export const postgresUrl = process.env.STORE_TEST_POSTGRES;

/** With `--pgbouncer`, `postgresUrl` leads to the pooler, and this to the server behind it. */
export const directUrl = process.env.STORE_TEST_BEHIND_POOLER ?? postgresUrl;
export const isPooled = directUrl !== postgresUrl;

const cleanUps = [];

/** Runs after the test, in reverse order. */
export function afterTest(cleanUp) {
  cleanUps.push(cleanUp);
}

afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'adaptree-store-'));
  afterTest(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

function database(url, options, run) {
  return {
    url,
    options,
    /** Runs SQL behind the store's back, and gives the rows of one statement. */
    sql: (text) => run(text, false),
    script: (text) => run(text, true),
    async open(more = {}) {
      const store = await openStore(url, { root: () => new Folder(), ...options, ...more });
      afterTest(() => store.close());
      return store;
    },
  };
}

export function sqliteDatabase() {
  const path = join(temporaryFolder(), 'content.db');
  return database(path, {}, async (text, isScript) => {
    const handle = new (await loadSqlite())(path);
    try {
      handle.exec('PRAGMA busy_timeout = 5000');
      return isScript ? handle.exec(text) : rowsOf(handle.prepare(text), []).map((row) => ({ ...row }));
    } finally {
      handle.close();
    }
  });
}

export function postgresDatabase(url = postgresUrl, schema = `test_${randomBytes(6).toString('hex')}`) {
  const run = async (text) => {
    const client = new Client(url === postgresUrl ? directUrl : url);
    client.setTypeParser(20, Number);
    await client.connect();
    try {
      await client.query(`SET search_path = ${client.escapeIdentifier(schema)}`);
      return (await client.query(text)).rows;
    } finally {
      await client.end();
    }
  };
  if (url === postgresUrl) afterTest(() => run(`DROP SCHEMA IF EXISTS "${schema.replaceAll('"', '""')}" CASCADE`));
  return database(url, { schema }, run);
}

export const engines = [
  { dialect: 'sqlite', create: sqliteDatabase },
  ...(postgresUrl ? [{ dialect: 'postgres', create: () => postgresDatabase() }] : []),
];

/** `open(root, options)` gives a store in a new database, and `create()` such a database. */
export function onEachEngine(define) {
  describe.each(engines)('on $dialect', ({ dialect, create }) => {
    const open = (root = () => new Folder(), options = {}) => create().open({ root, ...options });
    define({ dialect, create, open });
  });
}

/** The ids of the rows of nodes that `work` inserts, updates or deletes, once for each write, as a trigger sees them. */
export async function rowsWritten(db, dialect, work) {
  const note = (row) => `INSERT INTO written VALUES (${row}.id)`;
  const triggers =
    dialect === 'sqlite'
      ? ['INSERT', 'UPDATE', 'DELETE'].map(
          (kind) =>
            `CREATE TRIGGER IF NOT EXISTS on_${kind} AFTER ${kind} ON adaptree_nodes BEGIN ${note(kind === 'INSERT' ? 'new' : 'old')}; END`,
        )
      : [
          `CREATE OR REPLACE FUNCTION note() RETURNS trigger LANGUAGE plpgsql
             AS 'BEGIN INSERT INTO written VALUES (coalesce(new.id, old.id)); RETURN NULL; END'`,
          'CREATE OR REPLACE TRIGGER note AFTER INSERT OR UPDATE OR DELETE ON adaptree_nodes FOR EACH ROW EXECUTE FUNCTION note()',
        ];
  await db.script(['CREATE TABLE IF NOT EXISTS written (id TEXT)', 'DELETE FROM written', ...triggers].join(';'));
  await work();
  return (await db.sql('SELECT id FROM written')).map(({ id }) => id);
}

/** Throws unless every row is reached from the root, has a position of its own, and every uuid has its row. */
export async function expectSoundTables(db) {
  const [counts] = await db.sql(`WITH RECURSIVE reached AS (
      SELECT id FROM adaptree_nodes WHERE id = '0-root'
      UNION SELECT child.id FROM reached JOIN adaptree_nodes child ON child.parent = reached.id)
    SELECT (SELECT count(*) FROM adaptree_nodes) - (SELECT count(*) FROM reached) AS unreached,
      (SELECT count(*) FROM (SELECT 1 FROM adaptree_nodes GROUP BY parent, position HAVING count(*) > 1) tied) AS ties,
      (SELECT count(*) FROM adaptree_uuids WHERE node NOT IN (SELECT id FROM adaptree_nodes)) AS stray`);
  expect(counts).toEqual({ unreached: 0, ties: 0, stray: 0 });
}

/** A promise that is settled from outside. */
export function signal() {
  let fire;
  const fired = new Promise((resolve) => (fire = resolve));
  return { fire, fired };
}

/** Keeps a transaction open until the test ends. */
export async function holdOpen(store) {
  const [hasBegun, mayEnd] = [signal(), signal()];
  const holding = store.transaction(() => (hasBegun.fire(), mayEnd.fired), { timeout: Infinity });
  afterTest(() => (mayEnd.fire(), holding));
  await hasBegun.fired;
}
