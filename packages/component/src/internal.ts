// For adaptree's own packages. The root package does not export this, and it may change in any release.
export { mayBeHeard, type Audience, type BoundHandler, type Delivery } from './events/audience.js';
export { createAsyncContext } from './registry/async-context.js';
export type { AsyncContext } from './registry/async-storage.js';
export { checkRegistry } from './registry/components.js';
export { runInScope } from './registry/current.js';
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
export { interceptors } from './registry/interceptors.js';
export { retireRegistry } from './registry/retirement.js';
export { Ascent, findUpwards, parentOf } from './sites/ascent.js';
export { forkRegistry, RegistryCopy } from './sites/copying.js';
export { makeDefault, setDefaultMaker } from './sites/defaults.js';
export { leaseRegistry, onLease, type Release } from './sites/leases.js';
export { setRegistryAbove } from './sites/root-registries.js';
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
