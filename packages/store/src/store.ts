import { badArgument, checkClass, checkOptions } from '@adaptree/interface/internal';
import { copyStore } from './copying.js';
import { Deadline, sleep } from './engines/deadline.js';
import type { Connection, Engine } from './engines/engine.js';
import { ConflictError, StoreError } from './errors.js';
import type { AtHome } from './nodes/loader.js';
import { SiteCache } from './sites/site-cache.js';
import { SELECT_ROOT } from './tables/reads.js';
import { Activity } from './transaction/activity.js';
import { Attempt, type AttemptHost } from './transaction/attempt.js';
import type { Store, StoreCopyOptions, StoreOptions, Transaction, TransactionOptions } from './types.js';

const TIMEOUT = 10_000;
const LONGEST_BACK_OFF = 100;

type Work<T> = (tx: Transaction) => T | PromiseLike<T>;

const INSIDE: Record<Activity['kind'], string> = {
  transaction: 'inside a transaction of the same store, as it could wait for itself. Use that one, or tx.afterCommit()',
  beforeCommit:
    'inside beforeCommit, as it could wait for itself. Use the transaction that is running, or tx.afterCommit()',
  afterCommit: 'inside afterCommit, as it would wait for itself',
  plugins:
    "while a site's plugins start or stop, as it could wait for the transaction that loads the site. Make a plugin's tables at start-up",
  copy: 'inside onProgress, as it could wait for the copy',
};

function deadlineOf(options: TransactionOptions, call: string, usual: number): Deadline {
  checkOptions(options, `${call}: the options`, ['timeout']);
  const { timeout = usual } = options;
  if (typeof timeout === 'number' && timeout > 0) return new Deadline(timeout);
  throw badArgument(`${call}: timeout`, 'a positive number of milliseconds, or Infinity', timeout);
}

export class OpenStore implements Store {
  // Private to the language, so that printing a store shows no connection, and with it no password.
  readonly #engine: Engine;
  readonly #host: AttemptHost;
  readonly #onError: (error: unknown) => void;
  #running = 0;
  #onIdle: (() => void) | undefined = undefined;
  #closing: Promise<void> | undefined = undefined;

  constructor(engine: Engine, { plugins, onError }: StoreOptions, atHome: AtHome) {
    this.#engine = engine;
    this.#onError = onError ?? ((error) => console.error(error));
    const sites = new SiteCache({
      plugins,
      report: (error) => this.#report(error),
      runPlugins: (work) => atHome(() => new Activity(this.#host, 'plugins').run(work)),
    });
    this.#host = { sites, atHome };
  }

  transaction<T>(fn: Work<T>, options: TransactionOptions = {}): Promise<T> {
    return this.#track('store.transaction()', () =>
      this.#run(fn, false, deadlineOf(options, 'store.transaction', TIMEOUT)),
    );
  }

  read<T>(fn: Work<T>, options: TransactionOptions = {}): Promise<T> {
    return this.#track('store.read()', () => this.#run(fn, true, deadlineOf(options, 'store.read', Infinity)));
  }

  copyTo(url: string, options: StoreCopyOptions = {}): Promise<void> {
    return this.#track('store.copyTo()', () =>
      new Activity(this.#host, 'copy').run(() => copyStore(this.#engine, url, options)),
    );
  }

  async close(): Promise<void> {
    const activity = Activity.current(this.#host);
    if (activity) throw new StoreError(`Cannot call store.close() ${INSIDE[activity.kind]}.`);
    this.#closing ??= this.#shutDown();
    await this.#closing;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #shutDown(): Promise<void> {
    if (this.#running > 0) await new Promise<void>((resolve) => (this.#onIdle = resolve));
    await this.#host.sites.close();
    await this.#engine.close();
  }

  async #track<T>(call: string, work: () => Promise<T>): Promise<T> {
    const activity = Activity.current(this.#host);
    if (activity && activity.kind !== 'afterCommit')
      throw new StoreError(`Cannot call ${call} ${INSIDE[activity.kind]}.`);
    // `close` waits for an `afterCommit`, which may therefore finish its work.
    if (this.#closing && !activity) throw new StoreError(`Cannot call ${call}: the store is closed.`);
    this.#running++;
    try {
      return await work();
    } finally {
      this.#running--;
      if (this.#running === 0) this.#onIdle?.();
    }
  }

  async #run<T>(fn: Work<T>, isRead: boolean, deadline: Deadline): Promise<T> {
    checkClass(fn, 'The function of a transaction');
    for (let conflicts = 0; ; conflicts++) {
      const attempt = new Attempt(this.#host, await this.#begin(isRead, deadline), deadline, isRead);
      try {
        const result = await attempt.run(fn);
        for (const hook of attempt.afterCommit) {
          await new Activity(this.#host, 'afterCommit').run(hook).catch((error) => this.#report(error));
        }
        return result;
      } catch (error) {
        // A `ConflictError` that the function threw by itself is another store's.
        if (!(error instanceof ConflictError) || error !== attempt.failure?.error) throw error;
        deadline.obstacle = error;
      }
      await sleep(Math.min(Math.random() * Math.min(2 ** (conflicts + 1), LONGEST_BACK_OFF), deadline.remaining));
      deadline.check();
    }
  }

  #begin(isRead: boolean, deadline: Deadline): Connection | Promise<Connection> {
    const beginning = this.#engine.begin(isRead ? 'read' : 'write', deadline, SELECT_ROOT);
    if (!(beginning instanceof Promise)) return beginning;
    return deadline.race(beginning).catch((error) => {
      // Its turn may still come.
      beginning.then(
        (connection) => connection.release(),
        () => {},
      );
      throw error;
    });
  }

  #report(error: unknown): void {
    try {
      this.#onError(error);
    } catch (another) {
      console.error(error, another);
    }
  }
}
