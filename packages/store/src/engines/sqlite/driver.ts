// What `node:sqlite` and `better-sqlite3` have in common, and the little in which they differ.
import { StoreError } from '../../errors.js';
import { loadDriver } from '../drivers.js';

export interface Statement {
  all(...params: unknown[]): object[];
  run(...params: unknown[]): unknown;
  /** `better-sqlite3` has it, and refuses `all` where it is false. */
  readonly reader?: boolean;
  raw?(on: boolean): unknown;
  /** `node:sqlite` has it from Node 22.16 on. */
  setReturnArrays?(on: boolean): unknown;
  safeIntegers?(on: boolean): unknown;
  setReadBigInts?(on: boolean): unknown;
}

export interface Database {
  prepare(sql: string): Statement;
  exec(sql: string): unknown;
  close(): unknown;
}

export type DatabaseClass = new (path: string, options?: object) => Database;

// These versions have a SQLite whose checkpoints cannot damage a file that another connection is writing to.
const INSTALL =
  'This runtime has no node:sqlite, so run `npm install better-sqlite3@12.11`, or use Node 22.22.3, 24.15 or later.';

function builtInDriver(): DatabaseClass | undefined {
  return (process.getBuiltinModule?.('node:sqlite') as { DatabaseSync: DatabaseClass } | undefined)?.DatabaseSync;
}

/** Version 13 ends a process of Node 20 with a segmentation fault, as soon as it opens a database. */
async function checkVersion(Driver: DatabaseClass): Promise<void> {
  if (parseInt(process.versions.node) >= 22) return;
  const manifest = await loadDriver<{ version: string }>('better-sqlite3/package.json', INSTALL).catch(() => undefined);
  // Where the manifest cannot be read, a method that came with version 13 tells.
  const version = manifest?.version ?? ('explain' in Driver.prototype ? '13' : '12');
  if (parseInt(version) <= 12) return;
  throw new StoreError(`better-sqlite3 ${version} does not run on Node ${process.versions.node}. ${INSTALL}`);
}

export async function loadSqlite(): Promise<DatabaseClass> {
  const builtIn = builtInDriver();
  if (builtIn) return builtIn;
  const Driver = await loadDriver<DatabaseClass>('better-sqlite3', INSTALL);
  await checkVersion(Driver);
  try {
    new Driver(':memory:').close();
  } catch (cause) {
    throw new StoreError('better-sqlite3 is not built for this Node. Run `npm rebuild better-sqlite3`.', { cause });
  }
  return Driver;
}

export function openDatabase(Driver: DatabaseClass, path: string, isReadOnly: boolean): Database {
  if (!isReadOnly) return new Driver(path);
  return new Driver(path, Driver === builtInDriver() ? { readOnly: true } : { readonly: true });
}

export function rowsOf(statement: Statement, params: readonly unknown[]): object[] {
  if (statement.reader !== false) return statement.all(...params);
  statement.run(...params);
  return [];
}
