// The indexes' part in a commit. Only rows that are new, edited or renamed are indexed: none below a move is touched.
import { describe, isSameList } from '@adaptree/interface/internal';
import type { ChangeSet } from '../../commit/change-set.js';
import type { Draft } from '../../commit/draft.js';
import type { Row } from '../../nodes/row.js';
import { encodeName } from '../../tables/keys.js';
import type { IndexDefinition } from '../model/definition.js';
import type { FiledIndex } from '../model/index-set.js';
import { indexesOf, type CatalogSession } from '../model/session.js';
import { badValue, RecordReading } from '../records/reading.js';
import type { Wanted } from '../records/stored.js';
import { insertNotes } from '../tables/backlog.js';
import { SITE_MARK, siteMarksOf } from '../tables/entries.js';
import { entriesOf, entryOf, wholeKeyOf, type Scalar } from '../values/entries.js';
import type { Claim } from './clashes.js';
import { outOfTheTrash, withOtherParent, withOtherSite } from './moves.js';
import { refuseClashes, refuseTaken, refuseTakenBelow, takeInAllNoted, uniqueIndexesOf } from './unique.js';
import { writeEntries } from './writing.js';

/** Those whose record or name is another. */
function rowsToIndex({ edits, places }: Draft): Row[] {
  const rows = new Set(edits.keys());
  for (const [row, { key, name }] of places) {
    if (row.isStored && (key !== row.storedKey || name !== row.storedName)) rows.add(row);
  }
  return [...rows];
}

function readIn(draft: Draft, row: Row): RecordReading {
  const place = draft.placeOf(row);
  const record = draft.edits.get(row)?.record ?? (row.isStored ? row.stored.record : '');
  const name = encodeName(place?.key ?? (row.node as { __name__?: string }).__name__ ?? '');
  const site = place && draft.listed.get(place.parent)?.site;
  return new RecordReading(draft.tree.host, { id: row.id, name, record, parent: place?.parent.node, site });
}

/** What was stored may be bad, and is then not the same as anything. */
function unlessBad<T>(read: () => T): T | null {
  try {
    return read();
  } catch {
    return null;
  }
}

function claimsOf(index: IndexDefinition, node: string, now: readonly Scalar[], before: readonly Scalar[]): Claim[] {
  const held = new Set(before.map((scalar) => wholeKeyOf(entryOf(index, scalar))));
  return now
    .map((scalar) => ({ ...entryOf(index, scalar), node, given: typeof scalar === 'string' ? scalar : undefined }))
    .filter((claim) => !held.has(wholeKeyOf(claim)));
}

/** Gives the entries of the indexes in which a row has other values than it had, and adds its new unique values. */
function changesOf(before: Draft, row: Row, now: RecordReading, claims: ReadonlyMap<FiledIndex, Claim[]>): Wanted {
  const was = row.isStored ? unlessBad(() => readIn(before, row)) : undefined;
  const wanted: Wanted = new Map();
  for (const [index, own] of claims) {
    const { definition, number } = index;
    let scalars: Scalar[] | undefined;
    try {
      scalars = now.scalarsOf(definition);
    } catch (cause) {
      throw badValue(definition, describe(row.node), cause, 'Nothing is saved.');
    }
    if (definition.unique === 'site' && now.isSite !== (was === undefined ? false : was?.isSite)) {
      wanted.set(siteMarksOf(number), now.isSite ? [SITE_MARK] : []);
    }
    const old = was && unlessBad(() => was.scalarsOf(definition));
    if (scalars === old || (scalars && old && isSameList(scalars, old))) continue;
    wanted.set(number, entriesOf(definition, scalars));
    if (!definition.unique) continue;
    for (const claim of claimsOf(definition, row.id, scalars ?? [], old ?? [])) own.push(claim);
  }
  return wanted;
}

/** What is left to do once the rows of the nodes are written. */
export type IndexStep = () => Promise<void>;

/**
 * Finds the entries while the tree is still open, as that runs users' code and may load nodes.
 * @throws StoreError for a bad value, and the step throws `UniqueError`.
 */
export async function prepareIndexing(session: CatalogSession, changeSet: ChangeSet): Promise<IndexStep> {
  const { before, after } = changeSet;
  const { own, others } = indexesOf(session);
  const rows = rowsToIndex(after);
  before.catchUp();
  const claims = new Map(own.map((index): [FiledIndex, Claim[]] => [index, []]));
  const changes = new Map<string, Wanted>();
  const unreadable: string[] = [];
  for (const row of own.length > 0 ? rows : []) {
    // A placeholder can be renamed.
    const now = after.edits.has(row) ? readIn(after, row) : unlessBad(() => readIn(after, row));
    const wanted = now && changesOf(before, row, now, claims);
    if (!wanted) unreadable.push(row.id);
    else if (wanted.size > 0) changes.set(row.id, wanted);
  }

  const ofParents = own.filter(({ definition }) => definition.unique === 'parent');
  const ofSites = own.filter(({ definition }) => definition.unique === 'site');
  const moved = ofParents.length > 0 ? withOtherParent(after) : [];
  const tops = ofSites.length > 0 ? withOtherSite(after) : [];
  const returned = after.tree.trash ? outOfTheTrash(before, after) : [];
  const isJudged = (index: FiledIndex): boolean =>
    claims.get(index)!.length > 0 ||
    (returned.length > 0 && Boolean(index.definition.unique)) ||
    (moved.length > 0 && ofParents.includes(index)) ||
    (tops.length > 0 && ofSites.includes(index));
  await takeInAllNoted(session, own.filter(isJudged));

  return async () => {
    const isNew = (id: string): boolean => !after.tree.rows.get(id)!.isStored;
    await writeEntries(session, changes, isNew);
    if (unreadable.length > 0)
      await insertNotes(
        session,
        own.map(({ number }) => number),
        unreadable,
      );
    if (others.length > 0)
      await insertNotes(
        session,
        others,
        rows.map(({ id }) => id),
      );
    for (const [index, values] of claims) if (values.length > 0) await refuseClashes(session, index, values);
    for (const index of ofParents) await refuseTaken(session, index, moved);
    for (const top of tops) await refuseTakenBelow(session, ofSites, top);
    // Edits that went into the trash with a subtree have not been judged, so its nodes count for each other.
    for (const top of returned) await refuseTakenBelow(session, uniqueIndexesOf(session), top, { isNew: true });
  };
}
