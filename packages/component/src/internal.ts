// For adaptree's own packages. The root package does not export this, and it may change in any release.
export { mayBeHeard, type Audience, type Delivery } from './events/audience.js';
export { createAsyncContext, type AsyncContext } from './registry/async-context.js';
export { checkRegistry } from './registry/components.js';
export {
  everyAdapterOf,
  hasAnyAdapter,
  isRegistration,
  registerFallbackAdapter,
  registerProvider,
  registriesInOrder,
  sealRegistry,
  withdrawProvider,
  type ProviderOptions,
  type Request,
} from './registry/extensions.js';
export { buildAdapter, invoker } from './registry/factories.js';
export { Ascent, findUpwards, parentOf } from './sites/ascent.js';
export { forkRegistry, RegistryCopy } from './sites/copying.js';
export {
  announceSite,
  attachRegistry,
  createSite,
  markAllAsFilledIn,
  reviveSite,
  setFallback,
} from './sites/setting-up.js';
export { ownRegistry } from './sites/site-lookup.js';
export { audienceOf, siteOf } from './sites/site-registry.js';
