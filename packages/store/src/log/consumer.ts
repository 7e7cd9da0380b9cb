import { describe } from '@adaptree/interface/internal';
import { StoreError } from '../errors.js';
import { numberSome } from '../tables/commits.js';
import { selectConsumer } from '../tables/consumers.js';
import { Activity } from '../transaction/activity.js';
import type { TransactionHost } from '../transaction/host.js';
import { readTables, upkeep } from '../transaction/upkeep.js';
import type { Commit } from '../types.js';
import { Alarm } from './alarm.js';
import { Lease, TIMEOUT } from './lease.js';
import { PAGE_SIZE, pageAfter } from './reading.js';
import { register } from './registering.js';

// In milliseconds. It polls, as `LISTEN` does not pass through a pooler, and SQLite has nothing like it.
const POLL = 250;
const FIRST_PAUSE = 100;
const LONGEST_PAUSE = 60_000;

/** One call of `store.consume`, from its registration to its stop. */
export class RunningConsumer {
  /** Rings for a commit of this process. */
  readonly news = new Alarm();
  private readonly stopping = new Alarm();
  private readonly lease: Lease;
  private failures = 0;

  constructor(
    private readonly host: TransactionHost,
    readonly name: string,
    private readonly handler: (commit: Commit) => unknown,
  ) {
    this.lease = new Lease(host, name);
  }

  /** Tries until the database knows the name. Tells whether it does, as a stop may come first. */
  async register(from: 'now' | 'start', afterEachTry: () => void): Promise<boolean> {
    let isRegistered = false;
    await this.repeat(async () => {
      await register(this.host, this.name, from).finally(afterEachTry);
      isRegistered = true;
      return false;
    });
    return isRegistered;
  }

  /** It settles once it has stopped, and never fails. */
  async run(): Promise<void> {
    if (!this.stopping.hasRung) await this.repeat(() => this.step());
    await this.lease.end().catch(this.host.report);
  }

  stop(): void {
    this.stopping.ring();
    this.news.ring();
  }

  /** Until `step` gives false, or there is a stop. */
  private async repeat(step: () => Promise<boolean>): Promise<void> {
    do {
      try {
        if (!(await step())) return;
      } catch (error) {
        this.host.report(error);
        const pause = Math.min(FIRST_PAUSE * 2 ** this.failures++, LONGEST_PAUSE);
        await this.lease.keepDuring(() => this.stopping.wait(pause));
      }
    } while (!this.stopping.hasRung);
  }

  private async step(): Promise<boolean> {
    const { host, lease, name, news } = this;
    await lease.keep();
    // Before the snapshot, so that no commit falls between that and the wait.
    news.hasRung = this.stopping.hasRung;
    const { row, page } = await readTables(
      host,
      async (sql) => {
        const row = await selectConsumer(sql, name);
        const isOurs = row?.owner === lease.owner && lease.place !== undefined;
        return { row, page: isOurs ? await pageAfter(sql, lease.place, PAGE_SIZE) : undefined };
      },
      TIMEOUT,
    );
    if (!page) lease.forget();
    if (!row) {
      if (!this.stopping.hasRung) host.report(wasDropped(name));
      return false;
    }
    if (page?.commits.length) {
      await this.deliver(page.commits);
      return true;
    }
    if (page?.wantsNumbering) await upkeep(host, numberSome, TIMEOUT);
    else if (page) await news.wait(POLL);
    else if (row.remaining <= 0 || row.owner === lease.owner) await lease.take();
    else await this.stopping.wait(POLL);
    this.failures = 0;
    return true;
  }

  private async deliver(commits: readonly Commit[]): Promise<void> {
    const { host, lease, handler } = this;
    for (const commit of commits) {
      if (!(await lease.keep()) || this.stopping.hasRung) return;
      const { number } = commit;
      await lease.keepDuring(() => new Activity(host, 'consumer').run(() => handler(commit)));
      lease.advance(number);
      this.failures = 0;
    }
  }
}

function wasDropped(name: string): Error {
  const problem = `The consumer ${describe(name)} has stopped, as another process has dropped it.`;
  return new StoreError(`${problem} Call store.consume() to begin afresh.`);
}
