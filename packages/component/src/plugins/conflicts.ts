import { describe, getOrCreate, interfaceSpec } from '@adaptree/interface/internal';
import type { Change } from '../registry/changes.js';
import { asPublic, type Registration as PublicRegistration } from '../registry/components.js';
import { yieldTo } from '../registry/covering.js';
import { isExclusive } from '../registry/keys.js';
import { describeKey } from '../registry/labels.js';
import type { Registration, Registry } from '../registry/registration.js';
import { inDependencyOrder, type Plugin } from './plugins.js';

/** One key that several plugins claim. */
export interface Conflict {
  /** The names of those plugins. */
  readonly plugins: readonly string[];
  /** What each of them registered. */
  readonly registrations: readonly PublicRegistration[];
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

interface Claim {
  readonly plugin: Plugin;
  readonly registration: Registration;
}

/** What each plugin has registered under one key. */
type Contest = Map<Plugin, Registration>;

/** Which plugins of one application have registered under which keys. */
export class Claims {
  /** Set while the application starts, as a later plugin may yet settle a conflict. */
  isOpen = false;
  private readonly contests = new Map<Registry, Map<string, Contest>>();
  /** Those with a new claim. Only these can have become a conflict. */
  private readonly unchecked = new Set<Contest>();
  private readonly unsettled = new Set<Contest>();
  private readonly requirements = new Map<Plugin, Set<Plugin>>();

  constructor(
    /** Those that the application has set up. Among the others, their own applications decide. */
    private readonly own: ReadonlySet<Plugin>,
    private readonly overrides: ReadonlySet<Plugin>,
  ) {}

  /** Notes a claim that was settled by the application that it was made for. */
  inherit(plugin: Plugin, registration: Registration): void {
    this.contestFor(registration)?.set(plugin, registration);
  }

  add(plugin: Plugin, registration: Registration): void {
    const contest = this.contestFor(registration);
    if (!contest) return;
    contest.set(plugin, registration);
    if (![...contest.keys()].some((each) => this.own.has(each))) return;
    this.unchecked.add(contest);
    this.unsettled.add(contest);
  }

  /** Lets the winner have each key that has one. Gives the changes that this made. */
  settle(): Change[] {
    const changes: Change[] = [];
    for (const contest of this.unsettled) {
      const [winner, ...rivals] = this.unbeatenIn(contest);
      if (!winner || rivals.length > 0) continue;
      for (const claim of contest.values()) {
        const change = claim === winner.registration ? undefined : yieldTo(claim, winner.registration);
        if (change) changes.push(change);
      }
    }
    this.unsettled.clear();
    return changes;
  }

  /** Throws if any key has no winner. */
  refuseConflicts(): void {
    const conflicts: Conflict[] = [];
    for (const contest of this.unchecked) {
      const unbeaten = this.unbeatenIn(contest);
      if (unbeaten.length < 2) continue;
      conflicts.push({
        plugins: unbeaten.map(({ plugin }) => plugin.name),
        registrations: unbeaten.map(({ registration }) => asPublic(registration)),
      });
    }
    this.unchecked.clear();
    if (conflicts.length > 0) throw new ConfigurationConflictError(conflicts);
  }

  private contestFor(registration: Registration): Contest | undefined {
    if (!isExclusive(registration)) return undefined;
    const { registry, kind, provided, specs, name } = registration;
    const serials = [interfaceSpec(provided), ...specs].map(({ serial }) => serial);
    const byKey = getOrCreate(this.contests, registry, () => new Map());
    return getOrCreate(byKey, `${kind} ${serials} ${name}`, () => new Map());
  }

  /** An override beats all that are none, and a plugin beats those that it requires. */
  private unbeatenIn(contest: Contest): Claim[] {
    const all = Array.from(contest, ([plugin, registration]) => ({ plugin, registration }));
    const claims = all.filter(({ registration }) => !registration.disposed);
    if (claims.length < 2) return claims;
    const overriding = claims.filter(({ plugin }) => this.overrides.has(plugin));
    const rivals = overriding.length > 0 ? overriding : claims;
    return rivals.filter(({ plugin }) => !rivals.some((other) => this.requirementsOf(other.plugin).has(plugin)));
  }

  private requirementsOf(plugin: Plugin): Set<Plugin> {
    return getOrCreate(this.requirements, plugin, () => inDependencyOrder(plugin.requires));
  }
}
