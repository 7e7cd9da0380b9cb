// Who has a say in changes to a node: the transaction of a store that it was loaded in.
import { parentOf } from '@adaptree/component/internal';

export interface Keeper {
  /** Throws if the node may no longer be changed. */
  checkChange(node: object): void;
  /** Called before reading makes a default annotation, which is to count as no change. */
  expectDefault(node: object): void;
}

/** The key of a method by which a node whose storage knows its keeper tells it. That costs less than the map. */
export const keeperOfStorage = Symbol('adaptree.tree.keeperOfStorage');

/** Made on first use, so that a program without a store looks nothing up. */
let keepers: WeakMap<object, Keeper> | undefined;

export function setKeeper(node: object, keeper: Keeper | undefined): void {
  keepers ??= new WeakMap();
  if (!keeper) keepers.delete(node);
  else if (keeperOf(node) !== keeper) keepers.set(node, keeper);
}

export function keeperOf(node: unknown): Keeper | undefined {
  if (!keepers) return undefined;
  return (
    (node as { [keeperOfStorage]?(): Keeper | undefined } | null)?.[keeperOfStorage]?.() ?? keepers.get(node as object)
  );
}

export function isAnyNodeKept(): boolean {
  return keepers !== undefined;
}

/** It asks the parent's keeper too, as reading `attrs` makes a node that no keeper has seen. */
export function checkChange(node: object): void {
  if (keepers) (keeperOf(node) ?? keeperOf(parentOf(node)))?.checkChange(node);
}
