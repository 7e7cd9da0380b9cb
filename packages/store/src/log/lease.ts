import { randomBytes } from 'node:crypto';
import { hostname } from 'node:os';
import { performance } from 'node:perf_hooks';
import { endLease, LEASE, renewLease, takeLease } from '../tables/consumers.js';
import type { TransactionHost } from '../transaction/host.js';
import { upkeep } from '../transaction/upkeep.js';

/** Two renewals may fail before another process takes over. */
const RENEWAL = LEASE / 3;
/** For each transaction of a consumer, so that a server that has gone silent does not hold it up for ever. */
export const TIMEOUT = 30_000;

/** The right to consume under a name, and to move its place. */
export class Lease {
  /** It tells an operator where the consumer runs. */
  readonly owner = `${hostname()}:${process.pid}:${randomBytes(6).toString('hex')}`;
  /** While it is held, the number of the last commit that the handler has finished. */
  place: number | undefined = undefined;
  private savedPlace: number | undefined = undefined;
  private renewedAt = -Infinity;

  constructor(
    private readonly host: TransactionHost,
    private readonly name: string,
  ) {}

  async take(): Promise<void> {
    const start = performance.now();
    this.place = await upkeep(this.host, (sql) => takeLease(sql, this.name, this.owner), TIMEOUT);
    this.savedPlace = this.place;
    this.renewedAt = start;
  }

  /** Saves the place and extends the lease, if either is due. Tells whether it is still held. */
  async keep(): Promise<boolean> {
    if (this.place !== this.savedPlace || performance.now() - this.renewedAt >= RENEWAL) await this.renew();
    return this.place !== undefined;
  }

  /** Extends it for as long as `work` takes. */
  async keepDuring<T>(work: () => Promise<T>): Promise<T> {
    let renewing: Promise<void> | undefined;
    const timer = setInterval(() => {
      renewing ??= this.renew()
        .catch(this.host.report)
        .finally(() => (renewing = undefined));
    }, RENEWAL);
    try {
      return await work();
    } finally {
      clearInterval(timer);
      await renewing;
    }
  }

  /** The handler has finished a commit. That counts for nothing if another has taken over. */
  advance(number: number): void {
    if (this.place !== undefined) this.place = number;
  }

  forget(): void {
    this.place = this.savedPlace = undefined;
  }

  /** Lets another go on at once. */
  async end(): Promise<void> {
    if (await this.keep()) await upkeep(this.host, (sql) => endLease(sql, this.name, this.owner), TIMEOUT);
    this.forget();
  }

  private async renew(): Promise<void> {
    const { place } = this;
    if (place === undefined) return;
    const start = performance.now();
    const isHeld = await upkeep(this.host, (sql) => renewLease(sql, this.name, this.owner, place), TIMEOUT);
    if (!isHeld) return this.forget();
    this.savedPlace = place;
    this.renewedAt = start;
  }
}
