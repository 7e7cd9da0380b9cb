// SQLite starts the -wal file afresh only at a moment when no read uses it. While reads overlap and commits go on,
// that moment never comes. So past a size the writer pauses: the older reads end, and later ones need no -wal file.
import { statSync } from 'node:fs';
import { performance } from 'node:perf_hooks';
import type { Deadline } from '../deadline.js';
import type { Handle } from './handle.js';
import { untilNextTry } from './lock-sharing.js';

/** What SQLite cuts the file back to. Its own checkpoints come at about 4 MB. */
export const USUAL_WAL_BYTES = 5 * 2 ** 20;
const MOST_BYTES = 8 * 2 ** 20;

/** In milliseconds, as all below. */
const BETWEEN_LOOKS = 5;
const FIRST_PATIENCE = 250;
const MOST_PATIENCE = 1000;

export class WalLimit {
  /** As of the last look. */
  isTooLarge = false;
  private readonly path: string;
  private nextLook = 0;
  private limit = MOST_BYTES;
  private patience = FIRST_PATIENCE;

  /** `oldestRead` gives the time at which this store's oldest open read began, or `Infinity`. */
  constructor(
    private readonly handle: Handle,
    private readonly oldestRead: () => number,
  ) {
    // The file is beside the one that a symbolic link leads to.
    const [main] = handle.run('PRAGMA database_list') as { file: string }[];
    this.path = `${main!.file}-wal`;
  }

  /** A pause, if one is due before the next write. */
  duePause(deadline: Deadline): Promise<void> | undefined {
    const now = performance.now();
    if (now < this.nextLook) return undefined;
    this.nextLook = now + BETWEEN_LOOKS;
    const size = this.size();
    this.isTooLarge = size > MOST_BYTES;
    if (!this.isTooLarge) this.limit = MOST_BYTES;
    if (size <= this.limit || now - this.oldestRead() > MOST_PATIENCE) return undefined;
    return this.empty(size, now + Math.min(this.patience, deadline.remaining / 2));
  }

  private async empty(size: number, end: number): Promise<void> {
    while (!this.tryToEmpty()) {
      if (performance.now() >= end) {
        // It may be one long read, for which not every writer should pause in vain.
        this.limit = size * 1.5;
        this.patience = Math.min(2 * this.patience, MOST_PATIENCE);
        return;
      }
      await untilNextTry();
    }
    this.isTooLarge = false;
  }

  private tryToEmpty(): boolean {
    try {
      const [outcome] = this.handle.run('PRAGMA wal_checkpoint(TRUNCATE)') as { busy: number }[];
      return outcome!.busy === 0;
    } catch {
      // Nothing is lost by that. If the disk is at fault, the transaction will say so.
      return false;
    }
  }

  private size(): number {
    try {
      return statSync(this.path).size;
    } catch {
      return 0;
    }
  }
}
