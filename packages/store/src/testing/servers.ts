// For the tests of what only a server can do.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { Pool } from 'pg';
import { findBinaries } from '../../../../scripts/postgres-server.cjs';
import { afterTest, directUrl, isPooled, postgresDatabase, postgresUrl } from './engines.js';

export const withServer = postgresUrl ? describe : describe.skip;
export const withOwnServer = postgresUrl && !isPooled && findBinaries() ? describe : describe.skip;
/** For a test that needs each client to keep its session. */
export const testWithSessions = isPooled ? test.skip : test;

export function ownPool(options = {}, Class = Pool) {
  const pool = new Class({ connectionString: postgresUrl, ...options });
  afterTest(() => pool.end());
  return pool;
}

/** A pool whose sessions have these settings, as if they were the server's. */
export function poolWith(settings, more = {}) {
  const options = Object.entries(settings).map(([name, value]) => `-c ${name}=${value}`);
  return ownPool({ connectionString: directUrl, options: options.join(' '), ...more });
}

/** A role without any rights, and its URL. */
export async function newRole() {
  const [name, admin] = [`role_${randomBytes(6).toString('hex')}`, postgresDatabase()];
  const url = Object.assign(new URL(directUrl), { username: name, password: randomBytes(12).toString('hex') });
  await admin.sql(`CREATE ROLE ${name} LOGIN PASSWORD '${url.password}'`);
  afterTest(() => admin.script(`DROP OWNED BY ${name} CASCADE; DROP ROLE ${name}`));
  return { name, url: url.href };
}

/** `url`, but with the port of a server on loopback that gives its connections to `serve`. */
export async function listenInPlaceOf(url, serve) {
  const server = createServer((socket) => serve(socket.on('error', () => {})));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  afterTest(() => server.close());
  return Object.assign(new URL(url), { host: `127.0.0.1:${server.address().port}` }).href;
}
