import { linearize } from './linearize.js';
import type { Class, Interface } from './interface.js';

/**
 * Caches compare their age with this clock instead of being told of changes,
 * so that nothing has to keep a list of them, which would keep them alive.
 */
export const clock = {
  /** Advances on every change that a lookup could notice. */
  now: 0,
  /** When a class that was already known last changed its declaration. */
  redeclaredAt: 0,
};

let specCount = 0;

/** A place in a resolution order: an interface, a class, or an object's own declaration. */
export class Spec {
  readonly serial: number = ++specCount;
  /** Set for an interface. */
  iface: Interface | undefined = undefined;
  /** Set for a class. */
  owner: Class | undefined = undefined;
  /** Whether an object that inherits this spec as a prototype's mark can rely on it. */
  trusted = true;
  private computedAt = -1;
  private cachedOrder: readonly Spec[] = [];
  private implied: ReadonlySet<Spec> | undefined = undefined;
  /** A loop tends to ask the same question again. */
  private lastAsked = 0;
  private lastAnswer = false;

  constructor(public bases: readonly Spec[]) {}

  /** This spec and all its bases, most specific first. */
  get order(): readonly Spec[] {
    if (this.computedAt !== clock.redeclaredAt) this.compute();
    return this.cachedOrder;
  }

  get interfaces(): Interface[] {
    return this.order.flatMap((spec) => spec.iface ?? []);
  }

  implies(other: Spec): boolean {
    if (this.computedAt !== clock.redeclaredAt) this.compute();
    if (this.lastAsked !== other.serial) {
      this.lastAsked = other.serial;
      this.lastAnswer = this.implied ? this.implied.has(other) : this.cachedOrder.includes(other);
    }
    return this.lastAnswer;
  }

  private compute(): void {
    this.cachedOrder = linearize<Spec>(this, (spec) => spec.bases);
    // A short list is searched faster than a set.
    this.implied = this.cachedOrder.length > 16 ? new Set(this.cachedOrder) : undefined;
    this.computedAt = clock.redeclaredAt;
    this.lastAsked = 0;
  }
}

/** The spec of `Interface`, in which every order ends. */
export const rootSpec: Spec = new Spec([]);

export function orRoot(bases: readonly Spec[]): readonly Spec[] {
  return bases.length > 0 ? bases : [rootSpec];
}

/** Where an interface keeps its spec. */
export const specKey: unique symbol = Symbol('adaptree.spec');

export function interfaceSpec(iface: Interface): Spec {
  return (iface as unknown as { [specKey]: Spec })[specKey];
}

/** `map.get(key)`, after storing a new value there if it had none. */
export function getOrCreate<K, V>(
  map: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  create: () => V,
): V {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = create()));
  return value;
}
