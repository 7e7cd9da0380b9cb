// Finds what a commit would write. It does so in one go, so that the draft shows the tree at one moment.
import { describe } from '@adaptree/interface/internal';
import type { LocationLike } from '@adaptree/location';
import { aclsOf, entriesToStore, ownRecord, storedChildrenOf, writeRecord } from '@adaptree/serializer/contract';
import { StoreError } from '../errors.js';
import type { LoadedTree } from '../nodes/loaded-tree.js';
import type { Row } from '../nodes/row.js';
import type { Site } from '../nodes/scopes.js';
import { areSameAcls } from '../permissions/acl-text.js';
import { isTooLong, MOST_CODE_POINTS } from '../tables/keys.js';
import { Draft, type Child, type Edit, type Standing } from './draft.js';
import { listTrash } from './trash.js';

export function checkNameLength(name: string, place: object): void {
  if (!isTooLong(name)) return;
  const problem = `The name ${describe(name)} in ${describe(place)} has more than ${MOST_CODE_POINTS} code points.`;
  throw new StoreError(`${problem} Shorten it.`);
}

/** The record that a row would get now, unless it is the one that it has. */
export function changedRecordOf(tree: LoadedTree, row: Row, site: Site | undefined): string | undefined {
  try {
    return tree.scopes.run(site, () => (row.isStored ? row.record.changedRecord() : writeRecord(row.node, tree)));
  } catch (error) {
    if (error instanceof Error) error.message += `\nThis is the record of ${describe(row.node)}.`;
    throw error;
  }
}

function editOf(row: Row, record: string): Edit {
  // An untouched `attrs` is left out of the record, and has another uuid next time.
  return { record, uuids: ownRecord(row).filter((uuid) => record.includes(JSON.stringify(uuid))) };
}

function notePlace({ places, trash }: Draft, row: Row, parent: Row, key: string): void {
  checkNameLength(key, parent.node);
  const isPutBack = row.isStored && row.trashEntry !== undefined;
  if (isPutBack) trash.set(row, undefined);
  const isAsStored = row.isStored && !isPutBack && row.storedParent === parent && row.storedKey === key;
  if (!isAsStored) places.set(row, { parent, key, name: (row.node as LocationLike).__name__ ?? key });
}

function listChildren(draft: Draft, parent: Row, standing: Standing): void {
  const { tree } = draft;
  const { node } = parent;
  const entries = tree.scopes.run(standing.site, () => entriesToStore(node));
  const children = entries.map(({ key, value, slot, isFloating, isRow }): Child => {
    const row = isRow ? tree.claim(value as object) : undefined;
    if (row) draft.list(row, standing);
    if (row && isFloating) notePlace(draft, row, parent, key);
    return { key, value, slot, isFloating, row };
  });
  if (parent.isStored ? storedChildrenOf(node)?.isChanged : children.length > 0) draft.listings.set(parent, children);
}

function noteContent(draft: Draft, row: Row, site: Site | undefined): void {
  const acls = aclsOf(row.node);
  const hasOtherAcls = !areSameAcls(draft.aclsOf(row), acls);
  // Lists that an earlier release has left in the record move out of it with the first change of either.
  const hasAclsInRecord = row.isStored && !row.stored.acls && row.acls.size > 0;
  if (hasAclsInRecord && hasOtherAcls) row.record.touch();
  const record = changedRecordOf(draft.tree, row, site);
  if (record !== undefined) draft.edits.set(row, editOf(row, record));
  if (hasOtherAcls || (hasAclsInRecord && record !== undefined)) draft.acls.set(row, acls);
}

export function makeDraft(tree: LoadedTree): Draft {
  const draft = new Draft(tree, tree.loaded.length);
  const { listed } = draft;
  draft.list(tree.root!, undefined);
  const listTrashOf = tree.trash && listTrash(draft, tree.trash);
  for (const [row, standing] of listed) {
    listChildren(draft, row, standing);
    listTrashOf?.(row);
  }
  for (const [row, { site }] of listed) noteContent(draft, row, site);
  if (listed.size === tree.rows.size) return draft;
  for (const row of tree.rows.values()) {
    if (listed.has(row)) continue;
    if (!row.isStored) draft.discarded.push(row);
    else if (row.trashEntry || listed.has(row.storedParent!)) draft.removed.push(row);
  }
  return draft;
}
