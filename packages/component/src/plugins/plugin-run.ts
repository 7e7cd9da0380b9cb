import { InvalidArgumentError } from '@adaptree/interface';
import { describe, getOrCreate, isUnwantedPromise } from '@adaptree/interface/internal';
import { report, type Change } from '../registry/changes.js';
import type { Components } from '../registry/components.js';
import { runInScope } from '../registry/current.js';
import { lineage } from '../registry/parts.js';
import type { Registration } from '../registry/registration.js';
import { isBeingFilled, markAsFilledIn } from '../sites/setting-up.js';
import type { Claims } from './conflicts.js';
import { disposeUtilities, type Failure } from './disposal.js';
import { Journal } from './journal.js';
import type { Plugin } from './plugins.js';
import { viewOf } from './view.js';

/** The runs that later applications may share, the latest last. */
const atWork = new WeakMap<Components, Set<PluginRun>>();

/** The latest run of each plugin in the nearest of a registry and its bases that has one. */
export function runsAtWork(registry: Components): Map<Plugin, PluginRun> {
  const farthestFirst = registry[lineage].order.toReversed().flatMap((each) => [...(atWork.get(each) ?? [])]);
  return new Map(farthestFirst.map((run) => [run.plugin, run]));
}

export function forgetRuns(registry: Components): void {
  atWork.delete(registry);
}

/**
 * One application's hold on one plugin. It does not lead to the application, so a plugin at work in a base keeps no
 * tenant alive.
 */
export interface Need {
  /** The run whose registrations it relies on. A later run of the same plugin may take that over. */
  run: PluginRun;
  /** The run that it has started, and whose connections it may therefore be using. */
  started?: PluginRun;
  /** Whether the application has set that run up, and does not merely share it. */
  readonly isOwner: boolean;
  /** Those of an application in the run's own registry. */
  readonly claims: Claims | undefined;
}

/** Ends a hold. Gives the runs that it was on. */
export function release(need: Need): PluginRun[] {
  need.run.needs.delete(need);
  need.started?.users.delete(need);
  return [...new Set([need.run, need.started ?? need.run])];
}

/** One plugin at work in one registry, for as long as any application needs it. */
export class PluginRun {
  /** Its registrations stay while it has any of these. */
  readonly needs = new Set<Need>();
  /** Those that have started it. What it has opened stays open while it has any of these, or any need. */
  readonly users = new Set<Need>();
  /** Set when an application has stopped, and had to leave this run to another. */
  isStopOwed = false;
  /** Applications that its `setup` bootstrapped. They go with it. */
  readonly nested: { dispose(): void }[] = [];
  /** All that it has registered. They are kept after an undoing, as a `stop` may follow it. */
  readonly registrations: Registration[] = [];
  private readonly setupJournal = new Journal((registration) => this.claim(registration));
  private readonly startJournal = new Journal((registration) => this.claim(registration));
  private readonly fillsSite: boolean;
  private starting: Promise<void> | undefined = undefined;
  private close: (() => unknown) | undefined = undefined;
  private hasEnded = false;

  constructor(
    readonly plugin: Plugin,
    readonly registry: Components,
  ) {
    this.fillsSite = isBeingFilled(registry);
  }

  get isHeld(): boolean {
    return this.needs.size > 0 || this.users.size > 0;
  }

  /** The other runs of its plugin that are at work in its registry, the latest last. */
  get siblings(): PluginRun[] {
    return [...(atWork.get(this.registry) ?? [])].filter((run) => run.plugin === this.plugin && run !== this);
  }

  /**
   * If it is only shared by now, and its plugin has been set up again, as by a reload, those that need it go over to that
   * run. Otherwise the plugin's handlers would be called twice.
   */
  giveWayToSibling(): void {
    const successor = this.siblings.findLast((run) => run.hasOwner);
    if (!successor || this.hasOwner) return;
    for (const need of this.needs) {
      need.run = successor;
      successor.needs.add(need);
    }
    this.needs.clear();
  }

  private get hasOwner(): boolean {
    const [first] = this.needs;
    return first?.isOwner === true;
  }

  setUp(): void {
    const { name, setup } = this.plugin;
    // An async function is not even started, as what it did after an `await` could not be taken back.
    const isAsync = Object.prototype.toString.call(setup) === '[object AsyncFunction]';
    if (!isAsync && !isUnwantedPromise(this.setupJournal.record(() => this.plugin.setup(this.registry)))) return;
    throw new InvalidArgumentError(
      `The setup of the plugin ${describe(name)} must be synchronous. ` +
        'Await what it needs in the option `start`, or register a utility factory.',
    );
  }

  refuseCyclesOfNames(): void {
    this.setupJournal.refuseCyclesOfNames();
  }

  /** Sends the events of its setup, and offers it to later applications. */
  publish(): void {
    getOrCreate(atWork, this.registry, () => new Set()).add(this);
    this.setupJournal.publish();
  }

  /** Runs the plugin's `start`, once for all its applications. After a failure, the next may try again. */
  start(): Promise<void> {
    this.starting ??= this.runStart().catch((error: unknown) => {
      this.starting = undefined;
      throw error;
    });
    return this.starting;
  }

  private async runStart(): Promise<void> {
    const { plugin, registry } = this;
    const leftByFailedStart = this.startJournal.undo();
    for (const change of leftByFailedStart) report(change);
    // Other code may register while this one awaits, so only what comes through this view is the plugin's.
    const view = viewOf(registry, (change) => this.editWhileStarted(change));
    const result = await runInScope({ registry }, async () => plugin.start?.(view));
    if (typeof result === 'function') this.close = result;
  }

  private editWhileStarted<T>(change: () => T): T {
    if (this.hasEnded) {
      throw new InvalidArgumentError(`The plugin ${describe(this.plugin.name)} has ended, and can register no more.`);
    }
    const result = this.startJournal.record(change);
    const allClaims = [...this.needs].flatMap(({ claims }) => claims ?? []);
    const settled = allClaims.flatMap((claims) => claims.settle());
    try {
      this.startJournal.refuseCyclesOfNames();
      for (const claims of allClaims) if (!claims.isOpen) claims.refuseConflicts();
    } catch (error) {
      this.startJournal.undoUnpublished();
      throw error;
    }
    this.startJournal.publish();
    for (const each of settled) report(each);
    return result;
  }

  private claim(registration: Registration): void {
    // A plugin may itself bootstrap others, whose registrations keep their own attribution.
    registration.plugin ??= this.plugin.name;
    this.registrations.push(registration);
    if (this.fillsSite) markAsFilledIn(registration);
    for (const { claims } of this.needs) claims?.add(this.plugin, registration);
  }

  /** Disposes of its utilities and closes what it opened. `peers` gives the runs that stop together with it. */
  stop(peers: () => readonly PluginRun[]): Promise<Failure[]> {
    atWork.get(this.registry)?.delete(this);
    this.isStopOwed = false;
    const ofPeers = (): Registration[] => peers().flatMap((run) => run.registrations);
    const dispose = (): Promise<Failure[]> => disposeUtilities(this.plugin.name, this.registrations, ofPeers);
    return runInScope({ registry: this.registry }, async () => {
      const failures = await dispose();
      const { close } = this;
      this.close = undefined;
      try {
        await close?.();
      } catch (error) {
        failures.push({ plugin: this.plugin.name, error });
      }
      // Closing may have used a utility for the first time.
      return [...failures, ...(await dispose())];
    });
  }

  /** Takes back its registrations, without events, and gives the changes that this made. */
  undo(): Change[] {
    this.hasEnded = true;
    atWork.get(this.registry)?.delete(this);
    const changes = [...this.startJournal.undo(), ...this.setupJournal.undo()];
    for (const application of this.nested.splice(0)) application.dispose();
    return changes;
  }
}
