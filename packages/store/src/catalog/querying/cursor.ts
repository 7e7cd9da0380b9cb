// A cursor holds the sort keys and the id of a page's last node, so it needs neither that node nor the process.
import { createHash } from 'node:crypto';
import { badArgument } from '@adaptree/interface/internal';
import { mayBeId } from '../../tables/keys.js';
import { childKeys, type Order } from '../search/order.js';
import type { Rank } from '../search/race.js';
import { Candidate, type Search } from '../search/search.js';
import { compareKeys, TOP } from '../values/keys.js';

const CHECK_LENGTH = 8;

/** Both are nodes that the caller may see. */
export interface Cursor {
  /** `undefined` before the first node. */
  readonly last: Rank | undefined;
  /** Only in an order by position. */
  readonly following: Rank | undefined;
}

/** It tells a cursor of another order, and one that was cut or mistyped. It is no secret. */
function checkOf({ keys }: Order, body: string): string {
  const order = keys.map(({ index, by }) => [by, index?.id, index?.type, index?.fold]);
  return createHash('sha256').update(JSON.stringify(order)).update(body).digest('base64url').slice(0, CHECK_LENGTH);
}

function isByPosition({ keys }: Order): boolean {
  return keys.at(-1)?.by === 'position';
}

export function writeCursor(order: Order, last: Rank | undefined, following: Rank): string {
  const ranks = last ? [last, ...(isByPosition(order) ? [following] : [])] : [];
  const body = Buffer.from(JSON.stringify(ranks.map(({ id, keys }) => [id, ...keys]))).toString('base64url');
  return checkOf(order, body) + body;
}

function isKey(key: unknown): boolean {
  return key === null || (typeof key === 'string' && key.length <= 1500 && !/[\0\p{Surrogate}]/u.test(key));
}

function parseRanks(order: Order, text: unknown): Rank[] | undefined {
  if (typeof text !== 'string') return undefined;
  const body = text.slice(CHECK_LENGTH);
  if (checkOf(order, body) !== text.slice(0, CHECK_LENGTH)) return undefined;
  try {
    const lists: [string, ...string[]][] = JSON.parse(Buffer.from(body, 'base64url').toString());
    const ranks = lists.map(([id, ...keys]) => ({ id, keys }));
    const isSound = ({ id, keys }: Rank): boolean =>
      typeof id === 'string' && mayBeId(id) && keys.length === order.keys.length && keys.every(isKey);
    return ranks.every(isSound) ? ranks : undefined;
  } catch {
    return undefined;
  }
}

export function readCursor(order: Order, text: unknown, argument: string): Cursor {
  const ranks = parseRanks(order, text);
  if (ranks) return { last: ranks[0], following: ranks[1] };
  throw badArgument(argument, 'the `next` of a query with the same order', text, ' Leave it out for the first page.');
}

async function positionKeysOf(search: Search, ranks: readonly Rank[]): Promise<(string | null)[]> {
  const candidates = ranks.map(({ id }) => new Candidate(id));
  for (const candidate of candidates) candidate.row = search.holdings.memory?.tree.rows.get(candidate.id);
  return childKeys(search, candidates, 'position');
}

/**
 * The rank after which the next page starts. Positions are renumbered when the room between two runs out, so there the
 * nodes on both sides of the page's end tell where that is now: first one that has stayed, and else one that is there.
 */
export async function startOf(search: Search, { last, following }: Cursor): Promise<Rank | undefined> {
  if (!last || !following) return last;
  const leading = last.keys.slice(0, -1);
  const at = (key: string, id: string): Rank => ({ keys: [...leading, key], id });
  if (leading.some((key, index) => key !== following.keys[index])) return at(TOP, '');
  const [ofLast = null, ofFollowing = null] = await positionKeysOf(search, [last, following]);
  if (ofLast === last.keys.at(-1)) return last;
  if (ofFollowing !== null && ofFollowing === following.keys.at(-1)) return at(ofFollowing, '');
  if (ofLast === null) return ofFollowing === null ? last : at(ofFollowing, '');
  return ofFollowing === null || compareKeys(ofLast, ofFollowing) < 0 ? at(ofLast, last.id) : last;
}
