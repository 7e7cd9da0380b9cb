// A PostgreSQL of one's own, from the installed binaries: in a temporary folder, on loopback, behind a random password.
const { execFile, execFileSync } = require('node:child_process');
const { randomBytes } = require('node:crypto');
const { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } = require('node:fs');
const { createServer } = require('node:net');
const { tmpdir } = require('node:os');
const { delimiter, join } = require('node:path');
const { promisify } = require('node:util');

const DEBIAN = '/usr/lib/postgresql';

/** The folder of `initdb` and `pg_ctl`. Debian keeps it off the `PATH`. */
function findBinaries() {
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => b - a) : [];
  const folders = [...process.env.PATH.split(delimiter), ...versions.map((version) => join(DEBIAN, version, 'bin'))];
  return folders.find((folder) => existsSync(join(folder, 'initdb')) && existsSync(join(folder, 'pg_ctl')));
}

/** A port of 127.0.0.1 on which nothing listens. */
function freePort() {
  return new Promise((resolve, reject) => {
    const server = createServer().on('error', reject);
    server.listen(0, '127.0.0.1', () => {
      const { port } = server.address();
      server.close(() => resolve(port));
    });
  });
}

/** The server refuses to run as root. */
function serverAccount() {
  if (process.getuid?.() !== 0) return undefined;
  const id = (flag) => Number(execFileSync('id', [flag, 'postgres'], { encoding: 'utf8' }));
  return { uid: id('-u'), gid: id('-g') };
}

async function startPostgres() {
  const binaries = findBinaries();
  if (!binaries) throw new Error('PostgreSQL is not installed. Run `apt-get install postgresql`, or set DATABASE_URL.');
  const account = serverAccount();
  const home = mkdtempSync(join(tmpdir(), 'adaptree-postgres-'));
  const [data, passwordFile] = [join(home, 'data'), join(home, 'password')];
  const password = randomBytes(12).toString('hex');
  writeFileSync(passwordFile, password);
  if (account) for (const path of [home, passwordFile]) chownSync(path, account.uid, account.gid);

  const run = (program, ...args) =>
    promisify(execFile)(join(binaries, program), ['-D', data, ...args], { ...account, cwd: home });
  const port = await freePort();
  const settings = `-p ${port} -c listen_addresses=127.0.0.1 -c unix_socket_directories=''`;
  const server = {
    url: `postgres://postgres:${password}@127.0.0.1:${port}/postgres`,
    start: () => run('pg_ctl', 'start', '-w', '-l', join(home, 'log'), '-o', settings),
    /** Without a checkpoint or a word to the clients: the next start has to recover. */
    stopHard: () => run('pg_ctl', 'stop', '-w', '-m', 'immediate'),
    remove() {
      const stop = ['-D', data, 'stop', '-w', '-m', 'immediate'];
      if (existsSync(join(data, 'postmaster.pid')))
        execFileSync(join(binaries, 'pg_ctl'), stop, { ...account, cwd: home });
      rmSync(home, { recursive: true, force: true });
    },
  };
  try {
    await run(
      'initdb',
      '-U',
      'postgres',
      '-A',
      'scram-sha-256',
      '--pwfile',
      passwordFile,
      '-E',
      'UTF8',
      '--no-locale',
      '-N',
    );
    await server.start();
  } catch (error) {
    server.remove();
    throw error;
  }
  return server;
}

module.exports = { findBinaries, freePort, startPostgres };
