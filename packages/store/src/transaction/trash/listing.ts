// `tx.trashed`.
import { badArgument, wantedBy } from '@adaptree/interface/internal';
import { selectTrashBefore, type TrashEntry, type TrashRank } from '../../tables/trash.js';
import type { Trashed, TrashedOptions, TrashPage } from '../../types.js';
import { checkCount } from '../arguments.js';
import type { Session } from '../session.js';
import { storedRowsAt } from './copies.js';
import { placesWithin, type Found } from './finding.js';
import type { FormerPlaces } from './former-places.js';
import { itemOf } from './items.js';

const PAGE_SIZE = 100;
const MOST_SCANNED = 1024;
const AFTER_ALL: TrashRank = { time: Number.MAX_SAFE_INTEGER, turn: 0, node: '' };

function cursorOf({ time, turn, node }: TrashRank): string {
  return `${time}.${turn}.${node}`;
}

function rankIn(cursor: unknown): TrashRank {
  const parts = typeof cursor === 'string' && /^(-?\d{1,16})\.(\d{1,15})\.([\w-]{0,64})$/.exec(cursor);
  if (parts) return { time: Number(parts[1]), turn: Number(parts[2]), node: parts[3]! };
  throw badArgument('tx.trashed: after', 'the `next` of an earlier page', cursor);
}

/** Negative if the first is the later one. */
function latestFirst(a: TrashRank, b: TrashRank): number {
  return b.time - a.time || b.turn - a.turn || Number(b.node > a.node) - Number(b.node < a.node);
}

/** The first `count` of those before a rank, if there are so many, the latest first. */
async function findBefore(session: Session, places: FormerPlaces, start: TrashRank, count: number): Promise<Found[]> {
  const { tree } = session;
  const stored: Found[] = [];
  const shown = async (entries: TrashEntry[]): Promise<Found[]> =>
    Array.from(await places.shown(entries), ([entry, place]) => ({ entry, place }));
  let rank = start;
  for (let wanted = count; stored.length < count; wanted *= 2) {
    const limit = Math.min(wanted, MOST_SCANNED);
    const entries = await selectTrashBefore(session, rank, limit);
    stored.push(...(await shown(entries.filter(({ node }) => !tree.rows.has(node)))));
    if (entries.length < limit) break;
    rank = entries.at(-1)!;
  }
  const inMemory = Array.from(tree.trash ?? [], ([, { entry }]) => entry);
  const all = [...stored, ...(await shown(inMemory.filter((entry) => latestFirst(start, entry) < 0)))];
  return all.sort((a, b) => latestFirst(a.entry, b.entry)).slice(0, count);
}

export async function trashed<T>(session: Session, options: TrashedOptions<T>): Promise<TrashPage<T>> {
  const places = await placesWithin(session, 'tx.trashed', options, ['as', 'after', 'limit']);
  const wanted = wantedBy(options);
  const limit = checkCount(options.limit ?? PAGE_SIZE, 'tx.trashed: limit');
  let lastListed = options.after === undefined ? AFTER_ALL : rankIn(options.after);
  let lastRead = lastListed;
  const items: Trashed<T>[] = [];
  // Only `as` can make it take more than one round.
  for (let count = limit + 1; ; count = Math.max(count, PAGE_SIZE)) {
    const found = await findBefore(session, places, lastRead, count);
    const rows = await storedRowsAt(
      session,
      found.map(({ place }) => place),
    );
    for (const each of found) {
      const item = await itemOf(session, each, rows.get(each.entry.node), wanted);
      if (!item) continue;
      if (items.length === limit) return { items, next: cursorOf(lastListed) };
      items.push(item as Trashed<T>);
      lastListed = each.entry;
    }
    if (found.length < count) return { items, next: undefined };
    lastRead = found.at(-1)!.entry;
  }
}
