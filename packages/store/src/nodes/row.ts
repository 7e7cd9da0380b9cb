import { parentOf } from '@adaptree/component/internal';
import { isObject } from '@adaptree/interface/internal';
import { innerKey, keeperOf, MappingBase, ownChildrenOf, ownStorageOf, storedAt } from '@adaptree/tree/internal';
import { nodespacesOf, watchDefaults, type Keeper, type TrackedRecord } from '@adaptree/tree/internal';
import type { StoredSite } from '../sites/stored-site.js';
import type { NodeRow } from '../tables/format.js';
import { StoredChildren } from './children.js';
import type { LoadedTree } from './loaded-tree.js';

/** A node that has a row, or is to get one. It is the keeper of that node, and of those in its record. */
export class Row implements Keeper {
  /** The uuids of its record when it was loaded. */
  readonly uuids: string[] = [];
  /** The nearest site at or above its stored place. */
  site: StoredSite | undefined = undefined;

  constructor(
    readonly tree: LoadedTree,
    readonly id: string,
    readonly node: object,
    /** What the database has. A new node has nothing. */
    readonly stored?: NodeRow,
    readonly storedParent?: Row,
    readonly tracked?: TrackedRecord,
  ) {}

  checkChange(node: object): void {
    this.tree.checkChange(node);
  }

  expectDefault(node: object): void {
    watchDefaults(node);
  }
}

/** The row of this very node, in whichever transaction. */
export function rowOf(node: unknown): Row | undefined {
  const keeper = keeperOf(node) as Row | undefined;
  return keeper?.node === node ? keeper : undefined;
}

/** `undefined` for a node that is new, or that cannot have rows below it. */
export function storedChildrenOf(node: unknown): StoredChildren | undefined {
  const storage = isObject(node) ? ownStorageOf(node) : undefined;
  return storage instanceof StoredChildren ? storage : undefined;
}

export function hasOwnMap(node: MappingBase): boolean {
  const storage: unknown = Object.getOwnPropertyDescriptor(node, 'storage')?.value;
  return Object.prototype.toString.call(storage) === '[object Map]';
}

/** Whether the store can put its own storage in the place of the node's. */
export function canHaveRows(node: object): node is MappingBase {
  return node instanceof MappingBase && (node.storage === ownStorageOf(node) || hasOwnMap(node));
}

/** The key under which its parent's storage has a node. One in a nodespace or a field has none. */
export function storageKeyOf(node: object): string | undefined {
  const parent = parentOf(node);
  const name = (node as MappingBase).__name__;
  if (!(parent instanceof MappingBase) || typeof name !== 'string') return undefined;
  return [parent[innerKey](name), name].find((key) => storedAt(parent, key) === node);
}

/** A node, and those below it that are in its record. */
export function nodesInRecord(node: object): object[] {
  if (storedChildrenOf(node)?.hasOnlyLoadedRows && !nodespacesOf.get(node)) return [node];
  const nodes = new Set([node]);
  for (const each of nodes) {
    for (const child of ownChildrenOf(each)) {
      if (each !== node || storageKeyOf(child) === undefined) nodes.add(child);
    }
  }
  return [...nodes];
}
