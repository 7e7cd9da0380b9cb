/** A store refused something, or could not do it. */
export class StoreError extends Error {
  override readonly name: string = 'StoreError';
  readonly code: string = 'ERR_STORE';
}

/** What is loaded does not decide the answer. The message names the call to await. */
export class NotLoadedError extends StoreError {
  override readonly name = 'NotLoadedError';
  override readonly code = 'ERR_STORE_NOT_LOADED';
}

/**
 * What took a transaction's time: attempts that others got in the way of; waiting for a connection, for the lock to
 * write or for a site's plugins; or its own function and statements.
 */
export type ConflictReason = 'conflict' | 'waiting' | 'slow';

/** A transaction could not commit within its `timeout`, or a read could not go on. Nothing is saved. */
export class ConflictError extends StoreError {
  override readonly name = 'ConflictError';
  override readonly code = 'ERR_STORE_CONFLICT';
  /** What to mend, if it comes often. */
  readonly reason: ConflictReason;

  constructor(message?: string, options?: { cause?: unknown; reason?: ConflictReason }) {
    super(message, options);
    this.reason = options?.reason ?? 'conflict';
  }
}

/** The connection was lost during a commit. The transaction is saved whole or not at all: read to find out which. */
export class UnknownOutcomeError extends StoreError {
  override readonly name = 'UnknownOutcomeError';
  override readonly code = 'ERR_STORE_UNKNOWN_OUTCOME';
}

/** A transaction, or one of its nodes, was used after its end. */
export class TransactionEndedError extends StoreError {
  override readonly name = 'TransactionEndedError';
  override readonly code = 'ERR_STORE_TRANSACTION_ENDED';
}

/** Something was changed in `store.read`, in the read-only copy of a site, or in a stored site's registry. */
export class ReadOnlyError extends StoreError {
  override readonly name = 'ReadOnlyError';
  override readonly code = 'ERR_STORE_READ_ONLY';
}

/** The database is not a store that this version can open: it is newer, damaged, or no database at all. */
export class StoreFormatError extends StoreError {
  override readonly name = 'StoreFormatError';
  override readonly code = 'ERR_STORE_FORMAT';
}

/** The database cannot be reached, or the connection was lost before the commit. Nothing is saved. */
export class ConnectionError extends StoreError {
  override readonly name = 'ConnectionError';
  override readonly code = 'ERR_STORE_CONNECTION';
}

/** The database refused a statement, or could not write it. `cause` is the driver's error. Nothing is saved. */
export class DatabaseError extends StoreError {
  override readonly name = 'DatabaseError';
  override readonly code = 'ERR_STORE_DATABASE';
}

/** The log lacks commits after that number: they were pruned, or it was off. Whoever follows it must start afresh. */
export class LogExpiredError extends StoreError {
  override readonly name = 'LogExpiredError';
  override readonly code = 'ERR_STORE_LOG_EXPIRED';
}

/** `tx.untrash` has no place for a node, as its former parent is in the trash too. Pass `into`. Nothing is changed. */
export class ParentInTrashError extends StoreError {
  override readonly name = 'ParentInTrashError';
  override readonly code = 'ERR_STORE_PARENT_IN_TRASH';
}

/** An export is damaged, or does not fit into this store. Nothing is imported. */
export class ImportError extends StoreError {
  override readonly name = 'ImportError';
  override readonly code = 'ERR_STORE_IMPORT';

  constructor(
    /** The number of the line, from 1. */
    readonly line: number,
    reason: string,
    options?: { cause?: unknown },
  ) {
    super(`Cannot import line ${line}: ${reason}`, options);
  }
}
