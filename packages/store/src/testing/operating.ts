import { Readable, Writable } from 'node:stream';
import { defineTable } from 'adaptree/store';

export const notes = defineTable('test_notes', {
  steps: [
    {
      sqlite: 'CREATE TABLE test_notes (node TEXT NOT NULL, about TEXT, text TEXT, big BIGINT, data BLOB)',
      postgres: 'CREATE TABLE test_notes (node TEXT NOT NULL, about TEXT, text TEXT, big BIGINT, data BYTEA)',
    },
  ],
  node: 'node',
  references: ['about'],
});

export async function exportText(store, options = {}) {
  const chunks = [];
  const target = new Writable({ write: (chunk, _encoding, done) => (chunks.push(chunk), done()) });
  await store.export(target, options);
  return Buffer.concat(chunks).toString();
}

export const importText = (store, text, options = {}) => store.import(Readable.from([text]), { into: '/', ...options });

export const linesOf = (text) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

export const textOf = (lines) => lines.map((line) => `${JSON.stringify(line)}\n`).join('');

export const idAt = (store, path) => store.read(async (tx) => tx.idOf(await tx.traverse(path)));

export const editAt = (store, path, edit) =>
  store.transaction(async (tx) => void (await edit(await tx.traverse(path), tx)));

/** All rows of some tables, in an order of their own. */
export async function dump(db, tables = ['adaptree_nodes', 'adaptree_uuids', 'adaptree_principals']) {
  const rows = [];
  for (const table of tables) rows.push(await db.sql(`SELECT * FROM ${table} ORDER BY 1, 2`));
  return rows;
}

/** Gives whole numbers below a bound. */
export function seeded(seed) {
  let state = seed * 2654435761;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}
