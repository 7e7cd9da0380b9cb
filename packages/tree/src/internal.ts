// For adaptree's own packages. The root package does not export this, and it may change in any release.
export { storedIdOf, type LinkTargets } from './links/stored-link.js';
export { listedRows, readRecord, RowReferenceError, writeRecord, type Rows } from './serializer/records.js';
