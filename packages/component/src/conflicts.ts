import { describe, getOrCreate, interfaceSpec } from '@adaptree/interface/internal';
import { label } from './near-misses.js';
import { inDependencyOrder, type Plugin } from './plugins.js';
import { isExclusive, type Entry, type Registration } from './registration.js';
import type { Registry } from './registry.js';

/** One key that several plugins claim. */
export interface Conflict {
  /** The names of those plugins. */
  readonly plugins: readonly string[];
  /** What each of them registered. */
  readonly registrations: readonly Registration[];
}

/** Plugins that do not know each other claim the same keys. Nothing was registered. */
export class ConfigurationConflictError extends Error {
  override readonly name = 'ConfigurationConflictError';
  readonly code = 'ERR_CONFIGURATION_CONFLICT';

  constructor(
    /** Every conflict that was found. */
    readonly conflicts: readonly Conflict[],
  ) {
    const lines = conflicts.map(
      ({ plugins, registrations }) => `\n  - ${describeKey(registrations[0]!)}: ${plugins.map(describe).join(' and ')}`,
    );
    super(`Plugins claim the same keys:${lines.join('')}\nLet one require the other, or settle it in an override.`);
  }
}

export function describeKey(registration: Registration): string {
  const required = registration.required.map(describe).join(', ');
  return `${registration.kind} ${label(registration)}${required && ` for ${required}`}`;
}

/** Which plugins registered under which keys. */
export class Claims {
  private readonly byKey = new Map<Registry, Map<string, Map<Plugin, Entry>>>();
  private readonly required = new Map<Plugin, Set<Plugin>>();

  add(plugin: Plugin, entry: Entry): void {
    if (!isExclusive(entry.kind)) return;
    const serials = [interfaceSpec(entry.provided), ...entry.specs].map(({ serial }) => serial);
    const keys = getOrCreate(this.byKey, entry.home, () => new Map<string, Map<Plugin, Entry>>());
    getOrCreate(keys, `${entry.kind} ${serials} ${entry.name}`, () => new Map<Plugin, Entry>()).set(plugin, entry);
  }

  /** The winner of each key that has several claims. Throws if any has none. */
  settle(overrides: ReadonlySet<Plugin>): Entry[] {
    const winners: Entry[] = [];
    const conflicts: Conflict[] = [];
    for (const claims of [...this.byKey.values()].flatMap((keys) => [...keys.values()])) {
      if (claims.size < 2) continue;
      const all = [...claims.keys()];
      const rivals = all.some((each) => overrides.has(each)) ? all.filter((each) => overrides.has(each)) : all;
      const unbeaten = rivals.filter((each) => !rivals.some((other) => this.requirementsOf(other).has(each)));
      const registrations = unbeaten.map((each) => claims.get(each)!);
      if (unbeaten.length === 1) winners.push(registrations[0]!);
      else conflicts.push({ plugins: unbeaten.map(({ name }) => name), registrations });
    }
    if (conflicts.length > 0) throw new ConfigurationConflictError(conflicts);
    return winners;
  }

  private requirementsOf(plugin: Plugin): Set<Plugin> {
    return getOrCreate(this.required, plugin, () => inDependencyOrder(plugin.requires));
  }
}
