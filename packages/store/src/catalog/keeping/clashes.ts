// Which values of a unique index another node has too. It reads the tables after they have been written, so two nodes
// may swap values. Of two transactions that take one value at once, the database lets only one commit.
import { getOrCreate } from '@adaptree/interface/internal';
import { ROOT_ID } from '../../tables/keys.js';
import { UniqueError } from '../errors.js';
import type { FiledIndex } from '../model/index-set.js';
import type { CatalogSession } from '../model/session.js';
import { ALL_VALUES, equalsAny } from '../model/tests.js';
import { Places, type Place } from '../search/places.js';
import { race } from '../search/race.js';
import { Search, type Candidate } from '../search/search.js';
import { sourcesForAll } from '../search/sources.js';
import { selectEntries, selectHolders, siteMarksOf, type EntryRow } from '../tables/entries.js';
import { valueOfKey, wholeKeyOf } from '../values/entries.js';

/** A node's value. */
export interface Claim extends EntryRow {
  /** A string as the node has it, which the index may have folded. */
  readonly given?: string | undefined;
}

/** Past that, it is cheaper to ask in each parent or site. */
const MOST_OTHER_HOLDERS = 256;

export function uniqueError({ definition }: FiledIndex, claim: Claim, advice?: string): UniqueError {
  const value = claim.given ?? valueOfKey(definition.type, wholeKeyOf(claim));
  return new UniqueError(definition.id, value, definition.unique!, advice);
}

export class Clashes {
  private readonly places: Places;
  /** By id, the nearest site at or above a node, or the root. */
  private readonly sites = new Map<string, string>();

  constructor(
    private readonly session: CatalogSession,
    private readonly index: FiledIndex,
    /** The top of a subtree whose nodes were together before, and so do not count for each other. */
    together = '',
  ) {
    this.places = new Places(session, session.loader.acls, together, undefined);
  }

  /** The claims that clash. A node that the root does not lead to has no clash, and makes none. */
  async among(claims: readonly Claim[]): Promise<Claim[]> {
    if (claims.length === 0) return [];
    const values = [...new Set(claims.map(({ value }) => value))];
    const limit = claims.length + MOST_OTHER_HOLDERS;
    const found = await selectHolders(this.session, this.index.number, values, limit);
    const holders = found.length < limit ? found : await this.holdersInScopes(claims);

    const counts = new Map<string, number>();
    for (const key of holders.map(wholeKeyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
    const shared = holders.filter((entry) => counts.get(wholeKeyOf(entry))! > 1);
    if (shared.length === 0) return [];

    const scopes = await this.scopesOf(shared);
    const rivals = new Map<string, Place[]>();
    const keyOf = (entry: EntryRow): string => `${scopes.get(entry.node)?.scope} ${wholeKeyOf(entry)}`;
    for (const entry of shared) {
      const place = scopes.get(entry.node)?.place;
      if (place && !place.isInside) getOrCreate(rivals, keyOf(entry), () => []).push(place);
    }
    return claims.filter((claim) => rivals.get(keyOf(claim))?.some(({ id }) => id !== claim.node));
  }

  /** For each of their nodes that is in the tree, the id of the node below which its values must be unique. */
  private async scopesOf(entries: readonly EntryRow[]): Promise<Map<string, { place: Place; scope: string }>> {
    const found = await this.places.ofIds([...new Set(entries.map(({ node }) => node))]);
    const places = [...found.values()].filter((place) => place !== null);
    const { unique } = this.index.definition;
    if (unique === 'site') await this.findSites(places);
    const scopeOf = ({ id, parent }: Place): string =>
      unique === 'store' ? ROOT_ID : unique === 'site' ? this.sites.get(id)! : (parent?.id ?? '');
    return new Map(places.map((place) => [place.id, { place, scope: scopeOf(place) }]));
  }

  private async findSites(places: readonly Place[]): Promise<void> {
    const { sites } = this;
    const seen = new Set<string>();
    const downwards = places.flatMap((start) => {
      const way: Place[] = [];
      for (
        let place: Place | undefined = start;
        place && !sites.has(place.id) && !seen.has(place.id);
        place = place.parent
      ) {
        way.push(place);
        seen.add(place.id);
      }
      return way.reverse();
    });
    const marks = await selectEntries(this.session, siteMarksOf(this.index.number), [...seen], ALL_VALUES);
    const marked = new Set(marks.map(({ node }) => node));
    for (const { id, parent } of downwards) sites.set(id, marked.has(id) || !parent ? id : sites.get(parent.id)!);
  }

  /** For values that many nodes have, such as the slug `index`. Each scope is a query of its own. */
  private async holdersInScopes(claims: readonly Claim[]): Promise<EntryRow[]> {
    const { definition, number } = this.index;
    const scopes = await this.scopesOf(claims);
    const byScope = new Map<string | undefined, Claim[]>();
    for (const claim of claims) getOrCreate(byScope, scopes.get(claim.node)?.scope, () => []).push(claim);

    const holders = new Map<string, EntryRow>();
    for (const [top, own] of byScope) {
      if (!top) continue;
      const test = equalsAny(definition, own);
      const question = { top, isDeep: definition.unique !== 'parent', test };
      const search = new Search(this.session, question, { numbers: new Map([[definition, number]]), usesTree: false });
      const createSink = () => {
        const ids: string[] = [];
        return { ids, add: async (found: Candidate[]) => found.forEach(({ id }) => ids.push(id)) };
      };
      const { ids } = await race(search, sourcesForAll(search), createSink);
      for (const entry of ids.length > 1 ? await selectEntries(search, number, ids, ALL_VALUES) : []) {
        if (test.accepts(entry)) holders.set(`${entry.node} ${wholeKeyOf(entry)}`, entry);
      }
    }
    return [...holders.values()];
  }
}
