import type { Placed } from '@adaptree/location';
import type { Annotation } from '@adaptree/tree';

/** What the option `history` takes, besides `true` and `false`. */
export interface HistorySettings {
  /** How many earlier revisions each node keeps: 100 by default, or `Infinity`. */
  keep?: number;
}

/** One state of a node's record, and the commit that made it. */
export interface Revision {
  /** What `tx.revisionOf` gave while the node had it. */
  readonly revision: number;
  /** When it was made, unless the history was off then. */
  readonly time: Date | undefined;
  /** The id of the transaction's caller, if it had one. */
  readonly caller: string | undefined;
  /** The transaction's option `note`. */
  readonly note: string | undefined;
  /** The names of the fields that differ from the revision before. For the first, all that it has. */
  readonly fields: readonly string[];
  /** The same for the ids of annotations. */
  readonly annotations: readonly string[];
}

/** What `tx.history` takes. */
export interface HistoryOptions {
  /** Give only revisions below this number. */
  before?: number | undefined;
  /** The most revisions to give: 100 by default, or `Infinity`. */
  limit?: number | undefined;
}

/** What `tx.restore` takes. */
export interface RestoreOptions {
  /** The annotations that go back too, or their ids. One that the revision lacks is deleted. */
  annotations?: readonly (Annotation<unknown> | string)[];
}

/** The calls of a transaction that deal with earlier revisions. They go by what is committed. */
export interface HistoryCalls {
  /** The revisions of a node that are kept, the newest first. Today's is one of them, and a new node has none. */
  history(node: Placed, options?: HistoryOptions): Promise<Revision[]>;
  /** A read-only copy of a node as it was, without children, or `undefined` if that revision is not kept. */
  atRevision<T extends Placed>(node: T, revision: number): Promise<T | undefined>;
  /**
   * Gives a node the fields and attributes of a revision again, as an ordinary edit. Its place, children, markers,
   * uuid and lists of permissions stay, and so do the annotations that are not listed.
   * @throws StoreError if that revision is not kept.
   *
   * @example
   * ```ts
   * import { openStore } from 'adaptree/store';
   * import { Node } from 'adaptree/tree';
   *
   * const store = await openStore(':memory:', { root: () => new Node(), history: true });
   * await store.transaction((tx) => tx.root.attrs.set('title', 'Prices'));
   * await store.transaction((tx) => tx.root.attrs.set('title', 'Pirces'));
   *
   * await store.transaction((tx) => tx.restore(tx.root, 2));
   * await store.read((tx) => [tx.root.attrs.get('title'), tx.revisionOf(tx.root)]); // => ['Prices', 4]
   * await store.close();
   * ```
   */
  restore(node: Placed, revision: number, options?: RestoreOptions): Promise<void>;
}
