// Where the cached sites and the folders on their paths were last seen, so that a read which contradicts that is noticed.
import { getOrCreate } from '@adaptree/interface/internal';
import type { NodeRow } from '../tables/format.js';
import type { Step } from './site-path.js';
import type { StoredSite } from './stored-site.js';

/** One row under one name in one parent. */
export interface Place {
  readonly id: string;
  readonly parent: string | null;
  readonly name: string;
  readonly uuids: readonly string[];
  position: number;
  /** The sites that have it on their path. */
  readonly sites: Set<StoredSite>;
}

const NONE: readonly Place[] = [];

/** Lists of places by a key. Few have more than one, and none is changed once it has been given out. */
class PlacesBy extends Map<string, readonly Place[]> {
  at(key: string): readonly Place[] {
    return this.get(key) ?? NONE;
  }

  add(key: string, place: Place): void {
    this.set(key, [...this.at(key), place]);
  }

  remove(key: string, place: Place): void {
    const rest = this.at(key).filter((each) => each !== place);
    if (rest.length > 0) this.set(key, rest);
    else this.delete(key);
  }
}

export class SitePlaces {
  private readonly byId = new PlacesBy();
  private readonly byUuid = new PlacesBy();
  private readonly byParent = new Map<string | null, PlacesBy>();

  add(site: StoredSite): void {
    for (const step of site.path) (this.placeOf(step.row) ?? this.create(step)).sites.add(site);
  }

  remove(site: StoredSite): void {
    for (const { row } of site.path) {
      const place = this.placeOf(row)!;
      place.sites.delete(site);
      if (place.sites.size === 0) this.forget(place);
    }
  }

  withId(id: string): readonly Place[] {
    return this.byId.at(id);
  }

  withUuid(uuid: string): readonly Place[] {
    return this.byUuid.at(uuid);
  }

  named(parent: string | null, name: string): readonly Place[] {
    return this.byParent.get(parent)?.at(name) ?? NONE;
  }

  /** Those in a parent whose position is above `after`, and `upTo` at most. */
  between(parent: string, after: number, upTo: number): Place[] {
    const found: Place[] = [];
    for (const places of this.byParent.get(parent)?.values() ?? []) {
      for (const place of places) if (place.position > after && place.position <= upTo) found.push(place);
    }
    return found;
  }

  private placeOf(row: NodeRow): Place | undefined {
    return this.withId(row.id).find((place) => isAt(row, place));
  }

  private create({ row, uuids: all }: Step): Place {
    // One that loading has made up is not filed, so a search for it would always miss.
    const uuids = all.filter((uuid) => row.record.includes(uuid));
    const { id, parent, name, position } = row;
    const place: Place = { id, parent, name, position, uuids, sites: new Set() };
    this.byId.add(id, place);
    for (const uuid of uuids) this.byUuid.add(uuid, place);
    getOrCreate(this.byParent, parent, () => new PlacesBy()).add(name, place);
    return place;
  }

  private forget(place: Place): void {
    this.byId.remove(place.id, place);
    for (const uuid of place.uuids) this.byUuid.remove(uuid, place);
    const siblings = this.byParent.get(place.parent)!;
    siblings.remove(place.name, place);
    if (siblings.size === 0) this.byParent.delete(place.parent);
  }
}

export function isAt(row: NodeRow, place: Place): boolean {
  return row.id === place.id && row.parent === place.parent && row.name === place.name;
}
