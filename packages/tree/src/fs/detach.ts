import { dirname } from 'node:path';
import { ownChildrenOf, reach } from '../structure/kinship.js';
import { permissionsOf, statOf } from './disk.js';
import { attempt, FileSystemError } from './errors.js';
import { contentOf, File, permissions, unsaved } from './file.js';
import { listings } from './listing.js';
import { borrowedOrigins, origins, type Origin } from './origin.js';

/** Reads a file's content or a directory's names into memory, so that the node no longer needs the disk. */
export function detachFromDisk(node: object): void {
  const origin = origins.get(node);
  if (!origin) return;
  if (node instanceof File) unsaved.set(node, contentOf(node));
  else {
    const listing = listings.get(node)!;
    for (const name of listing.keys()) listing.get(name);
    listing.onDisk.clear();
  }
  if (!origin.isGone) {
    permissions.set(node, permissionsOf(attempt('read', node, origin.path, () => statOf(origin.path))));
  }
  origins.set(node, undefined);
}

/**
 * Sorts the nodes whose place on disk a save is about to take. Those that were put somewhere outside the tree read
 * their content now. The origins of the rest are returned, to be marked as gone.
 */
export function rescueMovedAway(vacated: Iterable<object>, inTree: ReadonlySet<object>, owner: symbol): Origin[] {
  const lost: Origin[] = [];
  const leaving = new Set(vacated);
  const isLeaving = (node: object): boolean => !inTree.has(node) && origins.get(node)?.owner === owner;
  for (const node of leaving) {
    if (!isLeaving(node)) continue;
    // What was moved out of a directory before that was deleted is still in it on disk.
    for (const { node: child } of listings.get(node)?.onDisk.values() ?? []) if (child) leaving.add(child);
  }
  const deleted = new Set<object>();
  for (const node of leaving) {
    if ((node as File).__parent__ === null) for (const each of reach(node, ownChildrenOf)) deleted.add(each);
  }
  for (const node of leaving) {
    if (!isLeaving(node)) continue;
    if (deleted.has(node)) lost.push(origins.get(node)!);
    else for (const each of reach(node, ownChildrenOf)) if (isLeaving(each)) detachFromDisk(each);
  }
  return lost;
}

/** Has every copy that still reads from these paths, or from above or below them, read its content now. */
export function releaseBorrowers(paths: readonly string[]): void {
  const changed = new Set(paths);
  const upwards = (path: string): string[] => [...reach(path, (each) => [dirname(each)])];
  const above = new Set(paths.flatMap(upwards));
  for (const origin of borrowedOrigins()) {
    const isAffected = above.has(origin.path) || upwards(origin.path).some((each) => changed.has(each));
    if (!isAffected || origin.isGone) continue;
    try {
      detachFromDisk(origin.node);
    } catch (error) {
      // What cannot be read now could not have been read later either.
      if (!(error instanceof FileSystemError)) throw error;
      origin.isGone = true;
    }
  }
}
