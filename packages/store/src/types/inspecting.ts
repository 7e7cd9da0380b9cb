import type { Entry } from '@adaptree/security';

/** A row of the tree as it is stored. No class has had a part in it. */
export interface StoredNode {
  /** What `tx.idOf` gives. */
  readonly id: string;
  /** Its key in its parent. The root's is `''`. */
  readonly name: string;
  /** Its path from the root. */
  readonly path: string;
  /** The id under which its class was registered, unless the record is too damaged to tell. */
  readonly type: string | undefined;
  /** `false` too if the record is damaged. */
  readonly isSite: boolean;
  /** Whether any of its children is a row. */
  readonly hasChildren: boolean;
  /** What `tx.revisionOf` gives. */
  readonly revision: number;
  /** The text of its record, in the tree format. */
  readonly record: string;
}

/** A list of permissions as it is stored. Its plugin need not be loaded. */
export interface StoredAcl {
  /** The id that `defineAcl` was given. */
  readonly id: string;
  /** Whether a copy of the node gets it. */
  readonly copied: boolean;
  /** In their order. */
  readonly entries: readonly Entry[];
}

/** One snapshot of a store's rows, for the function of `store.inspect`. It hides nothing. */
export interface Inspector {
  /** The database's store format. */
  readonly format: number;
  /**
   * The rows from the root to the end of a path, both included.
   * @throws LocationError if the path leads to no row.
   */
  along(path: string | readonly string[]): Promise<StoredNode[]>;
  /** The children that are rows, in order. They are fetched a page at a time. */
  children(parent: StoredNode): AsyncIterable<StoredNode>;
  /** A row's own lists of permissions, in the order of their ids. */
  acls(node: StoredNode): Promise<StoredAcl[]>;
}
