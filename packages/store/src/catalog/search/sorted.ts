// The source that reads an index in a query's order.
import type { IndexOrdering } from '../model/orderings.js';
import { ALL_VALUES, overlapOf, type Span } from '../model/tests.js';
import { selectDownwards, selectUpwards, type Mark } from '../tables/entries.js';
import { hasValue } from '../values/entries.js';
import { compareKeys, justAfter, TOP } from '../values/keys.js';
import { AllById } from './listings.js';
import type { Rank, Source } from './race.js';
import { Candidate, type Search } from './search.js';

/** One part of the order after the other. A stretch that goes upwards is in the order of ids among equal values. */
type Stretch =
  | { readonly way: 'up'; mark: Mark; readonly high: string }
  | { readonly way: 'down'; span: Span }
  | { readonly way: 'ids'; readonly all: AllById };

/** Where a page starts. A `key` of `null` is among the nodes without a value. */
export interface Start {
  readonly key: string | null;
  readonly id: string;
}

function equalsAfter(value: string, node: string): Stretch {
  return { way: 'up', mark: { value, node }, high: justAfter(value) };
}

function stretchesOfValues({ by }: IndexOrdering, span: Span, start: Start | undefined): Stretch[] {
  if (start?.key === null) return [];
  const { low, high } = span;
  if (by === 'ascending') {
    const isInside = start && compareKeys(start.key, low) >= 0;
    return [{ way: 'up', mark: isInside ? { value: start.key, node: start.id } : { value: low, node: '' }, high }];
  }
  if (!start) return [{ way: 'down', span }];
  return [equalsAfter(start.key, start.id), { way: 'down', span: overlapOf(span, { low, high: start.key }) }];
}

export class Sorted implements Source {
  reached: Rank | undefined = undefined;
  private readonly stretches: Stretch[];

  constructor(
    private readonly search: Search,
    private readonly ordering: IndexOrdering,
    /** Given if the conditions ask for a value in it. */
    span: Span | undefined,
    start: Start | undefined,
    readonly firstBatch: number,
    readonly handicap: number,
  ) {
    this.stretches = stretchesOfValues(ordering, span ?? ALL_VALUES, start);
    if (span) return;
    const after = start?.key === null ? start.id : '';
    const isAllInIndex = search.question.as?.implies(ordering.index.of);
    this.stretches.push(isAllInIndex ? equalsAfter(TOP, after) : { way: 'ids', all: new AllById(search, 0, after) });
  }

  get isDone(): boolean {
    return this.stretches.length === 0;
  }

  async next(size: number): Promise<Candidate[]> {
    const stretch = this.stretches[0];
    if (!stretch) return [];
    if (stretch.way === 'ids') return this.nextWithoutValue(stretch.all, size);
    const rows = await (stretch.way === 'up' ? this.nextUpwards(stretch, size) : this.nextDownwards(stretch, size));
    const isOfType = this.search.tellsType(this.ordering.index);
    const found = rows.map((row) => {
      const candidate = new Candidate(row.node);
      candidate.firstKey = hasValue(row) ? row.value : null;
      candidate.isOfType = isOfType;
      return candidate;
    });
    const last = found.at(-1);
    if (last) this.reached = { keys: [last.firstKey as string | null], id: last.id };
    // A turn that has found nothing has cost next to nothing, and the next stretch is as likely to end the search.
    return last ? found : this.next(size);
  }

  private async nextUpwards(stretch: Stretch & { way: 'up' }, size: number): Promise<Mark[]> {
    const rows = await selectUpwards(this.search, this.number, stretch.mark, stretch.high, size);
    if (rows.length < size) this.stretches.shift();
    else stretch.mark = rows.at(-1)!;
    return rows;
  }

  /** The index has equal values in the wrong order of ids, so the last value, which may be cut, is read upwards. */
  private async nextDownwards(stretch: Stretch & { way: 'down' }, size: number): Promise<Mark[]> {
    const rows = await selectDownwards(this.search, this.number, stretch.span, size + 1);
    const cut = rows[size]?.value;
    if (cut === undefined) {
      this.stretches.shift();
    } else if (rows[0]!.value === cut) {
      stretch.span = { low: stretch.span.low, high: cut };
      this.stretches.unshift(equalsAfter(cut, ''));
    } else {
      stretch.span = { low: stretch.span.low, high: justAfter(cut) };
    }
    const whole = rows.filter(({ value }) => value !== cut);
    return whole.sort((a, b) => compareKeys(b.value, a.value) || compareKeys(a.node, b.node));
  }

  private async nextWithoutValue(all: AllById, size: number): Promise<Candidate[]> {
    const found = await all.next(size);
    if (all.isDone) this.stretches.shift();
    this.reached = { keys: [null], id: all.reached.id };
    const entries = await this.search.entriesOf(found, this.ordering.index, ALL_VALUES);
    for (const candidate of found) candidate.firstKey = null;
    return found.filter((_, at) => !entries[at]!.some(hasValue));
  }

  private get number(): number {
    return this.search.numberOf(this.ordering.index);
  }
}
