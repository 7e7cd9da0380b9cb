// Where a node stands, and whether that makes it a row.
import { parentOf } from '@adaptree/component/internal';
import { ILocation } from '@adaptree/location';
import { innerKey, keyOf, MappingBase, ownChild, storedAt } from '../mapping/base.js';
import { ownStorageOf } from '../mapping/store.js';
import type { Mapping } from '../mapping/types.js';
import { indexOf } from '../mapping/uuid-index.js';

export interface Place {
  readonly parent: Mapping;
  /** What the parent's members call it. */
  readonly name: string;
  /** What the parent's storage calls it. One in a nodespace has no key, and is in the parent's record. */
  readonly key: string | undefined;
}

/** Whether a child in a node's storage gets a row of its own. Any other is in the node's record. */
export function isRowOf(parent: object, child: unknown): child is object {
  return ILocation.providedBy(child) && child.__parent__ === parent;
}

export function isMapping(node: unknown): node is Mapping {
  return node instanceof MappingBase;
}

export function hasOwnMap(node: MappingBase): boolean {
  const storage: unknown = Object.getOwnPropertyDescriptor(node, 'storage')?.value;
  return Object.prototype.toString.call(storage) === '[object Map]';
}

/** Whether a store can put its own storage in the place of the node's. */
export function canHaveRows(node: object): node is MappingBase {
  return node instanceof MappingBase && (node.storage === ownStorageOf(node) || hasOwnMap(node));
}

/** The key under which its parent's storage has a node. One in a nodespace or a field has none. */
export function storageKeyOf(node: object): string | undefined {
  const parent = parentOf(node);
  const name = (node as MappingBase).__name__;
  if (!(parent instanceof MappingBase) || typeof name !== 'string') return undefined;
  const inner = parent[innerKey](name);
  if (storedAt(parent, inner) === node) return inner;
  return storedAt(parent, name) === node ? name : undefined;
}

export function placeOf(node: object): Place | undefined {
  const parent = parentOf(node);
  if (!(parent instanceof MappingBase)) return undefined;
  const key = storageKeyOf(node);
  // An aliaser may hide a child that is stored.
  const name = parent[keyOf](node) ?? key;
  return name === undefined ? undefined : { parent, name, key };
}

export function childOf(node: unknown, name: string, { listedOnly = false } = {}): unknown {
  if (!(node instanceof MappingBase)) return undefined;
  return listedOnly && node[innerKey](name) === undefined ? undefined : ownChild(node, name);
}

export function findUuid(root: object, uuid: string): object | undefined {
  return root instanceof MappingBase ? indexOf(root).byUuid.get(uuid) : undefined;
}
