import * as fs from 'node:fs';
import { kindOf, readInChunks, safePath, syncDirectory, type Found, type Stats } from './disk.js';
import type { FileKind } from './kinds.js';
import { hasCode } from './errors.js';

/** What a new entry takes over. For what is left out, it gets the system's default. */
export interface Attributes {
  readonly mode?: number | undefined;
  readonly owner?: Stats | undefined;
  readonly times?: Stats | undefined;
}

const SETUID = 0o4000;
const SETGID = 0o2000;
const LEAST_HOLE = 1 << 16;

export function modeOf(stats: Stats): number {
  return Number(stats.mode) & 0o7777;
}

export function attributesOf(stats: Stats): Attributes {
  return { mode: modeOf(stats), owner: stats, times: stats };
}

/** Tells whether the system allowed it. Only root may give a file away, and some file systems know no modes. */
function ifAllowed(work: () => void): boolean {
  try {
    work();
    return true;
  } catch (error) {
    if (hasCode(error, 'EPERM', 'EACCES', 'EINVAL', 'ENOTSUP', 'ENOSYS')) return false;
    throw error;
  }
}

/** As text, since Node takes a negative number for now. The system cuts off what is below a microsecond. */
function secondsOf(nanoseconds: bigint): string {
  return String((Number(nanoseconds / 1000n) + 0.5) / 1e6);
}

function setAttributes(descriptor: number, { mode, owner, times }: Attributes): void {
  let forbidden = 0;
  // The owner comes first, as changing it clears setuid and setgid. Those must never pass to another user or group.
  if (owner && !ifAllowed(() => fs.fchownSync(descriptor, -1, Number(owner.gid)))) forbidden |= SETGID;
  if (owner && !ifAllowed(() => fs.fchownSync(descriptor, Number(owner.uid), -1))) forbidden |= SETUID;
  if (mode !== undefined) ifAllowed(() => fs.fchmodSync(descriptor, mode & ~forbidden));
  if (times) ifAllowed(() => fs.futimesSync(descriptor, secondsOf(times.atimeNs), secondsOf(times.mtimeNs)));
}

function isHole(chunk: Uint8Array): boolean {
  return chunk.length >= LEAST_HOLE && chunk[0] === 0 && Buffer.compare(chunk.subarray(1), chunk.subarray(0, -1)) === 0;
}

/** Writes a file that must not exist yet, all the way to the disk. Long runs of zeros stay holes. */
function writeFile(path: string, chunks: Iterable<Uint8Array>, attributes: Attributes): void {
  // Until it has its own permissions, nobody else may open it.
  const descriptor = fs.openSync(safePath(path), 'wx', attributes.mode === undefined ? 0o666 : 0o600);
  try {
    let size = 0;
    for (const chunk of chunks) {
      if (isHole(chunk)) fs.ftruncateSync(descriptor, size + chunk.length);
      else writeAt(descriptor, chunk, size);
      size += chunk.length;
    }
    setAttributes(descriptor, attributes);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

export function writeAt(descriptor: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length;) {
    done += fs.writeSync(descriptor, bytes, done, Math.min(bytes.length - done, 1 << 30), position + done);
  }
}

function writeLink(path: string, target: Uint8Array, { owner, times }: Attributes): void {
  const link = safePath(path);
  fs.symlinkSync(Buffer.from(target), link);
  if (owner) ifAllowed(() => fs.lchownSync(link, Number(owner.uid), Number(owner.gid)));
  if (times) ifAllowed(() => fs.lutimesSync(link, secondsOf(times.atimeNs), secondsOf(times.mtimeNs)));
}

export function setDirectoryAttributes(path: string, attributes: Attributes): void {
  ifAllowed(() => {
    const flags = fs.constants.O_RDONLY | fs.constants.O_DIRECTORY | fs.constants.O_NOFOLLOW;
    const descriptor = fs.openSync(safePath(path), flags);
    try {
      setAttributes(descriptor, attributes);
    } finally {
      fs.closeSync(descriptor);
    }
  });
}

/** An entry to be made again. Without `content`, that is read from its path. */
export type Original = Found & { readonly content?: Uint8Array | undefined };

/** Makes entries again below `top`, as they were: with their modes, owners, times, and the hard links among them. */
export function reproduce(originals: Iterable<Original>, top: string): void {
  const directories: Original[] = [];
  const linked = new Map<string, string>();
  for (const original of originals) {
    const { path, below, stats, content } = original;
    const kind = kindOf(stats);
    const identity = `${stats.dev} ${stats.ino}`;
    const firstLink = linked.get(identity);
    if (kind === 'other') throw new Error(`${path} is a named pipe, a socket or a device, which cannot be copied.`);
    if (kind === 'directory') {
      fs.mkdirSync(safePath(top + below), 0o700);
      directories.push(original);
    } else if (firstLink === undefined || !ifAllowed(() => fs.linkSync(safePath(firstLink), safePath(top + below)))) {
      writeContent(top + below, kind, content ? [content] : readInChunks(path, kind), attributesOf(stats));
      if (kind === 'file' && stats.nlink > 1n) linked.set(identity, top + below);
    }
  }
  for (const { below, stats } of directories.reverse()) {
    setDirectoryAttributes(top + below, attributesOf(stats));
    syncDirectory(top + below);
  }
}

/** Writes a link, whose one chunk is its target, or else a file. */
export function writeContent(path: string, kind: FileKind, chunks: Iterable<Uint8Array>, attributes: Attributes): void {
  if (kind === 'symlink') writeLink(path, Buffer.concat([...chunks]), attributes);
  else writeFile(path, chunks, attributes);
}
