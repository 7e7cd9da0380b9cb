import { linearize } from './linearize.js';
import type { Class, Interface } from '../model/interface.js';

/**
 * Caches compare their age with this clock instead of being told of changes,
 * so that nothing has to keep a list of them, which would keep them alive.
 */
export const clock = {
  /** Advances on every change that a lookup could notice. */
  now: 0,
  /** When a class that was already known last changed its declaration. */
  redeclaredAt: 0,
  /** How many times any class or object has changed its declaration. */
  declarations: 0,
};

/** What one of adaptree's own interfaces can do beyond any other. It is given where that interface is defined. */
export interface Abilities {
  /** Advice for when adapting to the interface fails. */
  readonly hint?: string;
  /** The path of an object that provides the interface, for messages. */
  pathOf?(object: unknown): string;
  /** The last resort of adaptation. */
  fallback?(object: unknown): unknown;
}

let specCount = 0;

/** A place in a resolution order: an interface, a class, or an object's own declaration. */
export class Spec {
  readonly serial: number = ++specCount;
  /** Set for an interface. */
  iface: Interface | undefined = undefined;
  /** Set for a few of adaptree's own interfaces. */
  abilities: Abilities | undefined = undefined;
  /** Set for a class. */
  owner: Class | undefined = undefined;
  /** A class's prototype, for as long as none of its subclasses has a spec. */
  leafPrototype: object | undefined = undefined;
  private computedAt = -1;
  private cachedOrder: readonly Spec[] = [];
  private implied: ReadonlySet<Spec> | undefined = undefined;
  /** A loop tends to ask the same question again. */
  private lastAsked = 0;
  private lastAnswer = false;

  /** Whether anything has ever declared or extended it. */
  isInUse = false;
  private ownBases: readonly Spec[] = [];

  constructor(bases: readonly Spec[]) {
    this.bases = bases;
  }

  get bases(): readonly Spec[] {
    return this.ownBases;
  }

  set bases(bases: readonly Spec[]) {
    this.ownBases = bases;
    for (const base of bases) base.isInUse = true;
  }

  /** Vue and its kin leave an object with a tag of its own unwrapped, so it keeps its identity. */
  get [Symbol.toStringTag](): string {
    return 'Spec';
  }

  /** This spec and all its bases, most specific first. */
  get order(): readonly Spec[] {
    if (this.computedAt !== clock.redeclaredAt) this.compute();
    return this.cachedOrder;
  }

  get interfaces(): Interface[] {
    return this.order.flatMap((spec) => spec.iface ?? []);
  }

  implies(other: Spec): boolean {
    return this.lastAsked === other.serial && this.computedAt === clock.redeclaredAt
      ? this.lastAnswer
      : this.ask(other);
  }

  private ask(other: Spec): boolean {
    const { order } = this;
    this.lastAsked = other.serial;
    this.lastAnswer = this.implied ? this.implied.has(other) : order.includes(other);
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
