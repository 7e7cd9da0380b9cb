// Writes an import's rows of one plugin's table.
import { describe } from '@adaptree/interface/internal';
import { MOST_PARAMETERS, MOST_ROWS } from '../copying/table.js';
import type { TableColumn } from '../engines/table-access.js';
import { DatabaseError, ImportError } from '../errors.js';
import { valueIn, type RowLine, type TableLine } from '../exports/format.js';
import type { Tables } from '../operating/task.js';
import { findNamed, isSameName } from '../plugin-tables/names.js';
import type { StoredTable } from '../tables/settings.js';
import type { SqlValue } from '../types.js';
import type { NewIds } from './ids.js';
import { damaged } from './parsing.js';

interface NewRow {
  readonly line: number;
  readonly values: SqlValue[];
}

function storedTableFor({ layout }: Tables, { name, steps }: TableLine, number: number): StoredTable {
  const stored = findNamed(layout.settings.tables ?? [], name);
  if (!stored?.node) {
    const advice = 'Open the store once with it in the option `tables`, and with its `node`.';
    throw new ImportError(number, `${layout.label} has no table ${describe(name)} for rows of nodes. ${advice}`);
  }
  if (stored.steps === steps) return stored;
  const problem = `the table ${describe(name)} has had ${steps} steps in the export, and ${stored.steps} in ${layout.label}.`;
  throw new ImportError(number, `${problem} Bring both stores to the same step, and export again.`);
}

export class RowWriter {
  private pending: NewRow[] = [];
  private readonly nodeAt: number;
  private readonly referencesAt: readonly number[];

  private constructor(
    private readonly tables: Tables,
    private readonly ids: NewIds,
    private readonly table: StoredTable,
    private readonly columns: readonly TableColumn[],
  ) {
    const placeOf = (name: string): number => columns.findIndex((column) => isSameName(column.name, name));
    this.nodeAt = placeOf(table.node!);
    this.referencesAt = (table.references ?? []).map(placeOf).filter((at) => at >= 0 && at !== this.nodeAt);
  }

  static async open(tables: Tables, ids: NewIds, line: TableLine, number: number): Promise<RowWriter> {
    const table = storedTableFor(tables, line, number);
    const present = await tables.dialect.tables.columnsOf(tables.connection, table.name);
    const columns = line.columns.map((name) => {
      const column = findNamed(present, name);
      if (column) return column;
      const problem = `the table ${describe(table.name)} has no column ${describe(name)} here.`;
      throw new ImportError(number, `${problem} Add a step that makes it, to both stores.`);
    });
    if (!findNamed(columns, table.node!)) throw damaged(number, `it lacks the column ${describe(table.node)}`);
    return new RowWriter(tables, ids, table, columns);
  }

  add({ values: cells, outside }: RowLine, line: number): void {
    const { columns, ids, nodeAt } = this;
    const values = cells.map((cell) => valueIn(cell) ?? null);
    if (values.length !== columns.length) throw damaged(line, `it has ${values.length} of ${columns.length} values`);
    values[nodeAt] = ids.of(String(values[nodeAt]));
    for (const at of this.referencesAt) {
      const id = values[at];
      if (typeof id !== 'string') continue;
      // A column that cannot be empty gets an id that no node has, as if its target had been removed.
      values[at] = outside?.includes(id) && columns[at]!.isNullable ? null : ids.of(id);
    }
    this.pending.push({ line, values });
  }

  async flush(): Promise<void> {
    const rows = this.pending;
    this.pending = [];
    const most = Math.min(MOST_ROWS, Math.floor(MOST_PARAMETERS / this.columns.length));
    for (let start = 0; start < rows.length; start += most) {
      const batch = rows.slice(start, start + most);
      await this.refuseStrays(batch);
      await this.insert(batch);
    }
  }

  async close(): Promise<void> {
    await this.flush();
    await this.tables.dialect.tables.continueNumbering(this.tables.connection, this.table.name);
  }

  private async refuseStrays(rows: readonly NewRow[]): Promise<void> {
    const { dialect } = this.tables;
    const nodeOf = ({ values }: NewRow): string => values[this.nodeAt] as string;
    const text = dialect.forEachGiven('id', 'adaptree_nodes', 'id = given');
    const found = await this.tables.query<{ id: string }>(text, [dialect.givenList(rows.map(nodeOf))]);
    const ids = new Set(found.map(({ id }) => id));
    const stray = rows.find((row) => !ids.has(nodeOf(row)));
    if (stray) throw damaged(stray.line, 'its node is not in the export');
  }

  /** The database does not say which row it has refused, so a batch that fails is tried row by row. */
  private async insert(rows: readonly NewRow[]): Promise<void> {
    const { tables, table, columns } = this;
    const values = rows.map((row) => row.values);
    await tables.query('SAVEPOINT adaptree_import');
    try {
      await tables.dialect.tables.insert(tables.connection, table.name, columns, values);
    } catch (cause) {
      if (!(cause instanceof DatabaseError)) throw cause;
      if (rows.length === 1) {
        const problem = `the table ${describe(table.name)} does not take this row (${cause.message}).`;
        throw new ImportError(rows[0]!.line, `${problem} Change or delete what it clashes with.`, { cause });
      }
      // A full disk has rolled back more than that.
      await tables.query('ROLLBACK TO SAVEPOINT adaptree_import').catch(() => Promise.reject(cause));
      for (const row of rows) await this.insert([row]);
    }
    await tables.query('RELEASE SAVEPOINT adaptree_import');
  }
}
