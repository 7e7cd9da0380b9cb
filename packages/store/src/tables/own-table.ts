// How one of the store's own tables is described.

export interface OwnColumn {
  readonly name: string;
  /** A `key` is text that is compared byte by byte, whatever the locale of the database. */
  readonly type: 'key' | 'text' | 'integer' | 'bigint';
  /** A column that is newer than its table must be, as an upgrade rewrites no row. */
  readonly isNullable?: boolean;
  /** The first format that has it, if that is later than its table's. */
  readonly since?: number;
}

export interface OwnIndex {
  readonly name: string;
  readonly columns: readonly string[];
  readonly isUnique?: boolean;
  readonly since?: number;
}

export interface OwnTable {
  readonly name: string;
  /** The first format that has it. */
  readonly since: number;
  readonly columns: readonly OwnColumn[];
  readonly primaryKey?: readonly string[];
  /** Its rows are little more than their primary key. */
  readonly isClustered?: boolean;
  readonly indexes?: readonly OwnIndex[];
  /** A column of ids, which an index must start with. A row goes when its node does. */
  readonly node?: string;
}
