import { ValidationError, type Field } from '../base/field.js';

/** The `violationDirection` of a value or length above its bound. */
export const TOO_LARGE = 'TOO_LARGE';
/** The `violationDirection` of a value or length below its bound. */
export const TOO_SMALL = 'TOO_SMALL';

/** A value or its length is outside a bound. */
export class OutOfBounds extends ValidationError {
  /** The `violationDirection` of a value or length above its bound. */
  static readonly TOO_LARGE: typeof TOO_LARGE = TOO_LARGE;
  /** The `violationDirection` of a value or length below its bound. */
  static readonly TOO_SMALL: typeof TOO_SMALL = TOO_SMALL;
  override name: string = 'OutOfBounds';
  override readonly code: string = 'ERR_OUT_OF_BOUNDS';
  /** On which side of the bound it is. */
  declare readonly violationDirection: typeof TOO_LARGE | typeof TOO_SMALL | undefined;

  constructor(
    reason?: string,
    field?: Field,
    value?: unknown,
    /** The bound that was crossed. */
    readonly bound?: unknown,
  ) {
    super(reason, field, value);
  }
}

/** A value is outside `min` or `max`. */
export class OrderableOutOfBounds extends OutOfBounds {
  override name: string = 'OrderableOutOfBounds';
  override readonly code: string = 'ERR_ORDERABLE_OUT_OF_BOUNDS';
}

/** A value is below `min`. */
export class TooSmall extends OrderableOutOfBounds {
  override name: string = 'TooSmall';
  override readonly code: string = 'ERR_TOO_SMALL';
  override readonly violationDirection = TOO_SMALL;
}

/** A value is above `max`. */
export class TooBig extends OrderableOutOfBounds {
  override name: string = 'TooBig';
  override readonly code: string = 'ERR_TOO_BIG';
  override readonly violationDirection = TOO_LARGE;
}

/** A length is outside `minLength` or `maxLength`. */
export class LenOutOfBounds extends OutOfBounds {
  override name: string = 'LenOutOfBounds';
  override readonly code: string = 'ERR_LEN_OUT_OF_BOUNDS';
}

/** A length is below `minLength`. */
export class TooShort extends LenOutOfBounds {
  override name: string = 'TooShort';
  override readonly code: string = 'ERR_TOO_SHORT';
  override readonly violationDirection = TOO_SMALL;
}

/** A length is above `maxLength`. */
export class TooLong extends LenOutOfBounds {
  override name: string = 'TooLong';
  override readonly code: string = 'ERR_TOO_LONG';
  override readonly violationDirection = TOO_LARGE;
}
