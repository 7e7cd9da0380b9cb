// What the long calls have in common: their progress, their signal and their transactions.
import { badArgument, checkFunction, checkOptions } from '@adaptree/interface/internal';
import { Deadline, sleep } from '../engines/deadline.js';
import type { Connection } from '../engines/engine.js';
import { ConflictError } from '../errors.js';
import { withLayout, type StoreSql } from '../tables/layout.js';
import { Activity } from '../transaction/activity.js';
import { begin } from '../transaction/beginning.js';
import type { TransactionHost } from '../transaction/host.js';
import type { ProgressOptions } from '../types.js';

/** An open transaction of the database, in which no node is loaded. */
export interface Tables extends StoreSql {
  readonly connection: Connection;
}

const LONGEST_BACK_OFF = 100;

function ignore(): void {}

export function checkFlag(value: unknown, argument: string): void {
  if (value !== undefined && typeof value !== 'boolean') throw badArgument(argument, 'true or false', value);
}

export class Task {
  readonly signal: AbortSignal | undefined;
  private readonly onProgress: ProgressOptions['onProgress'];
  /** Whether a transaction that `onProgress` began would wait for this task's. */
  private isInTheWay = false;

  constructor(
    readonly host: TransactionHost,
    call: string,
    options: ProgressOptions,
    ownOptions: readonly string[] = [],
  ) {
    checkOptions(options, `${call}: the options`, [...ownOptions, 'onProgress', 'signal']);
    const { onProgress, signal } = options;
    if (onProgress !== undefined) checkFunction(onProgress, `${call}: onProgress`);
    if (signal !== undefined && typeof signal?.throwIfAborted !== 'function') {
      throw badArgument(`${call}: signal`, 'an AbortSignal', signal);
    }
    this.onProgress = onProgress;
    this.signal = signal;
    signal?.throwIfAborted();
  }

  /** A total is worth counting only then. */
  get isWatched(): boolean {
    return this.onProgress !== undefined;
  }

  /** Tells of a batch, and throws if the task is to end. */
  async report(done: number, total: number): Promise<void> {
    const { onProgress, signal } = this;
    signal?.throwIfAborted();
    if (!onProgress) return;
    await new Activity(this.host, this.isInTheWay ? 'copy' : 'progress').run(() => onProgress({ done, total }));
    signal?.throwIfAborted();
  }

  /** Waits for something that does not hear the signal itself. */
  waitFor<T>(promise: Promise<T>): Promise<T> {
    const { signal } = this;
    if (!signal) return promise;
    return new Promise((resolve, reject) => {
      const abort = (): void => reject(signal.reason);
      if (signal.aborted) abort();
      signal.addEventListener('abort', abort);
      void promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
    });
  }

  /** Runs work in one transaction without a time limit, and commits it if that is for writing. */
  async inTransaction<T>(
    mode: 'read' | 'write',
    work: (tables: Tables) => Promise<T>,
    deadline = new Deadline(Infinity),
  ): Promise<T> {
    const { host } = this;
    const beginning = Promise.resolve(begin(host, mode, deadline));
    const connection = await this.waitFor(beginning).catch((error) => {
      // Its turn may still come.
      beginning.then((late) => late.release(), ignore);
      throw error;
    });
    this.isInTheWay = mode === 'write' || host.engine.freeConnections <= 0;
    try {
      const { layout } = await host.layouts.begin(connection, connection.firstRows);
      const result = await work({ ...withLayout(connection, layout), connection });
      if (mode === 'write') {
        this.signal?.throwIfAborted();
        await connection.commit();
      }
      return result;
    } finally {
      this.isInTheWay = false;
      connection.release();
    }
  }

  /** Writes, and runs the work again after a conflict, for so many attempts in all. */
  async write<T>(work: (tables: Tables) => Promise<T>, attempts = Infinity): Promise<T> {
    const deadline = new Deadline(Infinity);
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.inTransaction('write', work, deadline);
      } catch (error) {
        if (!(error instanceof ConflictError) || attempt >= attempts) throw error;
        deadline.noteConflict(error);
      }
      await sleep(Math.random() * Math.min(2 ** attempt, LONGEST_BACK_OFF));
    }
  }
}
