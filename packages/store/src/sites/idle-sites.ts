import type { SiteHost } from './site-host.js';
import type { StoredSite } from './stored-site.js';
import { Timer } from './timer.js';

/** Tells of the sites that nobody has used for as long as the option `idleSites` says. */
export class IdleSites {
  private readonly timers = new Map<StoredSite, Timer>();

  constructor(
    private readonly host: SiteHost,
    private readonly onIdle: (site: StoredSite) => void,
  ) {}

  get isWanted(): boolean {
    return this.host.idleSites !== Infinity;
  }

  noteUse(site: StoredSite): void {
    this.forget(site);
    const check = (): void => {
      // Otherwise the end of the last transaction is the next use.
      if (site.borrowers === 0) this.onIdle(site);
    };
    const timer = this.host.outsideRequests(() => new Timer(this.host.idleSites, check));
    this.timers.set(site, timer);
  }

  forget(site: StoredSite): void {
    this.timers.get(site)?.cancel();
    this.timers.delete(site);
  }
}
