import { Interface } from '@adaptree/interface';
import { checkInterface, clock, specOf, type Spec } from '@adaptree/interface/internal';
import { Cache, type Answers } from './cache.js';
import type { Lineage } from './lineage.js';
import { Matches } from './matching.js';
import { inDeclaredOrder } from './ordering.js';
import { tables, type lineage, type lookup } from './parts.js';
import { dropOutOfPlace } from './places.js';
import type { Registration, Registry, Source } from './registration.js';
import { includesRetired, refuseIfRetired } from './retirement.js';
import type { TableName } from './tables.js';
import type { RegistrationKind } from './types.js';
import { wrap, wrappersOf } from './wrappers.js';

/** A registry that can be asked. */
export interface Asker extends Registry {
  readonly [lineage]: Lineage<Asker>;
  readonly [lookup]: Lookup;
}

type NamedKind = 'adapter' | 'utility';

const NO_OBJECTS: readonly unknown[] = [];

/** Answers a registry's lookups, from a cache that is checked against the clock on each use. */
export class Lookup {
  private cache = new Cache();
  private order: readonly Registry[] = [];
  private cachedAt = 0;
  private checkedAt = -1;
  /** The same as `checkedAt`, unless a base can move. One comparison then vouches for the cache. */
  private settledAt = -1;

  constructor(private readonly lineage: Lineage<Asker>) {}

  /** The unnamed adapter of one object, for `I(x)`. */
  adapterOf(object: unknown, spec: Spec, iface: Interface, asked: Spec): Source | null {
    const recent = this.freshCache().recentAdapter(asked, spec);
    return recent !== undefined ? recent : this.rememberAdapterOf(object, spec, iface, asked);
  }

  private rememberAdapterOf(object: unknown, spec: Spec, iface: Interface, asked: Spec): Source | null {
    const source = this.adapter([object], iface, '');
    this.cache.rememberAdapter(asked, spec, source);
    return source;
  }

  adapter(objects: readonly unknown[], iface: Interface, name: string): Source | null {
    const answers = answersFor(this.freshCache().adapter, iface, objects);
    const known = name === '' ? answers.unnamed : answers.named?.get(name);
    return known === undefined ? this.search(answers, 'adapter', objects, iface, name) : known;
  }

  utility(iface: Interface, name: string): Source | null {
    const answers = answersOfInterface(this.freshCache().utility, iface);
    const known = name === '' ? answers.unnamed : answers.named?.get(name);
    return known === undefined ? this.search(answers, 'utility', NO_OBJECTS, iface, name) : known;
  }

  /** The best of each name, in the order that `before` and `after` ask for. */
  eachName(kind: NamedKind, objects: readonly unknown[], iface: Interface): readonly Source[] {
    const answers = answersFor(this.freshCache()[kind], iface, objects);
    answers.winners ??= this.wrapped(
      inDeclaredOrder(this.matches(kind, objects, iface).bestOfEachName()),
      kind,
      objects,
    );
    return answers.winners;
  }

  /** All that match, the worst first. A change to the registry never alters an array that was given out. */
  all(
    kind: Exclude<RegistrationKind, 'handler'>,
    objects: readonly unknown[],
    iface: Interface,
  ): readonly Registration[] {
    const answers = answersFor(this.freshCache()[kind], iface, objects);
    answers.all ??= this.matches(kind, objects, iface).worstFirst();
    return answers.all;
  }

  /** `all` for handlers, which provide nothing. */
  handlers(objects: readonly unknown[]): readonly Registration[] {
    const answers = answersOfObjects(this.freshCache().handler, objects);
    answers.all ??= this.matches('handler', objects, Interface).worstFirst();
    return answers.all;
  }

  /** The utility that the bases alone would give, without wrappers. */
  nextUtility(iface: Interface, name: string): Registration | undefined {
    // The one that it finds may have been built in another place.
    this.freshCache();
    return new Matches(this.orderInUse().slice(1), 'utility', iface, []).best(name);
  }

  matches(table: TableName, objects: readonly unknown[], iface: Interface): Matches {
    return new Matches(this.orderInUse(), table, iface, [...objects].map(specOf));
  }

  /** Drops the cache at once, so that it keeps nothing alive that was removed. */
  forget(): void {
    this.cache = new Cache();
  }

  private search(
    answers: Answers,
    kind: NamedKind,
    objects: readonly unknown[],
    iface: Interface,
    name: string,
  ): Source | null {
    const winner = this.matches(kind, objects, iface).best(name);
    const [source = null] = winner ? this.wrapped([winner], kind, objects) : [];
    if (name === '') {
      answers.unnamed = source;
    } else if (source) {
      answers.named ??= new Map();
      answers.named.set(name, source);
    }
    return source;
  }

  private wrapped(winners: readonly Registration[], kind: NamedKind, objects: readonly unknown[]): Source[] {
    const wrappers = this.matches(`${kind} wrapper`, objects, Interface);
    if (wrappers.isEmpty) return [...winners];
    return winners.map((winner) => wrap(winner, wrappersOf(winner, wrappers), this.order));
  }

  private orderInUse(): readonly Registry[] {
    const { order } = this.lineage;
    refuseIfRetired(order);
    return order;
  }

  private freshCache(): Cache {
    return this.settledAt === clock.now ? this.cache : this.checkedCache();
  }

  private checkedCache(): Cache {
    if (this.checkedAt !== clock.now || this.lineage.mayHaveMoved()) this.revalidate();
    return this.cache;
  }

  private revalidate(): void {
    const order = this.orderInUse();
    // This may run the user's code, so it comes before the cache is checked.
    if (order !== this.order && this.lineage.hasMovingBase) dropOutOfPlace(order);
    const hasChanged =
      order !== this.order ||
      clock.redeclaredAt > this.cachedAt ||
      order.some((registry) => registry[tables].changedAt > this.cachedAt);
    if (hasChanged) {
      this.forget();
      this.order = order;
      this.cachedAt = clock.now;
    }
    // Each lookup through a retired registry has to come here.
    if (includesRetired(order)) return;
    this.checkedAt = clock.now;
    this.settledAt = this.lineage.hasMovingBase ? -1 : clock.now;
  }
}

function answersFor(root: Answers, iface: Interface, objects: readonly unknown[]): Answers {
  return answersOfObjects(answersOfInterface(root, iface), objects);
}

function answersOfInterface(root: Answers, iface: Interface): Answers {
  const known = root.peek(iface);
  if (known !== undefined) return known;
  checkInterface(iface, 'The interface to look up');
  return root.add(iface);
}

function answersOfObjects(start: Answers, objects: readonly unknown[]): Answers {
  let answers = start;
  for (let index = 0; index < objects.length; index++) answers = answers.forSpec(specOf(objects[index]));
  return answers;
}
