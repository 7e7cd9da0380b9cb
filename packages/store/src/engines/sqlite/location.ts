import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InvalidArgumentError } from '@adaptree/interface';

export const IN_MEMORY = ':memory:';

export interface SqliteLocation {
  /** Absolute, as handles are opened when they are needed, and the working directory may have changed by then. */
  readonly path: string;
  readonly isReadOnly: boolean;
}

const WITH_SCHEME = /^(?:file|sqlite):(?<path>[^?#]*)(?:\?(?<query>[^#]*))?/i;

/** The parameters are not repeated, as one may be a key. */
function asksToOnlyRead(query: string): boolean {
  if (query === '' || query === 'mode=ro') return query !== '';
  throw new InvalidArgumentError('The URL of a SQLite file takes no parameter but mode=ro. Leave the others out.');
}

function decodePath(path: string): string {
  try {
    return path.startsWith('/') ? fileURLToPath(`file:${path}`) : decodeURIComponent(path);
  } catch (cause) {
    const advice = 'Write it with pathToFileURL(), or give the path alone.';
    throw new InvalidArgumentError(`The URL of the SQLite file is not valid. ${advice}`, { cause });
  }
}

/** The file that a path, or a URL of `file:` or `sqlite:`, means. */
export function locate(url: string): SqliteLocation {
  if (url === IN_MEMORY) return { path: url, isReadOnly: false };
  const parts = WITH_SCHEME.exec(url)?.groups;
  if (!parts || existsSync(url)) return { path: resolve(url), isReadOnly: false };
  const isReadOnly = asksToOnlyRead(parts.query ?? '');
  const path = decodePath(parts.path!);
  if (path === '' || path === IN_MEMORY) {
    throw new InvalidArgumentError("The URL names no SQLite file. For a store without a file, write ':memory:' alone.");
  }
  return { path: resolve(path), isReadOnly };
}
