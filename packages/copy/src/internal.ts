// For adaptree's own packages. The root package does not export this, and it may change in any release.
export { copySubtree } from './clone.js';
export { boundaries } from './cloner.js';
export { boundaryHook } from './hooks.js';
export { hasPrivateMembers, openGetters } from './private-members.js';
