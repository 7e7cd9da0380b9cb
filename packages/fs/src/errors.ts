import { TreeError } from '@adaptree/tree';

/** A directory or a file could not be read or written. */
export class FileSystemError extends TreeError {
  override readonly name = 'FileSystemError';
  override readonly code = 'ERR_TREE_FILE_SYSTEM';

  constructor(
    message: string,
    node: unknown,
    /** The path on disk that it is about. */
    readonly path: string,
    /** Its `cause` is the system's own error, if there is one, with a `code` such as `EACCES`. */
    options?: ErrorOptions,
  ) {
    super(message, node, options);
  }
}

export function attempt<T>(verb: string, node: unknown, path: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    if (cause instanceof FileSystemError) throw cause;
    throw new FileSystemError(`Could not ${verb} ${path}: ${(cause as Error).message}`, node, path, { cause });
  }
}

/** Whether it is an error of the system with one of these codes. */
export function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes((error as { code?: string } | undefined)?.code ?? '');
}

/** The result, or `undefined` if the work fails. It is for work whose failure is harmless, or is reported later. */
export function ifPossible<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
