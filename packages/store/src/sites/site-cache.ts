import { getOrCreate } from '@adaptree/interface/internal';
import type { Row } from '../nodes/row.js';
import { StoredSite, wayTo, type PluginsOf } from './stored-site.js';

const MOST_SITES = 10_000;

/** What sites need of their store. */
export interface SiteHost {
  readonly plugins: PluginsOf | undefined;
  report(error: unknown): void;
  /** Runs the work of plugins outside any transaction and any request's site. It may start no transaction. */
  runPlugins(work: () => Promise<void>): Promise<void>;
}

interface Use {
  readonly site: StoredSite;
  readonly started: Promise<void>;
}

/** The sites that one attempt uses. */
export class SiteLoans {
  private readonly borrowed: StoredSite[] = [];
  private isReturned = false;

  constructor(
    private readonly cache: SiteCache,
    private readonly beganAt: number,
  ) {}

  /** The site may be used once it has started. */
  borrow(row: Row): Use {
    const use = this.cache.use(row, this.beganAt);
    this.borrowed.push(use.site);
    if (this.isReturned) this.giveBack();
    return use;
  }

  /** For a row that is no site, and may have been one. */
  notePlain(row: Row): void {
    this.cache.dropIfOlder(row.id, this.beganAt);
  }

  giveBack(): void {
    this.isReturned = true;
    for (const site of this.borrowed.splice(0)) this.cache.release(site);
  }
}

/** The sites that were used last. A site stops once the cache, all transactions and all sites below it have let it go. */
export class SiteCache {
  /** By id, the one used longest ago first. A site comes after those below it, so it never goes before them. */
  private readonly sites = new Map<string, StoredSite>();
  /** By the id of a row, the cached sites that have it on their way or right above that. */
  private readonly dependents = new Map<string, Set<StoredSite>>();
  private readonly starts = new WeakMap<StoredSite, Promise<void>>();
  private readonly stops = new Set<Promise<void>>();
  private clock = 0;

  constructor(private readonly host: SiteHost) {}

  /** Call it when an attempt has its snapshot. */
  openLoans(): SiteLoans {
    return new SiteLoans(this, ++this.clock);
  }

  /** The caller is one of the site's users from now on. */
  use(row: Row, seenAt: number): Use {
    const way = wayTo(row);
    const above = row.storedParent?.site;
    const cached = this.sites.get(row.id);
    const site = cached?.fits(way, above) ? cached : this.make(new StoredSite(way, above, seenAt));
    site.users++;
    // What an old snapshot shows serves that snapshot alone.
    const isLatest = (!cached || cached.seenAt <= seenAt) && (!above || this.isCached(above));
    if (site !== cached && isLatest) this.keep(site);
    if (this.isCached(site)) this.touch(site);
    return { site, started: this.starts.get(site)! };
  }

  release(site: StoredSite): void {
    site.users--;
    if (site.users > 0) return;
    const stop = this.stop(site).finally(() => this.stops.delete(stop));
    this.stops.add(stop);
  }

  /** Drops the sites at and below a row. */
  dropFrom(id: string): void {
    const ids = new Set([id]);
    for (const each of ids) {
      for (const site of [...(this.dependents.get(each) ?? [])]) {
        ids.add(site.id);
        this.drop(site);
      }
    }
  }

  dropIfOlder(id: string, seenAt: number): void {
    if ((this.sites.get(id)?.seenAt ?? Infinity) < seenAt) this.dropFrom(id);
  }

  /** Waits until the plugins of all sites have stopped. No transaction may be running. */
  async close(): Promise<void> {
    for (const site of [...this.sites.values()]) this.drop(site);
    while (this.stops.size > 0) await Promise.all(this.stops);
  }

  private isCached(site: StoredSite): boolean {
    return this.sites.get(site.id) === site;
  }

  private make(site: StoredSite): StoredSite {
    if (site.above) site.above.users++;
    const started = this.host.runPlugins(() => site.start(this.host.plugins));
    this.starts.set(site, started);
    // Those who wait for it get the error, and the next transaction tries afresh.
    started.catch(() => this.isCached(site) && this.drop(site));
    return site;
  }

  private async stop(site: StoredSite): Promise<void> {
    await this.starts.get(site)!.catch(() => {});
    await this.host.runPlugins(() => site.stop(this.host.report));
    if (site.above) this.release(site.above);
  }

  private keep(site: StoredSite): void {
    this.dropFrom(site.id);
    site.users++;
    this.sites.set(site.id, site);
    for (const id of idsAround(site)) getOrCreate(this.dependents, id, () => new Set()).add(site);
    if (this.sites.size <= MOST_SITES) return;
    this.touch(site);
    this.dropFrom(this.sites.keys().next().value!);
  }

  private touch(site: StoredSite): void {
    for (let each: StoredSite | undefined = site; each; each = each.above) {
      this.sites.delete(each.id);
      this.sites.set(each.id, each);
    }
  }

  private drop(site: StoredSite): void {
    this.sites.delete(site.id);
    for (const id of idsAround(site)) {
      const dependents = this.dependents.get(id)!;
      dependents.delete(site);
      if (dependents.size === 0) this.dependents.delete(id);
    }
    this.release(site);
  }
}

function idsAround({ way, above }: StoredSite): string[] {
  return [...way, ...(above ? [above] : [])].map(({ id }) => id);
}
