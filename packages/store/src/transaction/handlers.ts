// The sender of an event does not await its handlers. A commit does, for those that have begun work in its transaction.
import { isObject } from '@adaptree/interface/internal';
import { Activity } from './activity.js';

/** The innermost handler that has been called, and has neither returned nor come to its first `await`. */
let starting: HandlerCall | undefined;

class HandlerCall extends Activity {
  hasCalledAfterCommit = false;
  onReturn: ((result: unknown) => void) | undefined = undefined;

  constructor() {
    super(undefined, 'handler');
  }
}

/** Goes around every call of a handler in the process. */
export function interceptHandler(call: () => unknown): unknown {
  if (!Activity.innermost) return call();
  const handler = new HandlerCall();
  const outer = starting;
  let result: unknown;
  starting = handler;
  try {
    result = handler.enter(call);
    return result;
  } finally {
    starting = outer;
    if (handler.onReturn) handler.onReturn(result);
    else handler.isRunning = false;
  }
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return isObject(value) && typeof (value as Partial<PromiseLike<unknown>>).then === 'function';
}

/** The handlers that one attempt waits for. */
export class AwaitedHandlers {
  private readonly pending = new Set<Activity>();
  private failure: { error: unknown } | undefined = undefined;
  private wake: (() => void) | undefined = undefined;

  constructor(
    private readonly store: object,
    /** Takes the failure of a handler that has ended the wait for itself. */
    private readonly report: (error: unknown) => void,
  ) {}

  get isSettled(): boolean {
    return this.pending.size === 0 && !this.failure;
  }

  has(activity: Activity | undefined): boolean {
    return activity !== undefined && this.pending.has(activity);
  }

  /** The running code has made an asynchronous call of the transaction. */
  noteCall(): void {
    const handler = starting;
    if (!handler || handler.onReturn || handler.hasCalledAfterCommit) return;
    handler.store = this.store;
    handler.onReturn = this.watch.bind(this, handler);
    this.pending.add(handler);
  }

  /** A handler that calls `afterCommit` may go on to wait for the commit, which must then not wait for it. */
  noteAfterCommit(): void {
    const handler = Activity.innermost;
    if (!(handler instanceof HandlerCall)) return;
    handler.hasCalledAfterCommit = true;
    this.letGo(handler);
  }

  /** Waits for all, and throws the first failure at once. */
  async settle(): Promise<void> {
    while (this.pending.size > 0 && !this.failure) await new Promise<void>((resolve) => (this.wake = resolve));
    if (this.failure) throw this.failure.error;
  }

  end(): void {
    for (const handler of this.pending) this.letGo(handler);
  }

  private watch(handler: HandlerCall, result: unknown): void {
    if (!isThenable(result)) return this.letGo(handler);
    Promise.resolve(result).then(
      () => this.letGo(handler),
      (error) => {
        if (handler.hasCalledAfterCommit) return this.report(error);
        this.failure ??= { error };
        this.letGo(handler);
      },
    );
  }

  private letGo(handler: Activity): void {
    if (!this.pending.delete(handler)) return;
    handler.isRunning = false;
    this.wake?.();
  }
}
