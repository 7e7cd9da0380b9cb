// A process that writes, polls or consumes until it is killed, through the built package. It notes what it has
// committed or got in a file, one line each. Its task is JSON in the first argument.
const { randomUUID } = require('node:crypto');
const { appendFileSync, readFileSync, writeSync } = require('node:fs');
const { setTimeout: sleep } = require('node:timers/promises');
const { openStore } = require('../../../../dist/cjs/store.js');
const { Node } = require('../../../../dist/cjs/tree.js');

const { task, url, options, file } = JSON.parse(process.argv[2]);
const REFUSED = new Error('refused');
const note = (line) => appendFileSync(file, `${line}\n`);
const noteCommit = ({ number, messages }) => note([number, ...messages.map(({ data }) => data.token)].join(' '));

/** Each attempt has its own token, which it emits and stores. Some count up, and so conflict. Some fail late. */
async function attempt(tx) {
  const token = randomUUID();
  const counter = Math.random() < 0.5 ? (await tx.get(tx.root, 'counter')).attrs : undefined;
  counter?.set('count', counter.get('count') + 1);
  (await tx.get(tx.root, 'tokens')).set(token, new Node());
  tx.emit('token', { token, count: counter?.get('count') });
  if (Math.random() < 0.15) tx.beforeCommit(() => Promise.reject(REFUSED));
  return token;
}

const tasks = {
  async write(store) {
    for (;;) {
      await store.transaction(attempt, { timeout: 60_000 }).then(note, (error) => error === REFUSED || fail(error));
      await sleep(Math.random() * 80);
    }
  },

  async poll(store) {
    let after = parseInt(readFileSync(file, 'utf8').split('\n').at(-2) ?? '0');
    for (;;) {
      const commits = await store.commits({ after });
      commits.forEach(noteCommit);
      after = commits.at(-1)?.number ?? after;
      await sleep(Math.random() * 60);
    }
  },

  consume: (store) => store.consume('shared', noteCommit, { from: 'start' }).ready,
};

function fail(error) {
  writeSync(2, `${error.stack}\n`);
  process.exit(1);
}

openStore(url, { ...options, onError: fail })
  .then((store) => {
    writeSync(1, 'at work\n');
    return tasks[task](store);
  })
  .catch(fail);
