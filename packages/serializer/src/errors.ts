import { abridge } from '@adaptree/interface/internal';

/** Something in a tree would not come back the same, so nothing was written. */
export class SerializationError extends TypeError {
  override readonly name = 'SerializationError';
  readonly code = 'ERR_SERIALIZATION';

  constructor(
    /** The path of its node from the top, and then the steps within that node. */
    readonly path: string,
    reason: string,
    options?: ErrorOptions,
  ) {
    super(`Could not serialize ${abridge(path)}: ${reason}`, options);
  }
}

/** It is a function, or of a class that is not registered: code, unless it is a mistake. */
export class UnknownValueError extends SerializationError {}

/** A text is not a tree that this program can build. Nothing was changed. */
export class DeserializationError extends Error {
  override readonly name = 'DeserializationError';
  readonly code = 'ERR_DESERIALIZATION';

  constructor(
    /** Where in the text the fault is, such as `nodes[3]`, or `''` if it is in the text as a whole. */
    readonly path: string,
    reason: string,
    options?: ErrorOptions,
  ) {
    super(`Could not deserialize${path && ` ${path}`}: ${reason}`, options);
  }
}

/** The text names a class or an interface that this program has not registered. */
export class UnknownTypeError extends TypeError {}

/** Whatever goes wrong, in our checks or in a user's class, the caller gets one kind of error, with the place. */
export function readingAt<T>(path: () => string, read: () => T): T {
  try {
    return read();
  } catch (cause) {
    throw new DeserializationError(path(), messageOf(cause), { cause });
  }
}

export function messageOf(error: unknown): string {
  return String((error as Partial<Error> | null | undefined)?.message ?? error);
}

/** A fault in the text. The reader adds where it was. */
export function expected(what: string): never {
  throw new TypeError(`expected ${what}.`);
}
