// What `trashed`, `untrash` and `purge` have in common.
import { checkOptions } from '@adaptree/interface/internal';
import { checkPermission } from '@adaptree/security/internal';
import { mayBeId } from '../../tables/keys.js';
import { selectTrashEntries, type TrashEntry } from '../../tables/trash.js';
import type { TrashOptions } from '../../types.js';
import type { Session } from '../session.js';
import { placeWithin } from '../within.js';
import { FormerPlaces, type FormerPlace } from './former-places.js';

export interface Found {
  readonly entry: TrashEntry;
  readonly place: FormerPlace;
}

/** `others` are the call's options besides `within` and `permission`. */
export async function placesWithin(
  session: Session,
  call: string,
  options: TrashOptions,
  others: string[],
): Promise<FormerPlaces> {
  checkOptions(options, `${call}: the options`, ['within', 'permission', ...others]);
  session.layout.requireFormat(2, `${call}()`);
  // An `undefined` that was meant to be a permission must not widen the answer.
  const permission = 'permission' in options ? checkPermission(options.permission, `${call}: permission`) : undefined;
  const within = await placeWithin(session, options, call);
  return new FormerPlaces(session, within && session.tree.idOf(within), permission);
}

async function entryOf(session: Session, id: string): Promise<TrashEntry | undefined> {
  const { rows, trash } = session.tree;
  if (rows.has(id)) return trash?.get(rows.get(id))?.entry;
  return mayBeId(id) ? (await selectTrashEntries(session, [id]))[0] : undefined;
}

/** The top of an id, if `trashed` would list it. */
export async function findTop(session: Session, places: FormerPlaces, id: string): Promise<Found | undefined> {
  const entry = await entryOf(session, id);
  const place = entry && (await places.shown([entry])).get(entry);
  return place && { entry, place };
}
