import { badArgument } from '@adaptree/interface/internal';
import type { Pool, PoolClient } from 'pg';
import { ConnectionError } from '../errors.js';
import type { PostgresOptions } from '../types.js';
import type { Deadline } from './deadline.js';
import { loadDriver } from './drivers.js';
import type { Connection, Engine, Mode } from './engine.js';
import { PostgresConnection, type Server } from './postgres-connection.js';
import { isOfAnotherSession, reasonOf } from './postgres-errors.js';
import { Turns } from './turns.js';

const MOST_CONNECTIONS = 20;
const LONGEST_CONNECTING = 10_000;
/** PostgreSQL cuts a longer name short without an error. */
const MOST_BYTES_IN_A_NAME = 63;
/** The advisory lock of whoever sets a store up: "adap" and "tree" in ASCII. */
const SET_UP_LOCK = 'SELECT pg_advisory_xact_lock(1633968496, 1953654117)';

const BEGIN: Record<Mode, string> = {
  read: 'BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY',
  write: 'BEGIN ISOLATION LEVEL SERIALIZABLE',
  // It must see what was committed while it waited for the lock.
  setUp: 'BEGIN ISOLATION LEVEL READ COMMITTED',
};

/** A name of SQL cannot be a parameter. */
function quoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

class PostgresEngine implements Engine, Server {
  readonly dialect = 'postgres';
  readonly prepared = new Map<string, { name: string; text: string }>();
  keepsSessions = true;
  private readonly size: number;
  /** Waiting here and not in the pool, whose limit on the time to connect would count the wait. */
  private readonly turns: Turns;
  /** Writers leave some connections free, so that a reader never waits for them. */
  private readonly writers: Turns;
  private readonly listener = (): void => {};

  constructor(
    private readonly pool: Pool,
    private readonly ownsPool: boolean,
    readonly label: string,
    readonly schema: string | undefined,
  ) {
    this.size = pool.options.max;
    this.turns = new Turns(this.size);
    this.writers = new Turns(Math.max(1, Math.floor(this.size * 0.8)));
    // The pool drops an idle connection that is lost, and then reports it, which ends the process if nobody listens.
    pool.on('error', this.listener);
  }

  async begin(mode: Mode, deadline: Deadline, first?: string): Promise<Connection> {
    // Every idle connection may have died with an earlier server.
    for (let tries = 0; ; tries++) {
      const connection = await this.connect(mode, deadline);
      const reliesOnSession = this.keepsSessions;
      try {
        await deadline.race(connection.open(this.opening(mode, deadline), first));
        if (mode === 'setUp') await this.createSchema(connection);
        return connection;
      } catch (error) {
        connection.release();
        if (reliesOnSession && isOfAnotherSession(error)) this.keepsSessions = false;
        else if (!(error instanceof ConnectionError) || tries >= this.size) throw error;
      }
    }
  }

  async close(): Promise<void> {
    // Some connections may still be rolling back.
    await this.turns.untilAllAreBack();
    if (this.ownsPool) await this.pool.end();
    else this.pool.off('error', this.listener);
  }

  private async connect(mode: Mode, deadline: Deadline): Promise<PostgresConnection> {
    const gates = mode === 'read' ? [this.turns] : [this.writers, this.turns];
    for (const gate of gates) {
      const turn = gate.take();
      if (turn) await turn;
    }
    const leave = (): void => gates.forEach((gate) => gate.giveBack());
    try {
      deadline.check();
      return new PostgresConnection(await this.takeClient(), this, leave);
    } catch (error) {
      leave();
      throw error;
    }
  }

  private async takeClient(): Promise<PoolClient> {
    try {
      return await this.pool.connect();
    } catch (cause) {
      const advice = 'Check the URL, and that the server is running.';
      throw new ConnectionError(`Cannot connect to ${this.label}: ${reasonOf(cause)}. ${advice}`, { cause });
    }
  }

  private opening(mode: Mode, { remaining }: Deadline): string[] {
    const statements = [BEGIN[mode]];
    if (this.schema !== undefined) statements.push(`SET LOCAL search_path = ${quoted(this.schema)}`);
    // The server does not notice that we have left while a statement runs or waits.
    if (remaining !== Infinity) statements.push(`SET LOCAL statement_timeout = ${Math.ceil(remaining) + 100}`);
    if (mode === 'setUp') statements.push(SET_UP_LOCK);
    return statements;
  }

  /** It looks first, as `IF NOT EXISTS` needs the right to create one even where it does exist. */
  private async createSchema(connection: Connection): Promise<void> {
    if (this.schema === undefined) return;
    const found = await connection.query('SELECT 1 FROM pg_namespace WHERE nspname = ?', [this.schema]);
    if (found.length === 0) await connection.queryForPlugin(`CREATE SCHEMA ${quoted(this.schema)}`, []);
  }
}

/** The host and the database. A URL with an `@` further on has a password that was not escaped, and shows nothing. */
function labelOf(url: string): string {
  const parts = /^[^/]*\/\/(?:[^/?#]*@)?([^@?#]*)(?:\?[^@]*)?$/.exec(url);
  return parts?.[1] ? `PostgreSQL at ${parts[1]}` : 'PostgreSQL';
}

function checkSchema(schema: unknown): void {
  const isName = typeof schema === 'string' && /^[^\0]+$/.test(schema);
  if (schema === undefined || (isName && Buffer.byteLength(schema) <= MOST_BYTES_IN_A_NAME)) return;
  throw badArgument('The option `schema`', `a name of 1 to ${MOST_BYTES_IN_A_NAME} bytes`, schema);
}

export async function openPostgres(url: string, { schema, pool }: PostgresOptions): Promise<Engine> {
  checkSchema(schema);
  if (pool !== undefined) {
    // What was given in its place is not shown: it may be a URL.
    if (typeof pool?.totalCount !== 'number') throw badArgument('The option `pool`', 'a Pool of pg', undefined);
    return new PostgresEngine(pool as Pool, false, 'the PostgreSQL of the given pool', schema);
  }
  // Without a host, as in `postgres://user@/db`, it is a URL to the driver only.
  if (!URL.canParse(url.replace('@/', '@localhost/')) || /^[^/]*\/\/[^/?#]*[/#][^?]*@/.test(url)) {
    throw new ConnectionError('The URL of PostgreSQL is not valid. Write its password with encodeURIComponent().');
  }
  const driver = await loadDriver<{ Pool: typeof Pool }>('pg', 'A store in PostgreSQL needs it: run `npm install pg`.');
  const own = new driver.Pool({
    connectionString: url,
    max: MOST_CONNECTIONS,
    connectionTimeoutMillis: LONGEST_CONNECTING,
    keepAlive: true,
    allowExitOnIdle: true,
  });
  return new PostgresEngine(own, true, labelOf(url), schema);
}
