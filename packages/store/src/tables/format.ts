// Store format 1.
import type { Connection, Sql } from '../engines/engine.js';
import { StoreError, StoreFormatError } from '../errors.js';
import { ROOT_ID } from './keys.js';

const FORMAT = 1;

/** How far apart children are placed, which leaves room for 15 halvings between two of them. */
export const GAP = 65_536;

export const OWN_TABLES: readonly string[] = ['adaptree_store', 'adaptree_nodes', 'adaptree_uuids'];

/** A row of `adaptree_nodes`. */
export interface NodeRow {
  readonly id: string;
  readonly parent: string | null;
  /** As `encodeName` writes it. */
  readonly name: string;
  readonly position: number;
  readonly revision: number;
  /** A JSON array: the positions of the children that are in the record, if there are any. */
  readonly value_positions: string | null;
  readonly record: string;
}

export const NODE_COLUMNS = 'id, parent, name, position, revision, value_positions, record';

export function valuePositionsOf(row: NodeRow): number[] {
  return row.value_positions === null ? [] : JSON.parse(row.value_positions);
}

export async function createTables(sql: Sql): Promise<void> {
  const isPostgres = sql.dialect === 'postgres';
  // Keys are compared byte by byte, whatever the locale of the database.
  const key = isPostgres ? 'TEXT COLLATE "C"' : 'TEXT';
  if (isPostgres) await checkEncoding(sql);
  const statements = [
    'CREATE TABLE adaptree_store (format INTEGER NOT NULL)',
    `INSERT INTO adaptree_store (format) VALUES (${FORMAT})`,
    `CREATE TABLE adaptree_nodes (id ${key} NOT NULL PRIMARY KEY, parent ${key}, name ${key} NOT NULL, ` +
      'position BIGINT NOT NULL, revision BIGINT NOT NULL, value_positions TEXT, record TEXT NOT NULL)',
    'CREATE UNIQUE INDEX adaptree_nodes_by_name ON adaptree_nodes (parent, name)',
    'CREATE INDEX adaptree_nodes_by_position ON adaptree_nodes (parent, position)',
    `CREATE TABLE adaptree_uuids (uuid ${key} NOT NULL PRIMARY KEY, node ${key} NOT NULL)`,
    'CREATE INDEX adaptree_uuids_by_node ON adaptree_uuids (node)',
    ...(isPostgres ? [`CREATE SEQUENCE adaptree_positions START ${GAP} INCREMENT ${GAP}`] : []),
  ];
  for (const statement of statements) await sql.query(statement);
}

async function checkEncoding(sql: Sql): Promise<void> {
  const [row] = await sql.query<{ encoding: string }>("SELECT current_setting('server_encoding') AS encoding");
  if (row!.encoding === 'UTF8' || row!.encoding === 'SQL_ASCII') return;
  throw new StoreError(`A database in ${row!.encoding} cannot hold every name. Create it with ENCODING 'UTF8'.`);
}

/** How much of a store a database has. Throws if it is of another format. */
export async function inspect(connection: Connection, label: string): Promise<'nothing' | 'tables' | 'tree'> {
  const tables = await connection.tableNames();
  const missing = OWN_TABLES.filter((name) => !tables.includes(name));
  if (missing.length === OWN_TABLES.length) return 'nothing';
  const sql = 'SELECT format FROM adaptree_store';
  const [row] = missing.includes('adaptree_store') ? [] : await connection.query<{ format: number }>(sql);
  if (row && row.format > FORMAT) {
    const message = `${label} is in store format ${row.format}, and this version of adaptree reads format ${FORMAT}.`;
    throw new StoreFormatError(`${message} Upgrade adaptree.`);
  }
  if (row?.format !== FORMAT || missing.length > 0) {
    throw new StoreFormatError(`${label} has only a part of a store's tables. Restore it from a backup.`);
  }
  const roots = await connection.query('SELECT 1 FROM adaptree_nodes WHERE id = ?', [ROOT_ID]);
  return roots.length > 0 ? 'tree' : 'tables';
}
