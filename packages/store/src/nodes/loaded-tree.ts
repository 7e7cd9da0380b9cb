import { findUpwards } from '@adaptree/component/internal';
import { describe, isObject } from '@adaptree/interface/internal';
import {
  beforeChangeEnds,
  discardIndex,
  isRowOf,
  keeperOf,
  MappingBase,
  setKeeper,
  type Rows,
} from '@adaptree/tree/internal';
import { ReadOnlyError, StoreError, TransactionEndedError } from '../errors.js';
import { followMove } from '../sites/following.js';
import { newId } from '../tables/keys.js';
import type { Transaction } from '../types.js';
import { notLoaded } from './needs.js';
import { canHaveRows, nodesInRecord, Row, rowOf, storageKeyOf, storedChildrenOf } from './row.js';

/** They stay with the attempt that loaded them, and the next one loads its own. */
function dropStoredNodesBelow(top: object): void {
  const pending = [top];
  for (const node of pending) {
    for (const { key, value } of canHaveRows(node) ? entriesOf(node) : []) {
      if (!isRowOf(node, value)) continue;
      if (rowOf(value)?.stored) (node as MappingBase).storage.delete(key);
      else pending.push(value);
    }
  }
}

export function foreignNode(node: unknown): StoreError {
  const advice = 'Take its tx.idOf() there and use tx.byId() here, or store a deepCopy() of it.';
  return new StoreError(`${describe(node)} belongs to another transaction, or is the copy of a site. ${advice}`);
}

/** The nodes of one attempt, each once. The read-only copy of a site has a tree too, which is never open. */
export class LoadedTree implements Rows {
  root: Row | undefined = undefined;
  transaction: Transaction | undefined = undefined;
  hasSites = false;
  /** Whether the running code is what the transaction's function has left behind. */
  isLate: (() => boolean) | undefined = undefined;
  /** How many nodes have children that are not loaded, or may have. */
  incomplete = 0;
  /** By id, the rows that are loaded, and the new ones that have been given an id. */
  readonly rows = new Map<string, Row>();
  readonly missingIds = new Set<string>();
  readonly uuidsLookedUp = new Set<string>();

  constructor(private state: 'open' | 'ended' | 'copy') {}

  get isOpen(): boolean {
    return this.state === 'open';
  }

  end(): void {
    this.state = 'ended';
  }

  checkChange(node: object): void {
    if (this.state === 'open' && !this.isLate?.()) return;
    const refusal = `Cannot change ${describe(node)}`;
    if (this.state === 'copy') {
      throw new ReadOnlyError(`${refusal}: it is in the read-only copy of a site. Change the site in a transaction.`);
    }
    throw new TransactionEndedError(`${refusal}: its transaction has ended. Load it again in store.transaction().`);
  }

  /** Whether a node is at or below the root now. */
  contains(node: unknown): boolean {
    return findUpwards(node, (each) => each === this.root!.node) !== undefined;
  }

  /** Whether a node is the root, or a listed child of a node that is: whether a commit now would leave it a row. */
  lists(node: object): boolean {
    const top = findUpwards(node, (each) => each === this.root!.node || storageKeyOf(each as object) === undefined);
    return top === this.root!.node;
  }

  /** The row of a node, which a new one gets now. */
  claim(node: object, id?: string): Row {
    const keeper = keeperOf(node) as Row | undefined;
    if (keeper && keeper.tree !== this) throw foreignNode(node);
    if (keeper?.node === node) return keeper;
    const row = new Row(this, id ?? newId(), node);
    setKeeper(node, row);
    this.rows.set(row.id, row);
    return row;
  }

  noteArrival(value: unknown): void {
    const keeper = isObject(value) ? (keeperOf(value) as Row | undefined) : undefined;
    if (keeper && keeper.tree !== this) throw foreignNode(value);
    this.watchForMove(value);
  }

  noteDeparture(parent: object, value: unknown): void {
    // A handler of its removal must still find its transaction.
    if (isRowOf(parent, value)) this.claim(value);
    this.watchForMove(value);
  }

  /** The new nodes become nobody's, so that one that was made outside can be stored by the next attempt. */
  abandon(): void {
    const rows = [...this.rows.values()];
    for (const { node, stored } of rows)
      if (!stored) for (const each of nodesInRecord(node)) setKeeper(each, undefined);
    for (const { node } of rows) {
      const children = storedChildrenOf(node);
      for (const child of children?.isChanged ? children.valuesInMemory() : []) {
        if (!isRowOf(node, child) || rowOf(child)) continue;
        discardIndex(child);
        dropStoredNodesBelow(child);
        (child as MappingBase).__parent__ = null;
      }
    }
  }

  // What records ask.

  idOf(node: object): string | undefined {
    return this.root && this.lists(node) ? this.claim(node).id : undefined;
  }

  loadedTarget(id: string): object | null | undefined {
    const row = this.rows.get(id);
    if (row) return this.lists(row.node) ? row.node : null;
    const isAllLoaded = this.root !== undefined && this.incomplete === 0;
    return isAllLoaded || this.missingIds.has(id) ? null : undefined;
  }

  notLoaded(): Error {
    return notLoaded(this, { kind: 'link' });
  }

  entriesInRecord(node: object): [key: string, value: unknown][] {
    const children = storedChildrenOf(node);
    if (children?.hasOnlyLoadedRows) return [];
    const entries = children ? children.inOrder() : entriesOf(node as MappingBase);
    return entries.flatMap(({ key, value }): [string, unknown][] => (isRowOf(node, value) ? [] : [[key, value]]));
  }

  private watchForMove(value: unknown): void {
    if (this.hasSites && isObject(value)) beforeChangeEnds(() => followMove(this, value));
  }
}

export function entriesOf({ storage }: MappingBase): { key: string; value: unknown }[] {
  return [...storage.keys()].map((key) => ({ key, value: storage.get(key) }));
}
