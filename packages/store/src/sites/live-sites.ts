import { getSiteManager } from '@adaptree/component';
import { registriesInOrder } from '@adaptree/component/internal';
import { getOrCreate } from '@adaptree/interface/internal';
import { PATIENCE } from './site-host.js';
import type { SitePath } from './site-path.js';
import type { StoredSite } from './stored-site.js';

/** Every version of a site that has been made and has not stopped, whether the cache has it or not. */
export class LiveSites {
  private readonly byId = new Map<string, Set<StoredSite>>();
  private readonly all = new Set<StoredSite>();
  /** Set once the store is closing. */
  private timeouts: NodeJS.Timeout[] | undefined = undefined;
  private onEmpty: (() => void) | undefined = undefined;

  add(site: StoredSite): void {
    getOrCreate(this.byId, site.id, () => new Set()).add(site);
    this.all.add(site);
    this.limitWaitingFor([site]);
  }

  /** The version that a path shows, if it is at work or starting. */
  find(path: SitePath, above: StoredSite | undefined): StoredSite | undefined {
    const versions = this.byId.get(path.at(-1)!.row.id) ?? [];
    return [...versions].find((site) => !site.start.hasFailed && site.fits(path, above));
  }

  noteStop(site: StoredSite, stopped: Promise<void>): void {
    const versions = this.byId.get(site.id)!;
    versions.delete(site);
    if (versions.size === 0) this.byId.delete(site.id);
    void stopped.then(() => {
      this.all.delete(site);
      if (this.all.size === 0) this.onEmpty?.();
    });
  }

  /** From now on, no start and no `withSite` is waited for long. */
  beginClosing(): void {
    // The caller may be about to wait for the stop of the site that it is in.
    const current = new Set(registriesInOrder(getSiteManager()));
    for (const site of this.all) if (site.registries.some((each) => current.has(each))) site.ignoreLeases();
    this.timeouts = [];
    this.limitWaitingFor([...this.all]);
  }

  /** For one caller, at the end. */
  async untilAllHaveStopped(): Promise<void> {
    if (this.all.size > 0) await new Promise<void>((resolve) => (this.onEmpty = resolve));
    for (const timeout of this.timeouts ?? []) clearTimeout(timeout);
  }

  private limitWaitingFor(sites: readonly StoredSite[]): void {
    this.timeouts?.push(setTimeout(() => sites.forEach((site) => site.losePatience()), PATIENCE));
  }
}
