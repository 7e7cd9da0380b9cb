import { InvalidArgumentError } from '@adaptree/interface';
import { checkOptions, describe } from '@adaptree/interface/internal';
import { checkRegistry, getGlobalSiteManager, type Components } from './components.js';
import { Claims } from './conflicts.js';
import { Journal } from './journal.js';
import { checkPlugins, inDependencyOrder, type Plugin } from './plugins.js';
import { watching } from './registry.js';

/** What `bootstrap` takes. */
export interface BootstrapOptions {
  /** The plugins to run. Those that they require need not be listed. */
  plugins?: readonly Plugin[];
  /** Plugins whose registrations win over those of all others. */
  overrides?: readonly Plugin[];
  /** Where the plugins register. The default is the global registry. */
  registry?: Components;
}

/** Plugins at work, as `bootstrap` returns them. */
export interface Application {
  /** The registry that the plugins were given. */
  readonly registry: Components;
  /** The plugins, in the order in which they ran. */
  readonly plugins: readonly Plugin[];
  /** Removes what the plugins registered, and puts back what they replaced. Calling it again does nothing. */
  dispose(): void;
  /** The same as `dispose`, for `using`. */
  [Symbol.dispose](): void;
}

/**
 * Runs each plugin once, after those that it requires, unless such a one is at work in a base of the registry.
 * If anything fails, every registry is left as it was.
 * `Registered` events are sent once all plugins have run.
 * @throws ConfigurationConflictError if two plugins claim one key, unless one requires the other or an override settles it.
 */
export function bootstrap(options: BootstrapOptions): Application {
  checkOptions(options, 'bootstrap: the argument', ['plugins', 'overrides', 'registry']);
  const { registry = getGlobalSiteManager() } = options;
  const engine = checkRegistry(registry, 'bootstrap: registry');
  const overrides = checkPlugins(options.overrides ?? [], 'bootstrap: overrides');
  const listed = [...checkPlugins(options.plugins ?? [], 'bootstrap: plugins'), ...overrides];
  // To run a requirement again in a site would double its handlers, and hide the overrides above.
  const inherited = engine.order.slice(1).flatMap((base) => [...(base.applications ?? [])].flat());
  const needless = new Set(inherited.filter((plugin) => !listed.includes(plugin)));
  const plugins = Object.freeze([...inDependencyOrder(listed)].filter((plugin) => !needless.has(plugin)));

  const claims = new Claims();
  let running: Plugin | undefined;
  const journal = new Journal((entry) => {
    // A plugin may itself bootstrap others, whose entries keep their own attribution.
    if (running) entry.plugin ??= running.name;
    if (running) claims.add(running, entry);
  });

  const outer = watching.watcher!;
  try {
    watching.watcher = journal;
    try {
      for (running of plugins) runSetup(running, registry);
      running = undefined;
      for (const winner of claims.settle(new Set(overrides))) {
        const [present] = winner.home.at(winner);
        if (present && present !== winner) winner.home.add(winner);
      }
    } finally {
      watching.watcher = outer;
    }
    journal.announce(outer);
  } catch (error) {
    journal.undo();
    throw error;
  }

  (engine.applications ??= new Set()).add(plugins);
  const dispose = (): void => {
    engine.applications?.delete(plugins);
    for (const [added, removed] of journal.undo()) watching.watcher!.changed(added, removed);
  };
  return { registry, plugins, dispose, [Symbol.dispose]: dispose };
}

function runSetup(plugin: Plugin, registry: Components): void {
  // An async function is not even started, as what it did after an `await` could not be taken back.
  const isAsync = Object.prototype.toString.call(plugin.setup) === '[object AsyncFunction]';
  const result: unknown = isAsync || plugin.setup(registry);
  if (!isAsync && typeof (result as Partial<PromiseLike<unknown>> | undefined)?.then !== 'function') return;
  throw new InvalidArgumentError(
    `The setup of the plugin ${describe(plugin.name)} must be synchronous. ` +
      'Await what it needs before bootstrap, or register a utility factory.',
  );
}
