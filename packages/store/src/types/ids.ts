import type { Class, Interface } from '@adaptree/interface';
import type { LocationLike, Placed } from '@adaptree/location';
import type { Link, UUIDAwareMembers } from '@adaptree/tree';

/** What `tx.resolve` takes. */
export interface WithinOptions {
  /**
   * Find only this node or one below it. Anything else is a miss.
   * It may be a path, also of a hidden node. With one that leads nowhere, everything is a miss.
   */
  within?: Placed | string | readonly string[];
}

/** What `tx.byId` and `tx.byUuid` take. */
export interface FindOptions<T = unknown> extends WithinOptions {
  /** An interface that the node must provide, or its class. It gives the result its type, and any other node is a miss. */
  as?: Interface<T> | Class<T>;
}

/** The calls of a transaction that deal in ids, uuids, links and revisions. */
export interface IdCalls {
  /** The id of a link's target, which is not loaded for that. An empty link gives `undefined`. */
  idOf(link: Link): string | undefined;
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
  /** Has the commit write the node's record as it is now, even if nothing in it seems to have changed. */
  touch(node: Placed): void;
}
