import type { Class, Interface } from '@adaptree/interface';
import type { LocationLike, Placed } from '@adaptree/location';
import type { Permission } from '@adaptree/security';
import type { AnyIndex, Condition, IndexValues, Ordering } from './indexes.js';

/** What every query may have. */
export interface QueryOptions<T> {
  /** A class or an interface. Other nodes are left out, and the items have its type. */
  as?: Interface<T> | Class<T>;
  /** A condition, or a list of which all must hold. */
  where?: Condition | readonly Condition[] | undefined;
  /** What the caller must be allowed besides `view`. */
  permission?: Permission;
  /** The most nodes of a page, or values of `countBy`: 100 by default, or `Infinity`. */
  limit?: number | undefined;
  /** The `next` of the page before. */
  after?: string | undefined;
}

/** A query of a node and all below it. */
export interface SubtreeQuery<T> extends QueryOptions<T> {
  /** The node, or its path. A path may be of a hidden node, and one that leads nowhere gives nothing. */
  within: Placed | string | readonly string[];
  /** A query has one of the two. */
  parent?: never;
  /** One order or several. Ties go by id. */
  orderBy?: Ordering | readonly Ordering[] | undefined;
}

/** A query of a node's children. */
export interface ChildrenQuery<T> extends QueryOptions<T> {
  /** The node, or its path. A path may be of a hidden node, and one that leads nowhere gives nothing. */
  parent: Placed | string | readonly string[];
  /** A query has one of the two. */
  within?: never;
  /** One order or several. Ties go by id. */
  orderBy?: Ordering | 'name' | 'position' | readonly (Ordering | 'name' | 'position')[] | undefined;
}

/** What `tx.find`, `tx.countOf` and `tx.countBy` take. */
export type Query<T = LocationLike> = SubtreeQuery<T> | ChildrenQuery<T>;

/** One page of a query's answer. */
export interface Found<T> {
  /** The nodes, in order. */
  readonly items: T[];
  /** For `after`, or `undefined` if no node follows. */
  readonly next: string | undefined;
}

/** The calls of a transaction that find nodes by their values. They give and count only what the caller may see. */
export interface QueryCalls {
  /**
   * A page of the nodes that meet a query.
   * @throws IndexNotReadyError if it uses an index that has yet to be built.
   */
  find<T = LocationLike>(query: Query<T>): Promise<Found<NoInfer<T>>>;
  /** How many nodes meet a query, on all of its pages. */
  countOf(query: Query<unknown>): Promise<number>;
  /** For each value, how many of a query's nodes have it: the most frequent first, up to the query's `limit`. */
  countBy<Type extends 'string' | 'number' | 'date' | 'boolean'>(
    index: AnyIndex<Type>,
    query: Query<unknown>,
  ): Promise<Map<IndexValues[Type], number>>;
}
