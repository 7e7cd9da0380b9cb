import { Invalid } from '@adaptree/interface';
import type { Field } from './field.js';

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

/** A value is of the right type, but breaks its field's own rule. */
export class InvalidValue extends ValidationError {
  override name: string = 'InvalidValue';
  override readonly code: string = 'ERR_INVALID_VALUE';
}

/** Thrown by a constraint to end the validation of its value early, as a pass. */
export class StopValidation extends Error {
  override readonly name = 'StopValidation';
  readonly code = 'ERR_STOP_VALIDATION';
}
