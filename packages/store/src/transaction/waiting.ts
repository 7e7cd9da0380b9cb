// Those who wait for a site's plugins to start hold neither the write lock nor the last connections.
import { clearImmediate, clearInterval, clearTimeout, setImmediate, setInterval, setTimeout } from 'node:timers';
import type { Connection, Engine } from '../engines/engine.js';
import { PausableConnection } from './pausing.js';

/** For this many milliseconds of a start, reads keep their snapshots whatever happens. Most starts are over by then. */
const GRACE_OF_READS = 20;
/** How often the connections are counted while reads wait, as others may use the pool without telling the store. */
const COUNTING_INTERVAL = 20;
/** A writer waits about as long as it would take to repeat its statements, before it lets the lock go. */
const STATEMENTS_PER_MILLISECOND = 10;
const LONGEST_GRACE_OF_WRITERS = 50;

export interface Start {
  readonly ended: Promise<void>;
  readonly beganAt: number;
}

/** Calls back after a delay, or without one in the next turn of the event loop. What it gives cancels that. */
function after(delay: number, callback: () => void): () => void {
  if (delay < 1) {
    const immediate = setImmediate(callback);
    return () => clearImmediate(immediate);
  }
  const timeout = setTimeout(callback, delay);
  return () => clearTimeout(timeout);
}

/** The attempts of one store that wait for a start. */
export class Waiters {
  /** The reads that still have their connection, the oldest first. */
  private readonly reads = new Set<PausableConnection>();
  private counting: NodeJS.Timeout | undefined = undefined;

  constructor(private readonly engine: Engine) {}

  async wait(connection: Connection, { ended, beganAt }: Start): Promise<void> {
    // Without plugins, a start waits for nothing.
    if (!(connection instanceof PausableConnection)) return ended;
    const grace = connection.isRead
      ? beganAt + GRACE_OF_READS - performance.now()
      : Math.min(connection.statements / STATEMENTS_PER_MILLISECOND, LONGEST_GRACE_OF_WRITERS);
    const cancel = after(grace, () => (connection.isRead ? this.addRead(connection) : connection.pause()));
    try {
      await ended;
    } finally {
      cancel();
      this.removeRead(connection);
    }
  }

  /** Has waiting reads give their connections back until one is free, beyond those that are about to be taken. */
  makeRoom(aboutToBeTaken = 0): void {
    if (this.reads.size === 0) return;
    for (const read of this.reads) if (!read.isHeld) this.removeRead(read);
    const { isBurdenedByReads, freeConnections } = this.engine;
    const lacking = isBurdenedByReads ? Infinity : 1 + aboutToBeTaken - freeConnections;
    if (lacking <= 0) return;
    // The newest snapshot is the most likely to hold later.
    const newestFirst = [...this.reads].reverse();
    const inOrder = newestFirst.sort((a, b) => Number(b.isRepeatable) - Number(a.isRepeatable));
    for (const read of inOrder.slice(0, lacking)) {
      this.removeRead(read);
      read.pause();
    }
  }

  private addRead(read: PausableConnection): void {
    this.reads.add(read);
    this.counting ??= setInterval(() => this.makeRoom(), COUNTING_INTERVAL).unref();
    this.makeRoom();
  }

  private removeRead(read: PausableConnection): void {
    this.reads.delete(read);
    if (this.reads.size > 0) return;
    clearInterval(this.counting);
    this.counting = undefined;
  }
}
