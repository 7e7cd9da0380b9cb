import { Invalid } from '@adaptree/interface';

/** A value does not fit a field. */
export class ValidationError extends Invalid {
  override name: string = 'ValidationError';
  override readonly code: string = 'ERR_VALIDATION';

  constructor(
    message: string,
    readonly field: unknown,
    readonly value: unknown,
  ) {
    super(message);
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
}

/** A value fails its field's constraint. */
export class ConstraintNotSatisfied extends ValidationError {
  override name: string = 'ConstraintNotSatisfied';
  override readonly code: string = 'ERR_CONSTRAINT_NOT_SATISFIED';
}
