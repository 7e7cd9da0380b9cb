// From a record to a node.
import { describe } from '@adaptree/interface/internal';
import type { LocationLike } from '@adaptree/location';
import { aclsOf, install, outlineOf, readRecord, storedChildrenOf } from '@adaptree/serializer/contract';
import type { LoadedRecord, NodeAcls } from '@adaptree/serializer/contract';
import { valuePositionsOf, type NodeRow } from '../tables/format.js';
import { decodeName, encodeName } from '../tables/keys.js';
import { LoadedTree } from './loaded-tree.js';
import { questionAboutCopy } from './refusals.js';
import { LoadedRow, type RowPlace, type RowRecord } from './row.js';
import type { Site } from './scopes.js';
import { UnreadableNode, UnreadableRecord } from './unreadable.js';

function read(tree: LoadedTree, stored: NodeRow, parent: object | undefined, site: Site | undefined): LoadedRecord {
  try {
    return tree.scopes.run(site, () => readRecord(stored.record, tree, stored.id));
  } catch (error) {
    // The error knows its place in the record, but not whose record that is.
    const place = parent ? `the child ${describe(decodeName(stored.name))} of ${describe(parent)}` : 'the root';
    if (error instanceof Error) error.message += `\nThis is the record of ${place}, with the id ${stored.id}.`;
    throw error;
  }
}

function place(row: LoadedRow, parent: object | undefined, acls: NodeAcls | undefined, isCopy: boolean): LoadedRow {
  const valuePositions = valuePositionsOf(row.stored);
  const refusal = isCopy ? questionAboutCopy : undefined;
  row.uuids = install(row, { parent, key: row.storedKey, valuePositions, acls, refusal });
  row.storedName = (row.node as LocationLike).__name__ ?? '';
  return row;
}

/**
 * The node has its name and its parent, which does not list it yet. Its sites have no registries yet.
 * The copy of a site gets no `acls`, as it outlives them.
 */
export function build(tree: LoadedTree, stored: NodeRow, parent: LoadedRow | undefined, acls?: NodeAcls): LoadedRow {
  return rowWith(tree, stored, parent, read(tree, stored, parent?.node, tree.scopes.siteOf(parent?.node)), acls);
}

/** As `build`, for a row that has failed to load. */
export function buildPlaceholder(
  tree: LoadedTree,
  stored: NodeRow,
  parent: LoadedRow,
  error: unknown,
  acls?: NodeAcls,
): LoadedRow {
  const row = rowWith(tree, stored, parent, new UnreadableRecord(stored.record, error), acls);
  row.site = parent.site;
  return row;
}

/** For the copy of a site, or of a row above it. The transaction that asks has accepted those above. */
export function buildOnPath(tree: LoadedTree, stored: NodeRow, parent: LoadedRow | undefined): LoadedRow {
  try {
    return build(tree, stored, parent);
  } catch (error) {
    if (!parent || outlineOf(stored.record).mayBeSite) throw error;
    return buildPlaceholder(tree, stored, parent, error);
  }
}

function rowWith(
  tree: LoadedTree,
  stored: NodeRow,
  parent: LoadedRow | undefined,
  record: RowRecord,
  acls: NodeAcls | undefined,
): LoadedRow {
  const row = place(new LoadedRow(tree, stored, parent, record), parent?.node, acls, acls === undefined);
  // A release that knew no lists has left those of an imported file in the record.
  if (acls) row.acls = aclsOf(row.node);
  return row;
}

/** A state that a row has had. */
export interface FormerState {
  readonly id: string;
  readonly record: string;
  readonly acls: NodeAcls;
  readonly place: RowPlace | undefined;
  /** The nearest above that place. */
  readonly site: Site | undefined;
}

/** It has the name and the parent of that state, and its children are not loaded. The parent does not list it. */
export function readOnlyCopy({ host, rows }: LoadedTree, state: FormerState): LocationLike {
  const tree = new LoadedTree('copy', host);
  const parent = state.place?.parent;
  const stored: NodeRow = {
    id: state.id,
    parent: parent?.id ?? null,
    name: encodeName(state.place?.key ?? ''),
    position: 0,
    revision: 0,
    value_positions: null,
    record: state.record,
  };
  const row = rows.get(state.id);
  const isKnownToFail = row?.isStored && row.node instanceof UnreadableNode && row.stored.record === state.record;
  const record = isKnownToFail
    ? new UnreadableRecord(state.record, (row.node as UnreadableNode).error)
    : read(tree, stored, parent?.node, state.site);
  if (!parent) host.placeAbove(record.node);
  return place(new LoadedRow(tree, stored, undefined, record), parent?.node, state.acls, true).node as LocationLike;
}

/** As `readOnlyCopy`, for a state of which no rows below are known. So it has none, and can be copied and saved. */
export function childlessCopy(tree: LoadedTree, state: FormerState): LocationLike {
  const copy = readOnlyCopy(tree, state);
  storedChildrenOf(copy)?.noteLoaded(-Infinity, Infinity);
  return copy;
}
