// The sources that list the nodes which pass a test, and the one that lists all.
import { isOneKey, type Leaf, type ValueTest } from '../model/tests.js';
import { selectUpwards, type Mark } from '../tables/entries.js';
import { selectNamingAfter, selectPlacesAfter } from '../tables/nodes.js';
import { isWhole } from '../values/keys.js';
import type { Rank, Source } from './race.js';
import { Candidate, type Search } from './search.js';

/** All nodes, by id. */
export class AllById implements Source {
  isDone = false;
  reached: Rank;

  constructor(
    private readonly search: Search,
    readonly firstBatch: number,
    after: string,
    readonly handicap = 0,
  ) {
    this.reached = { keys: [], id: after };
  }

  async next(size: number): Promise<Candidate[]> {
    const rows = await selectPlacesAfter(this.search, this.reached.id, size);
    this.isDone = rows.length < size;
    this.reached = { keys: [], id: rows.at(-1)?.id ?? this.reached.id };
    return rows.map(Candidate.ofStored);
  }
}

/** Whether the nodes that pass these tests are listed by id. */
export function isListedById([leaf, ...others]: readonly Leaf[]): boolean {
  if (!leaf || others.length > 0) return false;
  return leaf.kind === 'principal' || (leaf.spans.length === 1 && isOneKey(leaf.spans[0]!));
}

/** The nodes that pass one of some tests, one test and span after the other. */
export class Passing implements Source {
  reached: Rank | undefined = undefined;
  private readonly pending: { readonly leaf: Leaf; readonly high: string; mark: Mark }[];
  /** Not needed where each node comes once anyway. */
  private readonly given: Set<string> | undefined;

  constructor(
    private readonly search: Search,
    leaves: readonly Leaf[],
    readonly firstBatch: number,
    /** Given if the query goes by id, and `isListedById`. */
    private readonly order?: { readonly after: string },
    readonly handicap = 0,
  ) {
    const node = order?.after ?? '';
    this.pending = leaves.flatMap((leaf) => {
      const spans = leaf.kind === 'value' ? leaf.spans : [{ low: '', high: '' }];
      return spans.map(({ low, high }) => ({ leaf, high, mark: { value: low, node } }));
    });
    const mayRepeat = leaves.length > 1 || leaves.some((leaf) => leaf.kind === 'value' && leaf.index.many);
    this.given = mayRepeat ? new Set() : undefined;
  }

  get isDone(): boolean {
    return this.pending.length === 0;
  }

  async next(size: number): Promise<Candidate[]> {
    const { given, search } = this;
    const part = this.pending.at(-1);
    if (!part) return [];
    const { leaf, mark } = part;
    let found: Candidate[];
    if (leaf.kind === 'value') {
      found = await this.nextWithValue(leaf, part, size);
    } else {
      found = (await selectNamingAfter(search, leaf.key, mark.node, size)).map((id) => new Candidate(id));
      part.mark = { value: '', node: found.at(-1)?.id ?? '' };
    }
    if (found.length < size) this.pending.pop();
    if (this.order) this.reached = { keys: [], id: part.mark.node };
    return given ? found.filter(({ id }) => given.size < given.add(id).size) : found;
  }

  private async nextWithValue(test: ValueTest, part: { high: string; mark: Mark }, size: number): Promise<Candidate[]> {
    const { search } = this;
    const rows = await selectUpwards(search, search.numberOf(test.index), part.mark, part.high, size);
    part.mark = rows.at(-1) ?? part.mark;
    const isOfType = search.tellsType(test.index);
    return rows.map((row) => {
      const candidate = new Candidate(row.node);
      candidate.isOfType = isOfType;
      // A test accepts all that lies in its spans, but for long strings.
      if (isWhole(row.value)) candidate.passed = test;
      return candidate;
    });
  }
}
