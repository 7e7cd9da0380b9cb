import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { traverse } from 'adaptree/location';
import { Directory, type DirectoryOptions, type File } from 'adaptree/tree/fs';
import { temporaryDirectory } from '../../../tree/src/testing/helpers.js';

/** Files by path. A path that ends in a slash is an empty directory. */
export type Files = Record<string, string>;

export const isRoot = process.geteuid?.() === 0;
export const NOBODY = 65534;

/** Memory is quick to sync, and on Linux it is another device than the usual temporary folders are on. */
const MEMORY = '/dev/shm';
export const hasOtherDevice =
  fs.existsSync(MEMORY) && fs.statSync(MEMORY).dev !== fs.statSync(temporaryDirectory()).dev;

export function directoryInMemory(): string {
  return temporaryDirectory(hasOtherDevice ? MEMORY : undefined);
}

/** Writes files into a directory, and opens it. */
export function setUp(files: Files, options: DirectoryOptions = {}, path = temporaryDirectory()) {
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(path, name)), { recursive: true });
    fs.writeFileSync(join(path, name), text);
  }
  const root = new Directory(path, options);
  return {
    path,
    root,
    at: (name: string) => join(path, name),
    file: (name: string) => traverse<File>(root, name),
    folder: (name: string) => traverse<Directory>(root, name),
  };
}

export function onDisk(path: string, prefix = ''): Files {
  const entries = fs.readdirSync(path, { withFileTypes: true });
  if (entries.length === 0 && prefix) return { [prefix]: '' };
  const files: Files = {};
  for (const entry of entries) {
    const inner = join(path, entry.name);
    if (entry.isDirectory()) Object.assign(files, onDisk(inner, `${prefix}${entry.name}/`));
    else files[prefix + entry.name] = entry.isFile() ? fs.readFileSync(inner, 'utf8') : 'special';
  }
  return files;
}

export function modeAt(path: string): number {
  return fs.statSync(path).mode & 0o7777;
}

const WRITES = ['write', 'ftruncate', 'fsync', 'rename', 'link', 'symlink', 'unlink', 'mkdir', 'rmdir', 'fchmod'];

/** Runs `work`, and calls `before` ahead of each call by which Node's `fs` changes the disk. It may throw in its place. */
export function intercepting<T>(before: (call: string, ...args: unknown[]) => void, work: () => T): T {
  const calls = fs as unknown as Record<string, (...args: unknown[]) => unknown>;
  const originals = [...WRITES, 'open'].map((call) => [call, calls[`${call}Sync`]!] as const);
  let isInside = false;
  for (const [call, original] of originals) {
    calls[`${call}Sync`] = (...args) => {
      if (isInside || (call === 'open' && args[1] !== 'wx')) return original(...args);
      isInside = true;
      try {
        before(call, ...args);
      } finally {
        isInside = false;
      }
      return original(...args);
    };
  }
  try {
    return work();
  } finally {
    for (const [call, original] of originals) calls[`${call}Sync`] = original;
  }
}

/** From the first call that `isFatal` picks, nothing reaches the disk, as after a kill. Tells whether there was one. */
export function killedWhen(isFatal: (call: string, ...args: unknown[]) => boolean, work: () => void): boolean {
  let isDead = false;
  try {
    intercepting((...call) => {
      isDead ||= isFatal(...call);
      if (isDead) throw new Error('killed');
    }, work);
  } catch (error) {
    if (!isDead) throw error;
  }
  return isDead;
}

export function killedAfter(calls: number, work: () => void): boolean {
  let left = calls;
  return killedWhen(() => left-- === 0, work);
}

export function systemError(code: string): Error {
  return Object.assign(new Error(code), { code });
}

/** Runs `work` without root's rights, in a directory that is then the user's own. */
export function asOrdinaryUser<T>(directory: string, work: () => T): T {
  if (!isRoot) return work();
  fs.chownSync(directory, NOBODY, NOBODY);
  process.setegid!(NOBODY);
  process.seteuid!(NOBODY);
  try {
    return work();
  } finally {
    process.seteuid!(0);
    process.setegid!(0);
  }
}
