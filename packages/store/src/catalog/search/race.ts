// Reading an index in order is hopeless where listing the subtree is good, and the other way round. So all ways to an
// answer take turns, with growing batches, and the first to arrive gives it. That needs no statistics.
import { matching } from './filter.js';
import { COST_OF_PLACING, type Candidate, type Search } from './search.js';

const LARGEST_BATCH = 2048;
/** A source without an order only lists at first, and is filtered if it wins. Past this, memory matters more. */
const MOST_WAITING = 32_768;
const FILTERED_AT_ONCE = 1024;

/** A place in a query's order. `null` is no value. */
export interface Rank {
  readonly keys: readonly (string | null)[];
  readonly id: string;
}

/** It gives every stored node of the answer once, and any number of others. */
export interface Source {
  readonly firstBatch: number;
  /** Work that it counts as having done, so that a more promising source goes first. */
  readonly handicap?: number;
  /** While it is, it gets no turn. */
  readonly isIdle?: boolean;
  readonly isDone: boolean;
  /** For a source in the query's order: all that it has yet to give comes after this, by the first key and the id. */
  readonly reached?: Rank | undefined;
  next(size: number): Promise<Candidate[]>;
}

/** It gathers the answer from the nodes that match. */
export interface Sink {
  add(candidates: Candidate[]): Promise<void>;
  /** Whether no node after a rank could change the answer. */
  isSettledAt?(reached: Rank): boolean;
}

interface Runner<Of> {
  readonly source: Source;
  readonly sink: Of;
  waiting: Candidate[];
  /** How many of those have yet to be placed. That work is sure to come, so it counts as spent. */
  unplaced: number;
  size: number;
  spent: number;
}

function costOf({ spent, unplaced }: Runner<Sink>): number {
  return spent + unplaced * COST_OF_PLACING;
}

async function filterWaiting(search: Search, runner: Runner<Sink>): Promise<void> {
  const { waiting, sink } = runner;
  runner.waiting = [];
  runner.unplaced = 0;
  for (let start = 0; start < waiting.length; start += FILTERED_AT_ONCE) {
    await sink.add(await matching(search, waiting.slice(start, start + FILTERED_AT_ONCE)));
  }
}

/** Tells whether it has arrived. */
async function takeTurn(search: Search, runner: Runner<Sink>): Promise<boolean> {
  const { source, sink, waiting } = runner;
  const before = search.cost;
  for (const candidate of await source.next(runner.size)) {
    if (search.isOverlaid(candidate.id)) continue;
    waiting.push(candidate);
    if (candidate.place === undefined && !candidate.stored) runner.unplaced++;
  }
  const { isDone, reached } = source;
  if (isDone || reached || waiting.length >= MOST_WAITING) await filterWaiting(search, runner);
  runner.size = Math.min(2 * runner.size, LARGEST_BATCH);
  runner.spent += search.cost - before;
  return isDone || (reached !== undefined && sink.isSettledAt?.(reached) === true);
}

export async function race<Of extends Sink>(search: Search, sources: Source[], createSink: () => Of): Promise<Of> {
  const runners = sources.map((source): Runner<Of> => {
    const size = Math.min(source.firstBatch, LARGEST_BATCH);
    return { source, sink: createSink(), waiting: [], unplaced: 0, size, spent: source.handicap ?? 0 };
  });
  for (;;) {
    const runner = runners.filter(({ source }) => !source.isIdle).reduce((a, b) => (costOf(b) < costOf(a) ? b : a));
    if (!(await takeTurn(search, runner))) continue;
    const overlaid = search.overlaid();
    if (overlaid.length > 0) await runner.sink.add(await matching(search, overlaid));
    return runner.sink;
  }
}
