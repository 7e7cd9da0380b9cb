import type { Class, Interface } from '@adaptree/interface';
import type { Placed } from '@adaptree/location';
import type { Link } from '@adaptree/tree';

/** For each type of index, what its `value` gives. */
export interface IndexValues {
  /** Compared by code point, unless the index has `fold`. */
  string: string;
  /** Any but `NaN`. */
  number: number;
  /** A valid one. */
  date: Date;
  /** `false` sorts first. */
  boolean: boolean;
  /** It is indexed by the id of its target. */
  link: Link;
  /** It is split into words. */
  text: string;
}

/** What an index holds. */
export type IndexType = keyof IndexValues;

/** What `value` may give. `null` and `undefined` are no value, also among several. */
export type IndexValue<Type extends IndexType, Many extends boolean> =
  | (Type extends 'text'
      ? string | Iterable<string | null | undefined>
      : Many extends true
        ? Iterable<IndexValues[Type] | null | undefined> & object
        : IndexValues[Type])
  | null
  | undefined;

/** What `defineIndex` takes. */
export interface IndexOptions<T, Type extends IndexType, Many extends boolean = false> {
  /** The class or the interface of the nodes that it indexes. */
  of: Interface<T> | Class<T>;
  /** The type of its values. */
  type: Type;
  /** Gives a node's value, from its own record and its name. For `'text'`, the first of several strings weighs most. */
  value: (node: NoInfer<T>) => NoInfer<IndexValue<Type, Many>>;
  /** Whether `value` gives any number of values. A condition holds if one of them meets it. */
  many?: Many;
  /** Whether strings are compared, sorted and unique without their case and accents. */
  fold?: Type extends 'string' ? boolean : never;
  /** Among which nodes a value may occur once: all, those of one parent, or those that have the same nearest site. */
  unique?: Type extends 'text' ? never : 'store' | 'parent' | 'site';
  /** A whole number, 1 by default. Raise it when `value` or a field's default changes, to have the index built again. */
  version?: number;
}

/** What a node must meet. It holds no state, so it may be kept and used in any query. */
export interface Condition {
  /** Tells it from an order and from an index. */
  readonly kind: 'condition';
}

/** One key of a query's order. */
export interface Ordering {
  /** Tells it from a condition and from an index. */
  readonly kind: 'ordering';
}

/** What every index has. */
export interface AnyIndex<Type extends IndexType = IndexType> {
  /** The id that it was defined with. */
  readonly id: string;
  /** The type of its values. */
  readonly type: Type;
  /** The node has a value. For a text, it has a word. */
  exists(): Condition;
}

/** The conditions of every index but one of text. */
export interface EqualityConditions<Value> {
  /** The node has this value. */
  is(value: Value): Condition;
  /** The node has one of these values. */
  isOneOf(values: Iterable<Value> & object): Condition;
}

/** The conditions of strings, numbers and dates. They go by the first 500 code points of a string. */
export interface RangeConditions<Value> extends EqualityConditions<Value> {
  /** The node has a greater value. */
  above(value: Value): Condition;
  /** The node has this value, or a greater one. */
  atLeast(value: Value): Condition;
  /** The node has a lesser value. */
  below(value: Value): Condition;
  /** The node has this value, or a lesser one. */
  atMost(value: Value): Condition;
}

/** The conditions of strings. */
export interface StringConditions extends RangeConditions<string> {
  /** The node has a value that starts so. */
  startsWith(start: string): Condition;
}

/** What an index of text has. */
export interface TextSearch {
  /** The node has every word of what a person typed, the last one also as the start of a word. */
  matches(text: string): Condition;
  /** The best match first, by the query's `matches` of this index and the node's own words. */
  readonly relevance: Ordering;
}

/** The orders of an index that has one value for a node. In both, nodes without a value come last. */
export interface Orderings {
  /** The least value first. */
  readonly ascending: Ordering;
  /** The greatest value first. */
  readonly descending: Ordering;
}

/** For each type of index, its conditions. */
export interface IndexConditions {
  /** Equality, ranges and `startsWith`. */
  string: StringConditions;
  /** Equality and ranges. */
  number: RangeConditions<number>;
  /** Equality and ranges. */
  date: RangeConditions<Date>;
  /** Equality. */
  boolean: EqualityConditions<boolean>;
  /** A link `is` the node that it leads to. */
  link: EqualityConditions<Placed>;
  /** `matches`. */
  text: TextSearch;
}

/** An index, with the conditions and orders that suit it. */
export type Index<Type extends IndexType, Many extends boolean = false> = AnyIndex<Type> &
  IndexConditions[Type] &
  (Type extends 'link' | 'text' ? unknown : [Many] extends [false] ? Orderings : unknown);

/** How far `store.reindex` has come, in rows of nodes. */
export interface ReindexProgress {
  /** How many are done, also by an earlier run or another process. */
  readonly indexed: number;
  /** How many there are. */
  readonly total: number;
}

/** What `store.reindex` takes. */
export interface ReindexOptions {
  /** Called after each batch has been committed, and awaited. If it throws, the build stops there. */
  onProgress?: ((progress: ReindexProgress) => unknown) | undefined;
  /** Stops the build after the present batch. A later one goes on from there. */
  signal?: AbortSignal | undefined;
}
