import type { Placed } from '@adaptree/location';
import type { Mapping } from '@adaptree/tree';

/** The calls of a transaction that move, copy and remove nodes. */
export interface PlacingCalls {
  /** `moveTo` of `adaptree/tree`, loading what it needs. Gives the name that the node has afterwards. */
  moveTo(node: Placed, target: Mapping, name?: string): Promise<string>;
  /** `copyTo` of `adaptree/tree`, which loads the whole subtree. Gives the name of the copy. */
  copyTo(node: Placed, target: Mapping, name?: string): Promise<string>;
  /** `copyAllTo` of `adaptree/tree`, which loads the whole subtrees. Gives the names of the copies. */
  copyAllTo(nodes: Iterable<Placed>, target: Mapping): Promise<string[]>;
  /** `rename` of `adaptree/tree`, loading what it needs. Gives the name that the node has afterwards. */
  rename(node: Placed, name: string): Promise<string>;
  /** Removes a node with all below it. */
  remove(node: Placed): Promise<void>;
  /** Removes a child by its name, even if it cannot be loaded, and tells whether there was one. */
  removeChild(parent: Mapping, name: string): Promise<boolean>;
  /** Puts a node right before one of its siblings, or last for `null`. */
  placeBefore(node: Placed, sibling: Placed | null): Promise<void>;
}
