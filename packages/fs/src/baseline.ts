import { createHash } from 'node:crypto';
import { kindOf, readInChunks, statOf, statOrThrow, walk, type Stats } from './disk.js';
import type { EntryKind } from './kinds.js';
import { ifPossible } from './errors.js';

export function digestOf(chunks: Iterable<Uint8Array | string>): string {
  const hash = createHash('sha256');
  for (const chunk of chunks) hash.update(chunk);
  return hash.digest('base64');
}

function stampOf(stats: Stats): string {
  return stats.isDirectory() ? `${stats.ino}` : `${stats.ino} ${stats.size} ${stats.mtimeNs}`;
}

/** A text that changes when an entry, or anything in it, is added, removed, replaced or written to. */
export function fingerprintOf(top: string, skipped?: ReadonlySet<string>): string {
  return digestOf(Array.from(walk(top, skipped), ({ below, stats }) => JSON.stringify([below, stampOf(stats)])));
}

export function changedByAnother(): Error {
  return new Error('another program has changed it. Open the directory again, and redo your change.');
}

/** What the user knows of an entry on disk. A save destroys it only while it is still that. */
export class Baseline {
  /** Of the content last read or saved. Times would not do: two writes within a tick of the clock share one. */
  private digest: string | undefined = undefined;
  /** For content that was never read: the entry as it was when the user gave it up. */
  private stamp: string | undefined = undefined;

  noteContent(bytes: Uint8Array): void {
    this.digest = digestOf([bytes]);
  }

  /** The user may still build on what they read earlier. */
  noteContentIfFirst(bytes: Uint8Array): void {
    if (this.digest === undefined) this.noteContent(bytes);
  }

  noteGivenUp(path: string): void {
    if (this.digest === undefined) this.stamp ??= ifPossible(() => stampOf(statOrThrow(path)));
  }

  /** It only moved, so that the user gave up nothing. */
  noteKept(): void {
    this.stamp = undefined;
  }

  /** Whether it rests on the inode that is at `path`, which a copy to another device will not have. */
  restsOn(path: string): boolean {
    return this.stamp !== undefined && this.stamp === ifPossible(() => stampOf(statOrThrow(path)));
  }

  noteCopied(path: string): void {
    this.stamp = undefined;
    this.noteGivenUp(path);
  }

  /** Throws if destroying what is at `path` now would destroy another program's work. */
  verify(path: string, kind: EntryKind): void {
    const stats = statOf(path);
    if (!stats) return;
    if (stats.isDirectory() && kind !== 'directory') throw new Error('it has become a directory.');
    if (kindOf(stats) !== kind) throw changedByAnother();
    if (this.digest !== undefined) {
      if (this.digest !== digestOf(readInChunks(path, kind))) throw changedByAnother();
    } else if (this.stamp !== undefined && this.stamp !== stampOf(stats)) throw changedByAnother();
  }
}
