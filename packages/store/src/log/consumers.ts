import { badArgument, checkFunction, checkOptions, checkString, describe } from '@adaptree/interface/internal';
import { StoreError } from '../errors.js';
import { requireLog } from '../tables/commits.js';
import { deleteConsumer } from '../tables/consumers.js';
import { isTooLong, MOST_CODE_POINTS } from '../tables/keys.js';
import { Activity } from '../transaction/activity.js';
import type { Admission } from '../transaction/admission.js';
import type { TransactionHost } from '../transaction/host.js';
import { upkeep } from '../transaction/upkeep.js';
import type { Commit, ConsumeOptions, Consumer } from '../types.js';
import { RunningConsumer } from './consumer.js';

function checkName(name: string, argument: string): void {
  if (checkString(name, argument) !== '' && !isTooLong(name)) return;
  throw badArgument(argument, `a name of 1 to ${MOST_CODE_POINTS} code points`, name);
}

/** The consumers that are at work for one open store. */
export class Consumers {
  /** Each with its registration. */
  private readonly running = new Map<RunningConsumer, Promise<boolean>>();
  /** The first tries to register that have not ended. */
  private readonly firstTries = new Set<Promise<void>>();
  private isClosed = false;

  constructor(
    private readonly host: TransactionHost,
    private readonly admission: Admission,
  ) {}

  /** A writer waits for this, so that a consumer from `'now'` gets what its process commits after the call. */
  get registering(): Promise<unknown> | undefined {
    return this.firstTries.size > 0 ? Promise.all(this.firstTries) : undefined;
  }

  start(name: string, handler: (commit: Commit) => unknown, options: ConsumeOptions): Consumer {
    const { host, admission } = this;
    checkName(name, 'store.consume: the name');
    checkFunction(handler, 'store.consume: the handler');
    checkOptions(options, 'store.consume: the options', ['from']);
    const { from = 'now' } = options;
    if (from !== 'now' && from !== 'start') throw badArgument('store.consume: from', "'now' or 'start'", from);
    admission.check('store.consume()');
    requireLog(host.layouts.layout, 'store.consume()');

    const consumer = new RunningConsumer(host, name, handler);
    if (this.isClosed) consumer.stop();
    const registration = this.register(consumer, from);
    this.running.set(consumer, registration);
    const ended = admission.run('store.consume()', async () => {
      if (await registration) await host.registry.runOutsideRequests(() => consumer.run());
      this.running.delete(consumer);
    });
    const ready = registration.then((isRegistered) => {
      if (!isRegistered) throw new StoreError(`The consumer ${describe(name)} was stopped before it had begun.`);
    });
    // Few await it, and `onError` has heard why it did not begin.
    ready.catch(() => {});
    const stop = async (): Promise<void> => {
      consumer.stop();
      // A handler would wait for itself, and so could a transaction, whose lock the consumer needs for its last write.
      if (!Activity.current(host)) await ended;
    };
    return { ready, stop, [Symbol.asyncDispose]: stop };
  }

  async drop(name: string): Promise<boolean> {
    checkName(name, 'store.dropConsumer: the name');
    const own = [...this.running].filter(([consumer]) => consumer.name === name);
    for (const [consumer] of own) consumer.stop();
    // One that is on its way would bring the name back.
    for (const [, registration] of own) await registration;
    return upkeep(this.host, (sql) => {
      sql.layout.requireFormat(2, 'store.dropConsumer()');
      return deleteConsumer(sql, name);
    });
  }

  noteCommit(): void {
    for (const { news } of this.running.keys()) news.ring();
  }

  close(): void {
    this.isClosed = true;
    for (const consumer of this.running.keys()) consumer.stop();
  }

  private register(consumer: RunningConsumer, from: 'now' | 'start'): Promise<boolean> {
    let noteTried: () => void;
    const firstTry = new Promise<void>((resolve) => (noteTried = resolve));
    this.firstTries.add(firstTry);
    void firstTry.then(() => this.firstTries.delete(firstTry));
    return this.host.registry.runOutsideRequests(() => consumer.register(from, noteTried));
  }
}
