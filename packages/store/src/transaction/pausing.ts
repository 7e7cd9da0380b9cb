// An attempt that waits for a site's plugins gives its connection back. If it needs the database again, it begins anew
// and repeats its reads. With the same answers, all that it has seen is true of the new snapshot, and it goes on.
import { isDeepStrictEqual } from 'node:util';
import type { Connection, Sql } from '../engines/engine.js';
import { ConflictError } from '../errors.js';
import type { SqlValue } from '../types.js';
import { transactionHasEnded } from './callers.js';

interface Reading {
  /** The text of a statement of the store's own. */
  readonly own?: string;
  readonly repeat: (connection: Connection) => Promise<readonly unknown[]>;
  readonly rows: Promise<readonly unknown[]> | readonly unknown[];
}

/** Beyond this many, the rows of plugins' statements are not kept, so that a long report needs no more memory. */
const MOST_PLUGIN_ROWS = 10_000;

/** The same for the store's own, of which a count or a search may read millions. */
const MOST_OWN_ROWS = 100_000;

/** Whatever does not begin as a query, or has a change inside. */
const WRITES = /^\s*(?!SELECT\b|WITH\b)\w|\b(?:INSERT|UPDATE|DELETE)\b/;

export class PausableConnection implements Connection {
  readonly dialect: Sql['dialect'];
  readonly firstRows: readonly unknown[];
  /** How many statements it has run. */
  statements = 0;
  /** Whether it could not go on for its own statements' sake, and not for another transaction's. */
  wasUnrepeatable = false;
  /** `undefined` once it has done what cannot be repeated. */
  private readings: Reading[] | undefined = [];
  private pluginRows = 0;
  private ownRows = 0;
  private isReleased = false;

  constructor(
    private connection: Connection | undefined,
    readonly isRead: boolean,
    private readonly beginAgain: () => Connection | Promise<Connection>,
  ) {
    this.dialect = connection!.dialect;
    this.firstRows = connection!.firstRows;
  }

  get isHeld(): boolean {
    return this.connection !== undefined;
  }

  /** Whether it has a chance to go on after a pause. */
  get isRepeatable(): boolean {
    return this.readings?.every(({ own = '' }) => !WRITES.test(own)) === true;
  }

  /** Only while no statement runs. */
  pause(): void {
    this.connection?.release();
    this.connection = undefined;
  }

  query<Row>(...statement: Parameters<Sql['query']>): Promise<Row[]> {
    if (!this.connection) return this.resume().then(() => this.query(...statement));
    const repeat = (connection: Connection): Promise<Row[]> => connection.query<Row>(...statement);
    const rows = repeat(this.connection);
    this.statements++;
    this.readings?.push({ own: statement[0], repeat, rows });
    return rows.then((found) => {
      this.ownRows += found.length;
      if (this.ownRows > MOST_OWN_ROWS) this.readings = undefined;
      return found;
    });
  }

  async queryForPlugin(sql: string, params: readonly SqlValue[]): Promise<object[]> {
    const repeat = (connection: Connection): Promise<object[]> => connection.queryForPlugin(sql, params);
    const rows = await repeat(this.connection ?? (await this.resume()));
    this.statements++;
    this.pluginRows += rows.length + 1;
    // In a writer, any statement of a plugin may have written.
    if (!this.isRead || this.pluginRows > MOST_PLUGIN_ROWS) this.readings = undefined;
    // The caller may change what it is given.
    this.readings?.push({ repeat, rows: rows.map((row) => ({ ...row })) });
    return rows;
  }

  async tableNames(): Promise<string[]> {
    return (this.connection ?? (await this.resume())).tableNames();
  }

  commit(): Promise<void> {
    return this.connection?.commit() ?? this.resume().then((connection) => connection.commit());
  }

  release(): void {
    this.isReleased = true;
    this.readings = undefined;
    this.pause();
  }

  private async resume(): Promise<Connection> {
    if (this.isReleased) throw transactionHasEnded();
    this.wasUnrepeatable = !this.isRepeatable;
    if (this.wasUnrepeatable) throw this.conflict('its statements cannot be repeated');
    const readings = this.readings!;
    const connection = await this.beginAgain();
    this.connection = connection;
    this.checkSame(connection.firstRows, this.firstRows);
    for (const { repeat, rows } of readings) this.checkSame(...(await Promise.all([repeat(connection), rows])));
    return connection;
  }

  private checkSame(now: readonly unknown[], before: readonly unknown[]): void {
    // The attempt's time may have run out meanwhile.
    if (this.isReleased) {
      this.pause();
      throw transactionHasEnded();
    }
    if (!isDeepStrictEqual(now, before)) throw this.conflict('what it had read has changed since');
  }

  private conflict(cause: string): ConflictError {
    const what = this.isRead ? 'The read' : 'The transaction';
    return new ConflictError(
      `${what} gave its connection back while it waited for the plugins of a site to start, and ${cause}. Try again.`,
    );
  }
}
