// Who has a say in changes to a node: the transaction of a store that it was loaded in.
import { parentOf } from '@adaptree/component/internal';

export interface Keeper {
  /** Throws if the node may no longer be changed. */
  checkChange(node: object): void;
}

/** Made on first use, so that a program without a store looks nothing up. */
let keepers: WeakMap<object, Keeper> | undefined;

export function setKeeper(node: object, keeper: Keeper | undefined): void {
  keepers ??= new WeakMap();
  if (keeper) keepers.set(node, keeper);
  else keepers.delete(node);
}

export function keeperOf(node: object): Keeper | undefined {
  return keepers?.get(node);
}

export function isAnyNodeKept(): boolean {
  return keepers !== undefined;
}

/** It asks the parent's keeper too, as reading `attrs` makes a node that no keeper has seen. */
export function checkChange(node: object): void {
  if (keepers) (keepers.get(node) ?? keepers.get(parentOf(node) as object))?.checkChange(node);
}
