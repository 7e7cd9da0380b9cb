// What the option `within` means, for every call that has it.
import { ILocation, type LocationLike } from '@adaptree/location';
import { segmentsOf } from '@adaptree/location/internal';
import { endsAttempt } from '../nodes/loader.js';
import type { WithinOptions } from '../types.js';
import { checkLocation } from './arguments.js';
import { followPath, type Outcome } from './paths.js';
import type { Session } from './session.js';

type Path = string | readonly string[];

function isPath(given: unknown): given is Path {
  return typeof given === 'string' || Array.isArray(given);
}

/** It may end at a hidden node, which stays hidden. As for any call, `..` does not lead out of one. */
async function followToHidden(session: Session, path: Path): Promise<Outcome> {
  if (!session.viewer) return followPath(session, path, {});
  const segments = segmentsOf(path);
  const turns = segments.lastIndexOf('..') + 1;
  if (turns > 0) {
    const outcome = await followPath(session, segments.slice(0, turns).join('/'), {});
    if (!('found' in outcome)) return outcome;
  }
  const seeing = { ...session, viewer: undefined, loader: session.loader.unscreened, look: () => () => true };
  try {
    return await followPath(seeing, path, {});
  } catch (error) {
    if (endsAttempt(error)) throw error;
    // A hidden node that fails to load must not give itself away. This fails again if the caller may know of it.
    return followPath(session, path, {});
  }
}

/** Takes a node or its path. A path that leads to no node gives `undefined`. */
export async function placeAt(session: Session, given: unknown, argument: string): Promise<LocationLike | undefined> {
  if (!isPath(given)) return checkLocation(session.tree, given, argument);
  const outcome = await followToHidden(session, given);
  return 'found' in outcome && ILocation.providedBy(outcome.found) ? outcome.found : undefined;
}

/** The root, without the option. `undefined` means that nothing is within. */
export async function placeWithin(
  session: Session,
  options: WithinOptions,
  call: string,
): Promise<LocationLike | undefined> {
  // An `undefined` that was meant to be a tenant must not open all of them.
  if (!('within' in options)) return session.tree.root!.node as LocationLike;
  return placeAt(session, options.within, `${call}: within`);
}
