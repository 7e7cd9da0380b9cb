// The calls that deal with earlier revisions.
import { parentOf } from '@adaptree/component/internal';
import { badArgument, checkOptions, describe } from '@adaptree/interface/internal';
import type { LocationLike } from '@adaptree/location';
import { placeOf, restoreRecord } from '@adaptree/serializer/contract';
import { StoreError } from '../errors.js';
import { childlessCopy } from '../nodes/building.js';
import { rowOf, type Row, type RowPlace } from '../nodes/row.js';
import { UnreadableNode } from '../nodes/unreadable.js';
import { NO_ACLS } from '../permissions/acl-text.js';
import { selectFormerRecord, selectRevisions } from '../tables/revisions.js';
import type { HistoryOptions, RestoreOptions, Revision } from '../types.js';
import { checkCount } from './arguments.js';
import { rowFor } from './ids.js';
import type { Session } from './session.js';

const PAGE_SIZE = 100;

function rowWithHistory(session: Session, node: unknown, call: string): Row {
  session.layout.requireFormat(2, `${call}()`);
  // As a step of the call, which may run after a function that did not await it.
  return session.withHandlers(() => rowFor(session, node, `${call}: the node`));
}

export async function historyOf(session: Session, node: unknown, options: HistoryOptions): Promise<Revision[]> {
  const row = rowWithHistory(session, node, 'tx.history');
  checkOptions(options, 'tx.history: the options', ['before', 'limit']);
  const { before = Infinity, limit = PAGE_SIZE } = options;
  const page = { before: checkCount(before, 'tx.history: before'), limit: checkCount(limit, 'tx.history: limit') };
  return row.isStored ? selectRevisions(session, row.id, row.stored.revision, page) : [];
}

async function recordAt(session: Session, row: Row, revision: number, call: string): Promise<string | undefined> {
  if (!Number.isInteger(revision)) throw badArgument(`${call}: the revision`, 'a whole number', revision);
  if (!row.isStored || revision < 1 || revision > row.stored.revision) return undefined;
  return revision === row.stored.revision ? row.stored.record : selectFormerRecord(session, row.id, revision);
}

/** The history knows no places, so a copy stands where its node does. */
function presentPlaceOf({ tree }: Session, node: object): RowPlace | undefined {
  const key = placeOf(node)?.key;
  if (key === undefined) return undefined;
  const parent = parentOf(node) as object;
  return { parent: rowOf(parent) ?? tree.claim(parent), key, name: (node as LocationLike).__name__ ?? key };
}

export async function atRevision(session: Session, node: unknown, revision: number): Promise<object | undefined> {
  const row = rowWithHistory(session, node, 'tx.atRevision');
  const record = await recordAt(session, row, revision, 'tx.atRevision');
  if (record === undefined) return undefined;
  const { tree } = session;
  const place = presentPlaceOf(session, row.node);
  const site = tree.scopes.siteOf(place?.parent.node);
  return childlessCopy(tree, { id: row.id, record, acls: NO_ACLS, place, site });
}

function annotationIdsIn(options: RestoreOptions): string[] {
  checkOptions(options, 'tx.restore: the options', ['annotations']);
  const { annotations = [] } = options;
  const ids = Array.isArray(annotations) ? annotations.map((each) => each?.id ?? each) : undefined;
  if (ids?.every((id) => typeof id === 'string')) return ids;
  throw badArgument('tx.restore: annotations', 'a list of annotations, or of their ids', annotations);
}

export async function restore(
  session: Session,
  node: unknown,
  revision: number,
  options: RestoreOptions,
): Promise<void> {
  const row = rowWithHistory(session, node, 'tx.restore');
  const annotations = annotationIdsIn(options);
  if (row.node instanceof UnreadableNode) {
    const problem = `${describe(row.node)} cannot be restored, as its record cannot be read.`;
    throw new StoreError(`${problem} Register its class, or take the values from tx.atRevision() for a new node.`);
  }
  const record = await recordAt(session, row, revision, 'tx.restore');
  if (record === undefined) {
    const problem = `The revision ${revision} of ${describe(row.node)} is not kept.`;
    throw new StoreError(`${problem} Choose one that tx.history() lists.`);
  }
  const { tree } = session;
  session.withHandlers(() => {
    tree.checkChange(row.node);
    // As in loading, the node's constructor and migration run in the site above it.
    const site = tree.scopes.siteOf((parentOf(row.node) as object | null) ?? undefined);
    tree.scopes.run(site, () => restoreRecord(row.node, { text: record, rows: tree, id: row.id, annotations }));
  });
}
