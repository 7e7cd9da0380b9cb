export { LocationCycleError } from '@adaptree/component';
export { LocationCopyHook } from './copy-hook.js';
export { LocationContextError, LocationError } from './errors.js';
export {
  getName,
  getNearestSite,
  getParent,
  getParents,
  getPath,
  getRoot,
  LocationPhysicallyLocatable,
  RootPhysicallyLocatable,
} from './info.js';
export { IContained, ILocation, ILocationInfo, ISublocations, ITraversable } from './interfaces.js';
export type { LocationInfo, LocationLike, Placed, Sublocations, Traversable } from './interfaces.js';
export { inside, locate, Located, located, Location, LocationIterator, type LocatedClass } from './location.js';
export { canonicalPath, joinPath } from './paths.js';
export { LocationProxyError } from './proxy-handler.js';
export {
  getProxiedObject,
  isProxy,
  LocationProxy,
  removeAllProxies,
  sameProxiedObjects,
  type LocationProxyClass,
} from './proxy.js';
export { registerLocationAdapters } from './register.js';
export { IRoot } from './root.js';
export { makeSite, NewLocalSiteEvent, type SiteOptions } from './sites.js';
export { queryTraverse, traverse, type TraverseOptions } from './traverse.js';
export { walk } from './walk.js';
