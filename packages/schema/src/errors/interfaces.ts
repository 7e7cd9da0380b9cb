import type { Interface } from '@adaptree/interface';
import { ValidationError, WrongType, type Field } from '../base/field.js';

/** The value of an `Object` field does not provide its schema. */
export class SchemaNotProvided extends ValidationError {
  override name: string = 'SchemaNotProvided';
  override readonly code: string = 'ERR_SCHEMA_NOT_PROVIDED';

  constructor(
    /** The interface that the value must provide. */
    readonly schema: Interface,
    field?: Field,
    value?: unknown,
  ) {
    super(`The value must provide ${schema.name}: make it with create(), or declare that it does.`, field, value);
  }

  /** A `NotAnInterface` is an instance too, although a class has only one base. */
  static override [Symbol.hasInstance](error: unknown): boolean {
    if (this === SchemaNotProvided && error instanceof NotAnInterface) return true;
    return Function.prototype[Symbol.hasInstance].call(this, error);
  }
}

/** A value is not an interface. It is an instance of both `WrongType` and `SchemaNotProvided`. */
export class NotAnInterface extends WrongType {
  override name: string = 'NotAnInterface';
  override readonly code: string = 'ERR_NOT_AN_INTERFACE';

  constructor(field?: Field, value?: unknown) {
    super('Interface', field, value);
  }
}
