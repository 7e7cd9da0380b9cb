/** An object's place cannot be told: it has no parent, no root above it, or no name. */
export class LocationContextError extends TypeError {
  override readonly name = 'LocationContextError';
  readonly code = 'ERR_LOCATION_CONTEXT';

  constructor(
    message: string,
    /** The object that was asked about. */
    readonly object: unknown,
  ) {
    super(message);
  }
}

/** A path leads nowhere. */
export class LocationError extends Error {
  override readonly name = 'LocationError';
  readonly code = 'ERR_LOCATION';

  constructor(
    message: string,
    /** The last object that was reached. */
    readonly object: unknown,
    /** The part of the path that did resolve. */
    readonly resolved: string,
    /** The name that missed, or `undefined` if the path resolved to an object that failed the option `as`. */
    readonly missing: string | undefined,
  ) {
    super(message);
  }
}
