// SQLite has no queue for its write lock. Those who wait for it try again and again, and would never find it free
// beside a process that writes without a break.
import { performance } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';

/** In milliseconds, as all below. It is longer than the time between two tries. */
const BREAK = 5;
const LONGEST_STINT = 200;
/** With several others, one break is not enough for each to get the lock. */
const LONGEST_STINT_IN_COMPANY = 25;
const COMPANY_IS_REMEMBERED = 1000;

/** SQLite's own waiting would block the event loop. */
export function untilNextTry(): Promise<void> {
  return sleep(1 + Math.random() * 2);
}

/** Tells one store when to leave the lock to others. */
export class LockSharing {
  private stintStart = 0;
  private lastRelease = -Infinity;
  private lastRefusal = -Infinity;

  /** A break, if one is due before the lock is taken again. */
  dueBreak(): Promise<void> | undefined {
    const now = performance.now();
    if (now - this.lastRelease >= BREAK) return undefined;
    const hasCompany = now - this.lastRefusal < COMPANY_IS_REMEMBERED;
    if (now - this.stintStart < (hasCompany ? LONGEST_STINT_IN_COMPANY : LONGEST_STINT)) return undefined;
    this.lastRelease = -Infinity;
    return sleep(BREAK);
  }

  noteTaken(): void {
    const now = performance.now();
    if (now - this.lastRelease >= BREAK) this.stintStart = now;
  }

  noteReleased(): void {
    this.lastRelease = performance.now();
  }

  noteRefused(): void {
    this.lastRefusal = performance.now();
  }
}
