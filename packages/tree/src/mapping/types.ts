import type { Class, Interface } from '@adaptree/interface';

/** Where a node keeps its children. A `Map` will do. */
export interface ChildStorage<Child = unknown> {
  /** The child of a key, or `undefined`. */
  get(key: string): Child | undefined;
  /** Stores a child. */
  set(key: string, child: Child): unknown;
  /** Removes a child. */
  delete(key: string): unknown;
  /** Every key. */
  keys(): Iterable<string>;
  /** Whether there is a child of a key. Without it, `get` decides. */
  has?(key: string): boolean;
  /** How many children there are. Without it, the keys are counted. */
  readonly size?: number;
}

/** What every class from `plumbing` has: a place, and the methods that behaviors wrap. */
export interface Mapping<Child = unknown> {
  /** The node that contains it, or `null`. */
  __parent__: unknown;
  /** Its key in that parent, or `null`. */
  __name__: string | null;
  /** The child of a key, or `undefined`. */
  get(key: string): Child | undefined;
  /** Stores a child. One that it replaces gives it its position. */
  set(key: string, child: Child): this;
  /** Removes a child, and tells whether there was one. */
  delete(key: string): boolean;
  /** The keys as they are now. The node may be changed while they are read. */
  keys(): IterableIterator<string>;
  /** Whether the node itself has a child of this key. */
  has(key: string): boolean;
}

/** The members that `Nodify` adds. */
export interface NodifyMembers<Child = unknown> {
  /** How many keys it lists. */
  readonly size: number;
  /** The children, in the order of the keys. */
  values(): IterableIterator<Child>;
  /** The keys with their children. */
  entries(): IterableIterator<[string, Child]>;
  /** The same as `entries`. */
  [Symbol.iterator](): IterableIterator<[string, Child]>;
  /** Calls a function for each child, as `Map` does. */
  forEach(callback: (child: Child, key: string, node: this) => void, thisArg?: unknown): void;
  /** Removes all children, or none if one is refused. */
  clear(): void;
  /** Like `get`, but throws `KeyError` for a miss. */
  getOrThrow(key: string): Child;
  /** Removes a child and gives it. For a miss it gives the fallback, or throws `KeyError` if none is passed. */
  pop<Fallback = never>(key: string, fallback?: Fallback): Child | Fallback;
  /** Removes the last child, and gives it with its key. Throws `KeyError` if there is none. */
  popItem(): [string, Child];
  /** Stores a child unless the key is taken, and gives the one that is there afterwards. */
  setDefault(key: string, child: Child): Child;
  /** Stores all the entries, or none if one is refused. */
  update(entries: Iterable<readonly [string, Child]> | Readonly<Record<string, Child>>): this;
  /** Its `__name__`. */
  readonly name: string | null;
  /** Its `__parent__`. Use that one where the parent may be no node. */
  readonly parent: MappingNode | null;
  /** Its topmost ancestor, or else itself. */
  readonly root: MappingNode;
  /** The names from the root down to itself. */
  readonly path: (string | null)[];
  /** The nearest ancestor that provides an interface or is an instance of a class. */
  acquire<T>(kind: Interface<T> | Class<T>): T | undefined;
  /** Takes a child out to be used elsewhere, and gives it. Throws `KeyError` for a miss. */
  detach(key: string): Child;
  /** The children that provide an interface or are instances of a class. */
  filteredValues<T>(kind: Interface<T> | Class<T>): IterableIterator<Child & T>;
  /** Those children with their keys. */
  filteredEntries<T>(kind: Interface<T> | Class<T>): IterableIterator<[string, Child & T]>;
  /** The children that are locations. */
  sublocations(): IterableIterator<Child>;
  /** A node of the same class that lists the same children, which stay where they are. */
  copy(): this;
  /** A copy of the whole subtree, without a name or a parent. */
  deepCopy(): this;
  /** Its line in `treeRepr`: `Class: name`. */
  readonly nodeRepr: string;
  /** A line for each node of the subtree, indented by two spaces a level. */
  treeRepr(): string;
  /** Writes `treeRepr` to the console. */
  printTree(): void;
}

/** A node that provides `INode`. */
export interface MappingNode<Child = AnyNode> extends Mapping<Child>, NodifyMembers<Child> {}

/** A node whose children are nodes. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- an alias could not refer to itself here
export interface AnyNode extends MappingNode<AnyNode> {}

/** A layer of a node class. `Members` is what it adds to instances. */
export interface Behavior<Members = unknown> {
  /** What messages call it. */
  readonly name: string;
  /** Exists in types only: `plumbing` fills in the type of the children. */
  readonly '~child': unknown;
  /** Exists in types only. */
  readonly '~members': Members;
}

/** The members of a list of behaviors, for a type of children. */
export type MembersOf<Behaviors extends readonly unknown[], Child> = Behaviors extends readonly [
  infer First,
  ...infer Rest,
]
  ? (First extends Behavior
      ? (First & { readonly '~child': Child })['~members']
      : First extends Interface<infer Provided>
        ? Provided
        : unknown) &
      MembersOf<Rest, Child>
  : unknown;

/** The members of those behaviors that follow the type of the children. Listed first, their overloads win. */
export type TypedMembersOf<Behaviors extends readonly unknown[], Child> = MembersOf<
  { [K in keyof Behaviors]: Behaviors[K] extends Behavior<Mapping> ? unknown : Behaviors[K] },
  Child
>;

/**
 * What a user's class adds to its base. The inherited members take any child, so they are left out, unless the class
 * has new methods: `Omit` would turn those into properties, which a subclass cannot override with a method.
 */
export type Added<Members, Base> = [
  Extract<Members[Exclude<keyof Members, keyof Base>], (...args: never) => unknown>,
] extends [never]
  ? Omit<Members, keyof Base>
  : Members;

/** The type of children when none is stated: nodes if the stack validates them, else anything. */
export type DefaultChild<Behaviors extends readonly Behavior[]> =
  MembersOf<Behaviors, unknown> extends { childConstraints: unknown } ? AnyNode : unknown;

/** What `plumbing` gives. Its type argument states the type of the children. */
export interface NodeClass<Behaviors extends readonly Behavior[]> {
  /** Exists in types only: it lets `plumbing` stack more behaviors on this class. */
  readonly '~behaviors'?: Behaviors;
  /** The arguments are for `DefaultInit`. */
  new <Child = DefaultChild<Behaviors>>(
    name?: string | null,
    parent?: unknown,
  ): Mapping<Child> & TypedMembersOf<Behaviors, Child> & MembersOf<Behaviors, Child>;
}
