// A PgBouncer of one's own in transaction mode, from the installed binary, on loopback.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { existsSync, rmSync } = require('node:fs');
const { delimiter, join } = require('node:path');
const { createInterface } = require('node:readline');
const { freePort, makeHome, serverAccount } = require('./postgres-server.cjs');

/** Debian keeps it off the `PATH` of all but root. */
function findPgBouncer() {
  const folders = [...process.env.PATH.split(delimiter), '/usr/sbin'];
  return folders.map((folder) => join(folder, 'pgbouncer')).find(existsSync);
}

function filesFor(home, server, port) {
  const quoted = (part) => `"${decodeURIComponent(part).replaceAll('"', '""')}"`;
  const settings = [
    '[databases]',
    `* = host=${server.hostname} port=${server.port || 5432}`,
    '[pgbouncer]',
    'listen_addr = 127.0.0.1',
    `listen_port = ${port}`,
    'unix_socket_dir =',
    'auth_type = scram-sha-256',
    `auth_file = ${join(home, 'users')}`,
    'pool_mode = transaction',
    // So that a client hardly ever gets the same session twice running.
    'server_round_robin = 1',
    'default_pool_size = 70',
    'max_client_conn = 500',
    'log_connections = 0',
    'log_disconnections = 0',
  ];
  return { 'pgbouncer.ini': settings.join('\n'), users: `${quoted(server.username)} ${quoted(server.password)}\n` };
}

function untilListening(child) {
  const log = [];
  return new Promise((resolve, reject) => {
    createInterface(child.stderr).on('line', (line) => (line.includes('process up') ? resolve() : log.push(line)));
    child.on('error', reject);
    child.on('close', () => reject(new Error(`PgBouncer did not start:\n${log.join('\n')}`)));
  });
}

async function startPgBouncer(serverUrl) {
  const binary = findPgBouncer();
  if (!binary) throw new Error('PgBouncer is not installed. Run `apt-get install pgbouncer`.');
  const [account, port, url] = [serverAccount(), await freePort(), new URL(serverUrl)];
  const home = makeHome(account, (folder) => filesFor(folder, url, port));
  const child = spawn(binary, ['pgbouncer.ini'], { ...account, cwd: home, stdio: ['ignore', 'ignore', 'pipe'] });
  child.on('close', () => rmSync(home, { recursive: true, force: true }));
  await untilListening(child);
  url.host = `127.0.0.1:${port}`;
  return { url: url.href, remove: async () => child.kill('SIGKILL') && once(child, 'close') };
}

module.exports = { findPgBouncer, startPgBouncer };
