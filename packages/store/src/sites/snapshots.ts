import { PATIENCE, type SiteHost } from './site-host.js';
import { Timer } from './timer.js';

interface Wait {
  readonly time: number;
  readonly end: () => void;
}

/** The snapshots that are open. The time of one is a count, which tells which of two is newer. */
export class Snapshots {
  private clock = 0;
  /** The oldest first. */
  private readonly open = new Set<number>();
  private readonly waits = new Set<Wait>();

  constructor(private readonly host: SiteHost) {}

  /** A time after that of all snapshots so far, and not after that of any later one. */
  get now(): number {
    return this.clock + 1;
  }

  begin(): number {
    this.open.add(++this.clock);
    return this.clock;
  }

  end(time: number): void {
    const wasOldest = this.waits.size > 0 && !this.hasOlderThan(time);
    this.open.delete(time);
    if (!wasOldest) return;
    for (const wait of this.waits) if (!this.hasOlderThan(wait.time)) wait.end();
  }

  hasOlderThan(time: number): boolean {
    const [oldest = Infinity] = this.open;
    return oldest < time;
  }

  /** Calls back when the snapshots from before a time have ended, but does not wait long for a long read. */
  afterOlderThan(time: number, callback: () => void): void {
    if (!this.hasOlderThan(time)) return callback();
    const end = (): void => {
      timer.cancel();
      this.waits.delete(wait);
      callback();
    };
    const wait = { time, end };
    const timer = this.host.outsideRequests(() => new Timer(PATIENCE, end));
    this.waits.add(wait);
  }
}
