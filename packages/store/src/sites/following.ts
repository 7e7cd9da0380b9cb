// A stored site's registry follows the site's committed place. A transaction that gives the site another gets its own.
import { getSiteManager, type Components } from '@adaptree/component';
import { attachRegistry, findUpwards, forkRegistry, ownRegistry, parentOf } from '@adaptree/component/internal';
import { sealRegistry, siteOf } from '@adaptree/component/internal';
import { describe } from '@adaptree/interface/internal';
import { inside } from '@adaptree/location';
import { ReadOnlyError } from '../errors.js';
import type { LoadedRow } from '../nodes/row.js';

export function lateRegistration(registry: Components): Error {
  const problem = `Cannot change the registry ${describe(registry.name)} of a stored site: that would reach this process only.`;
  return new ReadOnlyError(
    `${problem} Register in the store's option \`plugins\`, or synchronously in a handler of NewLocalSiteEvent. A plugin with a start belongs in the option.`,
  );
}

function registryAbove(site: object): Components | undefined {
  const above = findUpwards(parentOf(site), (node) => ownRegistry(node) !== undefined);
  return above === undefined ? undefined : getSiteManager(above);
}

export function followOwnPlace(site: object): void {
  const registry = ownRegistry(site);
  const madeFor = registry && siteOf(registry);
  if (!madeFor || madeFor === site || registryAbove(site) === registryAbove(madeFor)) return;
  const own = forkRegistry(site, registry);
  sealRegistry(own, () => lateRegistration(own));
}

/** Makes sites of the nodes that were sites in a row's record. */
export function giveRegistries(row: LoadedRow, registries: readonly Components[]): void {
  for (const [index, site] of row.record.sites.entries()) {
    attachRegistry(site, registries[index]!);
    // One that is loaded below a removed node stays in its stored place, for the handlers.
    if (!row.tree.isRearranged || inside(site, row.root)) followOwnPlace(site);
  }
}
