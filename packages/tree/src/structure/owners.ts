// Who has a say in changes to a node: the transaction of a store that it was loaded in.
import { parentOf } from '@adaptree/component/internal';

export interface Owner {
  /** The node whose row it is. The nodes in the record of that one have the same owner. */
  readonly node: object;
  /** One object for all owners of one attempt. */
  readonly tree: object;
  /** Whether the node was loaded, and is not new. */
  readonly isStored: boolean;
  /** Whether the node only stands in for one that could not be loaded, so that its class is not known. */
  readonly isUnreadable?: boolean;
  /** Throws if the node may no longer be changed. */
  checkChange(node: object): void;
  /** Called before reading makes a default annotation, which is to count as no change. */
  expectDefault(node: object): void;
}

/** The key of a method by which a node whose storage knows its owner tells it. That costs less than the map. */
export const ownerOfStorage = Symbol('adaptree.tree.ownerOfStorage');

/** Made on first use, so that a program without a store looks nothing up. */
let owners: WeakMap<object, Owner> | undefined;

export function setOwner(node: object, owner: Owner | undefined): void {
  owners ??= new WeakMap();
  if (!owner) owners.delete(node);
  else if (ownerOf(node) !== owner) owners.set(node, owner);
}

export function ownerOf(node: unknown): Owner | undefined {
  if (!owners) return undefined;
  return (
    (node as { [ownerOfStorage]?(): Owner | undefined } | null)?.[ownerOfStorage]?.() ?? owners.get(node as object)
  );
}

export function isAnyNodeOwned(): boolean {
  return owners !== undefined;
}

/** It asks the parent's owner too, as reading `attrs` makes a node that no owner has seen. */
export function checkChange(node: object): void {
  if (owners) (ownerOf(node) ?? ownerOf(parentOf(node)))?.checkChange(node);
}
