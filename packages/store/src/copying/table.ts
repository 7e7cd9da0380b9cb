// Copies any table, between engines too, in constant memory.
import { setImmediate } from 'node:timers/promises';
import { describe } from '@adaptree/interface/internal';
import type { Connection } from '../engines/engine.js';
import type { TableColumn } from '../engines/table-access.js';
import { StoreError } from '../errors.js';
import { findNamed } from '../plugin-tables/names.js';
import type { SqlValue } from '../types.js';

export const MOST_ROWS = 1024;
export const MOST_BYTES = 4_000_000;
/** SQLite takes 32,766 in one statement, and PostgreSQL twice that. */
export const MOST_PARAMETERS = 32_000;

export function sizeOf(row: readonly SqlValue[]): number {
  let size = 0;
  for (const value of row) size += typeof value === 'string' || ArrayBuffer.isView(value) ? value.length : 8;
  return size;
}

/** Each column of the source with its namesake, but for those that the target computes. */
function pairUp(table: string, source: readonly TableColumn[], target: readonly TableColumn[]): TableColumn[][] {
  return source.flatMap((column) => {
    const namesake = findNamed(target, column.name);
    if (namesake) return namesake.isGenerated ? [] : [[column, namesake]];
    if (column.isGenerated) return [];
    const problem = `The steps of the table ${describe(table)} do not make its column ${describe(column.name)} in the target.`;
    throw new StoreError(`${problem} Add a step that does, or that drops the column.`);
  });
}

export async function copyTable(from: Connection, source: string, to: Connection, target: string): Promise<void> {
  const [reading, writing] = [from.dialect.tables, to.dialect.tables];
  const pairs = pairUp(source, await reading.columnsOf(from, source), await writing.columnsOf(to, target));
  const [sourceColumns, targetColumns] = [pairs.map((pair) => pair[0]!), pairs.map((pair) => pair[1]!)];
  const mostRows = Math.min(MOST_ROWS, Math.floor(MOST_PARAMETERS / pairs.length));
  const next = await reading.openReader(from, source, sourceColumns);
  // Nothing tells the size of a row beforehand, so batches grow as long as their rows are small.
  let count = 1;
  for (let rows = await next(count); rows.length > 0; rows = await next(count)) {
    await writing.insert(to, target, targetColumns, rows);
    const largest = Math.max(...rows.map(sizeOf));
    count = Math.min(2 * count, mostRows, Math.ceil(MOST_BYTES / largest));
    await setImmediate();
  }
  await writing.continueNumbering(to, target);
}
