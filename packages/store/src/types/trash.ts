import type { Class, Interface } from '@adaptree/interface';
import type { LocationLike, Placed } from '@adaptree/location';
import type { Permission } from '@adaptree/security';
import type { Mapping } from '@adaptree/tree';

/** The top of a subtree in the trash. */
export interface Trashed<T = LocationLike> {
  /** What `tx.untrash` and `tx.purge` take. */
  readonly id: string;
  /** Where it was when it was put into the trash. */
  readonly path: string;
  /** When that was. */
  readonly time: Date;
  /** The id of that transaction's caller, if it had one. */
  readonly caller: string | undefined;
  /**
   * A read-only copy, without children. Its `parent` is the nearest of its former ancestors that is in the tree.
   * If the record cannot be read, asking for it throws.
   */
  readonly node: T;
}

/** What `tx.purge` takes. */
export interface TrashOptions {
  /** Only what was below this node counts as being in the trash. It may be a path, also of a hidden node. */
  within?: Placed | string | readonly string[];
  /** What the caller must be allowed besides `view`, where the top was. Any other top is a miss. */
  permission?: Permission;
}

/** What `tx.trashed` takes. */
export interface TrashedOptions<T = LocationLike> extends TrashOptions {
  /** A class or an interface. Other tops are left out, as are those that cannot be read, and `node` has its type. */
  as?: Interface<T> | Class<T>;
  /** The `next` of the page before. */
  after?: string | undefined;
  /** The most items to give: 100 by default. */
  limit?: number | undefined;
}

/** What `tx.untrash` takes. */
export interface UntrashOptions<T = LocationLike> extends TrashOptions {
  /** A class or an interface. It gives the result its type, and any other top is a miss. */
  as?: Interface<T> | Class<T>;
  /** The node to put it into, in place of its former parent. */
  into?: Mapping | undefined;
}

/** One page of the trash. */
export interface TrashPage<T = LocationLike> {
  /** The latest first. */
  readonly items: Trashed<T>[];
  /** The option `after` for the next page, or `undefined` if there is none. */
  readonly next: string | undefined;
}

/** The calls of a transaction that deal with the trash. */
export interface TrashCalls {
  /**
   * Takes a node with all below it out of the tree, and keeps it for `untrash`.
   *
   * @example
   * ```ts
   * import { openStore } from 'adaptree/store';
   * import { Node } from 'adaptree/tree';
   *
   * const store = await openStore(':memory:', { root: () => new Node().set('news', new Node()) });
   * await store.transaction(async (tx) => tx.trash(await tx.traverse('/news', { as: Node })));
   *
   * await store.transaction(async (tx) => {
   *   const { items } = await tx.trashed();
   *   items.map(({ path }) => path); // => ['/news']
   *   for (const { id } of items) await tx.untrash(id);
   *   await tx.count(tx.root); // => 1
   * });
   * await store.close();
   * ```
   */
  trash(node: Placed): Promise<void>;
  /** A page of the tops that are in the trash. A caller gets those that it might view where they were. */
  trashed<T = LocationLike>(options?: TrashedOptions<T>): Promise<TrashPage<NoInfer<T>>>;
  /**
   * Puts a subtree back as the last child of its former parent, under a free name, and gives its top.
   * An id that `trashed` would not list gives `undefined`.
   * @throws ParentInTrashError if the former parent is in the trash too, and there is no `into`.
   */
  untrash<T = LocationLike>(id: string, options?: UntrashOptions<T>): Promise<NoInfer<T> | undefined>;
  /** Removes a subtree of the trash for good, and tells whether `trashed` would have listed it. */
  purge(id: string, options?: TrashOptions): Promise<boolean>;
}
