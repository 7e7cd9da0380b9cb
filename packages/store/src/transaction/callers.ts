// Who may call a transaction at each moment, and in which order the calls run.
import { TransactionEndedError } from '../errors.js';
import { Activity } from './activity.js';
import { AwaitedHandlers } from './handlers.js';

/** The user's code that an attempt runs, one piece at a time. */
export type CallerKind = 'transaction' | 'beforeCommit' | 'onCommit';

function ignore(): void {}

export function transactionHasEnded(): Error {
  const advice = 'Await every call inside its function, and do later work in another transaction.';
  return new TransactionEndedError(`This transaction has ended, or its time is up. ${advice}`);
}

export class Callers {
  readonly handlers: AwaitedHandlers;
  private caller: Activity | undefined = undefined;
  private lastCall: Promise<unknown> | undefined = undefined;
  private isInCall = false;
  private hasEnded = false;

  constructor(
    private readonly store: { report(error: unknown): void },
    private readonly attempt: { readonly failure: { error: unknown } | undefined; checkUsable(): void },
  ) {
    this.handlers = new AwaitedHandlers(store, (error) => {
      // The transaction's own failure has a caller, or leads to another attempt.
      if (error !== attempt.failure?.error) store.report(error);
    });
  }

  /** Whether the running code may call the transaction. */
  get isInTime(): boolean {
    const { caller } = this;
    if (this.hasEnded) return false;
    if (this.isInCall || (caller?.isRunning && caller.kind === 'transaction')) return true;
    // While a hook runs, or a handler is waited for, what the function has left running must stay out.
    const current = Activity.current(this.store);
    return current !== undefined && (current === caller || this.handlers.has(current));
  }

  /** Whether the running code was left behind by an earlier caller, while a hook runs. */
  get isLate(): boolean {
    const { caller } = this;
    return caller?.isRunning === true && caller.kind !== 'transaction' && !this.isInTime;
  }

  /** Whether the running code belongs to a handler of `onCommit`. */
  get isInOnCommit(): boolean {
    const { caller } = this;
    return caller?.isRunning === true && caller.kind === 'onCommit' && this.isInTime;
  }

  /** Throws unless the running code may use the transaction. */
  check(): void {
    if (!this.isInTime) throw transactionHasEnded();
    this.attempt.checkUsable();
  }

  /** Runs a call of the transaction after those before it, so that no node is built twice. */
  enqueue<T>(work: () => Promise<T> | T): Promise<T> {
    try {
      this.check();
    } catch (error) {
      return Promise.reject(error);
    }
    this.handlers.noteCall();
    const result = (this.lastCall ?? Promise.resolve()).then(() => {
      this.attempt.checkUsable();
      return work();
    });
    this.lastCall = result.then(ignore, ignore);
    // A promise of the caller's own, so that a failure which nobody awaits is still reported.
    return result.then();
  }

  /** Runs a step of a call. Its handlers may use the transaction even if nobody awaited that call. */
  withHandlers<T>(step: () => T): T {
    this.attempt.checkUsable();
    this.isInCall = true;
    try {
      return step();
    } finally {
      this.isInCall = false;
    }
  }

  /** Runs `fn` as the only caller, and then waits for the calls that nobody awaited, and for their handlers. */
  async runAs<T>(kind: CallerKind, fn: () => T | PromiseLike<T>): Promise<T> {
    this.attempt.checkUsable();
    this.caller = new Activity(this.store, kind);
    const result = await this.caller.run(fn);
    let awaited: unknown;
    while (awaited !== this.lastCall || !this.handlers.isSettled) {
      if (!this.handlers.isSettled) await this.handlers.settle();
      awaited = this.lastCall;
      await awaited;
    }
    this.attempt.checkUsable();
    return result;
  }

  end(): void {
    this.hasEnded = true;
    this.handlers.end();
    if (this.caller) this.caller.isRunning = false;
  }
}
