import type { List } from './list.js';

/**
 * A node that has lists, with those above it that have any. It is all that the rule knows of a tree,
 * so a node without lists has the answers of its parent.
 */
export interface Level {
  /** Only explanations use it. */
  readonly node: unknown;
  readonly lists: readonly List[];
  readonly above: Level | undefined;
}
