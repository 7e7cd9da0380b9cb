import { badArgument, checkArray, checkOptions, checkString, notDefinedYet } from '@adaptree/interface/internal';
import type { Components } from './components.js';

/** A named group of registrations, made by `definePlugin`. */
export interface Plugin {
  /** What messages and diagnostics call it. */
  readonly name: string;
  /** The plugins that run before it, and whose registrations it may replace. */
  readonly requires: readonly Plugin[];
  /** Makes the registrations. `bootstrap` calls it. */
  readonly setup: (registry: Components) => void;
}

const plugins = new WeakSet<Plugin>();

export function checkPlugins(list: readonly Plugin[], argument: string): Plugin[] {
  return Array.from(checkArray(list, argument), (each, index) => {
    if (plugins.has(each)) return each;
    throw badArgument(`${argument}[${index}]`, 'a plugin from definePlugin', each, notDefinedYet(each));
  });
}

/** Defines a plugin. `setup` must be synchronous, and runs once in each `bootstrap` that includes the plugin. */
export function definePlugin(
  name: string,
  setup: (registry: Components) => void,
  options: { requires?: readonly Plugin[] } = {},
): Plugin {
  checkString(name, 'definePlugin: name');
  if (typeof setup !== 'function') throw badArgument(`${name}: setup`, 'a function', setup);
  checkOptions(options, `${name}: options`, ['requires']);
  const requires = Object.freeze(checkPlugins(options.requires ?? [], `${name}: requires`));
  const plugin = Object.freeze({ name, setup, requires });
  plugins.add(plugin);
  return plugin;
}

/** The plugins and all that they require, each once and after its requirements. They are frozen, so there is no cycle. */
export function inDependencyOrder(roots: readonly Plugin[]): Set<Plugin> {
  const ordered = new Set<Plugin>();
  const opened = new Set<Plugin>();
  const pending = roots.toReversed();
  while (pending.length > 0) {
    const plugin = pending.at(-1)!;
    if (opened.has(plugin)) ordered.add(pending.pop()!);
    else for (const required of plugin.requires.toReversed()) if (!ordered.has(required)) pending.push(required);
    opened.add(plugin);
  }
  return ordered;
}
