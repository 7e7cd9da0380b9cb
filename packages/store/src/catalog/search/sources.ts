// Which ways to an answer take part in a query's race.
import { ROOT_ID } from '../../tables/keys.js';
import type { IndexDefinition } from '../model/definition.js';
import type { SortKey } from '../model/orderings.js';
import { hullOf, overlapOf, within, type Leaf, type Span, type Test } from '../model/tests.js';
import { ChildrenByName, ChildrenByPosition } from './children.js';
import { AllById, isListedById, Passing } from './listings.js';
import type { Rank, Source } from './race.js';
import type { Search } from './search.js';
import { Sorted } from './sorted.js';
import { AllowedSubtrees, Subtree } from './walks.js';

/** Each further one slows the winner down. */
const MOST_LISTINGS = 6;
const FIRST_LISTED = 128;
/** About what it takes to list 100 nodes. */
const HEAD_START = 400;

/** Lists of leaves. A node that passes the test passes a leaf of each list. */
function coversOf(test: Test): Leaf[][] {
  if (test.kind === 'value' || test.kind === 'principal') return [[test]];
  if (test.kind === 'not') return [];
  const ofParts = test.parts.map(coversOf);
  if (test.kind === 'all') return ofParts.flat();
  return ofParts.every((covers) => covers.length > 0) ? [ofParts.flatMap((covers) => covers[0]!)] : [];
}

function isAbout(index: IndexDefinition | undefined, [leaf, ...others]: Leaf[]): boolean {
  return leaf?.kind === 'value' && leaf.index === index && others.length === 0;
}

/** For an index with one value for a node, where all covers that are about it alone leave that value. */
function requiredSpan(index: IndexDefinition, covers: readonly Leaf[][]): Span | undefined {
  const tests = covers.filter((cover) => isAbout(index, cover)).flat();
  const hulls = tests.flatMap((test) => (test.kind === 'value' ? hullOf(test) : []));
  return hulls.length > 0 ? hulls.reduce(overlapOf) : undefined;
}

/** `atLeast` and `below` may each hold for half of all nodes, and both for a few. */
function withRangesJoined(covers: Leaf[][]): Leaf[][] {
  const joined = new Set<IndexDefinition>();
  return covers.flatMap((cover) => {
    const [leaf] = cover;
    if (cover.length !== 1 || leaf?.kind !== 'value' || leaf.index.many || leaf.spans.length !== 1) return [cover];
    if (joined.has(leaf.index)) return [];
    joined.add(leaf.index);
    const isAlone = !covers.some((other) => other !== cover && isAbout(leaf.index, other));
    return [isAlone ? cover : [within(leaf.index, requiredSpan(leaf.index, covers)!)]];
  });
}

function scopeSources(search: Search): Source[] {
  if (!search.question.isDeep) return [new ChildrenByPosition(search, FIRST_LISTED)];
  const subtree = new Subtree(search);
  return search.question.access ? [subtree, new AllowedSubtrees(search, subtree)] : [subtree];
}

function listingsOf(search: Search, covers: Leaf[][]): Source[] {
  return covers.slice(0, MOST_LISTINGS).map((cover) => new Passing(search, cover, FIRST_LISTED));
}

/** A caller who is not allowed the root is most often allowed a small part. */
function isOfWholeStore(search: Search): boolean {
  return search.question.top === ROOT_ID && search.allows(search.places.ofRow(search.session.tree.root!)!);
}

/** For an answer that needs every node that matches. */
export function sourcesForAll(search: Search): Source[] {
  return [...listingsOf(search, withRangesJoined(coversOf(search.question.test))), ...scopeSources(search)];
}

/** For the first `count` nodes after a rank. */
export function sourcesForPage(search: Search, keys: readonly SortKey[], after: Rank | undefined, count: number) {
  const covers = withRangesJoined(coversOf(search.question.test));
  const [first] = keys;
  // A source that reads the whole store in order seldom wins in a small part of it.
  const handicap = isOfWholeStore(search) ? -HEAD_START / 4 : HEAD_START;
  const ofScope = scopeSources(search);

  if (!first) {
    const id = after?.id ?? '';
    const inOrder = covers.filter(isListedById).slice(0, MOST_LISTINGS);
    const others = covers.filter((cover) => !isListedById(cover));
    const ordered = inOrder.map((cover): Source => new Passing(search, cover, count, { after: id }));
    if (ordered.length === 0) ordered.push(new AllById(search, count, id, Math.max(handicap, 0)));
    return [...listingsOf(search, others), ...ordered, ...ofScope];
  }
  const key = after?.keys[0];
  if (first.by === 'name') return [new ChildrenByName(search, count + 1, key), ...listingsOf(search, covers)];
  if (!first.index) return [new ChildrenByPosition(search, count + 2, { from: key }), ...listingsOf(search, covers)];
  if (first.by === 'relevance') return [...listingsOf(search, covers), ...ofScope];

  // With further keys, equal values are not in the order of their ids.
  const start = after && { key: key as string | null, id: keys.length === 1 ? after.id : '' };
  const sorted = new Sorted(search, first, requiredSpan(first.index, covers), start, count, handicap);
  const isNarrower = (cover: Leaf[]): boolean =>
    !isAbout(first.index, cover) || cover.some((leaf) => leaf.kind === 'value' && leaf.spans.length !== 1);
  return [sorted, ...listingsOf(search, covers.filter(isNarrower)), ...ofScope];
}
