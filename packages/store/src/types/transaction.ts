import type { LocationLike } from '@adaptree/location';
import type { Caller } from '@adaptree/security';
import type { ChangeKind } from './change-kind.js';
import type { HistoryCalls } from './history.js';
import type { IdCalls } from './ids.js';
import type { LoadingCalls } from './loading.js';
import type { LogCalls } from './log.js';
import type { PlacingCalls } from './placing.js';
import type { QueryCalls } from './queries.js';
import type { Dialect, SqlValue } from './sql.js';
import type { TrashCalls } from './trash.js';

/** One attempt at a transaction. Every call sees its changes so far, and fails once it has ended. */
export interface Transaction<Root extends LocationLike = LocationLike>
  extends LoadingCalls, IdCalls, PlacingCalls, QueryCalls, HistoryCalls, LogCalls, TrashCalls {
  /** The root of the tree, which is always loaded. */
  readonly root: Root;
  /** The engine, for SQL that differs between the two. */
  readonly dialect: Dialect;
  /** The option `caller`, if it was given. */
  readonly caller: Caller | undefined;
  /** The same transaction, with nothing hidden. */
  readonly unrestricted: Transaction<Root>;

  /** What a commit would change now, parents first. It is the net effect, and loads nothing. */
  changes(): Change[];
  /** Runs one statement on a plugin's own tables, with `?` for each parameter, and gives its rows. A failure ends the attempt. */
  query<Row extends object = Record<string, unknown>>(sql: string, params?: readonly SqlValue[]): Promise<Row[]>;
  /** Runs `fn` once the transaction's function has returned, in each attempt. It may still use the transaction. */
  beforeCommit(fn: (tx: Transaction<Root>) => unknown): void;
  /** Runs `fn` once, after the commit and outside the transaction. Its failure goes to `onError`. */
  afterCommit(fn: () => unknown): void;
}

/** What a commit does to one node. In a further round of handlers, it is the difference from the round before. */
export interface Change<T = LocationLike> {
  /** Every new node is `'added'`. Only the top of a subtree is `'moved'`, `'removed'`, `'trashed'` or `'untrashed'`. */
  readonly kind: ChangeKind;
  /** The node, as it is now. */
  readonly node: T;
  /** What `tx.idOf` gives for it. */
  readonly id: string;
  /** The transaction that makes the change. A handler of `onCommit` gets the unrestricted one. */
  readonly tx: Transaction;
  /** Where it is, unless it was removed or is in the trash. */
  readonly path: string | undefined;
  /** Where it was stored, unless it is new or was in the trash. */
  readonly previousPath: string | undefined;
  /** The fields, field properties and nodespaces whose values differ. For a new node, all that it has. */
  readonly fields: ReadonlySet<string>;
  /** The ids of the annotations whose values differ. For a new node, all that it has. */
  readonly annotations: ReadonlySet<string>;
  /** The ids of the lists of permissions that differ. For a new node, all that it has. */
  readonly acls: ReadonlySet<string>;
  /** Whether its children that stay have another order. */
  readonly isReordered: boolean;
  /** A read-only copy of the node as it was stored, without children, unless it is new. It is made on first use. */
  readonly previous: T | undefined;
}

/** What `onCommit` takes. */
export interface OnCommitOptions {
  /** Also hear each node of the type below one that moves or goes. The commit loads the subtree for that. */
  subtrees?: boolean;
}
