import type { Interface } from './interface.js';
import { Invalid } from './invalid.js';

/** Several faults of one object, reported together. */
export class MultipleInvalid extends Invalid {
  override name: string = 'MultipleInvalid';
  override readonly code: string = 'ERR_MULTIPLE_INVALID';

  constructor(
    heading: string,
    readonly iface: Interface,
    readonly target: unknown,
    readonly errors: readonly Invalid[],
  ) {
    super([heading, ...errors.map((error) => error.message)].join('\n  - '));
  }
}

/** `I(x)` found no way to adapt `x`. */
export class AdaptationError extends TypeError {
  override readonly name = 'AdaptationError';
  readonly code = 'ERR_ADAPTATION';

  constructor(
    message: string,
    readonly object: unknown,
    readonly iface: Interface,
  ) {
    super(message);
  }
}

/** A call was refused, before it changed anything, because of an argument. */
export class InvalidArgumentError extends TypeError {
  override readonly name = 'InvalidArgumentError';
  readonly code = 'ERR_INVALID_ARGUMENT';
}
