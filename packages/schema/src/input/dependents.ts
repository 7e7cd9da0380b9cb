import { InvalidArgumentError } from '@adaptree/interface';
import { getOrCreate } from '@adaptree/interface/internal';
import type { Field } from '../base/field.js';
import { IChoice, ICollection, IMapping } from '../markers.js';
import type { Member } from '../validation/members.js';
import { complete, type Task } from '../values/task.js';
import { listChoices } from './choices.js';
import type { PendingProperty } from './leaf-reader.js';

/** The `Choice` fields in a field that are bound along with it, and whose choices come from the object. */
export function dependentChoices(field: Field | undefined): Field[] {
  if (IChoice.providedBy(field)) return field['needsContext']() ? [field] : [];
  if (IMapping.providedBy(field)) return [...dependentChoices(field.keyType), ...dependentChoices(field.valueType)];
  return ICollection.providedBy(field) ? dependentChoices(field.valueType) : [];
}

/** A member whose value is made from the object's other values. */
export interface Dependent {
  readonly pending: PendingProperty;
  /** Whether a `defaultFactory` makes it. Otherwise a source judges it. */
  readonly isMade: boolean;
  isBegun: boolean;
}

/** How the builder settles a dependent member. */
export interface Settler {
  /** The member's field, bound to the object. Nothing if that failed. */
  bind(pending: PendingProperty): Field | undefined;
  /** Gives the object its value, or returns the task that will. */
  fill(pending: PendingProperty, bound: Field | undefined): Task<void> | undefined;
}

/** The dependent members of one object, each settled when its turn comes or when another asks for it. */
class Resolver {
  private readonly inOrder: Dependent[] = [];
  private readonly open: Dependent[] = [];
  /** The circle that a source ran into, by that source. */
  private circles: Map<Dependent, string[]> | undefined;
  /** Kept aside, as it has to pass through users' code and the handlers of that code's own errors. */
  private failure: { error: unknown } | undefined;

  constructor(
    readonly object: object,
    dependents: readonly Dependent[],
    private readonly settler: Settler,
  ) {
    // With the factories first, a circle that has a source in it is closed by that source, which may do without.
    for (const dependent of dependents) if (dependent.isMade) this.inOrder.push(dependent);
    for (const dependent of dependents) if (!dependent.isMade) this.inOrder.push(dependent);
  }

  /** Settles one member after another. It stops at one that needs a task, which must be done before the next call. */
  advance(): Task<void> | undefined {
    for (;;) {
      this.open.pop();
      if (this.failure) throw this.failure.error;
      const next = this.inOrder.find(({ isBegun }) => !isBegun);
      if (!next) return undefined;
      const task = this.begin(next);
      if (task) return task;
    }
  }

  /** Settles the member of that name, which a source or a factory is reading. Gives whether it had to. */
  ask(name: string): boolean {
    const asked = this.inOrder.find(({ pending }) => pending.member.name === name);
    if (!asked) return false;
    if (asked.isBegun) {
      this.noteCircle(this.open.indexOf(asked));
      return false;
    }
    try {
      const task = this.begin(asked);
      if (task) complete(task);
      this.open.pop();
    } catch (error) {
      this.failure ??= { error };
    }
    return true;
  }

  private begin(dependent: Dependent): Task<void> | undefined {
    dependent.isBegun = true;
    this.open.push(dependent);
    const bound = this.settler.bind(dependent.pending);
    const circle = this.circles?.get(dependent);
    if (circle && (!bound || dependentChoices(bound).some(offersNothing))) this.refuse(circle);
    return this.settler.fill(dependent.pending, bound);
  }

  /** Validation binds a source again, to the whole object. What a factory made of a missing value would stay. */
  private noteCircle(start: number): void {
    // A field that reads itself finds no value yet.
    if (start < 0 || start === this.open.length - 1) return;
    const asker = this.open.at(-1)!;
    const circle = [...this.open.slice(start), this.open[start]!].map(({ pending }) => pending.member.name);
    if (asker.isMade) this.refuse(circle);
    else (this.circles ??= new Map()).set(asker, circle);
  }

  private refuse(circle: string[]): void {
    const message =
      `The fields depend on each other in a circle: ${circle.join(' -> ')}. ` +
      'Let one of their sources or default factories do without the others.';
    this.failure ??= { error: new InvalidArgumentError(message) };
  }
}

function offersNothing(choice: Field): boolean {
  return listChoices(choice)?.every((value) => value === undefined) ?? false;
}

/**
 * Settles dependent members in the order in which they read each other. For that time the object inherits a getter for
 * each of them. Own getters would leave it several times as large.
 */
export class DependentOrder {
  private readonly prototypes = new Map<readonly Member[], object>();
  /** Those under way, the innermost last. */
  private readonly resolvers: Resolver[] = [];

  constructor(private readonly settler: Settler) {}

  /**
   * An empty object for these members. Once one has needed the getters, the others have them from the start, as V8 gives
   * an object a shape of its own for each property that it gains after a change of prototype.
   */
  blank(members: readonly Member[]): Record<string, unknown> {
    const prototype = this.prototypes.get(members);
    return prototype ? Object.create(prototype) : {};
  }

  /** Takes the getters from an object that is whole. */
  finish(object: object, members: readonly Member[]): void {
    if (this.prototypes.has(members)) Object.setPrototypeOf(object, Object.prototype);
  }

  /** Settles them, or returns the task that will. */
  settle(object: object, members: readonly Member[], dependents: readonly Dependent[]): Task<void> | undefined {
    if (dependents.length > 1) return this.resolve(object, members, dependents);
    const { pending } = dependents[0]!;
    return this.settler.fill(pending, this.settler.bind(pending));
  }

  private resolve(
    object: object,
    members: readonly Member[],
    dependents: readonly Dependent[],
  ): Task<void> | undefined {
    for (const { pending } of dependents) {
      // An `undefined` that was copied from the input would answer in the member's place.
      const { name } = pending.member;
      if (pending.given === undefined && Object.hasOwn(object, name)) delete pending.object[name];
    }
    const resolver = new Resolver(object, dependents, this.settler);
    this.resolvers.push(resolver);
    const prototype = getOrCreate(this.prototypes, members, () => askingPrototype(members, this.resolvers));
    if (Object.getPrototypeOf(object) !== prototype) Object.setPrototypeOf(object, prototype);
    const shown = dependents.some(({ isMade }) => isMade) ? showGiven(object, prototype, dependents) : [];
    const task = resolver.advance();
    if (task) return this.resume(resolver, task, shown);
    this.end(resolver, shown);
    return undefined;
  }

  private *resume(resolver: Resolver, first: Task<void>, shown: readonly string[]): Task<void> {
    for (let task: Task<void> | undefined = first; task; task = resolver.advance()) yield task;
    this.end(resolver, shown);
  }

  private end(resolver: Resolver, shown: readonly string[]): void {
    for (const name of shown) {
      if (!hasValue(resolver.object, name)) Reflect.deleteProperty(resolver.object, name);
    }
    // A failure may have left inner ones behind.
    while (this.resolvers.pop() !== resolver);
  }
}

/** The factories go first, and one that spreads the object or lists its keys must still find what the input gave. */
function showGiven(object: object, prototype: object, dependents: readonly Dependent[]): string[] {
  const names: string[] = [];
  for (const { pending, isMade } of dependents) {
    const { name } = pending.member;
    if (isMade || pending.given === undefined || Object.hasOwn(object, name)) continue;
    const { get, set } = Object.getOwnPropertyDescriptor(prototype, name)!;
    Object.defineProperty(object, name, { get, set, enumerable: true, configurable: true });
    names.push(name);
  }
  return names;
}

function hasValue(object: object, name: string): boolean {
  return Object.getOwnPropertyDescriptor(object, name)?.writable === true;
}

function askingPrototype(members: readonly Member[], resolvers: readonly Resolver[]): object {
  const prototype = {};
  for (const { name, field } of members) {
    if (!field.defaultFactory && dependentChoices(field).length === 0) continue;
    Object.defineProperty(prototype, name, {
      get(this: Record<string, unknown>) {
        const isSettled = resolvers.findLast(({ object }) => object === this)?.ask(name);
        return isSettled && hasValue(this, name) ? this[name] : undefined;
      },
      set(this: object, value: unknown) {
        // To redefine the accessor of `showGiven` takes V8 several times as long as to delete it.
        if (Object.hasOwn(this, name)) Reflect.deleteProperty(this, name);
        Object.defineProperty(this, name, { value, writable: true, enumerable: true, configurable: true });
      },
    });
  }
  return prototype;
}
