import { createHash } from 'node:crypto';
import { getOrCreate } from '@adaptree/interface/internal';
import type { CustomTypesConfig, PoolClient, QueryConfig, QueryResult } from 'pg';
import { UnknownOutcomeError } from '../errors.js';
import type { SqlValue } from '../types.js';
import { narrow, type Connection } from './engine.js';
import { isLost, reasonOf, translate } from './postgres-errors.js';
import { readStatement } from './statements.js';

/** What the connections of one engine share. */
export interface Server {
  readonly label: string;
  readonly schema: string | undefined;
  /** The store's own statements, as the server knows them. */
  readonly prepared: Map<string, { name: string; text: string }>;
  /** Whether a connection keeps what `PREPARE` gave it, so far. */
  readonly keepsSessions: boolean;
}

const COMMIT = { text: 'COMMIT', isOwn: false };
const BIGINT = 20;
const INTEGER = 23;

/** A server that takes this long over a commit or a rollback is taken to be out of reach. */
const LONGEST_ENDING = 30_000;

/** The store's own columns are read the same way whatever parsers the application has set. */
const OWN_TYPES = {
  getTypeParser: (type: number) => (type === BIGINT || type === INTEGER ? Number : String),
} as CustomTypesConfig;

/** The names that each connection was given by `PREPARE`. */
const preparedBySql = new WeakMap<PoolClient, Set<string>>();

export class PostgresConnection implements Connection {
  readonly dialect = 'postgres';
  firstRows: readonly unknown[] = [];
  private running = 0;
  private isOver = false;
  private isBroken = false;
  private isReleased = false;

  constructor(
    private readonly client: PoolClient,
    private readonly server: Server,
    private readonly onRelease: () => void,
  ) {
    // Without a listener, losing the connection between two statements would end the process. The next one fails.
    client.on('error', this.noteLoss);
  }

  private readonly noteLoss = (): void => {
    this.isBroken = true;
  };

  /** Sends statements without parameters in one round trip, and then `first`. */
  async open(statements: readonly string[], first: string | undefined): Promise<void> {
    const text = statements.join('; ') + (first === undefined ? '' : `; ${this.withoutPlanning(first)}`);
    const results = await this.send({ text, types: OWN_TYPES }, true);
    this.firstRows = [results].flat().at(-1)!.rows;
  }

  async query<Row>(sql: string, params: readonly unknown[] = []): Promise<Row[]> {
    const { name, text } = this.statementFor(sql);
    return (await this.send({ name, text, values: params as unknown[], types: OWN_TYPES }, true)).rows;
  }

  async queryForPlugin(text: string, params: readonly SqlValue[]): Promise<object[]> {
    const getTypeParser = (type: number): unknown =>
      type === BIGINT ? (digits: string) => narrow(BigInt(digits)) : this.client.getTypeParser(type);
    // The extended protocol takes one statement only, also where there are no parameters.
    const query = { text, values: [...params], types: { getTypeParser }, queryMode: 'extended' };
    return (await this.send(query as QueryConfig, false)).rows;
  }

  async tableNames(): Promise<string[]> {
    const sql = 'SELECT tablename FROM pg_tables WHERE schemaname = coalesce(?, current_schema()) ORDER BY tablename';
    const rows = await this.query<{ tablename: string }>(sql, [this.server.schema ?? null]);
    return rows.map(({ tablename }) => tablename);
  }

  async commit(): Promise<void> {
    const { label } = this.server;
    if (this.isBroken) throw translate(new Error('it ended before the commit'), label, COMMIT);
    try {
      await this.end('COMMIT');
    } catch (cause) {
      if (!isLost(cause)) throw translate(cause, label, COMMIT);
      const message = `The connection to ${label} was lost during the commit (${reasonOf(cause)}), so the outcome is unknown.`;
      throw new UnknownOutcomeError(`${message} All of it is saved, or none: read before you try again.`, { cause });
    }
  }

  release(): void {
    if (this.isReleased) return;
    this.isReleased = true;
    // A rollback would queue behind a statement that may wait for long. Closing the connection rolls back too.
    if (this.running > 0) this.isBroken = true;
    const giveBack = (): void => this.giveBack();
    if (this.isOver || this.isBroken) giveBack();
    else this.end('ROLLBACK').then(giveBack, giveBack);
  }

  private statementFor(sql: string): { name: string; text: string } {
    const { prepared, schema } = this.server;
    return getOrCreate(prepared, sql, () => ({
      name: `adaptree_${createHash('sha256').update(`${schema}:${sql}`).digest('hex').slice(0, 32)}`,
      text: readStatement(sql, 'postgres').text,
    }));
  }

  /** The driver sends a prepared statement only by itself, so one that goes along with others is prepared in SQL. */
  private withoutPlanning(sql: string): string {
    if (!this.server.keepsSessions) return sql;
    const name = `${this.statementFor(sql).name}_first`;
    const names = getOrCreate(preparedBySql, this.client, () => new Set());
    if (names.has(name)) return `EXECUTE ${name}`;
    names.add(name);
    return `PREPARE ${name} AS ${sql}; EXECUTE ${name}`;
  }

  private async end(command: 'COMMIT' | 'ROLLBACK'): Promise<void> {
    try {
      await this.client.query({ text: command, query_timeout: LONGEST_ENDING } as QueryConfig);
      this.isOver = true;
    } catch (error) {
      if (isLost(error)) this.isBroken = true;
      else this.isOver = true;
      throw error;
    }
  }

  private giveBack(): void {
    if (!this.isBroken) this.client.off('error', this.noteLoss);
    this.client.release(this.isBroken);
    this.onRelease();
  }

  private async send(query: QueryConfig, isOwn: boolean): Promise<QueryResult> {
    this.running++;
    try {
      return await this.client.query(query);
    } catch (error) {
      if (isLost(error)) this.isBroken = true;
      throw translate(error, this.server.label, { text: query.text, isOwn });
    } finally {
      this.running--;
    }
  }
}
