// A default is saved with its node, so it is made in that node's site, whoever reads it first.
import { getGlobalSiteManager, getSite, getSiteManager, type Components } from '@adaptree/component';
import { findUpwards } from '@adaptree/component/internal';
import { rowAround } from './row.js';

/** A registry that is no site's, such as one for a request, is the caller's own choice. */
export function isRegistryChosenByCaller(storeRegistry: Components): boolean {
  const current = getSiteManager();
  return !getSite() && current !== storeRegistry && current !== getGlobalSiteManager();
}

/** Leaves a default to the tree that its object is in, if any. A new node has no row yet, but an ancestor with one. */
export function makeDefaultInTree<T>(object: object, make: () => T): T {
  const row = rowAround(findUpwards(object, (node) => rowAround(node) !== undefined));
  return row ? row.tree.makeDefault(object, make) : make();
}
