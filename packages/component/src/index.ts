export { explainAdapter, explainUtility, type Candidate, type Explanation } from './diagnostics/explain.js';
export { toMermaid } from './diagnostics/mermaid.js';
export { notify, notifyAsync } from './events/notify.js';
export { StopError, type Application } from './plugins/application.js';
export { bootstrap, type BootstrapOptions } from './plugins/bootstrap.js';
export { ConfigurationConflictError, type Conflict } from './plugins/conflicts.js';
export { definePlugin, type Plugin, type PluginOptions, type PluginStart } from './plugins/plugins.js';
export { resetGlobalSiteManager } from './plugins/reset.js';
export { useAsyncLocalStorage } from './registry/async-context.js';
export {
  Components,
  getGlobalSiteManager,
  Registered,
  RegistrationEvent,
  Unregistered,
  type Registration,
} from './registry/components.js';
export { adaptedBy, adapter, named } from './registry/declarations.js';
export { ComponentLookupError, UtilityCycleError } from './registry/errors.js';
export { provideAdapter, provideHandler, provideSubscriptionAdapter, provideUtility } from './registry/provide.js';
export { IObjectEvent, ObjectEvent } from './registry/object-event.js';
export type {
  AdapterOptions,
  AdapterWrapperOptions,
  Factory,
  HandlerOptions,
  ObjectsFor,
  OrderOptions,
  RegistrationKind,
  Requirement,
  SubscriptionOptions,
  UtilityOptions,
  UtilityWrapperOptions,
} from './registry/types.js';
export { LocationCycleError } from './sites/ascent.js';
export { createObject, IFactory } from './sites/create-object.js';
export { bindSite, getSite, getSiteManager, withSite } from './sites/current-site.js';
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
} from './sites/lookups.js';
export { IComponentLookup, IPossibleSite, ISite, type PossibleSite } from './sites/site-lookup.js';
