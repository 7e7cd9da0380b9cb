import { defineInterface, method, type Interface } from '@adaptree/interface';

/** Saves more of a node's state than its fields. */
export interface NodeSerializer {
  /** Any value that `serialize` can store, or `undefined` for none. */
  serialize(): unknown;
}

/** Restores what a `NodeSerializer` saved. */
export interface NodeDeserializer {
  /** Runs once the tree is whole, before it is put into `root`. The state comes from a file: check it. */
  deserialize(state: unknown): void;
}

/** `serialize` asks every adapter of a node to this, and stores each answer under the adapter's name. */
export const INodeSerializer: Interface<NodeSerializer> = defineInterface<NodeSerializer>(
  'adaptree.tree.INodeSerializer',
  { members: { serialize: method() } },
);

/** `deserialize` gives each stored answer to the adapter of the node to this that has the same name. */
export const INodeDeserializer: Interface<NodeDeserializer> = defineInterface<NodeDeserializer>(
  'adaptree.tree.INodeDeserializer',
  { members: { deserialize: method() } },
);
