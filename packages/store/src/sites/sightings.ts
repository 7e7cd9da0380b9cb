import type { Misses } from '../nodes/sites.js';
import type { NodeRow } from '../tables/format.js';
import { encodeName } from '../tables/keys.js';
import type { SiteCache } from './site-cache.js';
import { isAt, type Place } from './site-places.js';

/** Takes what one snapshot shows, and drops the sites that are not where the cache has them. */
export class Sightings implements Misses {
  constructor(
    private readonly cache: SiteCache,
    readonly time: number,
  ) {}

  noteRow(row: NodeRow, isSite: boolean): void {
    const { cache, time } = this;
    if (cache.isEmpty) return;
    let isKnownHere = false;
    for (const place of cache.places.withId(row.id)) {
      if (!isSite) cache.notePlain(row.id, time);
      if (isAt(row, place)) {
        place.position = row.position;
        isKnownHere = true;
      } else {
        cache.noteVacant(place, time);
      }
    }
    if (!isKnownHere) this.noteVacant(cache.places.named(row.parent, row.name));
  }

  noteNoChild(parentId: string, key: string): void {
    this.noteVacant(this.cache.places.named(parentId, encodeName(key)));
  }

  noteNoRow(id: string): void {
    this.noteVacant(this.cache.places.withId(id));
  }

  noteNoUuid(uuid: string): void {
    this.noteVacant(this.cache.places.withUuid(uuid));
  }

  noteListing(parentIds: readonly string[], rows: readonly { id: string }[], after: number, upTo: number): void {
    const expected = parentIds.flatMap((id) => this.cache.places.between(id, after, upTo));
    if (expected.length === 0) return;
    const ids = new Set(rows.map(({ id }) => id));
    this.noteVacant(expected.filter(({ id }) => !ids.has(id)));
  }

  private noteVacant(places: readonly Place[]): void {
    for (const place of places) this.cache.noteVacant(place, this.time);
  }
}
