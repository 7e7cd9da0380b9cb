// The sources that go down the tree.
import { principalKeysOf } from '../../permissions/principals.js';
import { BEFORE_ALL } from '../../tables/reads.js';
import { selectByPosition, selectChildrenOfAll, selectNaming, type PlaceRow } from '../tables/nodes.js';
import type { Place } from './places.js';
import type { Source } from './race.js';
import { Candidate, type Search } from './search.js';

const FIRST_BATCH = 256;
/** Most nodes have no children, and a few have many. */
const ROWS_FOR_A_PARENT = 2;

function candidateAt(place: Place): Candidate {
  const candidate = new Candidate(place.id);
  candidate.place = place;
  return candidate;
}

/** The top, and the loaded nodes inside it: a walk passes those over, as they may stand elsewhere than is stored. */
async function startsOf(search: Search): Promise<Place[]> {
  const { places, holdings, session } = search;
  if (!holdings.usesTree) return [...(await places.ofIds([places.top])).values()].filter((place) => place !== null);
  const rows = holdings.memory ? session.tree.loaded : [session.tree.rows.get(places.top)!];
  return rows.map((row) => places.ofRow(row)).filter((place): place is Place => place?.isInside === true);
}

/** Lists subtrees, depth first, so that it holds few nodes at a time. */
class Walk {
  /** Those whose children are yet to be listed. One with many is listed by itself, after a position. */
  private readonly pending: { readonly place: Place; readonly after?: number }[];

  constructor(
    private readonly search: Search,
    starts: readonly Place[],
    private readonly enters: (place: Place) => boolean,
  ) {
    this.pending = starts.map((place) => ({ place }));
  }

  get isDone(): boolean {
    return this.pending.length === 0;
  }

  async next(size: number): Promise<Candidate[]> {
    const { search, pending } = this;
    const parents = new Map<string, Place>();
    const rows = await (pending.at(-1)!.after === undefined ? this.ofMany(parents, size) : this.ofOne(parents, size));
    await search.places.prepare(rows);
    const found: Candidate[] = [];
    for (const row of rows) {
      if (search.isInMemory(row.id)) continue;
      const place = search.places.below(parents.get(row.parent!), row);
      if (!this.enters(place)) continue;
      pending.push({ place });
      found.push(candidateAt(place));
    }
    return found;
  }

  private async ofOne(parents: Map<string, Place>, size: number): Promise<PlaceRow[]> {
    const { place, after } = this.pending.pop()!;
    parents.set(place.id, place);
    const rows = await selectByPosition(this.search, place.id, after!, size);
    if (rows.length === size) this.pending.push({ place, after: rows.at(-1)!.position });
    return rows;
  }

  private async ofMany(parents: Map<string, Place>, size: number): Promise<PlaceRow[]> {
    const { pending } = this;
    while (parents.size < size && pending.length > 0 && pending.at(-1)!.after === undefined) {
      const { place } = pending.pop()!;
      parents.set(place.id, place);
    }
    const ids = [...parents.keys()];
    const rows = await selectChildrenOfAll(this.search, ids, ROWS_FOR_A_PARENT * size);
    if (rows.length < ROWS_FOR_A_PARENT * size) return rows;
    const cut = rows.at(-1)!.parent!;
    for (const id of ids.slice(ids.indexOf(cut) + 1)) pending.push({ place: parents.get(id)! });
    // The parent at which the rows were cut off starts over, by itself if it alone has filled them.
    pending.push({ place: parents.get(cut)!, ...(rows[0]!.parent === cut && { after: BEFORE_ALL }) });
    return rows.filter(({ parent }) => parent !== cut);
  }
}

/** All nodes inside the top. */
export class Subtree implements Source {
  readonly firstBatch = FIRST_BATCH;
  isIdle = false;
  hasMetHidden = false;
  private walk: Walk | undefined = undefined;

  constructor(private readonly search: Search) {}

  get isDone(): boolean {
    return this.walk?.isDone === true;
  }

  async next(size: number): Promise<Candidate[]> {
    if (this.walk) return this.walk.next(size);
    const starts = await startsOf(this.search);
    const enters = (place: Place): boolean => {
      this.hasMetHidden ||= !this.search.allows(place);
      return true;
    };
    this.walk = new Walk(this.search, starts, enters);
    return starts.filter(enters).map(candidateAt);
  }
}

/**
 * The nodes inside the top that the caller is allowed. It does not enter the others: below one of those, a node can only
 * be allowed through a list of its own that names the caller, and such nodes are where it starts.
 */
export class AllowedSubtrees implements Source {
  readonly firstBatch = FIRST_BATCH;
  private walk: Walk | undefined = undefined;
  private mostNamed = FIRST_BATCH;

  constructor(
    private readonly search: Search,
    private readonly whole: Subtree,
  ) {}

  get isIdle(): boolean {
    return !this.whole.hasMetHidden;
  }

  get isDone(): boolean {
    return this.walk?.isDone === true;
  }

  async next(size: number): Promise<Candidate[]> {
    if (this.walk) return this.walk.next(size);
    const { search } = this;
    const named = await selectNaming(search, principalKeysOf(search.question.access!.identity), this.mostNamed);
    if (named.length === this.mostNamed) {
      this.mostNamed *= 2;
      return [];
    }
    const stored = [...new Set(named)].filter((id) => !search.isInMemory(id));
    const starts = await startsOf(search);
    for (const place of stored.length > 0 ? (await search.places.ofIds(stored)).values() : []) {
      if (place?.parent?.isInside && !search.allows(place.parent)) starts.push(place);
    }
    const allowed = starts.filter((place) => search.allows(place));
    this.walk = new Walk(search, allowed, (place) => search.allows(place));
    this.whole.isIdle = true;
    return allowed.map(candidateAt);
  }
}
