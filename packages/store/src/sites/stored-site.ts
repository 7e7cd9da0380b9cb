import type { Components } from '@adaptree/component';
import { onLease } from '@adaptree/component/internal';
import { decodeName } from '../tables/keys.js';
import { PATIENCE, type SiteHost } from './site-host.js';
import { isSamePath, type SitePath } from './site-path.js';
import { SiteStart } from './site-start.js';
import { Timer } from './timer.js';

/** Hears what becomes of a site. */
export interface SiteListener {
  /** A `withSite` has begun or ended in it. */
  onUse(site: StoredSite): void;
  /** Its start has taken too long, and may be requested again. */
  onOverdue(site: StoredSite): void;
  onFailure(site: StoredSite): void;
  /** Nobody may take it from now on. */
  onStop(site: StoredSite, stopped: Promise<void>): void;
}

/** One version of a site in one place. It stops once nobody holds it, and no `withSite` runs in it. */
export class StoredSite {
  readonly id: string;
  readonly start: SiteStart;
  /** How many transactions have it. Each also holds it. */
  borrowers = 0;
  /** The cache, the transactions, and the sites below. */
  private holds = 0;
  private leases = 0;
  private waitsForLeases = true;
  private waitsForRuns = true;
  private isStopping = false;
  private stopWaitingForRuns: (() => void) | undefined = undefined;

  constructor(
    private readonly host: SiteHost,
    private readonly listener: SiteListener,
    readonly path: SitePath,
    readonly above: StoredSite | undefined,
    /** The time of the latest snapshot that showed it. */
    public seenAt: number,
  ) {
    this.id = path.at(-1)!.row.id;
    above?.hold();
    this.start = new SiteStart(host, this, above?.start.run, () => listener.onOverdue(this));
    this.start.ended.then(
      () => this.watchLeases(),
      () => listener.onFailure(this),
    );
  }

  /** None until it has started. */
  get registries(): readonly Components[] {
    return this.start.run?.registries ?? [];
  }

  /** Its path from the root. */
  get label(): string {
    const names: string[] = [];
    for (const site of this.withThoseAbove()) {
      const rows = site.path.filter(({ row }) => row.parent !== null);
      names.unshift(...rows.map(({ row }) => decodeName(row.name)));
    }
    return `/${names.join('/')}`;
  }

  withThoseAbove(): StoredSite[] {
    const sites: StoredSite[] = [this];
    for (let each = this.above; each; each = each.above) sites.push(each);
    return sites;
  }

  /** Whether it was made from this record, in this place, below this version of the site above. */
  fits(path: SitePath, above: StoredSite | undefined): boolean {
    return above === this.above && isSamePath(path, this.path);
  }

  hold(): void {
    this.holds++;
  }

  release(): void {
    this.holds--;
    this.stopIfUnused();
  }

  /** From now on, a `withSite` does not keep it from stopping. */
  ignoreLeases(): void {
    this.waitsForLeases = false;
    this.stopIfUnused();
  }

  /** Waits no longer for a start, nor for a `withSite`. */
  losePatience(): void {
    this.waitsForRuns = false;
    this.start.giveUp();
    this.stopWaitingForRuns?.();
    this.ignoreLeases();
  }

  /** Only after the start, so that a loop which a plugin begins there cannot keep itself from being stopped. */
  private watchLeases(): void {
    for (const registry of this.registries) onLease(registry, () => this.lease());
  }

  private lease(): (() => void) | undefined {
    if (this.isStopping) return undefined;
    const isUse = this.host.idleSites !== Infinity && !this.start.run!.isOwnCode;
    if (isUse) this.listener.onUse(this);
    this.leases++;
    return () => {
      this.leases--;
      if (isUse) this.listener.onUse(this);
      this.stopIfUnused();
    };
  }

  private stopIfUnused(): void {
    if (this.isStopping || this.holds > 0 || (this.leases > 0 && this.waitsForLeases)) return;
    this.isStopping = true;
    this.listener.onStop(this, this.stop());
  }

  private async stop(): Promise<void> {
    // The last release may come in the middle of anything, such as a change of the cache.
    await undefined;
    const { start } = this;
    start.giveUp();
    if (start.run) await this.host.runPlugins(() => start.run!.stop());
    if (start.pending.size > 0 && this.waitsForRuns) await this.untilRunsHaveEnded();
    this.above?.release();
  }

  /** They may use the site above, but must not keep that at work for ever. */
  private async untilRunsHaveEnded(): Promise<void> {
    let timer: Timer | undefined;
    await new Promise<void>((resolve) => {
      this.stopWaitingForRuns = resolve;
      timer = new Timer(PATIENCE, resolve);
      void Promise.all(this.start.pending).then(() => resolve());
    });
    timer?.cancel();
  }
}
