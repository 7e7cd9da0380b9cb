import type { Components, Plugin } from '@adaptree/component';
import type { LocationLike } from '@adaptree/location';
import type { Caller } from '@adaptree/security';
import type { HistorySettings } from './history.js';
import type { AnyIndex, ReindexOptions } from './indexes.js';
import type { Inspector } from './inspecting.js';
import type { StoreLogCalls } from './log.js';
import type { OperatingCalls } from './operating.js';
import type { PruneOptions, PruneResult } from './pruning.js';
import type { PostgresOptions } from './sql.js';
import type { TableDefinition } from './tables.js';
import type { Transaction } from './transaction.js';

/** What `openStore` takes. */
export interface StoreOptions<Root extends LocationLike = LocationLike> extends PostgresOptions {
  /** Gives the root, or a whole tree, for an empty database. It does not run for any other. */
  root?: () => Root | PromiseLike<Root>;
  /** The plugins of a stored site. It gets a read-only copy of the site, whenever the site's registry is made. */
  plugins?: (site: LocationLike) => readonly Plugin[];
  /** The plugins' tables. Their steps run when the store opens, in this order. */
  tables?: readonly TableDefinition[];
  /** The indexes that commits keep and queries use. Register the classes of their nodes before the store opens. */
  indexes?: readonly AnyIndex[];
  /** With `false` the store opens without building the indexes that are new, and `store.reindex` builds them. */
  reindex?: boolean;
  /** Takes a database of an earlier store format to the latest. Stop the programs of earlier releases first. */
  upgrade?: boolean;
  /** With `false` the database is opened as it is: nothing is made, upgraded, switched or indexed, and no step runs. */
  setUp?: boolean;
  /** Stops the plugins of a site that nobody has used for this many milliseconds. By default they stay at work. */
  idleSites?: number;
  /** What loading gives for a node that cannot be read, or whose plugins fail: its error, or an `UnreadableNode`. */
  unreadable?: 'error' | 'placeholder';
  /** Takes the place of the global registry for this store: above its sites, for its handlers and its serializers. */
  registry?: Components;
  /** Refuses every transaction and read that does not say who its caller is. */
  requireCaller?: boolean;
  /** Keeps a log of commits. It is a setting of the database, which all processes keep until one passes `false`. */
  log?: boolean;
  /** Keeps the earlier revisions of each node. It is a setting of the database, as `log` is. */
  history?: boolean | HistorySettings;
  /** Hears the failures that have no caller: of `afterCommit`, of consumers, and of plugins that hang or stop. The default is `console.error`. */
  onError?: (error: unknown) => void;
}

/** What `store.transaction` and `store.read` take. */
export interface TransactionOptions {
  /** Milliseconds for all attempts together, or `Infinity`. The default is 10,000, and for `read` no limit. */
  timeout?: number;
  /** Who asks. The nodes that it may not `view` are hidden. `undefined` is refused: an anonymous caller is `{}`. */
  caller?: Caller;
}

/** What `store.transaction` takes. */
export interface WriteOptions extends TransactionOptions {
  /** Why it is made, for the log and the history. */
  note?: string | undefined;
}

/** How far `store.copyTo` has come, in rows of nodes. */
export interface CopyProgress {
  /** How many are written. */
  readonly copied: number;
  /** How many the snapshot has. */
  readonly total: number;
}

/** What `store.copyTo` takes. `schema` and `pool` are those of the target. */
export interface StoreCopyOptions extends PostgresOptions {
  /** Called after each batch of nodes, and awaited. If it throws, nothing is copied. */
  onProgress?: (progress: CopyProgress) => unknown;
  /** Copy the tree even though the tables that the option `tables` does not list stay behind. */
  ignoreOtherTables?: boolean;
}

/** A tree in a database. */
export interface Store<Root extends LocationLike = LocationLike> extends StoreLogCalls, OperatingCalls {
  /**
   * Commits what `fn` changed, all or nothing, and gives its result. On a conflict `fn` runs again, on fresh nodes.
   * @throws ConflictError once `timeout` has passed.
   */
  transaction<T>(fn: (tx: Transaction<Root>) => T | PromiseLike<T>, options?: WriteOptions): Promise<T>;
  /**
   * Runs `fn` on one snapshot, and gives its result.
   * @throws ReadOnlyError if `fn` changed anything.
   */
  read<T>(fn: (tx: Transaction<Root>) => T | PromiseLike<T>, options?: TransactionOptions): Promise<T>;
  /** Runs `fn` on the rows of one snapshot as they are stored, for which it needs no class. It hides nothing. */
  inspect<T>(fn: (inspector: Inspector) => T | PromiseLike<T>): Promise<T>;
  /** Copies one snapshot, with its ids and the plugins' tables, into a database that has no root, all or nothing. */
  copyTo(url: string, options?: StoreCopyOptions): Promise<void>;
  /** Removes what is older than the ages given, in batches. It keeps the commits that a consumer has yet to get. */
  prune(options: PruneOptions): Promise<PruneResult>;
  /** Builds the indexes that are new or behind, in batches that let writers through. It goes on where a build stopped. */
  reindex(options?: ReindexOptions): Promise<void>;
  /** Removes the definitions of indexes that this program does not have, with their rows. */
  dropOtherIndexes(): Promise<void>;
  /** Refuses new transactions, lets those that run end, stops the consumers and the sites' plugins, and closes the connections. */
  close(): Promise<void>;
  /** The same as `close`, for `await using`. */
  [Symbol.asyncDispose](): Promise<void>;
}
