// Where a node stands in a query's order.
import { entriesOf as childrenOf, placeOf } from '@adaptree/serializer/contract';
import type { IndexDefinition } from '../model/definition.js';
import type { SortKey } from '../model/orderings.js';
import { ALL_VALUES, hullOf, leavesOf, type Test, type ValueTest } from '../model/tests.js';
import { selectAsChildren, type ChildRow } from '../tables/nodes.js';
import { hasValue } from '../values/entries.js';
import { compareKeys, numberKey, stringKey } from '../values/keys.js';
import { nameKey, positionKey } from './children.js';
import type { Rank } from './race.js';
import type { Candidate, Search } from './search.js';

type Keys = (string | null)[];

export interface Ranked extends Rank {
  readonly candidate: Candidate;
}

/** The tests of the words that a query looks for in an index. */
export function wordsSought(test: Test, index: IndexDefinition): ValueTest[] {
  const isWord = (leaf: ValueTest): boolean => leaf.index === index && leaf.spans[0] !== ALL_VALUES;
  return leavesOf(test).filter((leaf): leaf is ValueTest => leaf.kind === 'value' && isWord(leaf));
}

/** Each word that is sought counts with its heaviest match. The whole word is a little better than its start. */
async function relevanceKeys(search: Search, candidates: readonly Candidate[], index: IndexDefinition): Promise<Keys> {
  const scores = candidates.map(() => 0);
  for (const word of wordsSought(search.question.test, index)) {
    const span = hullOf(word);
    const unread = candidates.filter(({ words }) => !words?.has(word));
    const read = await search.entriesOf(unread, index, span);
    let next = 0;
    for (const [at, { words }] of candidates.entries()) {
      const entries = words?.get(word) ?? read[next++]!;
      let best = 0;
      for (const entry of entries) {
        if (word.accepts(entry)) best = Math.max(best, entry.weight + (entry.value === span.low ? 0.5 : 0));
      }
      scores[at]! += best;
    }
  }
  return scores.map((score) => (score === 0 ? null : numberKey(score)));
}

function positionKeysInMemory({ session, question }: Search): Map<unknown, string> {
  const children = childrenOf(session.tree.rows.get(question.top)!.node);
  return new Map(
    children.map(({ value, slot, isFloating }, at) => [value, positionKey(slot, isFloating ? at : undefined)]),
  );
}

/** `null` for one that is no child of the query's parent. */
export async function childKeys(
  search: Search,
  candidates: readonly Candidate[],
  by: 'name' | 'position',
): Promise<Keys> {
  const unread = candidates.filter(({ row, stored }) => !row && !(stored && 'position' in stored)).map(({ id }) => id);
  const read = new Map((unread.length > 0 ? await selectAsChildren(search, unread) : []).map((row) => [row.id, row]));
  let inMemory: Map<unknown, string> | undefined;
  return candidates.map(({ id, row, stored }) => {
    if (row && by === 'name') return stringKey(placeOf(row.node)?.key ?? '');
    if (row) return (inMemory ??= positionKeysInMemory(search)).get(row.node) ?? null;
    const child = read.get(id) ?? (stored as ChildRow | undefined);
    if (child?.parent !== search.question.top) return null;
    return by === 'name' ? nameKey(child) : positionKey(child.position);
  });
}

async function keysOf(search: Search, candidates: readonly Candidate[], { index, by }: SortKey): Promise<Keys> {
  if (!index) return childKeys(search, candidates, by);
  if (by === 'relevance') return relevanceKeys(search, candidates, index);
  return (await search.entriesOf(candidates, index, ALL_VALUES)).map(
    (entries) => entries.find(hasValue)?.value ?? null,
  );
}

export class Order {
  private readonly signs: readonly number[];

  constructor(readonly keys: readonly SortKey[]) {
    this.signs = keys.map(({ by }) => (by === 'descending' || by === 'relevance' ? -1 : 1));
  }

  async rank(search: Search, candidates: readonly Candidate[]): Promise<Ranked[]> {
    const columns: Keys[] = [];
    for (const [at, key] of this.keys.entries()) {
      const isKnown = at === 0 && candidates.every(({ firstKey }) => firstKey !== undefined);
      columns.push(isKnown ? candidates.map(({ firstKey }) => firstKey!) : await keysOf(search, candidates, key));
    }
    return candidates.map((candidate, at) => ({ candidate, id: candidate.id, keys: columns.map((keys) => keys[at]!) }));
  }

  readonly compare = (a: Rank, b: Rank): number => {
    for (let at = 0; at < this.signs.length; at++) {
      const difference = this.compareAt(at, a, b);
      if (difference !== 0) return difference;
    }
    return compareKeys(a.id, b.id);
  };

  /** Whether a rank is before all that a source has yet to give, which knows only the first key and the id. */
  isPassed(rank: Rank, reached: Rank): boolean {
    return this.keys.length > 1 ? this.compareAt(0, rank, reached) < 0 : this.compare(rank, reached) <= 0;
  }

  private compareAt(at: number, a: Rank, b: Rank): number {
    const first = a.keys[at]!;
    const second = b.keys[at]!;
    if (first === null || second === null) return Number(first === null) - Number(second === null);
    return this.signs[at]! * compareKeys(first, second);
  }
}
