import { ConflictError } from '../errors.js';

/** The longest delay that `setTimeout` takes. */
const LONGEST_DELAY = 2 ** 31 - 1;

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** The time that all attempts of one transaction have together. */
export class Deadline {
  /** The latest reason to wait or to try again. */
  obstacle: Error | undefined = undefined;
  private readonly end: number;
  private hasFired = false;

  constructor(readonly timeout: number) {
    this.end = performance.now() + timeout;
  }

  get remaining(): number {
    const remaining = this.hasFired ? 0 : Math.max(0, this.end - performance.now());
    return remaining > LONGEST_DELAY ? Infinity : remaining;
  }

  /** It asks the clock, as no timer fires while SQLite's answers keep the event loop busy. */
  check(): void {
    if (this.timeout !== Infinity && this.remaining === 0) throw this.error();
  }

  error(): ConflictError {
    const { obstacle, timeout } = this;
    const reason = obstacle ? 'other transactions kept getting in its way' : 'it was still waiting or at work';
    const message = `The transaction did not end within its timeout of ${timeout} ms, as ${reason}. Nothing is saved.`;
    return new ConflictError(`${message} Try again, or give it a longer timeout.`, obstacle && { cause: obstacle });
  }

  /** The outcome of `work`, or a rejection once the time is up. */
  race<T>(work: Promise<T>): Promise<T> {
    const { remaining } = this;
    if (remaining === Infinity) return work;
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        this.hasFired = true;
        reject(this.error());
      }, Math.ceil(remaining));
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
}
