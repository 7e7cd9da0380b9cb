import type { Dialect, SqlValue } from './sql.js';

/** What a step that is a function gets. It can be used until the step has settled. */
export interface TableStepContext {
  /** The engine, for SQL that differs between the two. */
  readonly dialect: Dialect;
  /** Runs one statement, as `tx.query` does. If it fails, so does the step. */
  readonly query: <Row extends object = Record<string, unknown>>(
    sql: string,
    params?: readonly SqlValue[],
  ) => Promise<Row[]>;
}

/** One change of a plugin's table: a statement, a statement for each engine, or a function. */
export type TableStep = string | Readonly<Record<Dialect, string>> | ((context: TableStepContext) => unknown);

/** What `defineTable` takes. */
export interface TableOptions {
  /** They make the table and change it. Each runs once in the life of a database, so only ever add to the end. */
  steps: readonly TableStep[];
  /** A column of ids. A row goes when its node does. */
  node?: string;
  /** Further columns of ids. A row stays when such a node goes. */
  references?: readonly string[];
}

/** A plugin's table, for the store's option `tables`. */
export interface TableDefinition {
  /** Its name in SQL. */
  readonly name: string;
  /** They make the table and change it. */
  readonly steps: readonly TableStep[];
  /** The column of ids by which a row goes with its node. */
  readonly node: string | undefined;
  /** Further columns of ids. */
  readonly references: readonly string[];
}
