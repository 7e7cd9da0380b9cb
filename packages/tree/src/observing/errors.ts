import { TreeError } from '../errors.js';

/** A selector found nothing where it had to, or the selectors do not name every child once. */
export class SelectorError extends TreeError {
  override readonly name = 'SelectorError';
  override readonly code = 'ERR_TREE_SELECTOR';
}

/** A child would get a second parent. */
export class MultiParentError extends TreeError {
  override readonly name = 'MultiParentError';
  override readonly code = 'ERR_TREE_MULTI_PARENT';
}

/** Two children of one observer would have the same name. */
export class NameConflictError extends TreeError {
  override readonly name = 'NameConflictError';
  override readonly code = 'ERR_TREE_NAME_CONFLICT';
}

/** A child was added to an observer that has it already. */
export class RedundantAddError extends TreeError {
  override readonly name = 'RedundantAddError';
  override readonly code = 'ERR_TREE_REDUNDANT_ADD';
}

/** A parent's `childOptions` returned `false`. */
export class VetoError extends TreeError {
  override readonly name = 'VetoError';
  override readonly code = 'ERR_TREE_VETO';
}
