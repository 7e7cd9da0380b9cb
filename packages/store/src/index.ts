export {
  ConflictError,
  ConnectionError,
  DatabaseError,
  NotLoadedError,
  ReadOnlyError,
  StoreError,
  StoreFormatError,
  TransactionEndedError,
  UnknownOutcomeError,
} from './errors.js';
export { openStore } from './open.js';
export { transactionOf } from './transaction/transaction.js';
export type {
  CopyProgress,
  Dialect,
  FindOptions,
  LoadOptions,
  PageOptions,
  PathOptions,
  PostgresOptions,
  PostgresPool,
  SqlValue,
  Store,
  StoreCopyOptions,
  StoreOptions,
  Transaction,
  TransactionOptions,
  WithinOptions,
} from './types.js';
