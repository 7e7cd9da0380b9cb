import { InvalidArgumentError } from '@adaptree/interface';
import { getOrCreate } from '@adaptree/interface/internal';
import type { Field } from '../base/field.js';
import { IChoice, ICollection, IMapping } from '../markers.js';
import type { Member } from '../validation/members.js';
import { complete, type Task } from '../values/task.js';
import { listChoices } from './choices.js';
import type { Slot } from './leaf-reader.js';

/** The `Choice` fields in a field that are bound along with it, and whose choices come from the object. */
export function dependentChoices(field: Field | undefined): Field[] {
  if (IChoice.providedBy(field)) return field['needsContext']() ? [field] : [];
  if (IMapping.providedBy(field)) return [...dependentChoices(field.keyType), ...dependentChoices(field.valueType)];
  return ICollection.providedBy(field) ? dependentChoices(field.valueType) : [];
}

/** A member whose value is made from the object's other values. */
export interface Dependent {
  readonly slot: Slot;
  /** Whether a `defaultFactory` makes it. Otherwise a source judges it. */
  readonly isMade: boolean;
}

/** Gives the object its value for a dependent member. It calls `onBound` with the bound field, or nothing if binding failed. */
export type Settle = (slot: Slot, onBound?: (bound: Field | undefined) => void) => Task<unknown>;

/** The dependent members of one object, each settled when its turn comes or when another asks for it. */
class Turns {
  private readonly waiting: Dependent[];
  private readonly open: Dependent[] = [];
  /** The circle that a source ran into, by that source. */
  private blind: Map<Dependent, string[]> | undefined;
  /** Kept aside, as it has to pass through users' code and the handlers of that code's own errors. */
  private failure: { error: unknown } | undefined;

  constructor(
    dependents: readonly Dependent[],
    private readonly settle: Settle,
  ) {
    // With the factories first, a circle that has a source in it is closed by that source, which may do without.
    this.waiting = [...dependents.filter(({ isMade }) => isMade), ...dependents.filter(({ isMade }) => !isMade)];
  }

  *all(): Task<void> {
    while (this.waiting.length > 0) {
      yield this.take(this.waiting[0]!);
      if (this.failure) throw this.failure.error;
    }
  }

  /** Settles the member of that name, which a source or a factory is reading. Gives whether it had to. */
  ask(name: string): boolean {
    const isAsked = ({ slot }: Dependent) => slot.member.name === name;
    const waiting = this.waiting.find(isAsked);
    if (!waiting) {
      this.noteCircle(this.open.findIndex(isAsked));
      return false;
    }
    try {
      complete(this.take(waiting));
    } catch (error) {
      this.failure ??= { error };
    }
    return true;
  }

  private *take(dependent: Dependent): Task<void> {
    this.waiting.splice(this.waiting.indexOf(dependent), 1);
    this.open.push(dependent);
    yield this.settle(dependent.slot, (bound) => {
      const circle = this.blind?.get(dependent);
      if (circle && (!bound || dependentChoices(bound).some(offersNothing))) this.refuse(circle);
    });
    this.open.pop();
  }

  /** Validation binds a source again, to the whole object. What a factory made of a missing value would stay. */
  private noteCircle(start: number): void {
    // A field that reads itself finds no value yet.
    if (start < 0 || start === this.open.length - 1) return;
    const asker = this.open.at(-1)!;
    const circle = [...this.open.slice(start), this.open[start]!].map(({ slot }) => slot.member.name);
    if (asker.isMade) this.refuse(circle);
    else (this.blind ??= new Map()).set(asker, circle);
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
  private readonly turns = new Map<object, Turns>();

  constructor(private readonly settleOne: Settle) {}

  settle(object: object, members: readonly Member[], dependents: readonly Dependent[]): Task<unknown> {
    return dependents.length === 1 ? this.settleOne(dependents[0]!.slot) : this.inTurns(object, members, dependents);
  }

  private *inTurns(object: object, members: readonly Member[], dependents: readonly Dependent[]): Task<void> {
    for (const { slot } of dependents) {
      // An `undefined` that was copied from the input would answer in the member's place.
      const { name } = slot.member;
      if (slot.given === undefined && Object.hasOwn(object, name)) delete slot.object[name];
    }
    const turns = new Turns(dependents, this.settleOne);
    this.turns.set(object, turns);
    const prototype = getOrCreate(this.prototypes, members, () => askingPrototype(members, this.turns));
    Object.setPrototypeOf(object, prototype);
    const shown = dependents.some(({ isMade }) => isMade) ? showGiven(object, prototype, dependents) : [];
    yield turns.all();
    for (const name of shown) {
      if (!hasValue(object, name)) Reflect.deleteProperty(object, name);
    }
    Object.setPrototypeOf(object, Object.prototype);
    this.turns.delete(object);
  }
}

/** The factories go first, and one that spreads the object or lists its keys must still find what the input gave. */
function showGiven(object: object, prototype: object, dependents: readonly Dependent[]): string[] {
  const names = dependents
    .filter(({ slot, isMade }) => !isMade && slot.given !== undefined && !Object.hasOwn(object, slot.member.name))
    .map(({ slot }) => slot.member.name);
  for (const name of names) {
    const accessors = Object.getOwnPropertyDescriptor(prototype, name);
    Object.defineProperty(object, name, { ...accessors, enumerable: true, configurable: true });
  }
  return names;
}

function hasValue(object: object, name: string): boolean {
  return Object.getOwnPropertyDescriptor(object, name)?.writable === true;
}

function askingPrototype(members: readonly Member[], turns: ReadonlyMap<object, Turns>): object {
  const prototype = {};
  for (const { name, field } of members) {
    if (!field.defaultFactory && dependentChoices(field).length === 0) continue;
    Object.defineProperty(prototype, name, {
      get(this: Record<string, unknown>) {
        const isSettled = turns.get(this)?.ask(name);
        return isSettled && hasValue(this, name) ? this[name] : undefined;
      },
      set(this: object, value: unknown) {
        Object.defineProperty(this, name, { value, writable: true, enumerable: true, configurable: true });
      },
    });
  }
  return prototype;
}
