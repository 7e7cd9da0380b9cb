import { TransactionEndedError } from '../errors.js';
import type { LoadedRow } from '../nodes/row.js';
import type { RowSites } from '../nodes/sites.js';
import { followOwnPlace, giveRegistries } from './following.js';
import { Sightings } from './sightings.js';
import type { SiteLoans } from './site-loans.js';
import { pathTo } from './site-path.js';
import type { SiteStart } from './site-start.js';
import type { StoredSite } from './stored-site.js';

/** The stored sites as the snapshot of one attempt shows them. Make it once the attempt has that. */
export class AttemptSites implements RowSites {
  readonly sightings: Sightings;
  private hasEnded = false;

  constructor(
    private readonly loans: SiteLoans,
    private readonly waitFor: (start: SiteStart) => Promise<void>,
  ) {
    loans.noteNewAttempt();
    this.sightings = new Sightings(loans.cache, loans.cache.snapshots.begin());
  }

  equip(row: LoadedRow): Promise<void> | undefined {
    // A query may come back after the attempt's time is up, and nobody would give its site back.
    if (this.hasEnded) throw new TransactionEndedError('This transaction has ended, or its time is up.');
    const above = row.storedParent?.site as StoredSite | undefined;
    const isSite = row.record.sites.length > 0;
    this.sightings.noteRow(row.stored, isSite);
    row.site = above;
    if (!isSite) return undefined;

    const site = this.loans.borrow(pathTo(row, above?.id), above, this.sightings.time);
    row.site = site;
    if (!site.start.run) return this.waitFor(site.start).then(() => giveRegistries(row, site.registries));
    giveRegistries(row, site.registries);
    return undefined;
  }

  followMove(node: object): void {
    followOwnPlace(node);
  }

  end(): void {
    this.hasEnded = true;
    this.loans.cache.snapshots.end(this.sightings.time);
  }
}
