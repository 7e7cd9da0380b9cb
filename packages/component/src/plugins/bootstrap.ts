import { checkOptions } from '@adaptree/interface/internal';
import { report } from '../registry/changes.js';
import { checkRegistry, getGlobalSiteManager, type Components } from '../registry/components.js';
import { edit } from '../registry/parts.js';
import { endIfUnneeded, Lifecycle, type Application } from './application.js';
import { Claims } from './conflicts.js';
import { PluginRun, runsAtWork } from './plugin-run.js';
import { checkPlugins, inDependencyOrder, type Plugin } from './plugins.js';

/** What `bootstrap` takes. */
export interface BootstrapOptions {
  /** The plugins to run. Those that they require need not be listed. */
  plugins?: readonly Plugin[];
  /** Plugins whose registrations win over those of all others. */
  overrides?: readonly Plugin[];
  /** Where the plugins register. The default is the global registry. */
  registry?: Components;
}

/** The run whose `setup` is under way, if any. */
let settingUp: PluginRun | undefined;

/**
 * Sets up each plugin once, after those that it requires. One that is only required, and is at work already in the
 * registry or a base, is shared and does not run again. If anything fails, every registry is left as it was.
 * `Registered` events are sent once all plugins have run.
 * @throws ConfigurationConflictError if two plugins claim one key, unless one requires the other or an override settles it.
 * @example
 * ```ts
 * import { bootstrap, definePlugin } from 'adaptree/component';
 *
 * const log: string[] = [];
 * const database = definePlugin('database', () => {}, {
 *   start() {
 *     log.push('open');
 *     return () => log.push('close');
 *   },
 * });
 * const app = await bootstrap({ plugins: [database] }).start();
 * await app.stop();
 * log; // => ['open', 'close']
 * ```
 */
export function bootstrap(options: BootstrapOptions): Application {
  checkOptions(options, 'bootstrap: the argument', ['plugins', 'overrides', 'registry']);
  const { registry: target = getGlobalSiteManager() } = options;
  checkRegistry(target, 'bootstrap: registry');
  const overrides = checkPlugins(options.overrides ?? [], 'bootstrap: overrides');
  const listed = [...checkPlugins(options.plugins ?? [], 'bootstrap: plugins'), ...overrides];
  return target[edit]((registry) => createApplication(registry, listed, overrides));
}

function createApplication(registry: Components, listed: readonly Plugin[], overrides: readonly Plugin[]): Application {
  const { runs, ownRuns } = planRuns(registry, listed);
  const claims = new Claims(new Set(Array.from(ownRuns, (run) => run.plugin)), new Set(overrides));
  const needs = runs.map((run) => ({
    run,
    isOwner: ownRuns.has(run),
    claims: run.registry === registry ? claims : undefined,
  }));
  for (const { run, claims } of needs) {
    for (const registration of run.registrations) claims?.inherit(run.plugin, registration);
  }

  const lifecycle = new Lifecycle(needs, claims);
  try {
    for (const run of ownRuns) setUp(run);
    claims.refuseConflicts();
    const settled = claims.settle();
    for (const run of ownRuns) run.refuseCyclesOfNames();
    for (const run of ownRuns) run.publish();
    for (const change of settled) report(change);
  } catch (error) {
    lifecycle.leave();
    throw error;
  }
  settingUp?.nested.push(lifecycle);
  const superseded = [...ownRuns].flatMap((run) => run.siblings);
  for (const change of endIfUnneeded(superseded)) report(change);

  const dispose = (): void => lifecycle.dispose();
  const stop = (): Promise<void> => lifecycle.stop();
  const application: Application = {
    registry,
    plugins: Object.freeze(Array.from(ownRuns, (run) => run.plugin)),
    start: () => lifecycle.start().then(() => application),
    stop,
    dispose,
    [Symbol.dispose]: dispose,
    [Symbol.asyncDispose]: stop,
  };
  return application;
}

/** A run for each plugin. To set a requirement up again would double its handlers, and undo overrides. */
function planRuns(registry: Components, listed: readonly Plugin[]): { runs: PluginRun[]; ownRuns: Set<PluginRun> } {
  const shared = runsAtWork(registry);
  for (const plugin of listed) shared.delete(plugin);
  const runs = Array.from(inDependencyOrder(listed), (plugin) => shared.get(plugin) ?? new PluginRun(plugin, registry));
  return { runs, ownRuns: new Set(runs.filter((run) => !shared.has(run.plugin))) };
}

function setUp(run: PluginRun): void {
  const outer = settingUp;
  settingUp = run;
  try {
    run.setUp();
  } finally {
    settingUp = outer;
  }
}
