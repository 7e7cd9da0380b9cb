// Refuses a commit that would give two nodes one value.
import { IndexNotReadyError } from '../errors.js';
import type { FiledIndex } from '../model/index-set.js';
import { indexesOf, type CatalogSession } from '../model/session.js';
import { ALL_VALUES } from '../model/tests.js';
import { Search } from '../search/search.js';
import { Subtree } from '../search/walks.js';
import { selectBacklogs } from '../tables/backlog.js';
import { selectEntries } from '../tables/entries.js';
import { takeIn } from './catching-up.js';
import { Clashes, uniqueError, type Claim } from './clashes.js';

const AT_ONCE = 512;
/** A commit takes in that many within its usual timeout. */
const MOST_NOTED = 10_000;

export function uniqueIndexesOf(session: Pick<CatalogSession, 'indexes' | 'layout'>): FiledIndex[] {
  return indexesOf(session).own.filter(({ definition }) => definition.unique);
}

/**
 * A noted row may hold a value that the index lacks, so those are taken in before values are judged. It loads nodes, and
 * must come while the tree is open.
 * @throws IndexNotReadyError if they are too many.
 */
export async function takeInAllNoted(session: CatalogSession, indexes: readonly FiledIndex[]): Promise<void> {
  if (indexes.length === 0) return;
  const backlogs = await selectBacklogs(
    session,
    indexes.map(({ number }) => number),
    MOST_NOTED + 1,
  );
  for (const [at, { isBuilt, noted }] of backlogs.entries()) {
    const index = indexes[at]!;
    if (noted.length > MOST_NOTED) {
      // One that is being built promises nothing yet.
      if (!isBuilt) continue;
      session.indexes.onBehind?.();
      throw new IndexNotReadyError(
        index.definition.id,
        'is unique, and too far behind to tell whether a value is free',
      );
    }
    // The notes stay, so that the store's own catching up tells `onError` of what is wrong with these rows.
    if (noted.length > 0) session.indexes.onBehind?.();
    while (noted.length > 0) {
      const [, count] = await takeIn(session, [index], noted.slice(0, AT_ONCE), () => {});
      noted.splice(0, count);
    }
  }
}

/** `together` is as for `Clashes`. */
export async function refuseClashes(session: CatalogSession, index: FiledIndex, claims: Claim[], together?: string) {
  for (let start = 0; start < claims.length; start += AT_ONCE) {
    const [clash] = await new Clashes(session, index, together).among(claims.slice(start, start + AT_ONCE));
    if (clash) throw uniqueError(index, clash);
  }
}

/** The values that the index has for these nodes. */
export async function refuseTaken(session: CatalogSession, index: FiledIndex, ids: string[], together?: string) {
  if (ids.length === 0) return;
  await refuseClashes(session, index, await selectEntries(session, index.number, ids, ALL_VALUES), together);
}

/**
 * For a subtree that has come into the tree or under another site, once its rows and their entries are written. Unless
 * it `isNew`, duplicates among its own nodes stay.
 * @throws UniqueError
 */
export async function refuseTakenBelow(
  session: CatalogSession,
  indexes: readonly FiledIndex[],
  top: string,
  { isNew = false } = {},
): Promise<void> {
  if (indexes.length === 0) return;
  const question = { top, isDeep: true, test: { kind: 'all', parts: [] } } as const;
  const subtree = new Subtree(new Search(session, question, { numbers: new Map(), usesTree: false }));
  while (!subtree.isDone) {
    const ids = (await subtree.next(AT_ONCE)).map(({ id }) => id);
    for (const index of indexes) {
      const isOnlyTop = index.definition.unique === 'parent' && !isNew;
      await refuseTaken(session, index, isOnlyTop ? ids.filter((id) => id === top) : ids, isNew ? undefined : top);
    }
  }
}
