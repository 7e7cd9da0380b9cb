import { describe } from '@adaptree/interface/internal';
import { StoreError } from '../errors.js';
import { PATIENCE, type SiteHost } from './site-host.js';
import type { SitePath } from './site-path.js';
import { SiteRun } from './site-run.js';
import { Timer } from './timer.js';

/** Gets one version of a site started, however many runs that takes. The first to end is used. */
export class SiteStart {
  /** Settles when a run has started, or the latest has failed. */
  readonly ended: Promise<void>;
  run: SiteRun | undefined = undefined;
  hasFailed = false;
  readonly beganAt = performance.now();
  /** For each run that is under way, its end, which includes its stop if it comes too late. */
  readonly pending = new Set<Promise<void>>();
  private latest: SiteRun | undefined = undefined;
  private patience = PATIENCE;
  /** Set while the latest run is not overdue. */
  private timer: Timer | undefined = undefined;
  private resolve!: () => void;
  private reject!: (error: unknown) => void;

  constructor(
    private readonly host: SiteHost,
    private readonly site: { readonly path: SitePath; readonly label: string },
    private readonly above: SiteRun | undefined,
    private readonly onOverdue: () => void,
  ) {
    this.ended = new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
  }

  private get isDecided(): boolean {
    return this.run !== undefined || this.hasFailed;
  }

  /** Begins a run, unless there is one that can still be hoped for. */
  request(): void {
    if (this.isDecided || this.timer) return;
    const run = new SiteRun(this.host);
    this.latest = run;
    this.timer = this.host.outsideRequests(() => new Timer(this.patience, () => this.noteOverdue()));
    const end = this.host.runPlugins(() => this.perform(run)).finally(() => this.pending.delete(end));
    this.pending.add(end);
  }

  /** Fails those who wait. A run that ends later is stopped. */
  giveUp(): void {
    if (this.isDecided) return;
    this.fail(new StoreError(`The store is closing, and the plugins of ${this.name} have not started.`));
  }

  private get name(): string {
    return `the site ${describe(this.site.label)}`;
  }

  private async perform(run: SiteRun): Promise<void> {
    try {
      await run.start(this.site.path, this.above);
    } catch (error) {
      if (run === this.latest && !this.isDecided) this.fail(error);
      else this.host.outsideRequests(() => this.host.report(error));
      return;
    }
    if (this.isDecided) return run.stop();
    this.run = run;
    this.timer?.cancel();
    this.resolve();
  }

  private fail(error: unknown): void {
    this.hasFailed = true;
    this.timer?.cancel();
    this.reject(error);
  }

  private noteOverdue(): void {
    const problem = `The plugins of ${this.name} have not started within ${this.patience / 1000} s.`;
    this.timer = undefined;
    this.patience *= 2;
    const advice = 'The next request starts them afresh. Give what their `start` awaits a timeout.';
    this.host.report(new StoreError(`${problem} ${advice}`));
    this.onOverdue();
  }
}
