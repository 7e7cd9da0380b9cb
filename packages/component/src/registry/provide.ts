import { getGlobalSiteManager, type Components } from './components.js';

// These use the global registry, as in Zope: a module that is first imported during a request must not end up in that tenant.

/** `registerAdapter` on the global registry. */
export const provideAdapter: Components['registerAdapter'] = (factory, options) =>
  getGlobalSiteManager().registerAdapter(factory, options);

/** `registerUtility` on the global registry. */
export const provideUtility: Components['registerUtility'] = (utility, options) =>
  getGlobalSiteManager().registerUtility(utility, options);

/** `registerSubscriptionAdapter` on the global registry. */
export const provideSubscriptionAdapter: Components['registerSubscriptionAdapter'] = (factory, options) =>
  getGlobalSiteManager().registerSubscriptionAdapter(factory, options);

/** `registerHandler` on the global registry. */
export const provideHandler: Components['registerHandler'] = (handler, options) =>
  getGlobalSiteManager().registerHandler(handler, options);
