/**
 * What a node is made of, besides its class and its place. Copying and saving each have a table with a row for every
 * kind, and a store finds changes by saving. So a kind that is added here does not compile until both handle it.
 * The order is that of loading, in which a setter of a field finds the annotations and markers in place.
 */
export const STATE_KINDS = [
  'annotations',
  'acls',
  'markers',
  'site',
  'fields',
  'fieldProperties',
  'uuid',
  'children',
  'nodespaces',
  // What one family of nodes has: the text of a DOM node, the bytes of a file.
  'content',
] as const;

export type StateKind = (typeof STATE_KINDS)[number];

/** A table with a row for every kind. */
export type ByStateKind<T> = Readonly<Record<StateKind, T>>;
