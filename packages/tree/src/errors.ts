/** A tree refused something. A change that was refused has left every tree as it was. */
export class TreeError extends Error {
  override readonly name: string = 'TreeError';
  readonly code: string = 'ERR_TREE';

  constructor(
    message: string,
    /** The node that was asked, if there is one. */
    readonly node: unknown,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** A node has no child of that key, or cannot have one. */
export class KeyError extends TreeError {
  override readonly name = 'KeyError';
  override readonly code = 'ERR_TREE_KEY';

  constructor(
    message: string,
    node: unknown,
    /** The key, as the caller gave it. */
    readonly key: unknown,
  ) {
    super(message, node);
  }
}

/** A node has no child at that position, or a replacement has another length than what it replaces. */
export class IndexError extends TreeError {
  override readonly name = 'IndexError';
  override readonly code = 'ERR_TREE_INDEX';
}

/** Another child has that name already. */
export class NameTakenError extends TreeError {
  override readonly name = 'NameTakenError';
  override readonly code = 'ERR_TREE_NAME_TAKEN';
}

/** A node does not take that kind of child. */
export class ChildConstraintError extends TreeError {
  override readonly name = 'ChildConstraintError';
  override readonly code = 'ERR_TREE_CHILD_CONSTRAINT';
}

/** A node would be inside itself. */
export class TreeCycleError extends TreeError {
  override readonly name = 'TreeCycleError';
  override readonly code = 'ERR_TREE_CYCLE';
}

/** Two nodes of one tree would have the same uuid. */
export class UuidClashError extends TreeError {
  override readonly name = 'UuidClashError';
  override readonly code = 'ERR_TREE_UUID_CLASH';
}

/** This node cannot do that: its children are fixed, say, or it has no parent to be placed in. */
export class UnsupportedOperationError extends TreeError {
  override readonly name = 'UnsupportedOperationError';
  override readonly code = 'ERR_TREE_UNSUPPORTED';
}

/** A stack of behaviors cannot make a class. */
export class PlumbingError extends TypeError {
  override readonly name = 'PlumbingError';
  readonly code = 'ERR_PLUMBING';
}
