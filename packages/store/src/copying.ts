// `store.copyTo`. Rows are copied as they are, so no class needs to be registered for it.
import { setImmediate } from 'node:timers/promises';
import { InvalidArgumentError } from '@adaptree/interface';
import { abridge, checkClass, checkOptions } from '@adaptree/interface/internal';
import { within, type Connection, type Engine, type Sql } from './engines/engine.js';
import { openEngine } from './engines/open-engine.js';
import { IN_MEMORY } from './engines/sqlite.js';
import { StoreError, StoreFormatError } from './errors.js';
import { createTables, inspect, NODE_COLUMNS, OWN_TABLES, valuePositionsOf, type NodeRow } from './tables/format.js';
import { insertNodes, insertUuids, reservePositionsUpTo, type UuidRow } from './tables/writes.js';
import type { StoreCopyOptions } from './types.js';

const MOST_ROWS = 1024;
const MOST_BYTES = 4_000_000;

/** It asks for the sizes first, so that a batch of large records is a short one. */
async function nodesAfter(sql: Sql, after: string): Promise<NodeRow[]> {
  const size = sql.dialect === 'postgres' ? 'octet_length(record)' : 'length(CAST(record AS BLOB))';
  const text = `SELECT id, ${size} AS size FROM adaptree_nodes WHERE id > ? ORDER BY id LIMIT ${MOST_ROWS}`;
  let last = after;
  let bytes = 0;
  for (const row of await sql.query<{ id: string; size: number }>(text, [after])) {
    bytes += row.size;
    if (bytes > MOST_BYTES && last !== after) break;
    last = row.id;
  }
  return sql.query(`SELECT ${NODE_COLUMNS} FROM adaptree_nodes WHERE id > ? AND id <= ? ORDER BY id`, [after, last]);
}

function uuidsAfter(sql: Sql, after: string): Promise<UuidRow[]> {
  return sql.query(`SELECT uuid, node FROM adaptree_uuids WHERE uuid > ? ORDER BY uuid LIMIT ${MOST_ROWS}`, [after]);
}

function refuseLeftover(row: object | undefined): void {
  if (row)
    throw new StoreFormatError("The target has no root, but other rows of a store. Drop the store's tables there.");
}

async function copyRows(from: Sql, to: Sql, onProgress: StoreCopyOptions['onProgress']): Promise<void> {
  const [{ total }] = (await from.query('SELECT count(*) AS total FROM adaptree_nodes')) as [{ total: number }];
  let copied = 0;
  let lastPosition = 0;
  for (let rows = await nodesAfter(from, ''); rows.length > 0; rows = await nodesAfter(from, rows.at(-1)!.id)) {
    refuseLeftover(await insertNodes(to, rows));
    for (const row of rows) lastPosition = Math.max(lastPosition, row.position, valuePositionsOf(row).at(-1) ?? 0);
    copied += rows.length;
    await onProgress?.({ copied, total });
    // SQLite answers at once, so nothing else would get a turn.
    await setImmediate();
  }
  for (let rows = await uuidsAfter(from, ''); rows.length > 0; rows = await uuidsAfter(from, rows.at(-1)!.uuid)) {
    refuseLeftover(await insertUuids(to, rows));
    await setImmediate();
  }
  await reservePositionsUpTo(to, lastPosition);
}

async function refuseOtherTables(connection: Connection, label: string): Promise<void> {
  const others = (await connection.tableNames()).filter((name) => !OWN_TABLES.includes(name));
  if (others.length === 0) return;
  const problem = `${label} has other tables, which would not be copied: ${abridge(others.join(', '))}.`;
  throw new StoreError(`${problem} Copy or rebuild them yourself, and pass ignoreOtherTables: true.`);
}

async function inspectTarget(connection: Connection, label: string): Promise<'nothing' | 'tables'> {
  const found = await inspect(connection, label);
  if (found === 'tree') throw new StoreError(`${label} holds a tree already. Copy into a database that has no root.`);
  return found;
}

export async function copyStore(source: Engine, url: string, options: StoreCopyOptions): Promise<void> {
  checkOptions(options, 'store.copyTo: the options', ['onProgress', 'ignoreOtherTables', 'schema', 'pool']);
  if (options.onProgress !== undefined) checkClass(options.onProgress, 'store.copyTo: onProgress');
  if (url === IN_MEMORY) throw new InvalidArgumentError("A copy in ':memory:' could not be opened. Copy into a file.");
  const target = await openEngine(url, options, true);
  try {
    await within(source, 'read', async (from) => {
      if (options.ignoreOtherTables !== true) await refuseOtherTables(from, source.label);
      // A target that is in use is refused without waiting for its writers.
      await within(target, 'read', (to) => inspectTarget(to, target.label));
      await within(target, 'setUp', async (to) => {
        if ((await inspectTarget(to, target.label)) === 'nothing') await createTables(to);
        await copyRows(from, to, options.onProgress);
        await to.commit();
      });
    });
  } finally {
    await target.close();
  }
}
