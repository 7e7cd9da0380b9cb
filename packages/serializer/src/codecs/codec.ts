import type { Interface } from '@adaptree/interface';
import type { Json, Pairs } from '../format.js';
import type { Path } from '../path.js';
import type { Code } from './code.js';
import type { Sample } from './sample.js';

/** The state of a node, by the keys that it has in a record. What is `undefined` or empty is left out. */
export type Parts = Record<string, unknown>;

/** What a codec may ask of the writer about the node at hand. */
export interface Saving {
  readonly sample: Sample;
  readonly path: Path;
  markerId(iface: Interface): string;
  /** Compares a field with that of a new instance. The code that it finds there is left to the constructor. */
  findCode(key: string, value: object, initial: object): Code | undefined;
  /** Whether an object that all instances start with is a value or a node of the tree, and so no service. */
  isData(object: object): boolean;
}

/** What a codec may ask of the reader. */
export interface Loading {
  readonly sample: Sample;
  readMarkers(ids: Json | undefined): Interface[];
}

/** How one kind of a node's state goes into a record, and back. */
export interface Codec<T extends object = object> {
  /** It must give the same for all instances of a class. */
  applies(object: object): boolean;
  /** The keys that it may have in a record. */
  readonly parts: readonly string[];
  save(node: T, saving: Saving): Parts | undefined;
  /** The parts come from a file, and are checked here. */
  load(node: T, parts: Parts, loading: Loading): void;
  /** Runs once every node is loaded, and before one is saved. */
  check?(node: T): void;
}

/** The codec of what one family of nodes has. Plain JSON uses it too, with no writer to ask. */
export interface ContentCodec<T extends object = object> extends Codec<T> {
  save(node: T): Parts;
  /** Gives a node that is in use what `load` has taken for another, but for its name and its children. */
  restore?(node: T, parts: Parts): void;
}

const NO_PAIRS: Readonly<Pairs> = [];

export function pairsIn(parts: Parts, part: string): Readonly<Pairs> {
  return (parts[part] as Pairs | undefined) ?? NO_PAIRS;
}
