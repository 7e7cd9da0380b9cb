// The public types, which are in one file for each job.
export type * from './types/change-kind.js';
export type * from './types/history.js';
export type * from './types/ids.js';
export type * from './types/indexes.js';
export type * from './types/inspecting.js';
export type * from './types/loading.js';
export type * from './types/log.js';
export type * from './types/operating.js';
export type * from './types/placing.js';
export type * from './types/pruning.js';
export type * from './types/queries.js';
export type * from './types/sql.js';
export type * from './types/store.js';
export type * from './types/tables.js';
export type * from './types/transaction.js';
export type * from './types/trash.js';
