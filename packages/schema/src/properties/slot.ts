import { audienceOf, makeDefault, mayBeHeard } from '@adaptree/component/internal';
import { InvalidArgumentError } from '@adaptree/interface';
import { describe } from '@adaptree/interface/internal';
import type { Field } from '../base/field.js';
import { announce } from '../fields/assignment.js';
import { ObjectField } from '../fields/object.js';
import { defaultOf, hasDefault } from '../fields/parts.js';
import { Password } from '../fields/strings.js';
import { FieldUpdatedEvent } from './events.js';
import { Cell } from './stored-values.js';
import { isStoreAtWork, watcherOf } from './watching.js';

/** Reads and writes one field property, on any object. */
export class Slot {
  private readonly cell: Cell;

  constructor(
    private readonly field: Field,
    readonly name: string,
  ) {
    this.cell = new Cell(name);
  }

  holds(object: object): boolean {
    return this.cell.holds(object);
  }

  read(object: object): unknown {
    const { cell, field } = this;
    if (field.defaultFactory) watcherOf(object)?.readFromFactory(this.name);
    if (cell.holds(object)) return cell.get(object);
    const value = this.defaultFor(object);
    // A default that was made for this object stays with it. A prototype, which tools like to read, gets none.
    const isMade = !!field.defaultFactory || (typeof value === 'object' && value !== null);
    if (isMade && !isPrototype(object)) cell.keep(object, value, field.readonly);
    return value;
  }

  write(object: object, given: unknown): void {
    const { cell } = this;
    if (this.field.readonly && cell.holds(object) && !cell.isDefault(object)) {
      throw new InvalidArgumentError(`${this.name} of ${describe(object)} is read-only, and has been set.`);
    }
    const field = this.bind(object);
    const value = field instanceof ObjectField ? announce(given, this.name, object) : given;
    field.validate(value);
    if (value === Password.UNCHANGED_PASSWORD) return;
    const oldValue = cell.holds(object) ? cell.get(object) : previousDefault(field);
    cell.set(object, value);
    watcherOf(object)?.assigned(this.name);
    const event = new FieldUpdatedEvent(object, field, oldValue, value);
    if (mayBeHeard(event)) audienceOf(object).notify(event);
  }

  /** Takes the value of the property's initializer. It is no change, so no event is sent. */
  initialize(object: object, value: unknown): void {
    this.bind(object).validate(value);
    this.cell.set(object, value);
  }

  private defaultFor(object: object): unknown {
    const field = hasDefault(this.field) ? this.bind(object) : this.field;
    // A store that reads for itself has chosen the site already.
    if (!field.defaultFactory || isStoreAtWork()) return defaultOf(field);
    return makeDefault(object, () => defaultOf(field));
  }

  private bind(object: object): Field {
    const bound = this.field.bind(object);
    bound.__name__ ||= this.name;
    return bound;
  }
}

function isPrototype(object: object): boolean {
  return object.constructor?.prototype === object;
}

/** A default that was never read must not stop a valid write, as one would whose factory needs a later property. */
function previousDefault(field: Field): unknown {
  try {
    return defaultOf(field);
  } catch {
    return field.missingValue;
  }
}
