import * as fs from 'node:fs';
import { fingerprintOf } from '../baseline.js';
import { remove, rename, safePath, statOf, walk } from '../disk.js';
import { reproduce } from '../writing.js';

/** One rename of a save. It destroys nothing, so that it can be taken back. */
export interface Step {
  readonly from: string;
  readonly to: string;
  /** Tells the entry from one that another program has put in its place. */
  readonly inode: string;
  /** Of what the save has made itself, and may therefore discard as long as nobody has changed it. */
  readonly fingerprint?: string | undefined;
  /** Where the file that it replaces is kept until the save is whole. */
  readonly backup?: { readonly path: string; readonly inode: string } | undefined;
}

function isAt(path: string, inode: string): boolean {
  return statOf(path)?.ino.toString() === inode;
}

/** Gives a file a second name. Failing that, it is copied, and if it cannot even be read, it leaves its first. */
function backUp(path: string, backup: string): void {
  try {
    fs.linkSync(safePath(path), safePath(backup));
  } catch {
    try {
      reproduce(walk(path), backup);
    } catch {
      rename(path, backup);
    }
  }
}

export function take({ from, to, backup }: Step, needsBackup: boolean): void {
  if (!backup && statOf(to)) {
    throw new Error(
      'something is there that the tree does not list. Open the directory again, or choose another name.',
    );
  }
  if (backup && needsBackup) backUp(to, backup.path);
  rename(from, to);
}

/**
 * Takes back a step that was begun, however far it got, and tells whether that left nothing behind.
 * What another program has done since is left as it is.
 */
export function takeBack({ from, to, inode, fingerprint, backup }: Step, mayDiscard: boolean): boolean {
  if (isAt(to, inode) && !statOf(from)) {
    if (fingerprint !== undefined && (!mayDiscard || fingerprintOf(to) !== fingerprint)) return false;
    if (backup && !statOf(backup.path)) return false;
    if (backup && fingerprint !== undefined) rename(backup.path, to);
    else rename(to, from);
  }
  if (backup && statOf(backup.path)) {
    if (!statOf(to)) rename(backup.path, to);
    else if (isAt(to, backup.inode)) remove(backup.path);
    else return false;
  }
  return !isAt(to, inode);
}
