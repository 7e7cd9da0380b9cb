// What the running code is part of, so that a store can refuse what would wait for itself.
import { createAsyncContext, type AsyncContext } from '@adaptree/component/internal';
import { isPromise } from '@adaptree/interface/internal';

export type ActivityKind =
  | 'transaction'
  | 'handler'
  | 'beforeCommit'
  | 'onCommit'
  | 'afterCommit'
  | 'consumer'
  | 'inspect'
  | 'plugins'
  | 'copy'
  | 'progress';

/** It ends with its function, though timers and listeners that were set up in it still carry it. */
export class Activity {
  isRunning = true;
  private outer: Activity | undefined = undefined;

  constructor(
    /** One of no store only passes on what is around it. */
    public store: object | undefined,
    readonly kind: ActivityKind,
  ) {}

  /** The innermost of a store that is running, if the caller is part of any. */
  static current(store: object): Activity | undefined {
    let each = context?.getStore();
    while (each && !(each.isRunning && each.store === store)) each = each.outer;
    return each;
  }

  /** The one that the running code was begun in, whether that has ended or not. */
  static get innermost(): Activity | undefined {
    return context?.getStore();
  }

  /** A utility is built for all requests. Once it is, what its factory has set going is no part of the first one. */
  static buildUtility(build: () => unknown): unknown {
    if (!Activity.innermost) return build();
    const activity = new Activity(undefined, 'plugins');
    const detach = (): void => {
      activity.isRunning = false;
      activity.outer = undefined;
    };
    let utility: unknown;
    try {
      utility = activity.enter(build);
      return utility;
    } finally {
      if (isPromise(utility)) utility.then(detach, detach);
      else detach();
    }
  }

  async run<T>(fn: () => T | PromiseLike<T>): Promise<T> {
    try {
      return await this.enter(fn);
    } finally {
      this.isRunning = false;
    }
  }

  /** Calls `fn` as part of it, and leaves it running. */
  enter<T>(fn: () => T): T {
    context ??= createAsyncContext();
    // Those that have ended are skipped, or a loop in which each transaction starts the next would keep them all.
    this.outer = context.getStore();
    while (this.outer && !this.outer.isRunning) this.outer = this.outer.outer;
    return context.run(this, fn);
  }
}

let context: AsyncContext<Activity> | undefined;
