// The sources that list the children of one node, and the sort keys that children have.
import { decodeName } from '../../tables/keys.js';
import { BEFORE_ALL } from '../../tables/reads.js';
import { selectByName, selectByPosition, selectWithEscapes, type ChildRow } from '../tables/nodes.js';
import { justAfter, NUMBER_KEY_LENGTH, numberKey, numberOfKey, stringKey, stringOfKey } from '../values/keys.js';
import type { Rank, Source } from './race.js';
import { Candidate, type Search } from './search.js';

export function nameKey({ name }: ChildRow): string {
  return stringKey(decodeName(name));
}

/** A child that its transaction has placed stands right before a position, in its turn among those that do. */
export function positionKey(position: number, turn?: number): string {
  return numberKey(position) + (turn === undefined ? '1' : `0${numberKey(turn)}`);
}

export class ChildrenByPosition implements Source {
  isDone = false;
  reached: Rank | undefined = undefined;
  private after = BEFORE_ALL;

  constructor(
    private readonly search: Search,
    readonly firstBatch: number,
    /** Given if this is the query's order. */
    private readonly order?: { readonly from: string | null | undefined },
  ) {
    if (!order?.from) return;
    const position = numberOfKey(order.from.slice(0, NUMBER_KEY_LENGTH));
    this.after = Math.max(BEFORE_ALL, Math.min(Math.floor(position) - 1, Number.MAX_SAFE_INTEGER)) || 0;
  }

  async next(size: number): Promise<Candidate[]> {
    const rows = await selectByPosition(this.search, this.search.question.top, this.after, size);
    const last = rows.at(-1);
    this.isDone = rows.length < size;
    if (last) this.after = last.position;
    if (last && this.order) this.reached = { keys: [positionKey(last.position)], id: last.id };
    return rows.map(Candidate.ofStored);
  }
}

/** The table sorts a name with an escape in another place than its code points do. Those few are given first. */
export class ChildrenByName implements Source {
  isDone = false;
  reached: Rank | undefined = undefined;
  private hasGivenEscaped = false;
  private from: string;

  constructor(
    private readonly search: Search,
    readonly firstBatch: number,
    fromKey: string | null | undefined,
  ) {
    this.from = stringOfKey(fromKey ?? '').split(/[\0\p{Surrogate}]/u)[0]!;
  }

  async next(size: number): Promise<Candidate[]> {
    const { search } = this;
    const escaped = this.hasGivenEscaped ? [] : await selectWithEscapes(search, search.question.top);
    this.hasGivenEscaped = true;
    const rows = await selectByName(search, search.question.top, this.from, size);
    this.isDone = rows.length < size;
    if (rows.length > 0) this.from = justAfter(rows.at(-1)!.name);
    const plain = rows.filter(({ name }) => !name.includes('\\'));
    const last = plain.at(-1);
    if (last) this.reached = { keys: [nameKey(last)], id: last.id };
    return [...escaped, ...plain].map(Candidate.ofStored);
  }
}
