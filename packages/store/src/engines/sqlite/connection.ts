import type { SqlValue } from '../../types.js';
import { connectionReleased, type Connection, type Mode } from '../engine.js';
import { sqlite } from './dialect.js';
import { rowsOf } from './driver.js';
import { translate } from './errors.js';
import { overdueTurn } from './event-loop.js';
import type { Handle } from './handle.js';
import { plainRow, refuseTextThatIsCut, toBound } from './values.js';

/** In milliseconds. It is more than between transactions, so that a short one never waits with the lock in hand. */
const LONGEST_WITHOUT_A_TURN = 10;

function inTurn<Row>(rows: object[]): Row[] | Promise<Row[]> {
  return overdueTurn(LONGEST_WITHOUT_A_TURN)?.then(() => rows as Row[]) ?? (rows as Row[]);
}

export class SqliteConnection implements Connection {
  readonly dialect = sqlite;
  private isCommitted = false;
  private isGuarded = false;
  private isReleased = false;

  constructor(
    private readonly handle: Handle,
    private readonly label: string,
    private readonly mode: Mode,
    readonly firstRows: readonly unknown[],
    private readonly onRelease: () => void,
  ) {}

  async query<Row>(sql: string, params?: readonly unknown[], asArrays?: boolean): Promise<Row[]> {
    return inTurn(this.run(sql, params, asArrays));
  }

  async queryForPlugin(sql: string, params: readonly SqlValue[]): Promise<object[]> {
    const { database } = this.handle;
    if (this.isReleased) throw connectionReleased();
    refuseTextThatIsCut(this.handle, params);
    try {
      if (this.mode === 'read') {
        database.exec('PRAGMA query_only = ON');
        this.isGuarded = true;
      }
      const statement = database.prepare(sql);
      statement.safeIntegers?.(true);
      statement.setReadBigInts?.(true);
      return inTurn(rowsOf(statement, params.map(toBound)).map(plainRow));
    } catch (error) {
      throw translate(error, this.label, this.mode === 'read');
    }
  }

  async tableNames(): Promise<string[]> {
    // A virtual table keeps its rows in tables of the type `shadow`.
    const sql = `SELECT name FROM pragma_table_list
      WHERE schema = 'main' AND type IN ('table', 'virtual') AND name NOT GLOB 'sqlite_*' ORDER BY name`;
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
    this.onRelease();
  }

  private run(sql: string, params?: readonly unknown[], asArrays?: boolean): object[] {
    // The handle may be in another's transaction by now, or in none.
    if (this.isReleased) throw connectionReleased();
    try {
      return this.handle.run(sql, params, asArrays);
    } catch (error) {
      throw translate(error, this.label);
    }
  }
}
