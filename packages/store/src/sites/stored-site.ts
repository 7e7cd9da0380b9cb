import { bootstrap, withSite, type Application, type Components, type Plugin } from '@adaptree/component';
import { markAllAsFilledIn, sealRegistry } from '@adaptree/component/internal';
import { checkArray } from '@adaptree/interface/internal';
import { makeSite, type LocationLike } from '@adaptree/location';
import { build } from '../nodes/building.js';
import { LoadedTree } from '../nodes/loaded-tree.js';
import type { Row } from '../nodes/row.js';
import type { NodeRow } from '../tables/format.js';
import { lateRegistration } from './following.js';

export type PluginsOf = (site: LocationLike) => readonly Plugin[];

/** The rows from below the site above, or from the root, down to a site. */
export function wayTo(row: Row): NodeRow[] {
  const way: NodeRow[] = [];
  const end = row.storedParent?.site?.id;
  for (let each: Row | undefined = row; each && each.id !== end; each = each.storedParent) way.push(each.stored!);
  return way.reverse();
}

/** The registry of one version of a site in one place, with the plugins that are at work in it. */
export class StoredSite {
  readonly id: string;
  /** One for each site in the record, of which there is rarely more than the node itself. */
  readonly registries: Components[] = [];
  /** The cache, the transactions, and the sites below, each of which needs it. */
  users = 0;
  hasStarted = false;
  private copy: Row | undefined = undefined;
  private readonly applications: Application[] = [];

  constructor(
    readonly way: readonly NodeRow[],
    readonly above: StoredSite | undefined,
    /** When the transaction that made it began, to tell whether another has a newer snapshot. */
    readonly seenAt: number,
  ) {
    this.id = way.at(-1)!.id;
  }

  /** Whether it was made from this record, in this place, below this version of the site above. */
  fits(way: readonly NodeRow[], above: StoredSite | undefined): boolean {
    const [own, other] = [this.way.at(-1)!, way.at(-1)!];
    if (above !== this.above || way.length !== this.way.length) return false;
    if (own.revision !== other.revision || own.record !== other.record) return false;
    return way.every(({ id, name }, index) => id === this.way[index]!.id && name === this.way[index]!.name);
  }

  async start(pluginsOf: PluginsOf | undefined): Promise<void> {
    const tree = new LoadedTree('copy');
    this.copy = this.above?.copy;
    for (const stored of this.way) this.copy = build(tree, stored, this.copy);

    for (const site of this.copy!.tracked!.sites) {
      const registry = makeSite(site);
      this.registries.push(registry);
      if (pluginsOf) await withSite(site, () => this.startPlugins(pluginsOf(site as LocationLike), registry));
      markAllAsFilledIn(registry);
      sealRegistry(registry, () => lateRegistration(registry));
    }
    this.hasStarted = true;
  }

  async stop(report: (error: unknown) => void): Promise<void> {
    for (const application of this.applications.splice(0).reverse()) {
      await withSite(application.registry, () => application.stop()).catch(report);
    }
  }

  private async startPlugins(given: readonly Plugin[], registry: Components): Promise<void> {
    const plugins = checkArray(given, 'What the option `plugins` gives');
    if (plugins.length > 0) this.applications.push(await bootstrap({ plugins, registry }).start());
  }
}
