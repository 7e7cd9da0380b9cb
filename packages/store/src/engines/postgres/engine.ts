import { InvalidArgumentError } from '@adaptree/interface';
import { getOrCreate } from '@adaptree/interface/internal';
import type { Pool, PoolClient } from 'pg';
import { ConflictError, ConnectionError, ReadOnlyError } from '../../errors.js';
import type { Deadline } from '../deadline.js';
import type { Connection, Engine, Mode } from '../engine.js';
import { Semaphore } from '../semaphore.js';
import { PostgresConnection } from './connection.js';
import { isWronglyPrepared, reasonOf } from './errors.js';
import { leaseFrom, type Lease } from './lease.js';
import { openingOf } from './opening.js';
import { settleSearchPath, type SearchPath } from './schema.js';
import { Session, Statements } from './session.js';
import { quoted } from '../table-access.js';

/** Stores may share a pool. */
const sessions = new WeakMap<PoolClient, Session>();

/** What the driver's types leave out. */
interface ClientDetails {
  readonly binary?: boolean;
  readonly processID?: number;
}

async function meet(client: PoolClient, connection: Connection): Promise<Session> {
  const { binary, processID } = client as ClientDetails;
  if (binary) {
    const advice = "Give it a pool without the driver's option `binary`.";
    throw new InvalidArgumentError(`The store cannot read the answers of a pool in binary mode. ${advice}`);
  }
  // A pooler greets a client with a process id of its own making.
  const [backend] = await connection.query<{ pid: number }>('SELECT pg_backend_pid() AS pid');
  const session = new Session(backend!.pid === processID);
  sessions.set(client, session);
  return session;
}

/** It looks first, as `IF NOT EXISTS` needs the right to create one even where it does exist. */
async function createSchema(connection: Connection, name: string): Promise<void> {
  const found = await connection.query('SELECT 1 FROM pg_namespace WHERE nspname = ?', [name]);
  if (found.length === 0) await connection.queryForPlugin(`CREATE SCHEMA ${quoted(name)}`, []);
}

export class PostgresEngine implements Engine {
  readonly isBurdenedByReads = false;
  private path: SearchPath | undefined = undefined;
  private readonly statementsByFirst = new Map<string, Statements>();
  /** Waiting here and not in the pool, whose limit on the time to connect would count the wait. */
  private readonly connections: Semaphore;
  /** Writers leave some connections free, so that a reader never waits for them. */
  private readonly writers: Semaphore;
  private readonly listener = (): void => {};

  constructor(
    private readonly pool: Pool,
    private readonly ownsPool: boolean,
    readonly label: string,
    private readonly schema: string | undefined,
  ) {
    this.connections = new Semaphore(pool.options.max);
    this.writers = new Semaphore(Math.max(1, Math.floor(pool.options.max * 0.8)));
    // The pool drops an idle connection that is lost, and then reports it, which ends the process if nobody listens.
    pool.on('error', this.listener);
  }

  get freeConnections(): number {
    const { pool, connections } = this;
    // The application may use its pool too.
    const inPool = pool.options.max - (pool.totalCount - pool.idleCount) - pool.waitingCount;
    return Math.min(connections.available, inPool + Math.min(0, connections.available));
  }

  async begin(mode: Mode, deadline: Deadline, first?: string): Promise<Connection> {
    for (let failures = 0; ;) {
      const { lease, connection } = await this.connect(mode, deadline);
      const isNew = !sessions.has(lease.client);
      try {
        await deadline.race(this.open(lease.client, connection, mode, deadline, first));
        return connection;
      } catch (error) {
        // It may have failed before or after a `PREPARE`.
        if (!isWronglyPrepared((error as Error).cause)) lease.isSpent = true;
        connection.release();
        if (error instanceof ConflictError) {
          if (!isWronglyPrepared(error.cause)) deadline.obstacle = error;
          deadline.check();
          continue;
        }
        // Every idle connection may have died with an earlier server, or lead to one that has become a standby.
        const mayBeStale = error instanceof ConnectionError || (error instanceof ReadOnlyError && !isNew);
        if (!mayBeStale || ++failures > this.connections.permits) throw error;
      }
    }
  }

  async adopt(): Promise<void> {}

  async close(): Promise<void> {
    // Some connections may still be rolling back.
    await this.connections.untilIdle();
    if (this.ownsPool) await this.pool.end();
    else this.pool.off('error', this.listener);
  }

  private async connect(mode: Mode, deadline: Deadline): Promise<{ lease: Lease; connection: PostgresConnection }> {
    const gates = mode === 'read' ? [this.connections] : [this.writers, this.connections];
    for (const gate of gates) {
      const permit = gate.acquire();
      if (permit) await permit;
    }
    const leave = (): void => gates.forEach((gate) => gate.release());
    try {
      deadline.check();
      const lease = await this.lease();
      return { lease, connection: new PostgresConnection(lease, this.label, mode, deadline, leave) };
    } catch (error) {
      leave();
      throw error;
    }
  }

  private async lease(): Promise<Lease> {
    try {
      return await leaseFrom(this.pool);
    } catch (cause) {
      const advice = 'Check the URL, and that the server is running.';
      throw new ConnectionError(`Cannot connect to ${this.label}: ${reasonOf(cause)}. ${advice}`, { cause });
    }
  }

  private async open(
    client: PoolClient,
    connection: PostgresConnection,
    mode: Mode,
    deadline: Deadline,
    first: string | undefined,
  ): Promise<void> {
    const session = sessions.get(client) ?? (await meet(client, connection));
    const path = (this.path ??= await settleSearchPath(connection, this.schema, this.label));
    const opening = openingOf(mode, path, deadline.remaining);
    if (first === undefined) {
      await connection.open(opening, session);
    } else {
      const statements = getOrCreate(this.statementsByFirst, first, () => new Statements(`${path[0]}:${first}`));
      await connection.open(opening, session, { sql: first, statements });
    }
    if (mode === 'setUp') await createSchema(connection, path[0]);
  }
}
