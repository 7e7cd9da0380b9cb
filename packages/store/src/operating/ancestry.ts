// Where rows are, by their parents alone. It takes damage as it comes, and remembers a bounded number of rows.
import { escapeName } from '@adaptree/location/internal';
import { inBatches, repeated } from '../tables/batches.js';
import type { NodeRow } from '../tables/format.js';
import { decodeName, mayBeId, ROOT_ID } from '../tables/keys.js';
import type { StoreSql } from '../tables/layout.js';
import { selectTrashEntries } from '../tables/trash.js';

const MOST_REMEMBERED = 20_000;

export type Place = Pick<NodeRow, 'id' | 'parent' | 'name'>;

/** Where the way up from a row ends. */
export type End =
  | { readonly kind: 'top' }
  | { readonly kind: 'trash'; readonly id: string; readonly formerParent: string }
  /** At a row whose parent is missing, or at once, for an id that has no row. */
  | { readonly kind: 'nowhere'; readonly id: string }
  | { readonly kind: 'cycle'; readonly members: ReadonlySet<string> };

export class Ancestry {
  /** `undefined` for an id that has no row. */
  private readonly places = new Map<string, Place | undefined>();
  private readonly ends = new Map<string, End>();
  private readonly formerParents = new Map<string, string>();
  private limit = MOST_REMEMBERED;

  constructor(
    private readonly sql: StoreSql,
    private readonly top = ROOT_ID,
  ) {}

  /** Looks up rows and all above them, and may forget what was looked up before. `given` need no statement. */
  async fetch(ids: Iterable<string>, given: readonly Place[] = []): Promise<void> {
    const { places } = this;
    const isFull = places.size > this.limit;
    if (isFull) for (const map of [places, this.ends, this.formerParents]) map.clear();
    const isWanted = (id: string): boolean => !places.has(id);
    let above = await this.remember(given);
    for (const id of ids) above.push(id);
    for (let wanted = above.filter(isWanted); wanted.length > 0; wanted = above.filter(isWanted)) {
      for (const id of wanted) places.set(id, undefined);
      above = await this.remember(await this.select([...new Set(wanted)].filter(mayBeId)));
    }
    // A tree that is deeper than the limit would be climbed again for each batch.
    if (isFull) this.limit = Math.max(MOST_REMEMBERED, 2 * places.size);
  }

  placeOf(id: string): Place | undefined {
    return this.places.get(id);
  }

  /** For a top in the trash, that is the parent that it had. */
  parentOf(id: string): string | undefined {
    return this.formerParents.get(id) ?? this.places.get(id)?.parent ?? undefined;
  }

  endOf(start: string): End {
    const way = new Set<string>();
    let id = start;
    let end = this.ends.get(id);
    while (!end) {
      way.add(id);
      const parent = this.places.get(id)?.parent ?? undefined;
      const formerParent = this.formerParents.get(id);
      if (id === this.top) end = { kind: 'top' };
      else if (formerParent !== undefined) end = { kind: 'trash', id, formerParent };
      else if (parent === undefined || !this.places.get(parent)) end = { kind: 'nowhere', id };
      else if (way.has(parent)) end = { kind: 'cycle', members: new Set([...way].slice([...way].indexOf(parent))) };
      else end = this.ends.get((id = parent));
    }
    for (const each of way) this.ends.set(each, end);
    return end;
  }

  isBelowTop(id: string): boolean {
    return this.endOf(id).kind === 'top';
  }

  pathOf(start: string): string | undefined {
    if (!this.isBelowTop(start)) return undefined;
    const names: string[] = [];
    for (let id = start; id !== this.top; id = this.parentOf(id)!) names.push(decodeName(this.places.get(id)!.name));
    return pathFor(names.reverse());
  }

  /** Gives the ids that they lead to. */
  private async remember(rows: readonly Place[]): Promise<string[]> {
    for (const { id, parent, name } of rows) this.places.set(id, { id, parent, name });
    const below = rows.filter(({ id }) => id !== this.top);
    const cutOff = below.filter(({ parent }) => parent === null).map(({ id }) => id);
    if (this.sql.layout.format > 1) {
      for (const { node, parent } of await selectTrashEntries(this.sql, cutOff)) this.formerParents.set(node, parent);
    }
    return below.flatMap(({ id }) => this.parentOf(id) ?? []);
  }

  private async select(ids: readonly string[]): Promise<Place[]> {
    const rows: Place[] = [];
    for (const batch of inBatches(ids)) {
      const text = `SELECT id, parent, name FROM adaptree_nodes WHERE id IN (${repeated('?', batch.length)})`;
      rows.push(...(await this.sql.query<Place>(text, batch)));
    }
    return rows;
  }
}

export function pathFor(names: readonly string[]): string {
  return `/${names.map(escapeName).join('/')}`;
}
