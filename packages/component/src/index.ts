export { LocationCycleError } from './ascent.js';
export { bootstrap, type Application, type BootstrapOptions } from './bootstrap.js';
export { Components, getGlobalSiteManager } from './components.js';
export { ConfigurationConflictError, type Conflict } from './conflicts.js';
export { createObject, IFactory } from './create-object.js';
export { ComponentLookupError, UtilityCycleError } from './errors.js';
export {
  IObjectEvent,
  notify,
  notifyAsync,
  ObjectEvent,
  Registered,
  RegistrationEvent,
  Unregistered,
} from './events.js';
export { explainAdapter, explainUtility, type Candidate, type Explanation } from './explain.js';
export { adapter, named } from './factories.js';
export {
  getAdapter,
  getAdapters,
  getAllUtilitiesRegisteredFor,
  getMultiAdapter,
  getNextUtility,
  getUtilitiesFor,
  getUtility,
  handle,
  queryAdapter,
  queryMultiAdapter,
  queryNextUtility,
  queryUtility,
  subscribers,
} from './lookups.js';
export { toMermaid } from './mermaid.js';
export { definePlugin, type Plugin } from './plugins.js';
export {
  provideAdapter,
  provideHandler,
  provideSubscriptionAdapter,
  provideUtility,
  resetGlobalSiteManager,
} from './provide.js';
export type { Registration } from './registration.js';
export { IComponentLookup, IPossibleSite, ISite, type PossibleSite } from './site-lookup.js';
export { getSite, getSiteManager, withSite } from './sites.js';
export type {
  AdapterOptions,
  Factory,
  HandlerOptions,
  ObjectsFor,
  RegistrationKind,
  Requirement,
  SubscriptionOptions,
  UtilityOptions,
} from './types.js';
