// For adaptree's own packages. The root package does not export this, and it may change in any release.
export { isAclDefined } from './acl.js';
export { identify, type Identity } from './model/callers.js';
export { checkPermission } from './model/permissions.js';
export { checkPrincipal } from './model/principals.js';
export { levelOf, listsOf } from './nodes.js';
export { decide } from './rule/decide.js';
export type { Level } from './rule/level.js';
