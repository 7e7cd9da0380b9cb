import { ConflictError } from '../errors.js';
import type { SqlValue } from '../types.js';
import { sleep, type Deadline } from './deadline.js';
import { narrow, type Connection, type Engine, type Mode } from './engine.js';
import { cannotOpen, rowsOf, translate, type Database, type DatabaseClass, type Statement } from './sqlite-driver.js';
import { Turns } from './turns.js';

export const IN_MEMORY = ':memory:';

/** Each has two files open, and a cache of pages. */
const MOST_READERS = 64;

/** One handle of the driver, with the statements that it has prepared. */
class Handle {
  private readonly statements = new Map<string, Statement>();

  constructor(readonly database: Database) {}

  run(sql: string, params: readonly unknown[] = [], asArrays = false): object[] {
    let statement = this.statements.get(sql);
    if (!statement) {
      statement = this.database.prepare(sql);
      if (asArrays) (statement.raw ?? statement.setReturnArrays)?.call(statement, true);
      this.statements.set(sql, statement);
    }
    const rows = rowsOf(statement, params);
    return asArrays ? rows.map((row) => (Array.isArray(row) ? row : Object.values(row))) : rows;
  }

  rollBack(): void {
    try {
      this.run('ROLLBACK');
    } catch {
      // After some failures, such as a full disk, SQLite has rolled back by itself.
    }
  }
}

/** The handles for reading, or the one for writing. */
interface Lane {
  readonly turns: Turns;
  readonly idle: Handle[];
}

class SqliteConnection implements Connection {
  readonly dialect = 'sqlite';
  private isCommitted = false;
  private isGuarded = false;
  private isReleased = false;

  constructor(
    private readonly handle: Handle,
    private readonly lane: Lane,
    private readonly label: string,
    private readonly mode: Mode,
    readonly firstRows: readonly unknown[],
  ) {}

  async query<Row>(sql: string, params?: readonly unknown[], asArrays?: boolean): Promise<Row[]> {
    return this.run(sql, params, asArrays) as Row[];
  }

  async queryForPlugin(sql: string, params: readonly SqlValue[]): Promise<object[]> {
    const { database } = this.handle;
    try {
      if (this.mode === 'read') {
        database.exec('PRAGMA query_only = ON');
        this.isGuarded = true;
      }
      const statement = database.prepare(sql);
      statement.safeIntegers?.(true);
      statement.setReadBigInts?.(true);
      // The drivers bind every number as a float, which a column of text would keep as "1.0".
      const bound = params.map((value) => (Number.isSafeInteger(value) ? BigInt(value as number) : value));
      return rowsOf(statement, bound).map(plainRow);
    } catch (error) {
      throw translate(error, this.label, this.mode === 'read');
    }
  }

  async tableNames(): Promise<string[]> {
    const sql = "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT GLOB 'sqlite_*' ORDER BY name";
    return (await this.query<{ name: string }>(sql)).map(({ name }) => name);
  }

  async commit(): Promise<void> {
    this.run('COMMIT');
    this.isCommitted = true;
  }

  release(): void {
    if (this.isReleased) return;
    this.isReleased = true;
    if (!this.isCommitted) this.handle.rollBack();
    if (this.isGuarded) this.handle.database.exec('PRAGMA query_only = OFF');
    this.lane.idle.push(this.handle);
    this.lane.turns.giveBack();
  }

  private run(sql: string, params?: readonly unknown[], asArrays?: boolean): object[] {
    try {
      return this.handle.run(sql, params, asArrays);
    } catch (error) {
      throw translate(error, this.label);
    }
  }
}

function plainRow(row: object): object {
  const columns = Object.entries(row).map(([name, value]) => [name, plainValue(value)]);
  return Object.fromEntries(columns);
}

/** As PostgreSQL's driver gives it. */
function plainValue(value: unknown): unknown {
  if (typeof value === 'bigint') return narrow(value);
  return ArrayBuffer.isView(value) ? Buffer.from(value.buffer, value.byteOffset, value.byteLength) : value;
}

/** SQLite's own waiting would block the event loop. The pause is short, or a busy process would starve us. */
async function keepTrying(tryNow: () => Connection | undefined): Promise<Connection> {
  for (;;) {
    await sleep(1 + Math.random() * 3);
    const connection = tryNow();
    if (connection) return connection;
  }
}

export class SqliteEngine implements Engine {
  readonly dialect = 'sqlite';
  readonly label: string;
  private readonly writing: Lane = { turns: new Turns(1), idle: [] };
  private readonly reading: Lane;

  constructor(
    private readonly Driver: DatabaseClass,
    private readonly path: string,
  ) {
    this.label = JSON.stringify(path);
    // A database in memory belongs to one handle.
    this.reading = path === IN_MEMORY ? this.writing : { turns: new Turns(MOST_READERS), idle: [] };
  }

  begin(mode: Mode, deadline: Deadline, first?: string): Connection | Promise<Connection> {
    const lane = mode === 'read' ? this.reading : this.writing;
    const tryNow = (): Connection | undefined => this.tryToBegin(lane, mode, deadline, first);
    const start = (): Connection | Promise<Connection> => tryNow() ?? keepTrying(tryNow);
    const turn = lane.turns.take();
    return turn ? turn.then(start) : start();
  }

  async close(): Promise<void> {
    for (const { turns, idle } of [this.reading, this.writing]) {
      await turns.untilAllAreBack();
      for (const handle of idle.splice(0)) handle.database.close();
    }
  }

  /** `undefined` while another process is in the way. The caller has a turn, which it loses with a failure. */
  private tryToBegin(lane: Lane, mode: Mode, deadline: Deadline, first: string | undefined): Connection | undefined {
    try {
      deadline.check();
      try {
        return this.beginNow(lane, mode, first);
      } catch (error) {
        if (!(error instanceof ConflictError)) throw error;
        deadline.obstacle = error;
        return undefined;
      }
    } catch (error) {
      lane.turns.giveBack();
      throw error;
    }
  }

  private beginNow(lane: Lane, mode: Mode, first: string | undefined): Connection {
    const handle = lane.idle.pop() ?? this.open();
    try {
      handle.run(mode === 'read' ? 'BEGIN' : 'BEGIN IMMEDIATE');
      // A reader has its snapshot only once it has read something.
      const firstRows = handle.run(first ?? 'SELECT 1 FROM sqlite_master LIMIT 1');
      return new SqliteConnection(handle, lane, this.label, mode, firstRows);
    } catch (error) {
      handle.rollBack();
      lane.idle.push(handle);
      throw translate(error, this.label);
    }
  }

  private open(): Handle {
    let database: Database;
    try {
      database = new this.Driver(this.path);
    } catch (error) {
      throw cannotOpen(error, this.label);
    }
    try {
      database.exec('PRAGMA busy_timeout = 0; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL');
      return new Handle(database);
    } catch (error) {
      database.close();
      throw translate(error, this.label);
    }
  }
}
