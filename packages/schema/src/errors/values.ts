import { ValidationError } from '../base/field.js';

/** A value is of the right type, but breaks its field's own rule. */
export class InvalidValue extends ValidationError {
  override name: string = 'InvalidValue';
  override readonly code: string = 'ERR_INVALID_VALUE';
}

/** A value cannot be asked what it holds. */
export class NotAContainer extends ValidationError {
  override name: string = 'NotAContainer';
  override readonly code: string = 'ERR_NOT_A_CONTAINER';
}

/** A value cannot be iterated over. */
export class NotAnIterator extends ValidationError {
  override name: string = 'NotAnIterator';
  override readonly code: string = 'ERR_NOT_AN_ITERATOR';
}

/** A collection holds the same value twice. */
export class NotUnique extends ValidationError {
  override name: string = 'NotUnique';
  override readonly code: string = 'ERR_NOT_UNIQUE';
}

/** A text is not an absolute URI. */
export class InvalidURI extends ValidationError {
  override name: string = 'InvalidURI';
  override readonly code: string = 'ERR_INVALID_URI';
}

/** A text is not an e-mail address. */
export class InvalidEmail extends ValidationError {
  override name: string = 'InvalidEmail';
  override readonly code: string = 'ERR_INVALID_EMAIL';
}

/** A text is neither a URI nor a name with a dot. */
export class InvalidId extends ValidationError {
  override name: string = 'InvalidId';
  override readonly code: string = 'ERR_INVALID_ID';
}

/** A text is not a dotted name, or has too few or too many dots. */
export class InvalidDottedName extends ValidationError {
  override name: string = 'InvalidDottedName';
  override readonly code: string = 'ERR_INVALID_DOTTED_NAME';
}

/** A text cannot be read as an `Int` or an `Integral`. */
export class InvalidIntLiteral extends ValidationError {
  override name: string = 'InvalidIntLiteral';
  override readonly code: string = 'ERR_INVALID_INT_LITERAL';
}

/** A text cannot be read as a `Float`. */
export class InvalidFloatLiteral extends ValidationError {
  override name: string = 'InvalidFloatLiteral';
  override readonly code: string = 'ERR_INVALID_FLOAT_LITERAL';
}

/** A text cannot be read as a `Decimal`. */
export class InvalidDecimalLiteral extends ValidationError {
  override name: string = 'InvalidDecimalLiteral';
  override readonly code: string = 'ERR_INVALID_DECIMAL_LITERAL';
}

/** A text cannot be read as a `Rational`, `Real`, `Complex` or `Number`. */
export class InvalidNumberLiteral extends ValidationError {
  override name: string = 'InvalidNumberLiteral';
  override readonly code: string = 'ERR_INVALID_NUMBER_LITERAL';
}

/** An object has no property for a required field. */
export class SchemaNotFullyImplemented extends ValidationError {
  override name: string = 'SchemaNotFullyImplemented';
  override readonly code: string = 'ERR_SCHEMA_NOT_FULLY_IMPLEMENTED';
}
