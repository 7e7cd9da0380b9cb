import { clock, getOrCreate, type Spec } from '@adaptree/interface/internal';
import { isExclusive, type Entry, type Key } from './keys.js';
import { OrderGraph } from './order-graph.js';
import { Table, type Shelf } from './table.js';
import type { RegistrationKind } from './types.js';

export type TableName = RegistrationKind | `${RegistrationKind} wrapper`;

function tableNameOf({ kind, isWrapper }: Key): TableName {
  return isWrapper ? `${kind} wrapper` : kind;
}

/** How many handlers, in all registries together, take each spec as their last object. */
const handlerCounts = new WeakMap<Spec, number>();

/** `false` only if no registry has a handler for such an event, so that nobody need find out which would hear it. */
export function mayBeHandled(event: Spec): boolean {
  return event.order.some((spec) => (handlerCounts.get(spec) ?? 0) > 0);
}

/** A registry's own registrations. It sends no events. */
export class Tables<E extends Entry> {
  changedAt = 0;
  private readonly byName = new Map<TableName, Table<E>>();
  /** Made when a registration first has `before` or `after`. */
  orderGraph: OrderGraph | undefined = undefined;

  constructor(private readonly onChange: () => void) {}

  /** Gives the registration that it replaces, if any. */
  add(registration: E): E | undefined {
    const [replaced] = isExclusive(registration) ? this.at(registration) : [];
    if (replaced) this.remove(replaced);
    getOrCreate(this.byName, tableNameOf(registration), () => new Table<E>()).add(registration);
    this.count(registration, 1);
    return replaced;
  }

  /** Tells whether it was there. */
  remove(registration: E): boolean {
    if (!this.byName.get(tableNameOf(registration))?.remove(registration)) return false;
    this.count(registration, -1);
    return true;
  }

  has(registration: E): boolean {
    return this.byName.get(tableNameOf(registration))?.registrations.has(registration) ?? false;
  }

  at(key: Key): E[] {
    return this.byName.get(tableNameOf(key))?.at(key) ?? [];
  }

  list(name: TableName): E[] {
    return [...(this.byName.get(name)?.registrations ?? [])];
  }

  listAll(): E[] {
    return [...this.byName.keys()].flatMap((name) => this.list(name));
  }

  matching(name: TableName, asked: Spec, objects: readonly Spec[]): Map<string, Shelf<E>>[] {
    return this.byName.get(name)?.matching(asked, objects) ?? [];
  }

  private count(registration: E, step: 1 | -1): void {
    const { kind, specs, before, after } = registration;
    const event = kind === 'handler' ? specs.at(-1) : undefined;
    if (event) handlerCounts.set(event, (handlerCounts.get(event) ?? 0) + step);
    if (before.length > 0 || after.length > 0) {
      this.orderGraph ??= new OrderGraph();
      this.orderGraph.count(registration, step);
    }
    this.changedAt = ++clock.now;
    this.onChange();
  }
}
