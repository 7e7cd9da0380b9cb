import type { Plugin } from '@adaptree/component';
import type { Class, Interface } from '@adaptree/interface';
import type { LocationLike, Placed } from '@adaptree/location';
import type { Link, Mapping, UUIDAwareMembers } from '@adaptree/tree';

/** The engine behind a store. */
export type Dialect = 'sqlite' | 'postgres';

/** What can stand for a `?` in `tx.query`. */
export type SqlValue = string | number | bigint | Uint8Array | null;

/** A `Pool` of the package `pg`. */
export interface PostgresPool {
  /** Takes a client from the pool. */
  connect(): Promise<unknown>;
  /** How many clients it has. A single `Client`, which will not do, lacks this. */
  readonly totalCount: number;
}

/** Where in PostgreSQL a store is. */
export interface PostgresOptions {
  /** The schema of the store's tables and of its plugins' tables. It is made if it is missing. */
  schema?: string;
  /** A pool of your own, which the store uses in place of the URL's server, and does not end. */
  pool?: PostgresPool;
}

/** What `openStore` takes. */
export interface StoreOptions<Root extends LocationLike = LocationLike> extends PostgresOptions {
  /** Gives the root, or a whole tree, for an empty database. It does not run for any other. */
  root?: () => Root | PromiseLike<Root>;
  /** The plugins of a stored site. It gets a read-only copy of the site, whenever the site's registry is made. */
  plugins?: (site: LocationLike) => readonly Plugin[];
  /** Hears the failures that have no caller: of `afterCommit`, and of stopping plugins. The default is `console.error`. */
  onError?: (error: unknown) => void;
}

/** What `store.transaction` and `store.read` take. */
export interface TransactionOptions {
  /** Milliseconds for all attempts together, or `Infinity`. The default is 10,000, and for `read` no limit. */
  timeout?: number;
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
  /** Copy the tree even though plugins' tables stay behind. */
  ignoreOtherTables?: boolean;
}

/** A tree in a database. */
export interface Store<Root extends LocationLike = LocationLike> {
  /**
   * Commits what `fn` changed, all or nothing, and gives its result. On a conflict `fn` runs again, on fresh nodes.
   * @throws ConflictError once `timeout` has passed.
   */
  transaction<T>(fn: (tx: Transaction<Root>) => T | PromiseLike<T>, options?: TransactionOptions): Promise<T>;
  /**
   * Runs `fn` on one snapshot, and gives its result.
   * @throws ReadOnlyError if `fn` changed anything.
   */
  read<T>(fn: (tx: Transaction<Root>) => T | PromiseLike<T>, options?: TransactionOptions): Promise<T>;
  /** Copies one snapshot, ids included, into a database that has no root, all or nothing. */
  copyTo(url: string, options?: StoreCopyOptions): Promise<void>;
  /** Refuses new transactions, lets those that run end, stops the sites' plugins, and closes the connections. */
  close(): Promise<void>;
  /** The same as `close`, for `await using`. */
  [Symbol.asyncDispose](): Promise<void>;
}

/** What `tx.traverse` takes. */
export interface PathOptions<T = unknown> {
  /** An interface that the result must provide, or its class. It gives the result its type. */
  as?: Interface<T> | Class<T>;
}

/** What `tx.children` takes. */
export interface PageOptions {
  /** The name of the child after which the page starts. */
  after?: string | undefined;
  /** The most children to give: 100 by default, or `Infinity`. */
  limit?: number | undefined;
}

/** What `tx.load` takes. */
export interface LoadOptions {
  /** How many levels to load: 1 by default, or `Infinity`. */
  depth?: number;
}

/** What `tx.resolve` takes. */
export interface WithinOptions {
  /** Find only this node or one below it. Anything else is a miss. */
  within?: Placed;
}

/** What `tx.byId` and `tx.byUuid` take. */
export interface FindOptions<T = unknown> extends WithinOptions {
  /** An interface that the node must provide, or its class. It gives the result its type, and any other node is a miss. */
  as?: Interface<T> | Class<T>;
}

/** One attempt at a transaction. Every call sees its changes so far, and fails once it has ended. */
export interface Transaction<Root extends LocationLike = LocationLike> {
  /** The root of the tree, which is always loaded. */
  readonly root: Root;
  /** The engine, for SQL that differs between the two. */
  readonly dialect: Dialect;

  /**
   * Follows a path, or an array of literal names, from the root through listed children.
   * @throws LocationError with the part of the path that did resolve.
   */
  traverse<T = unknown>(path: string | readonly string[], options?: PathOptions<T>): Promise<NoInfer<T>>;
  /** Like `traverse`, but gives `undefined` where that throws `LocationError`. */
  queryTraverse<T = unknown>(
    path: string | readonly string[],
    options?: PathOptions<T>,
  ): Promise<NoInfer<T> | undefined>;
  /** One child, or `undefined`. */
  get<Child>(node: Mapping<Child>, name: string): Promise<Child | undefined>;
  /** How many children a node has. */
  count(node: Mapping): Promise<number>;
  /**
   * A page of children, in order.
   * @throws KeyError if the node has no child `after`.
   */
  children<Child>(node: Mapping<Child>, options?: PageOptions): Promise<[name: string, child: Child][]>;
  /** Loads all children of a node, to a depth, and gives the node. */
  load<T extends Placed>(node: T, options?: LoadOptions): Promise<T>;

  /** The id of a node, also of a new one. It never changes, and is never used again. */
  idOf(node: Placed): string;
  /** The node of an id, or `undefined`. */
  byId<T = LocationLike>(id: string, options?: FindOptions<T>): Promise<NoInfer<T> | undefined>;
  /** The node of a uuid, or `undefined`. */
  byUuid<T = LocationLike & UUIDAwareMembers>(uuid: string, options?: FindOptions<T>): Promise<NoInfer<T> | undefined>;
  /** Loads the target of a link. A dead link gives `null`. */
  resolve<T extends LocationLike>(link: Link<T>, options?: WithinOptions): Promise<T | null>;
  /** A number that rises when the node's record changes: the one that it would have after a commit now. */
  revisionOf(node: Placed): number;

  /** `moveTo` of `adaptree/tree`, loading what it needs. Gives the name that the node has afterwards. */
  moveTo(node: Placed, target: Mapping, name?: string): Promise<string>;
  /** `copyTo` of `adaptree/tree`, which loads the whole subtree. Gives the name of the copy. */
  copyTo(node: Placed, target: Mapping, name?: string): Promise<string>;
  /** `copyAllTo` of `adaptree/tree`, which loads the whole subtrees. Gives the names of the copies. */
  copyAllTo(nodes: Iterable<Placed>, target: Mapping): Promise<string[]>;
  /** `rename` of `adaptree/tree`, loading what it needs. Gives the name that the node has afterwards. */
  rename(node: Placed, name: string): Promise<string>;
  /** Removes a node with all below it. */
  remove(node: Placed): Promise<void>;
  /** Puts a node right before one of its siblings, or last for `null`. */
  placeBefore(node: Placed, sibling: Placed | null): Promise<void>;

  /** Runs one statement on a plugin's own tables, with `?` for each parameter, and gives its rows. A failure ends the attempt. */
  query<Row extends object = Record<string, unknown>>(sql: string, params?: readonly SqlValue[]): Promise<Row[]>;
  /** Runs `fn` once the transaction's function has returned, in each attempt. It may still use the transaction. */
  beforeCommit(fn: (tx: Transaction<Root>) => unknown): void;
  /** Runs `fn` once, after the commit and outside the transaction. Its failure goes to `onError`. */
  afterCommit(fn: () => unknown): void;
}
