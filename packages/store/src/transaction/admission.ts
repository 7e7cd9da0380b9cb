import { StoreError } from '../errors.js';
import { Activity, type ActivityKind } from './activity.js';

const INSIDE: Record<ActivityKind, string> = {
  transaction: 'inside a transaction of the same store, as it could wait for itself. Use that one, or tx.afterCommit()',
  handler:
    'inside a transaction of the same store, whose commit waits for this handler. Use that one, or tx.afterCommit()',
  beforeCommit:
    'inside beforeCommit, as it could wait for itself. Use the transaction that is running, or tx.afterCommit()',
  onCommit: 'inside a handler of onCommit, as it could wait for itself. Use change.tx, or its afterCommit()',
  afterCommit: 'inside afterCommit, as it would wait for itself',
  consumer: "inside a consumer's handler, as it would wait for itself. Use the consumer's stop()",
  plugins:
    "while a site's plugins start or stop, as it could wait for the transaction that loads the site. Make a plugin's tables at start-up",
  progress: 'inside onProgress, as it would wait for itself. Use the option `signal`',
  inspect: 'inside store.inspect(), as it could wait for itself',
  copy: 'inside onProgress, as it could wait for the copy',
};

/** These hold no connection. `close` waits for them, so they may finish their work. */
const OUTSIDE_TRANSACTIONS: readonly ActivityKind[] = ['afterCommit', 'consumer', 'progress'];

/** Lets the calls of a store in, unless one could wait for itself or the store is closed. */
export class Admission {
  private running = 0;
  private isClosed = false;
  private onIdle: (() => void) | undefined = undefined;

  constructor(private readonly store: object) {}

  check(call: string): void {
    const activity = Activity.current(this.store);
    if (activity && !OUTSIDE_TRANSACTIONS.includes(activity.kind)) throw waitsForItself(call, activity);
    if (this.isClosed && !activity) throw new StoreError(`Cannot call ${call}: the store is closed.`);
  }

  async run<T>(call: string, work: () => Promise<T>): Promise<T> {
    this.check(call);
    this.running++;
    try {
      return await work();
    } finally {
      this.running--;
      if (this.running === 0) this.onIdle?.();
    }
  }

  checkMayClose(): void {
    const activity = Activity.current(this.store);
    if (activity) throw waitsForItself('store.close()', activity);
  }

  /** Lets no more calls in, and waits for those that are running. For one caller. */
  async close(): Promise<void> {
    this.isClosed = true;
    if (this.running > 0) await new Promise<void>((resolve) => (this.onIdle = resolve));
  }
}

function waitsForItself(call: string, { kind }: Activity): StoreError {
  return new StoreError(`Cannot call ${call} ${INSIDE[kind]}.`);
}
