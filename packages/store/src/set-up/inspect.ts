import type { Connection } from '../engines/engine.js';
import { StoreFormatError } from '../errors.js';
import { ROOT_ID } from '../tables/keys.js';
import { Layout, refuseNewerFormat, type StoreRow } from '../tables/layout.js';
import { ownTablesOf } from '../tables/own-tables.js';

/** How much of a store a database has. */
export interface Findings {
  /** `undefined` if it has none of the store's tables. */
  readonly layout: Layout | undefined;
  readonly hasRoot: boolean;
  /** Of all tables, also the plugins' and anyone else's. */
  readonly tableNames: readonly string[];
}

function partial(label: string): Error {
  return new StoreFormatError(`${label} has only a part of a store's tables. Restore it from a backup.`);
}

/** @throws StoreFormatError if the database is of a newer format, or lacks a table of its own. */
export async function inspect(connection: Connection, label: string): Promise<Findings> {
  const tableNames = await connection.tableNames();
  const isThere = ({ name }: { name: string }): boolean => tableNames.includes(name);
  if (!ownTablesOf(1).some(isThere)) return { layout: undefined, hasRoot: false, tableNames };
  if (!tableNames.includes('adaptree_store')) throw partial(label);

  const [row] = await connection.query<StoreRow>('SELECT format FROM adaptree_store');
  if (!row || !(row.format >= 1)) throw partial(label);
  refuseNewerFormat(label, row.format);
  if (!ownTablesOf(row.format).every(isThere)) throw partial(label);

  const layout = await Layout.read(connection, label, row.format);
  const roots = await connection.query('SELECT 1 FROM adaptree_nodes WHERE id = ?', [ROOT_ID]);
  return { layout, hasRoot: roots.length > 0, tableNames };
}
