import { directlyProvides, InvalidArgumentError, Method, providedBy, type MemberTraits } from '@adaptree/interface';
import { badArgument } from '@adaptree/interface/internal';
import { Field, type ValueOf } from '../base/field.js';
import { hasMethod } from '../values/shapes.js';
import { chainOf } from '../base/field-getters.js';

/** The method that writes a field, as a member of an interface. */
export type FieldWriteAccessor<T = unknown> = Method<MemberTraits<(value: T) => void, false, false>>;

/** The method that reads a field, as a member of an interface. It provides the field's interfaces, and acts as the field. */
export class FieldReadAccessor<T = unknown> extends Method<MemberTraits<() => T, false, false>> {
  constructor(
    /** The field that describes the value. */
    readonly field: Field,
    /** The member for the method that writes it, unless the field is read-only. */
    readonly writer: FieldWriteAccessor<T> | undefined,
  ) {
    super(`get ${field.doc}`.trim());
    directlyProvides(this, ...providedBy(field));
    for (const name of [...chainOf(field)].flatMap((owner) => Object.getOwnPropertyNames(owner))) {
      if (name in this) continue;
      const get = () => (hasMethod(field, name) ? Reflect.get(field, name).bind(field) : Reflect.get(field, name));
      Object.defineProperty(this, name, { get });
    }
  }

  /** Calls the object's reading method. */
  get(object: object): T {
    return call(object, this.__name__) as T;
  }

  /** Calls the object's reading method, or gives the fallback if it has none. */
  query<Fallback = undefined>(object: object, fallback?: Fallback): T | Fallback {
    return hasMethod(object, this.__name__) ? this.get(object) : fallback!;
  }

  /** Calls the object's writing method. It throws a `TypeError` if the field is read-only. */
  set(object: object, value: T): void {
    if (!this.writer) throw new InvalidArgumentError(`The field of ${this.__name__} is read-only.`);
    call(object, this.writer.__name__, value);
  }

  /** A copy whose field is bound to that object. */
  bind(context: unknown): FieldReadAccessor<T> {
    const bound = new FieldReadAccessor(this.field.bind(context), this.writer);
    return Object.assign(bound, { __name__: this.__name__, interface: this.interface });
  }
}

function call(object: object, name: string, ...args: unknown[]): unknown {
  if (!hasMethod(object, name)) throw badArgument('The object', `one with the method "${name}"`, object);
  return Reflect.apply(Reflect.get(object, name), object, args);
}

/** What `accessors` gives for a field: a read-only one has no writer. */
export type Accessors<F extends Field> = [F['~traits']['readonly']] extends [true]
  ? [reader: FieldReadAccessor<ValueOf<F>>]
  : [reader: FieldReadAccessor<ValueOf<F>>, writer: FieldWriteAccessor<ValueOf<F>>];

/** The members for a field that is read and written through a pair of methods: `const [getAge, setAge] = accessors(…)`. */
export function accessors<F extends Field>(field: F): Accessors<F> {
  if (!(field instanceof Field)) throw badArgument('accessors: the field', 'a field', field);
  const writer: FieldWriteAccessor | undefined = field.readonly ? undefined : new Method(`set ${field.doc}`.trim());
  const reader = new FieldReadAccessor(field, writer);
  return (writer ? [reader, writer] : [reader]) as Accessors<F>;
}
