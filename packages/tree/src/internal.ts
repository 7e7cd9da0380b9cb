// For adaptree's own packages. The root package does not export this, and it may change in any release.
export { nodespacesOf } from './behaviors/nodespaces.js';
export { idInLink, storedIdOf, type LinkTargets } from './links/stored-link.js';
export { changed, checkStored, fill, innerKey, keyOf, MappingBase, outerKey, ownChild } from './mapping/base.js';
export { reordered, storedAt } from './mapping/base.js';
export { freeName } from './mapping/names.js';
export { loadsInPart, tellsWhatToLoad, type PartialStorage } from './mapping/partial.js';
export { ownStorageOf, setOwnStorage, type OrderedStorage } from './mapping/store.js';
export { discardIndex, indexOf, joinLoaded } from './mapping/uuid-index.js';
export { uuidOf } from './mapping/uuid.js';
export { isRowOf, readRecord, RowReferenceError, watchDefaults, writeRecord, type Rows } from './serializer/records.js';
export { afterChange, assign, beforeChangeEnds, change, onRefusal } from './structure/change.js';
export { keeperOf, setKeeper, type Keeper } from './structure/keepers.js';
export { ownChildrenOf, reach } from './structure/kinship.js';
export { OrderedMap } from './structure/ordered-map.js';
export { TrackedRecord } from './serializer/tracking/tracked-record.js';
