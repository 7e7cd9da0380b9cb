import { setImmediate } from 'node:timers/promises';
import { StoreFormatError } from '../errors.js';
import { valuePositionsOf, type NodeRow } from '../tables/format.js';
import type { StoreSql } from '../tables/layout.js';
import { insertNodes } from '../tables/writes.js';
import type { StoreCopyOptions } from '../types.js';
import { MOST_BYTES, MOST_ROWS } from './table.js';

/** It asks for the sizes first, so that a batch of large records is a short one. */
async function nodesAfter(sql: StoreSql, after: string): Promise<NodeRow[]> {
  const size = sql.dialect.byteLengthOf('record');
  const sizes = `SELECT id, ${size} AS size FROM adaptree_nodes WHERE id > ? ORDER BY id LIMIT ${MOST_ROWS}`;
  let last = after;
  let bytes = 0;
  for (const row of await sql.query<{ id: string; size: number }>(sizes, [after])) {
    bytes += row.size;
    if (bytes > MOST_BYTES && last !== after) break;
    last = row.id;
  }
  const rows = `SELECT ${sql.layout.nodeColumns} FROM adaptree_nodes WHERE id > ? AND id <= ? ORDER BY id`;
  return sql.query(rows, [after, last]);
}

export async function copyNodes(
  from: StoreSql,
  to: StoreSql,
  onProgress: StoreCopyOptions['onProgress'],
): Promise<void> {
  const [{ total }] = (await from.query('SELECT count(*) AS total FROM adaptree_nodes')) as [{ total: number }];
  let copied = 0;
  let lastPosition = 0;
  for (let rows = await nodesAfter(from, ''); rows.length > 0; rows = await nodesAfter(from, rows.at(-1)!.id)) {
    const refused = await insertNodes(to, rows);
    if (refused) {
      const problem = `In ${from.layout.label}, the node ${refused.id} has the name of a sibling.`;
      throw new StoreFormatError(`${problem} Restore it from a backup.`);
    }
    for (const row of rows) lastPosition = Math.max(lastPosition, row.position, valuePositionsOf(row).at(-1) ?? 0);
    copied += rows.length;
    await onProgress?.({ copied, total });
    // SQLite answers at once, so nothing else would get a turn.
    await setImmediate();
  }
  await to.dialect.reservePositionsUpTo(to, lastPosition);
}
