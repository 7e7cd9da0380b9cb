import { InvalidArgumentError } from '@adaptree/interface';
import { describe } from '@adaptree/interface/internal';
import { report, type Change } from '../registry/changes.js';
import type { Components } from '../registry/components.js';
import type { Claims } from './conflicts.js';
import type { Failure } from './disposal.js';
import { release, type Need, type PluginRun } from './plugin-run.js';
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

function stopError(failures: readonly Failure[]): StopError {
  const lines = failures.map(({ plugin, error }) => {
    const message = (error as Partial<Error> | undefined)?.message ?? describe(error);
    return `\n  - ${describe(plugin)}: ${message}`;
  });
  const errors = failures.map(({ error }) => error);
  return new StopError(errors, `Plugins failed to stop:${lines.join('')}`);
}

/** For failures that no caller is waiting for. */
function logFailures(failures: readonly Failure[]): void {
  if (failures.length > 0) console.error(stopError(failures));
}

/** Ends as much of these runs as nobody needs any more. Gives the changes that this made, and sends no event. */
export function endIfUnneeded(runs: readonly PluginRun[]): Change[] {
  const isDue = (run: PluginRun): boolean => run.isStopOwed && !run.isHeld;
  return runs.flatMap((run) => {
    run.giveWayToSibling();
    if (isDue(run)) void run.stop(() => runs.filter(isDue)).then(logFailures);
    return run.needs.size === 0 ? run.undo() : [];
  });
}

/** The state of one application. */
export class Lifecycle {
  private starting: Promise<void> | undefined = undefined;
  private stopping: Promise<Failure[]> | undefined = undefined;
  private isDisposed = false;

  constructor(
    /** One for each of its plugins, the shared ones too, each after those that it requires. */
    private readonly needs: readonly Need[],
    private readonly claims: Claims,
  ) {
    for (const need of needs) need.run.needs.add(need);
  }

  async start(): Promise<void> {
    if (this.stopping) throw hasEnded();
    this.refuseIfDisposed();
    this.starting ??= this.startAll();
    await this.starting;
  }

  private async startAll(): Promise<void> {
    this.claims.isOpen = true;
    try {
      // A plugin's `start` must find `starting` set, should it call the application.
      await undefined;
      for (const need of this.needs) {
        this.refuseIfDisposed();
        need.started = need.run;
        need.started.users.add(need);
        await need.started.start();
      }
      this.refuseIfDisposed();
      this.claims.refuseConflicts();
    } catch (error) {
      logFailures(await this.stopAll());
      throw error;
    } finally {
      this.claims.isOpen = false;
    }
  }

  private refuseIfDisposed(): void {
    if (this.isDisposed) throw hasEnded();
  }

  async stop(): Promise<void> {
    const isFirstCall = !this.stopping;
    this.stopping ??= this.stopAfterStart();
    const failures = await this.stopping;
    if (isFirstCall && failures.length > 0) throw stopError(failures);
  }

  private async stopAfterStart(): Promise<Failure[]> {
    try {
      await this.starting;
    } catch {
      // A start that fails stops the application itself, and its caller gets the error.
      return [];
    }
    return this.stopAll();
  }

  private async stopAll(): Promise<Failure[]> {
    const failures: Failure[] = [];
    for (const need of this.needs.toReversed()) {
      for (const run of release(need)) {
        run.giveWayToSibling();
        if (run.isHeld) run.isStopOwed = true;
        else failures.push(...(await run.stop(() => this.runsHeldAlone())));
      }
    }
    this.dispose();
    return failures;
  }

  /** The runs that will stop with this application, as no other holds them. */
  private runsHeldAlone(): PluginRun[] {
    const own = new Set(this.needs);
    const runs = new Set(this.needs.flatMap(({ run, started }) => [run, started ?? run]));
    return [...runs].filter((run) => [...run.needs, ...run.users].every((need) => own.has(need)));
  }

  dispose(): void {
    for (const change of this.leave()) report(change);
  }

  /** Lets go of its plugins, and undoes those that no other application needs. Gives the changes, and sends no event. */
  leave(): Change[] {
    if (this.isDisposed) return [];
    this.isDisposed = true;
    return endIfUnneeded(this.needs.toReversed().flatMap(release));
  }
}

function hasEnded(): InvalidArgumentError {
  return new InvalidArgumentError('This application has ended, and cannot start. Call bootstrap() for a new one.');
}
