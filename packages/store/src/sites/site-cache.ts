import { getOrCreate } from '@adaptree/interface/internal';
import { IdleSites } from './idle-sites.js';
import { LiveSites } from './live-sites.js';
import { OutdatedRows } from './outdated-rows.js';
import type { SiteHost } from './site-host.js';
import type { SitePath } from './site-path.js';
import { SitePlaces, type Place } from './site-places.js';
import { Snapshots } from './snapshots.js';
import { StoredSite, type SiteListener } from './stored-site.js';

const MOST_SITES = 10_000;

/** As the time of a drop: no snapshot is older, so the site is kept for none. */
const AT_ONCE = 0;

/** The latest version of the sites that were used last. It holds each, and the sites above each are in it too. */
export class SiteCache {
  readonly snapshots: Snapshots;
  readonly places = new SitePlaces();
  /** By id, the one used longest ago first. A site comes after those below it, so it never goes before them. */
  private readonly latest = new Map<string, StoredSite>();
  private readonly below = new Map<StoredSite, Set<StoredSite>>();
  private readonly live = new LiveSites();
  private readonly outdated: OutdatedRows;
  private readonly idle: IdleSites;
  private readonly listener: SiteListener = {
    onOverdue: (site) => this.restartIfForsaken(site),
    onUse: (site) => this.noteUse(site),
    // Those who wait for it get the error, and the next transaction tries afresh.
    onFailure: (site) => this.drop(site, AT_ONCE),
    onStop: (site, stopped) => this.live.noteStop(site, stopped),
  };

  constructor(private readonly host: SiteHost) {
    this.snapshots = new Snapshots(host);
    this.outdated = new OutdatedRows(this.snapshots);
    this.idle = new IdleSites(host, (site) => this.drop(site, AT_ONCE));
  }

  get hasPlugins(): boolean {
    return this.host.plugins !== undefined;
  }

  get isEmpty(): boolean {
    return this.latest.size === 0;
  }

  /** The version that a snapshot shows, which may still be starting. Give it back. */
  lend(path: SitePath, above: StoredSite | undefined, seenAt: number): StoredSite {
    const cached = this.latest.get(path.at(-1)!.row.id);
    const isHit = cached !== undefined && !cached.start.hasFailed && cached.fits(path, above);
    const known = isHit ? cached : this.live.find(path, above);
    const site = known ?? new StoredSite(this.host, this.listener, path, above, seenAt);
    if (!known) this.live.add(site);
    site.hold();
    site.borrowers++;
    site.seenAt = Math.max(site.seenAt, seenAt);
    if (isHit) this.touch(site);
    else if (this.isLatest(site)) this.keep(site);
    else if (!known) this.keepForOlderThan(this.snapshots.now, site);
    site.start.request();
    return site;
  }

  takeBack(site: StoredSite): void {
    site.borrowers--;
    if (site.borrowers === 0) this.noteUse(site);
    site.release();
  }

  /** A snapshot shows that a row is not in this place. Newer ones overrule it. */
  noteVacant({ sites }: Place, time: number): void {
    for (const site of [...sites]) if (site.seenAt < time) this.drop(site, time);
  }

  /** A snapshot shows that a row is no site. */
  notePlain(id: string, time: number): void {
    const site = this.latest.get(id);
    if (site && site.seenAt < time) this.drop(site, time);
  }

  /** This process has committed the removal of a row. */
  noteRemoved(id: string): void {
    const { now } = this.snapshots;
    if (this.hasPlugins) this.outdated.noteRemoved(id);
    for (const place of this.places.withId(id)) this.noteVacant(place, now);
  }

  /** As `noteRemoved`, for a row that a later snapshot may show again. */
  noteTrashed(id: string): void {
    const { now } = this.snapshots;
    if (this.hasPlugins) this.outdated.noteChanged(id, now);
    for (const place of this.places.withId(id)) this.noteVacant(place, now);
  }

  /** Stops all sites once the transactions have ended. No start and no `withSite` holds that up for long. */
  async closeAfter(transactionsEnded: Promise<void>): Promise<void> {
    this.live.beginClosing();
    await transactionsEnded;
    for (const site of [...this.latest.values()]) this.drop(site, AT_ONCE);
    await this.live.untilAllHaveStopped();
  }

  private isCached(site: StoredSite): boolean {
    return this.latest.get(site.id) === site;
  }

  /** Whether no newer snapshot is known to show something else. */
  private isLatest({ id, path, above, seenAt }: StoredSite): boolean {
    if (above && !this.isCached(above)) return false;
    if (path.some(({ row }) => this.outdated.has(row.id, seenAt))) return false;
    return this.sitesThrough(id).every((other) => other.seenAt <= seenAt);
  }

  private sitesThrough(id: string): StoredSite[] {
    return this.places.withId(id).flatMap(({ sites }) => [...sites]);
  }

  private keep(site: StoredSite): void {
    for (const older of this.sitesThrough(site.id)) this.drop(older, site.seenAt);
    site.hold();
    this.places.add(site);
    if (site.above) getOrCreate(this.below, site.above, () => new Set()).add(site);
    this.touch(site);
    const [usedLongestAgo] = this.latest.values();
    if (this.latest.size > MOST_SITES) this.drop(usedLongestAgo!, AT_ONCE);
  }

  private touch(site: StoredSite): void {
    for (let each: StoredSite | undefined = site; each; each = each.above) {
      this.latest.delete(each.id);
      this.latest.set(each.id, each);
    }
  }

  /** Takes a site out, with those below it. Snapshots from before `time` may still ask for them. */
  private drop(top: StoredSite, time: number): void {
    const sites = new Set(this.isCached(top) ? [top] : []);
    for (const site of sites) {
      for (const each of this.below.get(site) ?? []) sites.add(each);
      this.below.delete(site);
      if (site.above) this.below.get(site.above)?.delete(site);
      this.latest.delete(site.id);
      this.places.remove(site);
      this.idle.forget(site);
      this.outdated.noteChanged(site.id, time);
      this.keepForOlderThan(time, site);
      this.restartIfForsaken(site);
      site.release();
    }
  }

  /** So that the snapshots which show this version share its start, also one after another. */
  private keepForOlderThan(time: number, site: StoredSite): void {
    site.hold();
    this.snapshots.afterOlderThan(time, () => site.release());
  }

  /** No new request will come for a version that is not cached, so those who wait for it count as one. */
  private restartIfForsaken(site: StoredSite): void {
    if (site.borrowers > 0 && !this.isCached(site)) site.start.request();
  }

  private noteUse(site: StoredSite): void {
    if (this.idle.isWanted && this.isCached(site)) this.idle.noteUse(site);
  }
}
