// The built showcase in a process of its own, on a free port.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { join } = require('node:path');

/** `ready` gives its address. `ended` gives its exit code and what it wrote to standard error. */
function spawnShowcase(settings) {
  const env = { ...process.env, PORT: '0', DATABASE_URL: '', NODE_NO_WARNINGS: '1', ...settings };
  const server = spawn(process.execPath, [join(__dirname, '../../dist/web/main.js')], { env });
  let errors = '';
  server.stderr.on('data', (text) => (errors += text));
  const ended = once(server, 'close').then(([code]) => ({ code, errors }));
  const ready = Promise.race([
    once(server.stdout, 'data').then(([line]) => /http:\S+(?=\/)/.exec(line)[0]),
    ended.then(() => Promise.reject(new Error(errors))),
  ]);
  function stop(signal) {
    server.kill(signal);
    return ended;
  }
  return { ready, ended, stop };
}

module.exports = { spawnShowcase };
