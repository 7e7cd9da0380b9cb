// Whether candidates are part of the answer. It is the same for every source, and for the nodes in memory.
import { specOf } from '@adaptree/interface/internal';
import { recordProvides } from '@adaptree/serializer/contract';
import { principalKeysIn } from '../../permissions/principals.js';
import { hullOf, type Test, type ValueTest } from '../model/tests.js';
import { selectPlaces, selectRecords } from '../tables/nodes.js';
import type { Candidate, Search } from './search.js';

/** Records may be large. */
const RECORDS_AT_ONCE = 128;

export async function locate(search: Search, candidates: readonly Candidate[]): Promise<void> {
  const unplaced: Candidate[] = [];
  for (const candidate of candidates) {
    if (candidate.place !== undefined) continue;
    if (candidate.row) candidate.place = search.places.ofRow(candidate.row);
    else unplaced.push(candidate);
  }
  if (unplaced.length === 0) return;
  const unread = unplaced.filter(({ stored }) => !stored).map(({ id }) => id);
  const read = new Map((unread.length > 0 ? await selectPlaces(search, unread) : []).map((row) => [row.id, row]));
  for (const candidate of unplaced) candidate.stored ??= read.get(candidate.id);
  const found = unplaced.filter(({ stored }) => stored);
  const places = await search.places.ofStored(found.map(({ stored }) => stored!));
  for (const [at, candidate] of found.entries()) candidate.place = places[at];
}

function without(candidates: Candidate[], others: readonly Candidate[]): Candidate[] {
  if (others.length === 0) return candidates;
  const excluded = new Set(others);
  return candidates.filter((each) => !excluded.has(each));
}

async function withValue(search: Search, candidates: Candidate[], test: ValueTest): Promise<Candidate[]> {
  const open = candidates.filter(({ passed }) => passed !== test);
  if (open.length === 0) return candidates;
  const entries = await search.entriesOf(open, test.index, hullOf(test));
  let next = 0;
  return candidates.filter((candidate) => {
    if (candidate.passed === test) return true;
    const own = entries[next++]!;
    if (!own.some(test.accepts)) return false;
    if (test.index.type === 'text') (candidate.words ??= new Map()).set(test, own);
    return true;
  });
}

/** It keeps their order. Each part of a test is asked only about those for which the answer is still open. */
async function passing(search: Search, candidates: Candidate[], test: Test): Promise<Candidate[]> {
  if (candidates.length === 0) return candidates;
  let open = candidates;
  switch (test.kind) {
    case 'value':
      return withValue(search, candidates, test);
    case 'principal':
      await locate(search, candidates);
      return candidates.filter(({ place }) => place?.acls.size && principalKeysIn(place.acls, place).has(test.key));
    case 'not':
      return without(candidates, await passing(search, candidates, test.part));
    case 'all':
      for (const part of test.parts) open = await passing(search, open, part);
      return open;
    case 'any':
      for (const part of test.parts) open = without(open, await passing(search, open, part));
      return without(candidates, open);
  }
}

/** Those that are in the scope, allowed, and meet the conditions. The type is left for last, as it may need records. */
export async function matching(search: Search, candidates: Candidate[]): Promise<Candidate[]> {
  const { test, top, isDeep } = search.question;
  const isInReach = ({ place }: Candidate): boolean =>
    Boolean(place && (isDeep ? place.isInside : place.parent?.id === top) && search.allows(place));
  const open = candidates.filter((each) => each.place === undefined || isInReach(each));
  const passed = await passing(search, open, test);
  await locate(search, passed);
  return passed.filter(isInReach);
}

export async function ofType(search: Search, candidates: Candidate[]): Promise<Candidate[]> {
  const { as } = search.question;
  if (!as) return candidates;
  const ids = candidates.filter(({ row, isOfType }) => !row && !isOfType).map(({ id }) => id);
  const providers = new Set<string>();
  for (let start = 0; start < ids.length; start += RECORDS_AT_ONCE) {
    for (const { id, record } of await selectRecords(search, ids.slice(start, start + RECORDS_AT_ONCE))) {
      if (recordProvides(record, as)) providers.add(id);
    }
  }
  return candidates.filter(({ id, row, isOfType }) =>
    row ? specOf(row.node).implies(as) : isOfType || providers.has(id),
  );
}
