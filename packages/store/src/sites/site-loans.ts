import type { SiteCache } from './site-cache.js';
import type { SitePath } from './site-path.js';
import type { StoredSite } from './stored-site.js';

/** The sites that one transaction uses. It keeps them between attempts, so that it waits for each start once. */
export class SiteLoans {
  private readonly borrowed: StoredSite[] = [];
  /** The next attempt would otherwise start these again, and lose its connection over that again. */
  private failedEarlier: readonly StoredSite[] = [];

  constructor(readonly cache: SiteCache) {}

  noteNewAttempt(): void {
    if (this.borrowed.length > 0) this.failedEarlier = this.borrowed.filter(({ start }) => start.hasFailed);
  }

  borrow(path: SitePath, above: StoredSite | undefined, seenAt: number): StoredSite {
    const failed = this.failedEarlier.find((site) => site.fits(path, above));
    if (failed) return failed;
    const site = this.cache.lend(path, above, seenAt);
    this.borrowed.push(site);
    return site;
  }

  giveBack(): void {
    for (const site of this.borrowed.splice(0)) this.cache.takeBack(site);
  }
}
