import { levelOf } from '../nodes.js';
import type { Level } from '../rule/level.js';
import type { PlacedEntry } from './types.js';

export function entriesOfLevel({ node, lists }: Level): PlacedEntry[] {
  return lists.flatMap(({ id, entries }) => entries.map((entry) => ({ entry, list: id, node: node as object })));
}

/**
 * The entries of a node and of all above it, for a sharing page: the nearest node first, its lists
 * by id, and their entries in order.
 */
export function entriesAt(node: object): PlacedEntry[] {
  const levels: Level[] = [];
  for (let level = levelOf(node, 'entriesAt: the node'); level; level = level.above) {
    levels.push(level);
  }
  return levels.flatMap(entriesOfLevel);
}
