import type { Components } from '@adaptree/component';
import { findUpwards, setDefaultMaker } from '@adaptree/component/internal';
import { describe } from '@adaptree/interface/internal';
import { disown, setOwner, type Rows } from '@adaptree/serializer/contract';
import { ReadOnlyError, TransactionEndedError } from '../errors.js';
import { newId } from '../tables/keys.js';
import type { Transaction } from '../types.js';
import { isRegistryChosenByCaller, makeDefaultInTree } from './defaults.js';
import { Listing } from './listing.js';
import type { LoadedTrash } from './loaded-trash.js';
import { foreignNode, notLoaded } from './refusals.js';
import { NewRow, rowAround, type LoadedRow, type Row, type TreeOfRows } from './row.js';
import { Scopes, type InStoreRegistry } from './scopes.js';
import type { RowSites } from './sites.js';
import type { Veil } from './veil.js';

/** What trees need of their store. It is one object for all of them. */
export interface TreeHost {
  readonly registry: Components;
  readonly run: InStoreRegistry;
  /** Has the nodes of a tree find the store's registry above their root. */
  placeAbove(root: object): void;
}

/** The nodes of one attempt, each once. A read-only copy has a tree too, which is never open. */
export class LoadedTree implements Rows, TreeOfRows {
  root: Row | undefined = undefined;
  transaction: Transaction | undefined = undefined;
  /** Set if nodes may be hidden from the caller. */
  veil: Veil | undefined = undefined;
  /** Whether any row but the root that cannot be read becomes a placeholder. */
  hasPlaceholders = false;
  /** Set once a top of the trash is in memory. */
  trash: LoadedTrash | undefined = undefined;
  /** Set once a stored site has been loaded. */
  sites: RowSites | undefined = undefined;
  /** Whether a loaded node's children have changed. Until then, every loaded node is where it was stored. */
  isRearranged = false;
  /** Tells whether the running code is what the transaction's function has left behind. */
  callers: { readonly isLate: boolean } | undefined = undefined;
  /** How many nodes have children that are not loaded, or may have. */
  incomplete = 0;
  /** By id, the rows that are loaded, and the new ones that have been given an id. */
  readonly rows = new Map<string, Row>();
  /** The rows that are loaded, each after its stored parent. */
  readonly loaded: LoadedRow[] = [];
  /** Set by a query: the nodes that have been loaded, or may have other children, since. */
  touched: Set<object> | undefined = undefined;
  readonly missingIds = new Set<string>();
  readonly uuidsLookedUp = new Set<string>();
  readonly scopes: Scopes;
  private listing: Listing | undefined = undefined;

  constructor(
    private state: 'open' | 'ended' | 'copy',
    readonly host: TreeHost,
    readonly isReadOnly = state === 'copy',
  ) {
    this.scopes = new Scopes(host.run);
    setDefaultMaker(makeDefaultInTree);
  }

  get isOpen(): boolean {
    return this.state === 'open';
  }

  get hasSites(): boolean {
    return this.sites !== undefined;
  }

  end(): void {
    this.state = 'ended';
  }

  makeDefault<T>(node: object, make: () => T): T {
    // The copy of a site is read by its plugins, whose registrations are not there yet.
    if (this.state === 'copy' || isRegistryChosenByCaller(this.host.registry)) return make();
    const site = this.scopes.siteOf(node);
    return site ? this.scopes.run(site, make) : make();
  }

  checkChange(node: object): void {
    this.touched?.add(node);
    if (this.state === 'open' && !this.callers?.isLate) return;
    const refusal = `Cannot change ${describe(node)}`;
    if (this.state === 'copy') {
      const problem = `${refusal}: it is in the read-only copy of a site or of a former state.`;
      throw new ReadOnlyError(`${problem} Change the node itself, in a transaction.`);
    }
    throw new TransactionEndedError(`${refusal}: its transaction has ended. Load it again in store.transaction().`);
  }

  /** Whether a node is at or below the root now. */
  contains(node: unknown): boolean {
    return findUpwards(node, (each) => each === this.root!.node) !== undefined;
  }

  /** Whether a node is the root, or a listed child of a node that is: whether a commit now would leave it a row. */
  lists(node: object): boolean {
    return (this.listing ??= new Listing()).has(this.root!.node, node);
  }

  /** The node of an id, `null` if it is known to be gone, or `undefined` if it is not loaded. */
  nodeOf(id: string): object | null | undefined {
    const row = this.rows.get(id);
    if (row) return this.lists(row.node) ? row.node : null;
    const isAllLoaded = this.root !== undefined && this.incomplete === 0;
    return isAllLoaded || this.missingIds.has(id) ? null : undefined;
  }

  /** Runs the store's own use of nodes' members, from which nothing is hidden. */
  unveiled<T>(work: () => T): T {
    return this.veil ? this.veil.lifted(work) : work();
  }

  /** The row of a node, which a new one gets now. */
  claim(node: object, id?: string): Row {
    const present = rowAround(node);
    if (present && present.tree !== this) throw foreignNode(node);
    if (present?.node === node) return present;
    const row = new NewRow(this, id ?? newId(), node);
    setOwner(node, row);
    this.rows.set(row.id, row);
    return row;
  }

  /** A site that is removed keeps its registry, for the handlers. */
  followMove(moved: object, nodes: Iterable<object>): void {
    if (this.contains(moved)) for (const node of nodes) this.sites?.followMove(node);
  }

  /** The new nodes become nobody's, so that one that was made outside can be stored by the next attempt. */
  abandon(): void {
    disown([...this.rows.values()]);
  }

  // What records ask.

  get store(): object {
    return this.host;
  }

  get registry(): Components {
    return this.host.registry;
  }

  inSiteOf<T>(node: object, fn: () => T): T {
    // One that has no owner yet is being read, and that is done in its site.
    const isOwned = findUpwards(node, (each) => rowAround(each) !== undefined) !== undefined;
    return isOwned ? this.scopes.run(this.scopes.siteOf(node), fn) : fn();
  }

  idOf(node: object): string | undefined {
    return this.root && (this.lists(node) || this.trash?.holds(node)) ? this.claim(node).id : undefined;
  }

  loadedTarget(id: string): object | null | undefined {
    const node = this.nodeOf(id);
    return node && this.veil?.isLifted === false && this.veil.hidesAny([{ value: node }]) ? undefined : node;
  }

  notLoaded(): Error {
    return notLoaded({ kind: 'link' }, this.isOpen);
  }
}
