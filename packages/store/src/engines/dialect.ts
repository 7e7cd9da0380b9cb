// All the SQL that differs between the engines. What they have in common is in `tables/`.
import type { Dialect, SqlValue } from '../types.js';
import type { Syntax } from './statements.js';
import type { TableAccess } from './table-access.js';

/** How far apart children are placed, which leaves room for 15 halvings between two of them. */
export const GAP = 65_536;

/** In place of `LIMIT ?`, for which SQLite would prepare the statement anew each time that it runs. */
export const LIMIT_GIVEN = 'LIMIT CAST(? AS BIGINT)';

/** What a dialect knows of a row of `adaptree_nodes`. */
export interface TreeRow {
  readonly id: string;
  readonly parent: string | null;
  readonly name: string;
}

/** Runs the store's own statements. They are prepared once, and give whole numbers as numbers. */
export interface Sql {
  readonly dialect: SqlDialect;
  /** With `asArrays`, SQLite gives each row as a list, which takes far less time for a wide one. */
  query<Row>(sql: string, params?: readonly (SqlValue | readonly string[])[], asArrays?: boolean): Promise<Row[]>;
}

/** A column that holds ids of nodes. The names are SQL, quoted where they need to be. */
export interface NodeColumn {
  readonly table: string;
  readonly column: string;
}

export interface Statement {
  readonly text: string;
  readonly params: readonly SqlValue[];
}

/** What the log needs. `lastNumber` is an expression for the highest number that has been used. */
export interface LogDialect {
  /** An expression for the database's clock, in milliseconds since 1970. */
  readonly now: string;
  /** Runs two statements that write to different tables and give no rows, in as few round trips as it can. */
  writeBoth(sql: Sql, first: Statement, second: Statement): Promise<unknown>;
  /** Two expressions for a new commit: a ticket above those of all commits that it sees, and its number or `NULL`. */
  ticketAndNumber(lastNumber: string): string;
  /**
   * Keeps others from numbering until the transaction ends, and numbers up to `most` of the commits whose tickets the
   * query `unnumbered` gives in order. It tells whether those were all.
   */
  lockAndNumber(sql: Sql, unnumbered: string, lastNumber: string, most: number): Promise<'all' | 'some'>;
}

/** Where the engines differ, add a member here: no code outside `engines/` asks which one it has. */
export interface SqlDialect {
  /** What users are told, as `tx.dialect`. */
  readonly name: Dialect;
  readonly syntax: Syntax;
  /** The type of a column of text that is compared byte by byte, whatever the locale of the database. */
  readonly keyType: string;
  /** An expression for the number of bytes in a column of text. */
  byteLengthOf(column: string): string;
  /** What ends the definition of a table whose rows are best kept in its primary key. */
  readonly clustered: string;
  /** What begins an `INSERT` of many rows whose failure ends the transaction. */
  readonly bulkInsert: string;

  /**
   * A `SELECT` that looks rows up for one key of a list after the other. `where` calls the key `given`, and a `LIMIT` may
   * follow. Its first parameter is the `givenList`, so one statement serves lists of any length. Where a key may
   * have many rows, `next` is the column that follows in the index to be used.
   */
  forEachGiven(columns: string, table: string, where: string, next?: string): string;
  givenList(keys: readonly string[]): string | readonly string[];
  /** The `LIMIT_GIVEN` of a statement that is to read an index in order, however few rows the engine expects. */
  readonly limitOfScan: string;
  /** For `forEachGiven`: the node's entries from one `idx` and `value` up to another, which are the four parameters. */
  readonly entriesOfGiven: string;

  /** Refuses a database that cannot hold a store, and makes what the engine needs besides the tables. */
  prepareDatabase(sql: Sql): Promise<void>;
  /** In a set-up, waits for the writers that have begun, and keeps others from beginning until the set-up ends. */
  holdOffWriters(sql: Sql): Promise<void>;
  readonly tables: TableAccess;
  readonly log: LogDialect;

  /** What follows `SELECT columns` in a statement that finds a child by `parent` and `name`. */
  readonly fromChildByName: string;
  /** The rows along two or more encoded names below a row, as far as they lead. `columns` has commas. */
  selectPath<Row extends TreeRow>(sql: Sql, columns: string, start: string, names: readonly string[]): Promise<Row[]>;
  /** A row and its ancestors, in any order. It may leave out those from the first known one upwards. */
  selectAncestors<Row extends TreeRow>(
    sql: Sql,
    columns: string,
    id: string,
    isKnown: (id: string) => boolean,
  ): Promise<Row[]>;

  /**
   * The statements that delete the subtrees whose tops the query `tops` selects, with the rows of `dependents` that
   * belong to their nodes. A top in `adaptree_trash` is below its former parent. Each takes the parameters of `tops`.
   */
  deletingSubtrees(tops: string, dependents: readonly NodeColumn[], format: { hasTrash: boolean }): string[];
  /** Rising multiples of `GAP` after all of a parent's children. `findLast` reads their last position. */
  positionsAtEnd(sql: Sql, count: number, findLast: () => Promise<number>): Promise<number[]>;
  /** Has later positions at the end come after one that was copied in. */
  reservePositionsUpTo(sql: Sql, position: number): Promise<void>;
}
