// A field, its options and the errors that it throws all name each other, and so share a file.
import { Attribute, Invalid, InvalidArgumentError, type Hint } from '@adaptree/interface';
import { copyDeclaration, describe } from '@adaptree/interface/internal';
import { optionsFrom, ownFields } from './options.js';
import { refusePromise } from './promises.js';
import { StopValidation } from './stop-validation.js';
import type { FieldTraits, Flag, Noticed } from './types.js';

/** What every field takes. `Default` is inferred if there is a default, and else stays `unknown`. */
export interface FieldOptions<T = unknown, Required extends Flag = Flag, Fixed extends Flag = Flag, Default = unknown> {
  /** A short label. */
  title?: string;
  /** A longer explanation. */
  description?: string;
  /** Whether a missing value is an error. The default is `true`. */
  required?: Required;
  /** Whether `set` refuses, and a field property takes one write only. */
  readonly?: Fixed;
  /** The value of an object that was given none. It is validated, and each object gets its own copy. */
  default?: NoInfer<T> | null | Noticed<Default>;
  /** Makes the default, given the object that the field is bound to. It goes before `default`. */
  defaultFactory?(context: unknown): NoInfer<T> | null | Noticed<Default>;
  /** What stands for no value, beside `undefined`. The default is `null`. */
  missingValue?: unknown;
  /** A further rule for values of the right type. It returns whether it is met, or throws `Invalid` with its own words. */
  constraint?(this: Field, value: NoInfer<T>): boolean;
  /** The name of a field that is used outside an interface. */
  __name__?: string;
}

/** The type of a field's values, with `null` if it is optional. */
export type ValueOf<F extends Field> = F['~traits']['value'];

let fieldCount = 0;

/** A form that edits a field gives `null` for an empty input. These options then count as left out. */
const NEVER_NULL = ['title', 'description', 'readonly', 'order', 'keyType', 'valueType'];

/**
 * A member of an interface whose values can be validated. By itself it takes any value; as a type, plain `Field` is
 * any field. A subclass adds its own rule by overriding `_validate`.
 */
export class Field<
  T = unknown,
  Required extends Flag = unknown extends T ? boolean : true,
  Fixed extends Flag = unknown extends T ? boolean : false,
  Default = unknown,
> extends Attribute<FieldTraits<T, NoInfer<Required>, NoInfer<Fixed>>> {
  /** Exists in types only, to tell whether the field has a default. */
  declare readonly '~default': Hint<Default>;
  /** Exists in types only, to tell which fields of the objects inside have a default. */
  declare readonly '~inner': Hint<unknown>;
  /** A short label. */
  readonly title: string = '';
  /** A longer explanation. */
  readonly description: string = '';
  /** Whether `set` refuses, and a field property takes one write only. */
  readonly readonly: boolean = false;
  /** What stands for no value, beside `undefined`. */
  readonly missingValue: unknown = null;
  /** Rises with each field that is made. */
  order: number = ++fieldCount;
  /** The object that the field is bound to. */
  declare readonly context: unknown;
  /** The `default` option. */
  declare protected givenDefault: unknown;

  /** Makes the default, given the object that the field is bound to. */
  defaultFactory?(context: unknown): T | null;

  /** A text before the options gives the title and, after a blank line, the description. */
  constructor(
    textOrOptions: string | FieldOptions<T, Required, Fixed, Default>,
    options?: FieldOptions<T, Required, Fixed, Default>,
  );
  /** Each option becomes a property at once, a subclass's too, so that the default is validated against them all. */
  constructor(options?: FieldOptions<T, Required, Fixed, Default>);
  constructor(first: unknown = {}, second: unknown = {}) {
    const { default: given, ...others } = optionsFrom(new.target, first, second) as FieldOptions;
    super([others.title, others.description].filter(Boolean).join('\n\n'));
    for (const [name, value] of Object.entries(others)) {
      if (value !== undefined && !(value === null && NEVER_NULL.includes(name))) Reflect.set(this, name, value);
    }
    this.prepare?.();
    if (given != null) this.default = given as T;
  }

  /** The title and the description, as `doc` has them. */
  get __doc__(): string {
    return this.doc;
  }

  /** The validated default, or else `missingValue`. */
  get default(): T | null {
    if (this.defaultFactory) return this.checkedResult(this.defaultFactory(this.context));
    return this.checked(this.unshared?.(this.givenDefault) ?? this.givenDefault ?? this.newMissingValue());
  }

  set default(value: T | null) {
    this.givenDefault = this.checked(value);
  }

  /** Whether a value of the right type meets the field's further rule. The option of this name replaces it. */
  constraint(_value: T): boolean {
    return true;
  }

  /** A copy of the field whose `context` is that object. */
  bind(context: unknown): this {
    const bound: this & { context: unknown } = Object.assign(Object.create(Object.getPrototypeOf(this)), this);
    bound.context = context;
    copyDeclaration(this, bound);
    return bound;
  }

  /**
   * Checks, in this order: missing, type, `constraint`, length or bounds, and the field's own rule.
   * @throws ValidationError for the first that fails.
   */
  validate(value: unknown): void {
    try {
      if (!this.isMissing(value)) refusePromise(this._validate(value as T), 'The _validate method', this);
      else if (this.required) throw new RequiredMissing('A value is required.', this, value);
    } catch (error) {
      if (error instanceof ValidationError && !error.field) Object.assign(error, { field: this, value });
      if (!(error instanceof StopValidation)) throw error;
    }
  }

  /** The field's value on an object. It throws a `TypeError` if the object has no such property. */
  get(object: object): this['~traits']['value'] {
    if (!(this.__name__ in object)) throw new InvalidArgumentError(`${describe(object)} has no ${this.__name__}.`);
    return this.query(object)!;
  }

  /** The field's value on an object, or the fallback if that is `undefined`. */
  query<Fallback = undefined>(object: object, fallback?: Fallback): this['~traits']['value'] | Fallback {
    const value = Reflect.get(object, this.__name__);
    return value === undefined ? fallback! : value;
  }

  /** Assigns the field's value on an object, without validating it. It throws a `TypeError` if the field is read-only. */
  set(object: object, value: T | null): void {
    if (this.readonly) throw new InvalidArgumentError(`${this.__name__} of ${describe(object)} is read-only.`);
    (object as Record<string, unknown>)[this.__name__] = value;
  }

  /** Title, description and `getExtraDocLines()`, as text. */
  getDoc(): string {
    return `${this.doc}\n\n${this.getExtraDocLines().join('\n')}`.trim();
  }

  /** The field's settings, one to a line. */
  getExtraDocLines(): string[] {
    const lines = [`Required: ${this.required}`, `Read only: ${this.readonly}`];
    return this.givenDefault == null ? lines : [...lines, `Default: ${describe(this.givenDefault)}`];
  }

  /** Validates a value that is not missing. An override calls this first, and may then rely on the type. */
  protected _validate(value: T): void {
    const expected = this.typeFault?.(value);
    if (expected) throw new WrongType(expected, this, value);
    refusePromise(this.checkConstraint(value), 'The checkConstraint method', this);
  }

  protected checkConstraint(value: T): void {
    if (this.constraint && !refusePromise(this.constraint(value), 'The constraint', this)) {
      throw new ConstraintNotSatisfied('The value does not meet the constraint.', this, value);
    }
  }

  protected isMissing(value: unknown): boolean {
    return value === undefined || Object.is(value, this.missingValue);
  }

  /** The `missingValue` for one object to keep. */
  protected newMissingValue(): unknown {
    return this.missingValue;
  }

  /** Checks and completes the options, before the default is validated. */
  protected prepare?(): void;
  /** The name of the type that the field takes, if the value is of another. */
  protected typeFault?(value: unknown): string | false;
  /** A copy of a default that could be changed in place. */
  protected unshared?(value: unknown): unknown;
  /** Whether a value can be judged only once the field is bound. */
  protected needsContext?(): boolean;

  /** A promise may be the default of a field that takes any object. */
  private checkedResult(made: unknown): T {
    try {
      return this.checked(made);
    } catch (error) {
      refusePromise(made, 'The defaultFactory', this);
      throw error;
    }
  }

  private checked(value: unknown): T {
    if (!this.isMissing(value) && ('context' in this || !(this as Field).needsContext?.())) {
      refusePromise(this.validate(value), 'The validate method', this);
    }
    return value as T;
  }
}
ownFields(
  [Field],
  ['title', 'description', 'required', 'readonly', 'default', 'defaultFactory', 'missingValue', 'constraint'],
);

/** A value does not fit a field. */
export class ValidationError extends Invalid {
  override name: string = 'ValidationError';
  override readonly code: string = 'ERR_VALIDATION';
  /** The field that refused the value. `validate` fills it in where a constraint left it out. */
  declare field: Field | undefined;
  /** What was refused. */
  declare value: unknown;

  constructor(
    /** The message without the field's name, to show beside an input. */
    readonly reason: string = 'The value is not valid.',
    field?: Field,
    value?: unknown,
  ) {
    super(field?.__name__ ? `${field.__name__}: ${reason}` : reason);
    // Not enumerable, so that logging the error prints no password.
    Object.defineProperties(this, { field: { value: field, writable: true }, value: { value, writable: true } });
  }
}

/** A required value is missing. */
export class RequiredMissing extends ValidationError {
  override name: string = 'RequiredMissing';
  override readonly code: string = 'ERR_REQUIRED_MISSING';
}

/** A value is of the wrong type. */
export class WrongType extends ValidationError {
  override name: string = 'WrongType';
  override readonly code: string = 'ERR_WRONG_TYPE';

  constructor(
    /** What the field takes, in words: `string`, `safe integer`, `Temporal.PlainDate`. */
    readonly expectedType: string,
    field?: Field,
    value?: unknown,
  ) {
    super(`The value must be of type ${expectedType}.`, field, value);
  }
}

/** A value fails its field's constraint, holds a line break in a line, or is not among the choices. */
export class ConstraintNotSatisfied extends ValidationError {
  override name: string = 'ConstraintNotSatisfied';
  override readonly code: string = 'ERR_CONSTRAINT_NOT_SATISFIED';
}
