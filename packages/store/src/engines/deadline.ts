import { ConflictError, type ConflictReason } from '../errors.js';

/** The longest delay that `setTimeout` takes. */
const LONGEST_DELAY = 2 ** 31 - 1;

const REASONS: Record<ConflictReason, string> = {
  conflict: 'other transactions kept getting in its way',
  waiting: "it was waiting for a connection, for the lock to write, or for a site's plugins",
  slow: 'it was still at work',
};

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** The time that all attempts of one transaction have together. */
export class Deadline {
  /** What ended the attempt before this one. */
  lastConflict: ConflictError | undefined = undefined;
  /** What it is waiting for, where the engine has said so. */
  obstacle: Error | undefined = undefined;
  private readonly end: number;
  /** Made once, as several timers and checks may find the time up, and what one of them ends is no conflict. */
  private expiry: ConflictError | undefined = undefined;
  private attemptStart = performance.now();
  /** Milliseconds of this attempt, without the wait that is going on. */
  private waited = 0;
  private waitingSince: number | undefined = undefined;

  constructor(readonly timeout: number) {
    this.end = this.attemptStart + timeout;
  }

  get remaining(): number {
    const remaining = this.expiry ? 0 : Math.max(0, this.end - performance.now());
    return remaining > LONGEST_DELAY ? Infinity : remaining;
  }

  /** It asks the clock, as no timer fires while the event loop is kept busy. */
  check(): void {
    if (this.timeout !== Infinity && this.remaining === 0) throw this.expire();
  }

  /** An attempt was lost, and another follows. */
  noteConflict(conflict: ConflictError): void {
    this.lastConflict = conflict;
    this.obstacle = undefined;
    this.attemptStart = performance.now();
    this.waited = 0;
  }

  /** The time is up. Gives the error that says so. */
  expire(): ConflictError {
    return (this.expiry ??= this.error());
  }

  /** Like `race`, for a time in which the transaction can do nothing. */
  async waitFor<T>(work: Promise<T>): Promise<T> {
    if (this.waitingSince !== undefined) return this.race(work);
    this.waitingSince = performance.now();
    try {
      return await this.race(work);
    } finally {
      this.waited += performance.now() - this.waitingSince;
      this.waitingSince = undefined;
    }
  }

  /** The outcome of `work`, or a rejection once the time is up. */
  race<T>(work: Promise<T>): Promise<T> {
    const { remaining } = this;
    if (remaining === Infinity) return work;
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(this.expire()), Math.ceil(remaining));
      work.then(
        (result) => {
          clearTimeout(timer);
          resolve(result);
        },
        (error) => {
          clearTimeout(timer);
          reject(error);
        },
      );
    });
  }

  private error(): ConflictError {
    const reason = this.reason();
    const cause = (reason === 'waiting' && this.obstacle) || this.lastConflict;
    const sentences = [
      `The transaction did not end within its timeout of ${this.timeout} ms, as ${REASONS[reason]}.`,
      'Nothing is saved. Try again, or give it a longer timeout.',
      ...(cause ? [cause.message] : []),
    ];
    return new ConflictError(sentences.join(' '), cause ? { reason, cause } : { reason });
  }

  /** What took most of the time, and not what happened to come last. */
  private reason(): ConflictReason {
    const now = performance.now();
    const attempt = now - this.attemptStart;
    const lost = this.attemptStart - (this.end - this.timeout);
    if (this.lastConflict && lost >= attempt) return 'conflict';
    const waited = this.waited + now - (this.waitingSince ?? now);
    return waited >= attempt / 2 ? 'waiting' : 'slow';
  }
}
