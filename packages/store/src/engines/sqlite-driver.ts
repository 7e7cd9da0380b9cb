// What `node:sqlite` and `better-sqlite3` have in common, and the little in which they differ.
import { ConflictError, ConnectionError, DatabaseError, ReadOnlyError, StoreError } from '../errors.js';
import { StoreFormatError } from '../errors.js';
import { loadDriver } from './drivers.js';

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

export type DatabaseClass = new (path: string) => Database;

const INSTALL = 'This runtime has no node:sqlite, so run `npm install better-sqlite3@12`, or use Node 22.13 or later.';

export async function loadSqlite(): Promise<DatabaseClass> {
  const builtIn = process.getBuiltinModule?.('node:sqlite') as { DatabaseSync: DatabaseClass } | undefined;
  if (builtIn) return builtIn.DatabaseSync;
  // Version 13 ends a process of Node 20 with a segmentation fault, so it must not get as far as that.
  const manifest = await loadDriver<{ version: string }>('better-sqlite3/package.json', INSTALL).catch(() => undefined);
  if (manifest && parseInt(manifest.version) > 12 && parseInt(process.versions.node) < 22) {
    throw new StoreError(
      `better-sqlite3 ${manifest.version} does not run on Node ${process.versions.node}. ${INSTALL}`,
    );
  }
  const Driver = await loadDriver<DatabaseClass>('better-sqlite3', INSTALL);
  try {
    new Driver(':memory:').close();
  } catch (cause) {
    throw new StoreError('better-sqlite3 is not built for this Node. Run `npm rebuild better-sqlite3`.', { cause });
  }
  return Driver;
}

export function rowsOf(statement: Statement, params: readonly unknown[]): object[] {
  if (statement.reader !== false) return statement.all(...params);
  statement.run(...params);
  return [];
}

/** The primary result codes that get a message of their own. */
const CODES = new Map([
  [5, 'BUSY'],
  [8, 'READONLY'],
  [10, 'IOERR'],
  [11, 'CORRUPT'],
  [13, 'FULL'],
  [14, 'CANTOPEN'],
  [26, 'NOTADB'],
]);

/** Our error for one of either driver. */
export function translate(cause: unknown, label: string, isRead = false): Error {
  const { errcode, code, message } = cause as { errcode?: number; code?: string; message: string };
  const kind = errcode === undefined ? code?.split('_')[1] : CODES.get(errcode & 0xff);
  if (kind === 'READONLY' && isRead) {
    return new ReadOnlyError('A statement in store.read() would write. Use store.transaction().', { cause });
  }
  switch (kind) {
    case 'BUSY':
      return new ConflictError(`Another connection is writing to ${label}.`, { cause });
    case 'FULL':
      return new DatabaseError(`The disk of ${label} is full. Nothing is saved. Make room, and try again.`, { cause });
    case 'IOERR':
      return new DatabaseError(`The disk of ${label} failed, or is full: ${message}.`, { cause });
    case 'NOTADB':
      return new StoreFormatError(`${label} is not a SQLite database. Check the path.`, { cause });
    case 'CORRUPT':
      return new StoreFormatError(`${label} is damaged: ${message}. Restore it from a backup.`, { cause });
    case 'CANTOPEN':
      return cannotOpen(cause, label);
    default:
      return new DatabaseError(`SQLite refused a statement on ${label}: ${message}`, { cause });
  }
}

export function cannotOpen(cause: unknown, label: string): Error {
  const advice = 'It must be a file, in a folder that exists and that this process may write to.';
  return new ConnectionError(`Cannot open ${label}. ${advice}`, { cause });
}
