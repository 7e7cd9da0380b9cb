import { MOST_BYTES, sizeOf } from '../copying/table.js';
import type { Ancestry } from '../operating/ancestry.js';
import { PAGE } from '../operating/scanning.js';
import type { Tables } from '../operating/task.js';
import { isSameName } from '../plugin-tables/names.js';
import type { StoredTable } from '../tables/settings.js';
import type { SqlValue } from '../types.js';
import { cellFor, type RowLine, type TableLine } from './format.js';
import { outsideOf } from './node-lines.js';
import { walkSubtree } from './subtree.js';

/** The lines of the rows that a plugin's table has for a subtree's nodes, in batches. Without rows it has no line. */
export async function* rowLines(
  tables: Tables,
  { name, steps, node, references = [] }: StoredTable,
  top: string,
  subtree: Ancestry,
): AsyncGenerator<(TableLine | RowLine)[]> {
  const { connection, dialect } = tables;
  const columns = (await dialect.tables.columnsOf(connection, name)).filter(({ isGenerated }) => !isGenerated);
  const isReference = columns.map((column) => references.some((each) => isSameName(each, column.name)));
  const idsIn = (row: readonly SqlValue[]): string[] =>
    row.filter((value, at): value is string => isReference[at]! && typeof value === 'string');
  let heading: TableLine[] = [{ kind: 'table', name, steps, columns: columns.map((column) => column.name) }];
  // Nothing tells the size of a row beforehand, so batches grow as long as their rows are small.
  let count = 1;

  for await (const visits of walkSubtree(tables, top)) {
    const filter = { column: node!, values: visits.map(({ row }) => row.id) };
    const next = await dialect.tables.openReader(connection, name, columns, filter);
    for (let rows = await next(count); rows.length > 0; rows = await next(count)) {
      await subtree.fetch(rows.flatMap(idsIn));
      const lines = rows.map((row): RowLine => ({
        kind: 'row',
        values: row.map(cellFor),
        outside: outsideOf(subtree, idsIn(row)),
      }));
      yield [...heading, ...lines];
      heading = [];
      count = Math.min(2 * count, 4 * PAGE, Math.ceil(MOST_BYTES / Math.max(1, ...rows.map(sizeOf))));
    }
  }
}
