import * as fs from 'node:fs';
import { dirname } from 'node:path';
import type { FileKind } from './file.js';
import { decodeName, encodePath } from './names.js';

export type EntryKind = FileKind | 'directory';

export function kindOf(entry: Pick<fs.Stats, 'isFile' | 'isDirectory' | 'isSymbolicLink'>): EntryKind {
  if (entry.isDirectory()) return 'directory';
  return entry.isFile() ? 'file' : entry.isSymbolicLink() ? 'symlink' : 'other';
}

/** A directory that was listed may have been exchanged for a link since. */
export function refuseLinks(directory: string): void {
  const path = encodePath(directory);
  if (!fs.realpathSync.native(path, 'buffer').equals(path)) throw new Error('a symbolic link is in the way.');
}

/** The path as the system takes it, once it is known not to lead through a link. */
export function safePath(path: string): Buffer {
  refuseLinks(dirname(path));
  return encodePath(path);
}

export function statOf(path: string): fs.Stats | undefined {
  return fs.lstatSync(safePath(path), { throwIfNoEntry: false });
}

export function list(directory: string): Map<string, EntryKind> {
  refuseLinks(directory);
  const entries = fs.readdirSync(encodePath(directory), { withFileTypes: true, encoding: 'buffer' as BufferEncoding });
  return new Map(entries.map((entry) => [decodeName(entry.name as unknown as Buffer), kindOf(entry)]));
}

export function readFile(path: string): Uint8Array {
  // Without O_NONBLOCK, opening what has become a named pipe would wait for a writer.
  const descriptor = fs.openSync(
    safePath(path),
    fs.constants.O_RDONLY | fs.constants.O_NOFOLLOW | fs.constants.O_NONBLOCK,
  );
  try {
    if (!fs.fstatSync(descriptor).isFile()) throw new Error('it is no longer a regular file.');
    return new Uint8Array(fs.readFileSync(descriptor));
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Writes a file that must not exist yet, all the way to the disk. */
export function writeNewFile(path: string, bytes: Uint8Array, mode: number | undefined): void {
  const descriptor = fs.openSync(safePath(path), 'wx', mode);
  try {
    fs.writeFileSync(descriptor, bytes);
    if (mode !== undefined) fs.fchmodSync(descriptor, mode);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

export function permissionsOf(stats: fs.Stats | undefined): number | undefined {
  return stats && !stats.isSymbolicLink() ? stats.mode & 0o777 : undefined;
}
