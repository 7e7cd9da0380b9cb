import { bootstrap, getSite, withSite, type Application, type Components } from '@adaptree/component';
import { markAllAsFilledIn, retireRegistry, sealRegistry } from '@adaptree/component/internal';
import { checkArray, describe } from '@adaptree/interface/internal';
import { makeSite, type LocationLike } from '@adaptree/location';
import { TransactionEndedError } from '../errors.js';
import { buildOnPath } from '../nodes/building.js';
import { LoadedTree } from '../nodes/loaded-tree.js';
import type { LoadedRow } from '../nodes/row.js';
import { lateRegistration } from './following.js';
import type { SiteHost } from './site-host.js';
import type { SitePath } from './site-path.js';

/** One start of a site: its read-only copy, the registry of that, and the plugins at work in it. */
export class SiteRun {
  /** One for each site in the record, of which there is rarely more than the node itself. */
  readonly registries: Components[] = [];
  private copy: LoadedRow | undefined = undefined;
  private readonly applications: Application[] = [];
  private hasStopped = false;

  constructor(private readonly host: SiteHost) {}

  /** Whether the running code is that of its plugins, or of a factory of theirs. Requests have other nodes. */
  get isOwnCode(): boolean {
    const current = getSite();
    return current !== undefined && this.copy!.record.sites.includes(current);
  }

  /** If it fails, what has started is stopped again. */
  async start(path: SitePath, above: SiteRun | undefined): Promise<void> {
    const tree = new LoadedTree('copy', this.host.trees);
    this.copy = above?.copy;
    for (const { row } of path) {
      this.copy = buildOnPath(tree, row, this.copy);
      if (row.parent === null) this.host.trees.placeAbove(this.copy.node);
    }

    try {
      for (const site of this.copy!.record.sites) {
        const registry = makeSite(site);
        this.registries.push(registry);
        if (this.host.plugins) await this.startPlugins(site as LocationLike, registry);
        markAllAsFilledIn(registry);
        sealRegistry(registry, () => lateRegistration(registry));
      }
    } catch (error) {
      await this.stop();
      throw error;
    }
  }

  /** It never fails. Only registries with plugins are retired, as nothing is taken back from the others. */
  async stop(): Promise<void> {
    const applications = this.applications.splice(0).reverse();
    for (const { registry } of applications) {
      retireRegistry(registry, () => (!this.hasStopped && this.isOwnCode ? undefined : hasStopped(registry)));
    }
    for (const application of applications) {
      await inSite(application.registry, () => application.stop()).catch(this.host.report);
    }
    this.hasStopped = true;
  }

  private startPlugins(site: LocationLike, registry: Components): Promise<void> {
    return inSite(site, async () => {
      const plugins = checkArray(this.host.plugins!(site), 'What the option `plugins` gives');
      if (plugins.length === 0) return;
      const application = bootstrap({ plugins, registry });
      this.applications.push(application);
      await application.start();
    });
  }
}

/** `withSite` without its lease, by which work that never ends would keep the sites above from stopping. */
function inSite(site: object, work: () => Promise<void>): Promise<void> {
  return withSite(site, () => ({ done: work() })).done;
}

function hasStopped(registry: Components): Error {
  const problem = `Cannot look anything up in ${describe(registry.name)}: the plugins of this version of it have stopped.`;
  return new TransactionEndedError(`${problem} Load the node again, or begin withSite() inside its transaction.`);
}
