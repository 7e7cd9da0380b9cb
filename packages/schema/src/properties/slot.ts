import { notify } from '@adaptree/component';
import { InvalidArgumentError } from '@adaptree/interface';
import { describe } from '@adaptree/interface/internal';
import type { Field } from '../base/field.js';
import { announce } from '../fields/assignment.js';
import { ObjectField } from '../fields/object.js';
import { defaultOf, hasDefault } from '../fields/parts.js';
import { Password } from '../fields/strings.js';
import { FieldUpdatedEvent } from './events.js';

type Storage = Record<symbol, unknown>;

/** Reads and writes one field property, on any object. The value is in a hidden own property, which copies keep. */
export class Slot {
  private readonly key: symbol;
  /** The objects whose stored value is a default, and so not the one write that a read-only field allows. */
  private readonly unwritten = new WeakSet<object>();
  /** The defaults of frozen objects, which can take no property. */
  private readonly frozenDefaults = new WeakMap<object, unknown>();

  constructor(
    private readonly field: Field,
    private readonly name: string,
  ) {
    this.key = Symbol.for(`adaptree.field:${name}`);
  }

  holds(object: object): boolean {
    return Object.hasOwn(object, this.key);
  }

  read(object: object): unknown {
    if (this.holds(object)) return (object as Storage)[this.key];
    if (this.frozenDefaults.has(object)) return this.frozenDefaults.get(object);
    const value = defaultOf(hasDefault(this.field) ? this.bind(object) : this.field);
    // A default that was made for this object stays with it. A prototype, which tools like to read, gets none.
    if ((this.field.defaultFactory || (typeof value === 'object' && value !== null)) && !isPrototype(object)) {
      if (Object.isExtensible(object)) this.store(object, value);
      else this.frozenDefaults.set(object, value);
      this.unwritten.add(object);
    }
    return value;
  }

  write(object: object, given: unknown): void {
    if (this.field.readonly && this.holds(object) && !this.unwritten.has(object)) {
      throw new InvalidArgumentError(`${this.name} of ${describe(object)} is read-only, and has been set.`);
    }
    const field = this.bind(object);
    const value = field instanceof ObjectField ? announce(given, this.name, object) : given;
    field.validate(value);
    if (value === Password.UNCHANGED_PASSWORD) return;
    const oldValue = this.holds(object) ? (object as Storage)[this.key] : previousDefault(field);
    this.store(object, value);
    this.unwritten.delete(object);
    notify(new FieldUpdatedEvent(object, field, oldValue, value));
  }

  /** Takes the value of an accessor's initializer. It is no change, so no event is sent. */
  initialize(object: object, value: unknown): void {
    this.bind(object).validate(value);
    this.store(object, value);
  }

  private bind(object: object): Field {
    const bound = this.field.bind(object);
    bound.__name__ ||= this.name;
    return bound;
  }

  private store(object: object, value: unknown): void {
    if (this.holds(object)) (object as Storage)[this.key] = value;
    else Object.defineProperty(object, this.key, { value, writable: true, configurable: true });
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
