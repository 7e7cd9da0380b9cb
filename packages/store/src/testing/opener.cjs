// A process that opens a store with `upgrade`, through the built package. Its task is JSON in the first argument.
const { appendFileSync } = require('node:fs');
const { defineTable, openStore } = require('../../../../dist/cjs/store.js');

const { url, options, stepLog, killedAtChange } = JSON.parse(process.argv[2]);

/** Ends the process right before the driver gets the statement that makes the given change. */
function dieAtChange(prototype, method) {
  const original = prototype[method];
  let changes = 0;
  prototype[method] = function (statement, ...rest) {
    const isChange = /^(ALTER|CREATE|UPDATE|COMMIT)/.test(statement.text ?? statement);
    if (isChange && ++changes === killedAtChange) process.kill(process.pid, 'SIGKILL');
    return original.call(this, statement, ...rest);
  };
}

if (options.schema) dieAtChange(require('pg').Client.prototype, 'query');
else
  dieAtChange(
    (process.getBuiltinModule?.('node:sqlite')?.DatabaseSync ?? require('better-sqlite3')).prototype,
    'prepare',
  );

async function create({ query }) {
  if (stepLog) appendFileSync(stepLog, 'ran\n');
  await query('CREATE TABLE notes (node TEXT)');
}

const notes = defineTable('notes', { steps: [create, "INSERT INTO notes VALUES ('0-root')"], node: 'node' });

openStore(url, { ...options, upgrade: true, tables: [notes] })
  .then((store) => store.close())
  .catch((error) => {
    console.error(`${error.name}: ${error.message}`);
    process.exitCode = 1;
  });
