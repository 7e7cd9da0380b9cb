// For adaptree's own packages. The root package does not export this, and it may change in any release.
export { copySubtrees } from './clone.js';
export { boundaryHook } from './hooks/hooks.js';
export { declareOpenGetter } from './kinds/open-getters.js';
export { hasPrivateMembers } from './kinds/private-members.js';
export { afterCopy, copyMadeOf, includeInCopy, isInsideCopy } from './run/operations.js';
