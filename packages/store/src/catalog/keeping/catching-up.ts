// Takes stored rows into indexes: the next ones of a build, or those that a process without the indexes has noted.
import type { FiledIndex } from '../model/index-set.js';
import { indexesOf, type CatalogSession, type IndexSql } from '../model/session.js';
import { entriesOfRows, selectSomeRows, type OnProblem, type Wanted } from '../records/stored.js';
import { advanceBuild, deleteBuild, deleteNotes, selectBacklogs, selectBuilds } from '../tables/backlog.js';
import { selectPlacesAfter } from '../tables/nodes.js';
import { hasValue } from '../values/entries.js';
import { compareKeys } from '../values/keys.js';
import { Clashes, uniqueError, type Claim } from './clashes.js';
import { writeEntries } from './writing.js';

/** Tells of the claims that clash, and lets them stay. */
export async function tellOfDuplicates(session: CatalogSession, index: FiledIndex, claims: Claim[], tell: OnProblem) {
  for (const claim of await new Clashes(session, index).among(claims)) {
    const error = uniqueError(index, claim, `The node with the id ${claim.node} has it too. Change one of them.`);
    tell({ kind: 'duplicate', id: claim.node, error });
  }
}

export function claimsIn(wanted: ReadonlyMap<string, Wanted>, { number }: FiledIndex): Claim[] {
  return [...wanted].flatMap(([node, own]) =>
    (own.get(number) ?? []).filter(hasValue).map((entry) => ({ ...entry, node })),
  );
}

/** Takes in the first of some stored rows, and gives their entries, and how many ids that has used up. */
export async function takeIn(
  session: CatalogSession,
  indexes: readonly FiledIndex[],
  ids: readonly string[],
  tell: OnProblem,
): Promise<[Map<string, Wanted>, number]> {
  const [rows, count] = await selectSomeRows(session, ids);
  const wanted = await entriesOfRows(session, indexes, rows, tell);
  await writeEntries(session, wanted);
  return [wanted, count];
}

/** The built indexes that have notes, and the first of the noted rows. */
export async function findNoted(session: IndexSql, limit: number): Promise<[FiledIndex[], string[]]> {
  const { own } = indexesOf(session);
  const backlogs =
    own.length > 0
      ? await selectBacklogs(
          session,
          own.map(({ number }) => number),
          limit,
        )
      : [];
  const noted = backlogs.map(({ isBuilt, noted }) => (isBuilt ? noted : []));
  return [own.filter((_, at) => noted[at]!.length > 0), [...new Set(noted.flat())].slice(0, limit)];
}

/** One batch. Tells whether there was one. */
export async function catchUp(session: CatalogSession, limit: number, tell: OnProblem): Promise<boolean> {
  const [indexes, ids] = await findNoted(session, limit);
  if (ids.length === 0) return false;
  const [wanted, count] = await takeIn(session, indexes, ids, tell);
  for (const index of indexes) {
    await deleteNotes(session, index.number, ids.slice(0, count));
    if (index.definition.unique) await tellOfDuplicates(session, index, claimsIn(wanted, index), tell);
  }
  return true;
}

/** This program's indexes that are being built, the one that has come least far first. */
export async function buildsOf(session: IndexSql): Promise<(FiledIndex & { reached: string })[]> {
  const { own } = indexesOf(session);
  const builds = own.length > 0 ? await selectBuilds(session) : [];
  return builds
    .flatMap(({ idx, reached }) => own.filter(({ number }) => number === idx).map((index) => ({ ...index, reached })))
    .sort((a, b) => compareKeys(a.reached, b.reached));
}

/** One batch, with the note of how far that is. Gives the number of its rows, which is 0 once all are built. */
export async function build(session: CatalogSession, limit: number, tell: OnProblem): Promise<number> {
  const builds = await buildsOf(session);
  if (builds.length === 0) return 0;
  const ids = (await selectPlacesAfter(session, builds[0]!.reached, limit)).map(({ id }) => id);
  if (ids.length === 0) {
    for (const { number } of builds) await deleteBuild(session, number);
    return 0;
  }
  const [rows, count] = await selectSomeRows(session, ids);
  const last = ids[count - 1]!;
  const due = builds.filter(({ reached }) => compareKeys(reached, last) < 0);
  await writeEntries(session, await entriesOfRows(session, due, rows, tell));
  for (const { number } of due) await advanceBuild(session, number, last);
  return count;
}
