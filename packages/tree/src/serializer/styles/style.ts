import type { Pairs } from '../format.js';

/** The inner state of a node, by the keys that it has in a record. What is `undefined` or empty is left out. */
export type Parts = Record<string, unknown>;

/** How one kind of node stores its inner state. An object may be of several kinds. */
export interface Style<T extends object = object> {
  applies(object: object): boolean;
  /** The keys that it may have in a record. */
  readonly parts: readonly string[];
  /** `fresh` is a new instance of the node's class. */
  save(node: T, fresh: T): Parts;
  /** The parts come from a file, and are checked here. `another` gives a further new instance of the class. */
  load(node: T, parts: Parts, another: () => T): void;
  /** Runs once every node is loaded, and before one is saved. */
  check?(node: T): void;
}

const NO_PAIRS: Readonly<Pairs> = [];

export function pairsIn(parts: Parts, part: string): Readonly<Pairs> {
  return (parts[part] as Pairs | undefined) ?? NO_PAIRS;
}
