// A PostgreSQL of one's own, from the installed binaries: in a temporary folder, on loopback, behind a random password.
const { execFile, execFileSync } = require('node:child_process');
const { randomBytes } = require('node:crypto');
const { chownSync, existsSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } = require('node:fs');
const { createServer } = require('node:net');
const { tmpdir } = require('node:os');
const { delimiter, dirname, join } = require('node:path');
const { promisify } = require('node:util');

const DEBIAN = '/usr/lib/postgresql';

/** The folder of `initdb` and `pg_ctl`. Debian keeps it off the `PATH`. */
function findBinaries() {
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => b - a) : [];
  const folders = [...process.env.PATH.split(delimiter), ...versions.map((version) => join(DEBIAN, version, 'bin'))];
  const found = folders.find((folder) => existsSync(join(folder, 'initdb')) && existsSync(join(folder, 'pg_ctl')));
  // These two may be links to a folder that has the other programs too.
  return found && dirname(realpathSync(join(found, 'initdb')));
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

/** A temporary folder that the server's account owns, with these files in it. */
function makeHome(account, filesFor) {
  const home = mkdtempSync(join(tmpdir(), 'adaptree-postgres-'));
  const paths = Object.entries(filesFor(home)).map(([name, text]) => {
    writeFileSync(join(home, name), text);
    return join(home, name);
  });
  if (account) for (const path of [home, ...paths]) chownSync(path, account.uid, account.gid);
  return home;
}

/** `fill(run, passwordFile)` makes the folder of its data. */
async function startServer(password, settings, fill) {
  const binaries = findBinaries();
  if (!binaries) throw new Error('PostgreSQL is not installed. Run `apt-get install postgresql`, or set DATABASE_URL.');
  const account = serverAccount();
  const home = makeHome(account, () => ({ password }));
  const data = join(home, 'data');
  const options = { ...account, cwd: home, env: { ...process.env, PGPASSWORD: password } };
  const run = (program, ...args) => promisify(execFile)(join(binaries, program), ['-D', data, ...args], options);
  const port = await freePort();
  const all = { port, listen_addresses: '127.0.0.1', unix_socket_directories: "''", ...settings };
  const flags = Object.entries(all).map(([name, value]) => `-c ${name}=${value}`);
  const copyInto = (runThere) =>
    runThere('pg_basebackup', '-h', '127.0.0.1', '-p', `${port}`, '-U', 'postgres', '-R', '-N', '-c', 'fast');
  const server = {
    url: `postgres://postgres:${password}@127.0.0.1:${port}/postgres`,
    start: () => run('pg_ctl', 'start', '-w', '-l', join(home, 'log'), '-o', flags.join(' ')),
    /** Without a checkpoint or a word to the clients: the next start has to recover. */
    stopHard: () => run('pg_ctl', 'stop', '-w', '-m', 'immediate'),
    /** Another server, which follows this one. */
    startStandby: (more) => startServer(password, { ...settings, ...more }, copyInto),
    remove() {
      const stop = ['-D', data, 'stop', '-w', '-m', 'immediate'];
      if (existsSync(join(data, 'postmaster.pid'))) execFileSync(join(binaries, 'pg_ctl'), stop, options);
      rmSync(home, { recursive: true, force: true });
    },
  };
  try {
    await fill(run, join(home, 'password'));
    await server.start();
  } catch (error) {
    server.remove();
    throw error;
  }
  return server;
}

/** Settings for a server that need not survive a crash of the machine. */
const FAST = { fsync: 'off', full_page_writes: 'off' };

function startPostgres(settings = {}) {
  const flags = ['-U', 'postgres', '-A', 'scram-sha-256', '-E', 'UTF8', '--no-locale', '-N'];
  const initialize = (run, passwordFile) => run('initdb', ...flags, '--pwfile', passwordFile);
  return startServer(randomBytes(12).toString('hex'), settings, initialize);
}

module.exports = { FAST, findBinaries, freePort, makeHome, serverAccount, startPostgres };
