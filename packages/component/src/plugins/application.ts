import { InvalidArgumentError } from '@adaptree/interface';
import { describe } from '@adaptree/interface/internal';
import { report, type Change } from '../registry/changes.js';
import type { Components } from '../registry/components.js';
import type { Claims } from './conflicts.js';
import type { Member, PluginRun } from './plugin-run.js';
import type { Plugin } from './plugins.js';

/** Plugins at work, as `bootstrap` returns them. */
export interface Application {
  /** The registry that the plugins were given. */
  readonly registry: Components;
  /** The plugins that it has set up, in that order. Those that it shares with an earlier application are not listed. */
  readonly plugins: readonly Plugin[];
  /**
   * Runs each plugin's `start` once, after those that it requires, and gives the application.
   * If one fails, those before it are stopped, the application is disposed, and the error passes through.
   */
  start(): Promise<Application>;
  /**
   * Takes the plugins in reverse: disposes of the utilities that each one's factories built, and awaits what its `start`
   * gave. Last comes `dispose()`. It first waits for a `start()` that is under way. Calling it again does nothing.
   * @throws StopError with every failure, once all have had their turn.
   */
  stop(): Promise<void>;
  /** Removes what the plugins registered, and puts back what they replaced. Calling it again does nothing. */
  dispose(): void;
  /** The same as `dispose`, for `using`. */
  [Symbol.dispose](): void;
  /** The same as `stop`, for `await using`. */
  [Symbol.asyncDispose](): Promise<void>;
}

/** Parts of an application failed to stop. All others have stopped. `errors` has what each threw. */
export class StopError extends AggregateError {
  override readonly name = 'StopError';
  readonly code = 'ERR_STOP';
}

interface Failure {
  readonly plugin: Plugin;
  readonly error: unknown;
}

function stopError(failures: readonly Failure[]): StopError {
  const lines = failures.map(({ plugin, error }) => {
    const message = (error as Partial<Error> | undefined)?.message ?? describe(error);
    return `\n  - ${describe(plugin.name)}: ${message}`;
  });
  const errors = failures.map(({ error }) => error);
  return new StopError(errors, `Plugins failed to stop:${lines.join('')}`);
}

/** The state of one application. */
export class Lifecycle implements Member {
  isStarting = false;
  private starting: Promise<void> | undefined = undefined;
  private stopping: Promise<Failure[]> | undefined = undefined;
  private isDisposed = false;

  constructor(
    /** Its own runs and those that it shares, each after those that it requires. */
    private readonly runs: readonly PluginRun[],
    readonly claims: Claims,
  ) {
    for (const run of runs) {
      run.members.add(this);
      run.users.add(this);
    }
  }

  async start(): Promise<void> {
    if (!this.starting && (this.stopping || this.isDisposed)) throw hasEnded();
    this.starting ??= this.startAll();
    await this.starting;
  }

  private async startAll(): Promise<void> {
    this.isStarting = true;
    try {
      // A plugin's `start` must find `starting` set, should it call the application.
      await undefined;
      for (const run of this.runs) {
        if (this.isDisposed) throw hasEnded();
        await run.start();
      }
      this.claims.refuseConflicts();
    } catch (error) {
      const failures = await this.stopAll();
      // The caller gets the error of the start, so these have nowhere else to go.
      if (failures.length > 0) console.error(stopError(failures));
      throw error;
    } finally {
      this.isStarting = false;
    }
  }

  async stop(): Promise<void> {
    const isFirstCall = !this.stopping;
    this.stopping ??= this.stopAfterStart();
    const failures = await this.stopping;
    if (isFirstCall && failures.length > 0) throw stopError(failures);
  }

  private async stopAfterStart(): Promise<Failure[]> {
    // The caller of `start` gets its error.
    await this.starting?.catch(() => {});
    return this.stopAll();
  }

  private async stopAll(): Promise<Failure[]> {
    const failures: Failure[] = [];
    for (const run of this.runs.toReversed()) {
      const wasUser = run.users.delete(this);
      if (!wasUser || run.users.size > 0) continue;
      for (const error of await run.stop()) failures.push({ plugin: run.plugin, error });
    }
    this.dispose();
    return failures;
  }

  dispose(): void {
    const changes = this.leave();
    for (const change of changes) report(change);
  }

  /** Leaves its runs, and undoes those that no other application needs. Gives the changes, and sends no event. */
  leave(): Change[] {
    if (this.isDisposed) return [];
    this.isDisposed = true;
    return this.runs.toReversed().flatMap((run) => {
      run.members.delete(this);
      // One that never started keeps no other application from stopping what they share.
      if (!this.starting && run.users.size > 1) run.users.delete(this);
      return run.members.size === 0 ? run.undo() : [];
    });
  }
}

function hasEnded(): InvalidArgumentError {
  return new InvalidArgumentError('This application has ended, and cannot start. Call bootstrap() for a new one.');
}
