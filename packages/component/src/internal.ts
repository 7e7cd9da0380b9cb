// For adaptree's own packages. The root package does not export this, and it may change in any release.
export { Ascent, findUpwards, parentOf } from './ascent.js';
export { createAsyncContext, type AsyncContext } from './async-context.js';
export { checkRegistry, engineOf } from './components.js';
export { currentRegistry } from './current.js';
export { adaptedBy, buildAdapter, invoker } from './factories.js';
export { keyOf } from './keys.js';
export { Entry, type Key } from './registration.js';
export { Registry } from './registry.js';
export { heldRegistries, ownRegistry } from './site-lookup.js';
export { createSiteRegistry } from './site-registry.js';
