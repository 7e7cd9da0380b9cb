import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { hasCode } from './errors.js';
import type { EntryKind } from './kinds.js';
import { childPath, decodeName, encodePath } from './names.js';

export type Stats = fs.BigIntStats;

const CHUNK_BYTES = 1 << 18;

export function kindOf(entry: Pick<fs.Stats, 'isFile' | 'isDirectory' | 'isSymbolicLink'>): EntryKind {
  if (entry.isDirectory()) return 'directory';
  if (entry.isSymbolicLink()) return 'symlink';
  return entry.isFile() ? 'file' : 'other';
}

export function realPathOf(path: Buffer): Buffer {
  // Yarn's patched `fs` gives a string.
  return Buffer.from(fs.realpathSync.native(path, 'buffer'));
}

/** A directory that was listed may have been exchanged for a link since. */
function refuseLinks(directory: string): void {
  const path = encodePath(directory);
  if (!realPathOf(path).equals(path)) throw new Error('a symbolic link is in the way.');
}

/** The path as the system takes it, once it is known not to lead through a link. */
export function safePath(path: string): Buffer {
  refuseLinks(dirname(path));
  return encodePath(path);
}

export function statOrThrow(path: string): Stats {
  return fs.lstatSync(safePath(path), { bigint: true });
}

export function statOf(path: string): Stats | undefined {
  try {
    return fs.lstatSync(safePath(path), { bigint: true, throwIfNoEntry: false });
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ENOTDIR')) return undefined;
    throw error;
  }
}

export function list(directory: string): Map<string, EntryKind> {
  refuseLinks(directory);
  const entries = fs.readdirSync(encodePath(directory), { withFileTypes: true, encoding: 'buffer' as BufferEncoding });
  const kinds = new Map<string, EntryKind>();
  for (const entry of entries as (fs.Dirent | Uint8Array)[]) {
    // Bun gives the bare names.
    const isBare = ArrayBuffer.isView(entry);
    const name = decodeName(isBare ? Buffer.from(entry) : Buffer.from(entry.name));
    const type = isBare ? statOf(childPath(directory, name)) : entry;
    if (type) kinds.set(name, kindOf(type));
  }
  return kinds;
}

export interface Found {
  readonly path: string;
  /** What the path adds to that of the top: nothing, or `/a/b`. */
  readonly below: string;
  readonly stats: Stats;
}

/** An entry and all that is in it, ignored names too, but for the `skipped` paths. Parents come first. */
export function* walk(top: string, skipped?: ReadonlySet<string>): Generator<Found> {
  const paths = [top];
  for (const path of paths) {
    const stats = statOrThrow(path);
    yield { path, below: path.slice(top.length), stats };
    if (!stats.isDirectory()) continue;
    for (const name of [...list(path).keys()].sort()) {
      if (!skipped?.has(childPath(path, name))) paths.push(childPath(path, name));
    }
  }
}

function openToRead(path: string): number {
  // Without O_NONBLOCK, opening what has become a named pipe would wait for a writer.
  const flags = fs.constants.O_RDONLY | fs.constants.O_NOFOLLOW | fs.constants.O_NONBLOCK;
  const descriptor = fs.openSync(safePath(path), flags);
  if (fs.fstatSync(descriptor).isFile()) return descriptor;
  fs.closeSync(descriptor);
  throw new Error('it is no longer a regular file.');
}

/** The bytes of a file, or the target of a link. */
export function read(path: string, kind: EntryKind): Uint8Array {
  if (kind === 'other') throw new Error('it is a named pipe, a socket or a device.');
  if (kind === 'symlink') return new Uint8Array(fs.readlinkSync(safePath(path), 'buffer'));
  const descriptor = openToRead(path);
  try {
    return new Uint8Array(fs.readFileSync(descriptor));
  } finally {
    fs.closeSync(descriptor);
  }
}

/** What `read` gives, in pieces, for files of any size. Each piece is overwritten by the next. */
export function* readInChunks(path: string, kind: EntryKind, most = CHUNK_BYTES): Generator<Uint8Array, void> {
  if (kind !== 'file') return yield read(path, kind);
  const descriptor = openToRead(path);
  try {
    const buffer = Buffer.allocUnsafe(most);
    for (let length = fs.readSync(descriptor, buffer); length > 0; length = fs.readSync(descriptor, buffer)) {
      yield buffer.subarray(0, length);
    }
  } finally {
    fs.closeSync(descriptor);
  }
}

export function rename(from: string, to: string): void {
  fs.renameSync(safePath(from), safePath(to));
}

/** Deletes an entry, if it is there, with all that is in it. */
export function remove(top: string): void {
  if (!statOf(top)) return;
  const directories: string[] = [];
  for (const { path, stats } of walk(top)) {
    if (!stats.isDirectory()) {
      fs.unlinkSync(safePath(path));
      continue;
    }
    directories.push(path);
    const isReadOnly = (stats.mode & 0o700n) !== 0o700n;
    if (isReadOnly && Number(stats.uid) === process.geteuid?.()) fs.chmodSync(safePath(path), 0o700);
  }
  for (const path of directories.reverse()) fs.rmdirSync(safePath(path));
}

/** Has the names in a directory reach the disk, where the system lets us. */
export function syncDirectory(path: string): void {
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(encodePath(path), fs.constants.O_RDONLY | fs.constants.O_DIRECTORY);
    fs.fsyncSync(descriptor);
  } catch (error) {
    if (!hasCode(error, 'EACCES', 'EPERM', 'EISDIR', 'EINVAL', 'ENOTSUP', 'ENOENT', 'ENOTDIR')) throw error;
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}
