import type { CustomTypesConfig, QueryConfig, QueryResult } from 'pg';
import { ConflictError, UnknownOutcomeError } from '../../errors.js';
import type { SqlValue } from '../../types.js';
import type { Deadline } from '../deadline.js';
import { connectionReleased, narrow, type Connection, type Mode } from '../engine.js';
import { postgres } from './dialect.js';
import { isCancelled, isLost, isWronglyPrepared, reasonOf, refusesWrites, translate } from './errors.js';
import type { Lease } from './lease.js';
import { asRace, type Failure } from './races.js';
import { Statements, type Session } from './session.js';

const BIGINT = 20;
const INTEGER = 23;

/** A server that takes this long over a commit or a rollback is taken to be out of reach. */
const LONGEST_ENDING = 30_000;

/** The store's own columns are read the same way whatever parsers the application has set. */
const OWN_TYPES = {
  getTypeParser: (type: number) => (type === BIGINT || type === INTEGER ? Number : String),
} as CustomTypesConfig;

export class PostgresConnection implements Connection {
  readonly dialect = postgres;
  firstRows: readonly unknown[] = [];
  /** Where it has begun with a statement that would show their loss. */
  private prepared: { session: Session; statements: Statements } | undefined = undefined;
  /** Otherwise only their texts are used. */
  private unprepared: Statements | undefined = undefined;
  private running = 0;
  private isInTransaction = false;
  private isReleased = false;

  constructor(
    private readonly lease: Lease,
    private readonly label: string,
    private readonly mode: Mode,
    private readonly deadline: Deadline,
    private readonly onRelease: () => void,
  ) {}

  /** Sends statements without parameters in one round trip, and then `first`. */
  async open(opening: string, session: Session, first?: { sql: string; statements: Statements }): Promise<void> {
    const text = first ? `${opening}; ${session.executing(first.statements.get(first.sql))}` : opening;
    if (first) this.prepared = { session, statements: first.statements };
    this.isInTransaction = true;
    const results = await this.send({ text, types: OWN_TYPES });
    this.firstRows = [results].flat().at(-1)!.rows;
  }

  async query<Row>(sql: string, params: readonly unknown[] = []): Promise<Row[]> {
    const { prepared } = this;
    const { text, name } = (prepared?.statements ?? (this.unprepared ??= new Statements(''))).get(sql);
    const query = { name: prepared?.session.keepsStatements ? name : undefined, text, types: OWN_TYPES };
    return (await this.send(query, params as unknown[])).rows;
  }

  async queryForPlugin(text: string, params: readonly SqlValue[]): Promise<object[]> {
    const getTypeParser = (type: number): unknown =>
      type === BIGINT ? (digits: string) => narrow(BigInt(digits)) : this.lease.client.getTypeParser(type);
    // The extended protocol takes one statement only, also where there are no parameters.
    const query = { text, types: { getTypeParser }, queryMode: 'extended' };
    return (await this.send(query as QueryConfig, [...params])).rows;
  }

  async tableNames(): Promise<string[]> {
    // A schema that is still to be made leaves the search path empty.
    const sql = 'SELECT tablename FROM pg_tables WHERE schemaname = current_schema() ORDER BY tablename';
    return (await this.query<{ tablename: string }>(sql)).map(({ tablename }) => tablename);
  }

  async commit(): Promise<void> {
    if (this.lease.loss) throw this.errorFor(this.lease.loss, 'COMMIT');
    try {
      await this.end('COMMIT');
    } catch (cause) {
      if (!isLost(cause)) throw this.errorFor(cause, 'COMMIT');
      const message = `The connection to ${this.label} was lost during the commit (${reasonOf(cause)})`;
      const advice = 'All of it is saved, or none: read before you try again.';
      throw new UnknownOutcomeError(`${message}, so the outcome is unknown. ${advice}`, { cause });
    }
  }

  release(): void {
    if (this.isReleased) return;
    this.isReleased = true;
    // A rollback would queue behind a statement that may wait for long. Closing the connection rolls back too.
    if (this.running > 0) this.lease.isSpent = true;
    const giveBack = (): void => {
      this.lease.giveBack();
      this.onRelease();
    };
    if (this.isInTransaction && !this.lease.isSpent) this.end('ROLLBACK').then(giveBack, giveBack);
    else giveBack();
  }

  private async end(command: 'COMMIT' | 'ROLLBACK'): Promise<void> {
    try {
      await this.lease.client.query({ text: command, query_timeout: LONGEST_ENDING } as QueryConfig);
    } catch (error) {
      if (isLost(error)) this.lease.isSpent = true;
      throw error;
    } finally {
      this.isInTransaction = false;
    }
  }

  private async send(query: QueryConfig, values?: unknown[]): Promise<QueryResult> {
    // The client may be in another's transaction by now, or in none.
    if (this.isReleased) throw connectionReleased();
    // The driver would only say that it cannot be used, and not why.
    if (this.lease.loss) throw this.errorFor(this.lease.loss, query.text);
    this.running++;
    try {
      return await this.lease.client.query(query, values);
    } catch (cause) {
      const isPreparedByUs = query.name !== undefined || values === undefined;
      if (!isPreparedByUs || !isWronglyPrepared(cause) || !this.prepared) throw this.errorFor(cause, query.text);
      this.prepared.session.keepsStatements = false;
      throw new ConflictError(`The session on ${this.label} has changed: ${reasonOf(cause)}.`, { cause });
    } finally {
      this.running--;
    }
  }

  private errorFor(cause: unknown, sql: string): Error {
    const { mode, deadline } = this;
    // The server's limit comes after ours, but a process that was held up hears of it first.
    if (isCancelled(cause) && deadline.remaining === 0) return deadline.expire();
    // The name may lead to the primary again, which only a new connection can find.
    if (isLost(cause) || (mode !== 'read' && refusesWrites(cause, sql))) this.lease.isSpent = true;
    const error = translate(cause, this.label, sql);
    if (mode !== 'write' || error instanceof ConflictError) return error;
    return asRace(cause as Failure, sql, deadline.lastConflict) ?? error;
  }
}
