// `tx.find`, `tx.countOf` and `tx.countBy`.
import { InvalidArgumentError } from '@adaptree/interface';
import { describe } from '@adaptree/interface/internal';
import { view } from '@adaptree/security';
import type { Identity } from '@adaptree/security/internal';
import type { Found, Query } from '../../types.js';
import type { OpenTest } from '../model/conditions.js';
import { definitionOf } from '../model/define.js';
import type { IndexDefinition } from '../model/definition.js';
import type { CatalogSession } from '../model/session.js';
import { ALL_VALUES, leavesOf, within } from '../model/tests.js';
import { rowsToLoad } from '../records/loading.js';
import { Order, type Ranked } from '../search/order.js';
import { race } from '../search/race.js';
import { Search } from '../search/search.js';
import { Best, Count, CountsByValue } from '../search/sinks.js';
import { sourcesForAll, sourcesForPage } from '../search/sources.js';
import { valueOfKey } from '../values/entries.js';
import { compareKeys } from '../values/keys.js';
import { readCursor, startOf, writeCursor } from './cursor.js';
import { holdingsFor } from './holdings.js';
import { bindTargets, checkQuery, type CheckedQuery } from './query.js';

/** What a query needs of the transaction that it is a call of. */
export interface Asker {
  readonly session: CatalogSession;
  /** `undefined` if nothing is hidden. */
  readonly identity: Identity | undefined;
  /** The id of a node that a query was given, if it has a row. */
  idOf(node: unknown, argument: string): string | undefined;
  /** The same for a node or a path. The node is loaded then, hidden or not. */
  idAt(given: unknown, argument: string): Promise<string | undefined>;
}

/** `undefined` if there is nowhere to search. */
async function begin(asker: Asker, query: CheckedQuery, call: string, more: IndexDefinition[]) {
  const { session, identity } = asker;
  const { isDeep, as, permission } = query;
  session.layout.requireFormat(2, `${call}()`);
  const test = bindTargets(query.where, (node) => asker.idOf(node, `${call}: the target of a link`));
  const top = await asker.idAt(query.top, `${call}: ${isDeep ? 'within' : 'parent'}`);
  const tested = leavesOf(test, { negated: true }).flatMap((leaf) => (leaf.kind === 'value' ? leaf.index : []));
  // Before the top counts, so that no error tells a hidden node from one that is not there.
  const holdings = await holdingsFor(session, [...tested, ...more]);
  const access = identity && { identity, permissions: permission === undefined ? [view.id] : [view.id, permission] };
  return top === undefined ? undefined : new Search(session, { top, isDeep, test, as, access }, holdings);
}

async function loadNodes(session: CatalogSession, page: readonly Ranked[]): Promise<object[]> {
  const { tree, loader } = session;
  const ids = new Set<string>();
  for (const { candidate } of page) {
    for (let { place } = candidate; place && !ids.has(place.id); place = place.parent) ids.add(place.id);
  }
  await loader.unscreened.rows(await rowsToLoad(session, ids));
  return page.flatMap(({ id }) => tree.rows.get(id)?.node ?? []);
}

export async function find(asker: Asker, given: Query<unknown>): Promise<Found<object>> {
  const query = checkQuery(given, 'tx.find');
  const { keys, limit } = query;
  const order = new Order(keys);
  const cursor = query.after === undefined ? undefined : readCursor(order, query.after, 'tx.find: after');
  const search = await begin(
    asker,
    query,
    'tx.find',
    keys.flatMap(({ index }) => index ?? []),
  );
  if (!search) return { items: [], next: undefined };

  const after = cursor && (await startOf(search, cursor));
  // One more tells whether a page follows.
  const wanted = limit + 1;
  const sources = sourcesForPage(search, keys, after, wanted);
  const page = (await race(search, sources, () => new Best(search, order, after, wanted))).inOrder();
  const following = page.length === wanted ? page.pop() : undefined;
  const items = await loadNodes(asker.session, page);
  if (!following) return { items, next: undefined };
  return { items, next: limit === 0 && cursor ? (query.after as string) : writeCursor(order, page.at(-1), following) };
}

export async function countMatches(asker: Asker, given: Query<unknown>): Promise<number> {
  const search = await begin(asker, checkQuery(given, 'tx.countOf'), 'tx.countOf', []);
  return search ? (await race(search, sourcesForAll(search), () => new Count(search))).count : 0;
}

export async function countBy(asker: Asker, by: unknown, given: Query<unknown>): Promise<Map<unknown, number>> {
  const index = definitionOf(by, 'tx.countBy: the first argument');
  if (index.type === 'link' || index.type === 'text') {
    const problem = `tx.countBy cannot count by ${describe(index.id)}, an index of the type '${index.type}'.`;
    throw new InvalidArgumentError(`${problem} Use tx.countOf() with a condition.`);
  }
  const query = checkQuery(given, 'tx.countBy');
  // Only the nodes that have a value count, which may be the fewest to list.
  const where: OpenTest = { kind: 'all', parts: [query.where, within(index, ALL_VALUES)] };
  const search = await begin(asker, { ...query, where }, 'tx.countBy', [index]);
  if (!search) return new Map();
  const { counts } = await race(search, sourcesForAll(search), () => new CountsByValue(search, index));
  const inOrder = [...counts].sort(([a, ofA], [b, ofB]) => ofB - ofA || compareKeys(a, b));
  return new Map(inOrder.slice(0, query.limit).map(([key, count]) => [valueOfKey(index.type, key), count]));
}
