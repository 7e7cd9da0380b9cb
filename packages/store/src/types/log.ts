import type { LocationLike, Placed } from '@adaptree/location';
import type { ChangeKind } from './change-kind.js';

/** What a commit did to one node, as the log has it: names, and no values. */
export interface LoggedChange {
  /** As for `tx.changes()`: of a subtree that moves or goes, only the top is listed. */
  readonly kind: ChangeKind;
  /** The node's id. */
  readonly id: string;
  /** The id under which its class is registered. */
  readonly type: string;
  /** Where it was after the commit, if it was in the tree. */
  readonly path: string | undefined;
  /** Where it was before the commit, if it was in the tree. */
  readonly previousPath: string | undefined;
  /** The names of the fields that differed. */
  readonly fields: readonly string[];
  /** The ids of the annotations that differed. */
  readonly annotations: readonly string[];
  /** The ids of the lists of permissions that differed. */
  readonly acls: readonly string[];
}

/** What `tx.emit` was given. */
export interface Message {
  /** What it is about. */
  readonly topic: string;
  /** JSON data, as it was when it was emitted. */
  readonly data: unknown;
}

/** What the log keeps of a commit. */
export interface CommitEntry {
  /** When it was written, by the clock of its process. */
  readonly time: Date;
  /** The id of the transaction's caller, if it had one. */
  readonly caller: string | undefined;
  /** The transaction's option `note`. */
  readonly note: string | undefined;
  /** In the order in which they were emitted. */
  readonly messages: readonly Message[];
  /** Parents first. */
  readonly changes: readonly LoggedChange[];
}

/** A commit, as `store.commits` and consumers get it. */
export interface Commit extends CommitEntry {
  /** It is higher than that of every commit whose changes this one saw, and is never used again. */
  readonly number: number;
}

/** A commit, as `tx.latestCommits` gives it. */
export interface RecentCommit extends CommitEntry {
  /** On PostgreSQL a commit has none until `store.commits` or a consumer has come to it. */
  readonly number: number | undefined;
  /** Pass it as `before` for the commits that follow this one in the list. */
  readonly cursor: string;
}

/** A change, as `tx.latestCommits({ within })` gives it. A `path` or `previousPath` that lies outside is `undefined`. */
export interface FeedChange extends LoggedChange {
  /** The node as it is now. In the trash it is a read-only copy. If the record cannot be read, asking for it throws. */
  readonly node: LocationLike;
  /** Whether the node is a top of the trash now, or below one. */
  readonly isInTrash: boolean;
}

/** A commit, as `tx.latestCommits({ within })` gives it. Its `messages` are empty. */
export interface FeedCommit extends RecentCommit {
  /** At least one, parents first. */
  readonly changes: readonly FeedChange[];
}

/** What `store.commits` takes. */
export interface CommitsOptions {
  /** The last number that you got. Without it, the list starts at the oldest commit that is kept. */
  after?: number | undefined;
  /** The most commits to give: 100 by default, or `Infinity`. */
  limit?: number | undefined;
}

/** What `tx.latestCommits` takes. */
export interface LatestCommitsOptions {
  /** The `cursor` of the last commit of the page before. */
  before?: string | undefined;
  /** The most commits to give: 100 by default, or `Infinity`. */
  limit?: number | undefined;
}

/** What `tx.latestCommits` takes for the changes of one subtree. */
export interface FeedOptions extends LatestCommitsOptions {
  /** The node, or its path. A path may be of a hidden node, and one that leads nowhere gives nothing. */
  within: Placed | string | readonly string[];
}

/** What `store.consume` takes. */
export interface ConsumeOptions {
  /** Where a new name begins: after the latest commit, which is the default, or at the oldest that is kept. */
  from?: 'now' | 'start';
}

/** A consumer of the log that is at work in this process. */
export interface Consumer {
  /** Resolves once the database knows the name, so that no later commit of any process passes it by. */
  readonly ready: Promise<void>;
  /** Lets a running call of the handler end, and starts no other. In a handler or a transaction it does not wait. */
  stop(): Promise<void>;
  /** The same as `stop`, for `await using`. */
  [Symbol.asyncDispose](): Promise<void>;
}

/** The calls of a transaction that deal with the log. They need the option `log`. */
export interface LogCalls {
  /** Adds a message of JSON data to the log. It exists only if the commit does. */
  emit(topic: string, data?: unknown): void;
  /**
   * A page of the commits that changed what is within a node now, or in the trash from there, the newest first.
   * Each has only those changes, as far as the caller may view their nodes. Only in `store.read`.
   */
  latestCommits(options: FeedOptions): Promise<FeedCommit[]>;
  /** A page of the commits in this snapshot, the newest first. It hides nothing from a caller. Only in `store.read`. */
  latestCommits(options?: LatestCommitsOptions): Promise<RecentCommit[]>;
}

/** The calls of a store that follow its log. They need the option `log`, and hide nothing. */
export interface StoreLogCalls {
  /**
   * The commits after a number, in order. Whoever asks again after the last number that it got misses none.
   * @throws LogExpiredError if some of them have been pruned, or were not logged.
   */
  commits(options?: CommitsOptions): Promise<Commit[]>;
  /**
   * Calls the handler for each commit, in order and at least once, and keeps its place in the database under the name.
   * Of all processes that consume under one name, one does at a time.
   *
   * @example
   * ```ts
   * import { openStore } from 'adaptree/store';
   * import { Node } from 'adaptree/tree';
   *
   * const store = await openStore(':memory:', { root: () => new Node(), log: true });
   * const topic = new Promise((resolve) => store.consume('mailer', ({ messages }) => resolve(messages[0]?.topic)));
   *
   * await store.transaction((tx) => tx.emit('user.joined', { name: 'Ada' }));
   * await topic; // => 'user.joined'
   * await store.close();
   * ```
   */
  consume(name: string, handler: (commit: Commit) => unknown, options?: ConsumeOptions): Consumer;
  /** Forgets a consumer's name and place, stops it in every process, and tells whether there was one. */
  dropConsumer(name: string): Promise<boolean>;
}
