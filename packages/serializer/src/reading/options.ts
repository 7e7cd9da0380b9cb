import type { Components } from '@adaptree/component';
import type { LinkTargets } from '@adaptree/tree/internal';
import type { Parts } from '../codecs/codec.js';
import type { Sample } from '../codecs/sample.js';
import type { StoredAnnotation } from '../codecs/stored-annotation.js';

/** A node that has just been given its stored state. */
export interface FilledNode {
  readonly node: object;
  readonly index: number;
  readonly sample: Sample;
  readonly parts: Parts;
  readonly isMigrated: boolean;
}

/** What a store adds to the reading of a row's record. Its annotations are read when they are asked for. */
export interface RowReading {
  /** Where the adapters to `INodeDeserializer` are looked up. */
  readonly registry: Components | undefined;
  /** `graphPath` tells the graphs of a record apart. */
  noteFilled(filled: FilledNode, graphPath: string): void;
  noteReadEarly(): void;
  /** Runs `read`, which builds the value of one of a node's annotations. */
  readLate(node: object, annotation: StoredAnnotation, read: () => unknown): unknown;
}

/** What a graph is read for. */
export interface ReadOptions {
  readonly format: number;
  /** What comes before `nodes` in the path of an error. */
  readonly path?: string;
  /** For an annotation: what it refers to in the graph around it. */
  readonly outer?: readonly unknown[];
  /** For a row of a store: where the links that name an id lead. */
  readonly targets?: LinkTargets;
  readonly row?: RowReading;
  /** What values refer to in place of the first record's node. */
  readonly standIn?: object;
}
