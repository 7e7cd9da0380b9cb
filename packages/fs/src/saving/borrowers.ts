import type { Location } from '@adaptree/location';
import { FileSystemError, hasCode } from '../errors.js';
import { contentOf, File, unsaved } from '../file.js';
import { listings, ancestryOf } from '../listing.js';
import { upwardsFrom } from '../names.js';
import { borrowedOrigins, isOpened, origins, type Origin } from '../origin.js';
import { permissions, permissionsOf } from '../permissions.js';
import type { Plan } from './plan.js';

/** Reads a copy's content or names into memory, so that it no longer needs the disk. */
function release(origin: Origin): void {
  const { node, path } = origin;
  try {
    if (node instanceof File) unsaved.set(node, contentOf(node));
    else listings.get(node)!.loadAll();
    permissions.set(node, permissionsOf(node));
    origins.set(node, undefined);
  } catch (error) {
    if (!(error instanceof FileSystemError)) throw error;
    if (hasCode(error.cause, 'ERR_FS_FILE_TOO_LARGE') && isOpened(ancestryOf(node as Location).at(-1)!)) {
      const message = `Could not change ${path}: it has an unsaved copy, which is too large to keep in memory.`;
      throw new FileSystemError(`${message} Save the directory of the copy first.`, node, path, { cause: error.cause });
    }
    // What cannot be read now could not have been read later either.
    origin.isGone = true;
  }
}

/** Has every copy that still reads from what a save changes do so now, unless that save writes the copy itself. */
export function releaseBorrowers(plan: Plan): void {
  const above = new Set([...plan.directories.keys()].flatMap(upwardsFrom));
  for (const origin of borrowedOrigins()) {
    if (origin.isGone || plan.placements.has(origin.node as Location)) continue;
    if (above.has(origin.path) || upwardsFrom(origin.path).some((each) => plan.vacated.has(each))) release(origin);
  }
}
