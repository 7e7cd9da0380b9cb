// What every process must go by, whichever options and plugins it has. It is JSON in `adaptree_store.settings`.

/** A plugin's table. The names are spelled as this database spells them. */
export interface StoredTable {
  readonly name: string;
  /** How many steps it has had. */
  readonly steps: number;
  readonly node?: string;
  readonly references?: readonly string[];
}

/** One definition of an index. Two programs that differ in it have one each. */
export interface StoredIndex {
  /** Its rows are filed under it. No other ever gets the same. */
  readonly number: number;
  readonly id: string;
  readonly fingerprint: string;
}

/** Whoever changes one keeps all others, also those that it does not know. */
export interface Settings {
  readonly tables?: readonly StoredTable[];
  readonly indexes?: readonly StoredIndex[];
  readonly lastIndexNumber?: number;
  readonly log?: true | undefined;
  readonly history?: { readonly keep: number } | undefined;
}
