// Reads and fills any table, of which only the database knows the columns.
import type { SqlValue } from '../types.js';

/** A name of SQL cannot be a parameter. */
export function quoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export interface TableColumn {
  readonly name: string;
  /** As the engine calls it. */
  readonly type: string;
  /** The engine computes it, and takes no value for it. */
  readonly isGenerated: boolean;
  readonly isNullable: boolean;
}

/** The rows that have one of some texts in a column. */
export interface RowFilter {
  readonly column: string;
  readonly values: readonly string[];
}

/** Runs a statement that is not worth preparing. Its placeholders are the engine's own. */
export interface Statements {
  queryForPlugin(sql: string, params: readonly SqlValue[]): Promise<object[]>;
}

/** Gives the next rows, at most so many, and none at the end. Each is a list of values that every engine takes. */
export type RowReader = (count: number) => Promise<SqlValue[][]>;

/** Names are given as the database spells them, without quotes. */
export interface TableAccess {
  columnsOf(sql: Statements, table: string): Promise<TableColumn[]>;
  /** Only one reader of a connection is in use at a time, and it is read to its end. */
  openReader(sql: Statements, table: string, columns: readonly TableColumn[], filter?: RowFilter): Promise<RowReader>;
  insert(sql: Statements, table: string, columns: readonly TableColumn[], rows: readonly SqlValue[][]): Promise<void>;
  /** Has the numbers that the table gives out come after those that were inserted. */
  continueNumbering(sql: Statements, table: string): Promise<void>;
}
