// What the running code is part of, so that a store can refuse what would wait for itself.
import { createAsyncContext, type AsyncContext } from '@adaptree/component/internal';

/** It ends with its function, though timers and listeners that were set up in it still carry it. */
export class Activity {
  isRunning = true;
  private outer: Activity | undefined = undefined;

  constructor(
    readonly store: object,
    readonly kind: 'transaction' | 'beforeCommit' | 'afterCommit' | 'plugins' | 'copy',
  ) {}

  /** The innermost of a store that is running, if the caller is part of any. */
  static current(store: object): Activity | undefined {
    let each = context?.getStore();
    while (each && !(each.isRunning && each.store === store)) each = each.outer;
    return each;
  }

  async run<T>(fn: () => T | PromiseLike<T>): Promise<T> {
    context ??= createAsyncContext();
    // Those that have ended are skipped, or a loop in which each transaction starts the next would keep them all.
    this.outer = context.getStore();
    while (this.outer && !this.outer.isRunning) this.outer = this.outer.outer;
    try {
      return await context.run(this, fn);
    } finally {
      this.isRunning = false;
    }
  }
}

let context: AsyncContext<Activity> | undefined;
