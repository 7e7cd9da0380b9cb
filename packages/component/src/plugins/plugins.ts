import { badArgument, checkArray, checkOptions, checkString } from '@adaptree/interface/internal';
import { notDefinedYet, stampCopy } from '@adaptree/interface/internal';
import type { Components } from '../registry/components.js';

/** Opens what a plugin needs. It may give a function that closes it again, and either may be asynchronous. */
export type PluginStart = (registry: Components) => void | (() => unknown) | PromiseLike<void | (() => unknown)>;

/** A named group of registrations, made by `definePlugin`. */
export interface Plugin {
  /** What messages and diagnostics call it. */
  readonly name: string;
  /** The plugins that run before it, and whose registrations it may replace. */
  readonly requires: readonly Plugin[];
  /** Makes the registrations. `bootstrap` calls it. */
  readonly setup: (registry: Components) => void;
  /** What the application's `start()` calls. */
  readonly start?: PluginStart | undefined;
}

/** What `definePlugin` takes. */
export interface PluginOptions {
  /** The plugins that are set up and started before this one, and stopped after it. */
  requires?: readonly Plugin[];
  /** Runs when the application starts. What it registers through its argument is this plugin's. */
  start?: PluginStart;
}

/** Refuses a function that gives a promise. */
export type Synchronous<Result> = unknown extends Result
  ? unknown
  : [Extract<Result, PromiseLike<unknown>>] extends [never]
    ? unknown
    : 'A setup must be synchronous. Await things in the option `start`.';

const plugins = new WeakSet<Plugin>();

export function checkPlugins(list: readonly Plugin[], argument: string): Plugin[] {
  return Array.from(checkArray(list, argument), (each, index) => {
    if (plugins.has(each)) return each;
    throw badArgument(`${argument}[${index}]`, 'a plugin from definePlugin', each, notDefinedYet(each));
  });
}

/**
 * Defines a plugin. `setup` makes its registrations, and must be synchronous.
 * @example
 * ```ts
 * import { bootstrap, definePlugin, getUtility } from 'adaptree/component';
 * import { defineInterface } from 'adaptree/interface';
 *
 * const IGreeting = defineInterface<string>('app.IGreeting');
 * const english = definePlugin('english', (registry) => {
 *   registry.registerUtility('Hello', { provided: IGreeting });
 * });
 * bootstrap({ plugins: [english] });
 * getUtility(IGreeting); // => 'Hello'
 * ```
 */
export function definePlugin<Result = void>(
  name: string,
  setup: ((registry: Components) => Result) & Synchronous<Result>,
  options: PluginOptions = {},
): Plugin {
  checkString(name, 'definePlugin: name');
  if (typeof setup !== 'function') throw badArgument(`${name}: setup`, 'a function', setup);
  checkOptions(options, `${name}: options`, ['requires', 'start']);
  const { start } = options;
  if (start !== undefined && typeof start !== 'function') throw badArgument(`${name}: start`, 'a function', start);
  const requires = Object.freeze(checkPlugins(options.requires ?? [], `${name}: requires`));
  const plugin: Plugin = start ? { name, setup, requires, start } : { name, setup, requires };
  stampCopy(plugin);
  plugins.add(plugin);
  return Object.freeze(plugin);
}

/** The plugins and all that they require, each once and after its requirements. They are frozen, so there is no cycle. */
export function inDependencyOrder(roots: readonly Plugin[]): Set<Plugin> {
  const ordered = new Set<Plugin>();
  const opened = new Set<Plugin>();
  const pending = roots.toReversed();
  for (let next = pending.at(-1); next !== undefined; next = pending.at(-1)) {
    if (opened.has(next)) {
      ordered.add(next);
      pending.pop();
    } else {
      opened.add(next);
      pending.push(...next.requires.toReversed());
    }
  }
  return ordered;
}
