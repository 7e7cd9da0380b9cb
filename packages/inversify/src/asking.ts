import { getSiteManager, withSite, type Components } from '@adaptree/component';
import { siteOf } from '@adaptree/component/internal';

/** Runs a function with the registry that was asked current, so that what a binding looks up is that site's too. */
export function onBehalfOf<T>(asked: Components, run: () => T): T {
  // A program without sites should not pay for an asynchronous context.
  return asked === getSiteManager() ? run() : withSite(siteOf(asked) ?? asked, run);
}
