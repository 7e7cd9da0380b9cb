import { kindOf, read, statOrThrow, walk, type Stats } from '../disk.js';
import { contentOf, File, unsaved } from '../file.js';
import { origins, type Origin } from '../origin.js';
import { PERMISSION_BITS, permissions } from '../permissions.js';
import type { Original } from '../writing.js';

/** What the disk had of an entry and its node does not show. A node that moves into memory keeps it until it is saved. */
export interface Remainder {
  readonly stats: Stats;
  /** The content that the times belong to. */
  readonly content: Uint8Array | undefined;
  /** What a directory had in it and did not list. */
  readonly unlisted: readonly Original[];
}

/** It is no slot, as it goes with a move and not with a copy. */
export const remainders = new WeakMap<object, Remainder>();

/** Reads all of an entry but the `listed` paths, and gives the function that cuts its node off from the disk. */
export function prepareDetaching({ node, path }: Origin, listed: ReadonlySet<string>): () => void {
  const stats = statOrThrow(path);
  const content = node instanceof File && !unsaved.get(node) ? contentOf(node) : undefined;
  const unlisted: Original[] = [];
  for (const found of walk(path, listed)) {
    const kind = kindOf(found.stats);
    // A pipe or a socket holds no data.
    if (found.below === '' || kind === 'other') continue;
    unlisted.push({ ...found, content: kind === 'directory' ? undefined : read(found.path, kind) });
  }
  return () => {
    if (content) unsaved.set(node, content);
    if (!stats.isSymbolicLink()) permissions.set(node, Number(stats.mode) & PERMISSION_BITS);
    remainders.set(node, { stats, content, unlisted });
    origins.set(node, undefined);
  };
}
