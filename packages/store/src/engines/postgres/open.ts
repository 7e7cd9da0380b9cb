import { badArgument } from '@adaptree/interface/internal';
import type { Pool } from 'pg';
import { ConnectionError } from '../../errors.js';
import type { PostgresOptions } from '../../types.js';
import { loadDriver } from '../drivers.js';
import type { Engine } from '../engine.js';
import { PostgresEngine } from './engine.js';

const MOST_CONNECTIONS = 20;
const LONGEST_CONNECTING = 10_000;
/** After this many milliseconds of silence the system asks whether the server is there. Linux would wait two hours. */
const LONGEST_SILENCE = 10_000;
/** PostgreSQL cuts a longer name short without an error. */
const MOST_BYTES_IN_A_NAME = 63;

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

function checkUrl(url: string): void {
  const hasRawPassword = /^[^/]*\/\/[^/?#]*[/#][^?]*@/.test(url);
  const hosts = [/^[^/]*\/\/(?:[^/?#]*@)?([^/?#]*)/, /[?&]host=([^&]*)/].map((part) => part.exec(url)?.[1] ?? '');
  // What starts with a slash is the folder of a socket.
  if (!hasRawPassword && hosts.some((host) => /^(?!\/|%2F).*(,|%2C)/i.test(host))) {
    const advice = 'Give one name that leads to the primary.';
    throw new ConnectionError(`The URL of PostgreSQL has several hosts, and the driver pg takes only one. ${advice}`);
  }
  // Without a host, as in `postgres://user@/db`, it is a URL to the driver only.
  if (hasRawPassword || !URL.canParse(url.replace('@/', '@localhost/'))) {
    throw new ConnectionError('The URL of PostgreSQL is not valid. Write its password with encodeURIComponent().');
  }
}

export async function openPostgres(url: string, { schema, pool }: PostgresOptions): Promise<Engine> {
  checkSchema(schema);
  if (pool !== undefined) {
    // What was given in its place is not shown: it may be a URL.
    if (typeof pool?.totalCount !== 'number') throw badArgument('The option `pool`', 'a Pool of pg', undefined);
    return new PostgresEngine(pool as Pool, false, 'the PostgreSQL of the given pool', schema);
  }
  checkUrl(url);
  const driver = await loadDriver<{ Pool: typeof Pool }>('pg', 'A store in PostgreSQL needs it: run `npm install pg`.');
  const own = new driver.Pool({
    connectionString: url,
    max: MOST_CONNECTIONS,
    connectionTimeoutMillis: LONGEST_CONNECTING,
    keepAlive: true,
    keepAliveInitialDelayMillis: LONGEST_SILENCE,
    allowExitOnIdle: true,
  });
  return new PostgresEngine(own, true, labelOf(url), schema);
}
