import type { Class, Interface } from '@adaptree/interface';
import type { Placed } from '@adaptree/location';
import type { Mapping } from '@adaptree/tree';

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

/** The calls of a transaction that load nodes by their places. */
export interface LoadingCalls {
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
}
