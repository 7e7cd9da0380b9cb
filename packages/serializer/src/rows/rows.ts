import type { Components } from '@adaptree/component';
import { describe } from '@adaptree/interface/internal';
import type { LinkTargets } from '@adaptree/tree/internal';
import { SerializationError } from '../errors.js';

/** What records need to know of their store. */
export interface Rows extends LinkTargets {
  /** The id of a node's row, also of one that is new. `undefined` for a node that has none and gets none. */
  idOf(node: object): string | undefined;
  /** Where the adapters to `INodeSerializer` and `INodeDeserializer` are looked up. By default, the current one. */
  readonly registry?: Components;
  /** Whether nothing will be saved, so that a default which was made by reading is no change. */
  readonly isReadOnly?: boolean;
  /** Runs what a node's annotation needs, when that is first asked for, in the node's site. */
  inSiteOf?<T>(node: object, fn: () => T): T;
}

/** A record would hold a node that belongs to another row. */
export class RowReferenceError extends SerializationError {
  constructor(
    path: string,
    /** The node that is held. */
    readonly node: object,
  ) {
    super(path, `it is ${describe(node)}, which is stored apart from this node. Hold it through a Link.`);
  }
}
