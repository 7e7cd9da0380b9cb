// What is made of the nodes that match: a page, a count, or counts by value.
import type { IndexDefinition } from '../model/definition.js';
import { ALL_VALUES } from '../model/tests.js';
import { hasValue, wholeKeyOf } from '../values/entries.js';
import { ofType } from './filter.js';
import type { Order, Ranked } from './order.js';
import type { Rank, Sink } from './race.js';
import type { Candidate, Search } from './search.js';

/** The first nodes after a rank. */
export class Best implements Sink {
  /** In order whenever there are as many as are wanted. */
  private readonly best: Ranked[] = [];

  constructor(
    private readonly search: Search,
    private readonly order: Order,
    private readonly after: Rank | undefined,
    private readonly wanted: number,
  ) {}

  inOrder(): Ranked[] {
    return this.best.sort(this.order.compare);
  }

  async add(candidates: Candidate[]): Promise<void> {
    const { search, order, after, best, wanted } = this;
    if (candidates.length === 0) return;
    const isBetter = (rank: Rank): boolean => best.length < wanted || order.compare(rank, best.at(-1)!) < 0;
    const ranked = (await order.rank(search, candidates))
      .filter((rank) => isBetter(rank) && (!after || order.compare(rank, after) > 0))
      .sort(order.compare);
    // The type may take the record, so it is asked only of those that would get in.
    for (let start = 0, count = wanted; start < ranked.length && isBetter(ranked[start]!); start += count, count *= 2) {
      const next = ranked.slice(start, start + count);
      const fitting = new Set(
        await ofType(
          search,
          next.map(({ candidate }) => candidate),
        ),
      );
      for (const rank of next) if (fitting.has(rank.candidate)) best.push(rank);
      if (best.length >= wanted) this.inOrder().length = wanted;
    }
  }

  isSettledAt(reached: Rank): boolean {
    return this.best.length === this.wanted && this.order.isPassed(this.best.at(-1)!, reached);
  }
}

export class Count implements Sink {
  count = 0;

  constructor(private readonly search: Search) {}

  async add(candidates: Candidate[]): Promise<void> {
    this.count += (await ofType(this.search, candidates)).length;
  }
}

export class CountsByValue implements Sink {
  /** By the whole key. */
  readonly counts = new Map<string, number>();

  constructor(
    private readonly search: Search,
    private readonly index: IndexDefinition,
  ) {}

  async add(candidates: Candidate[]): Promise<void> {
    const { search, counts } = this;
    const entries = await search.entriesOf(candidates, this.index, ALL_VALUES);
    const withValues = new Map(candidates.map((candidate, at) => [candidate, entries[at]!.filter(hasValue)]));
    const counted = candidates.filter((candidate) => withValues.get(candidate)!.length > 0);
    for (const candidate of await ofType(search, counted)) {
      for (const key of withValues.get(candidate)!.map(wholeKeyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
    }
  }
}
