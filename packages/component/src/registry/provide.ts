import { getGlobalSiteManager, type Components } from './components.js';

// These use the global registry, as in Zope: a module that is first imported during a request must not end up in that tenant.

/**
 * `registerAdapter` on the global registry.
 * @example
 * ```ts
 * import { provideAdapter } from 'adaptree/component';
 * import { defineInterface } from 'adaptree/interface';
 *
 * const ILabel = defineInterface<string>('app.ILabel');
 * provideAdapter((list) => `${list.length} items`, { required: [Array], provided: ILabel });
 * ILabel(['a', 'b']); // => '2 items'
 * ```
 */
export const provideAdapter: Components['registerAdapter'] = (factory, options) =>
  getGlobalSiteManager().registerAdapter(factory, options);

/**
 * `registerUtility` on the global registry.
 * @example
 * ```ts
 * import { getUtility, provideUtility } from 'adaptree/component';
 * import { defineInterface } from 'adaptree/interface';
 *
 * const IGreeting = defineInterface<string>('app.IGreeting');
 * provideUtility('Hello', { provided: IGreeting });
 * getUtility(IGreeting); // => 'Hello'
 * ```
 */
export const provideUtility: Components['registerUtility'] = (utility, options) =>
  getGlobalSiteManager().registerUtility(utility, options);

/** `registerSubscriptionAdapter` on the global registry. */
export const provideSubscriptionAdapter: Components['registerSubscriptionAdapter'] = (factory, options) =>
  getGlobalSiteManager().registerSubscriptionAdapter(factory, options);

/**
 * `registerHandler` on the global registry.
 * @example
 * ```ts
 * import { notify, provideHandler } from 'adaptree/component';
 *
 * class Published {
 *   constructor(readonly title: string) {}
 * }
 * const log: string[] = [];
 * provideHandler((event) => log.push(event.title), { required: [Published] });
 * notify(new Published('News'));
 * log; // => ['News']
 * ```
 */
export const provideHandler: Components['registerHandler'] = (handler, options) =>
  getGlobalSiteManager().registerHandler(handler, options);
