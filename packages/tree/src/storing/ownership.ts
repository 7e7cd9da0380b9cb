// How a node comes to belong to a row, and ceases to.
import { alsoProvides } from '@adaptree/interface';
import { IRoot, type LocationLike } from '@adaptree/location';
import { loadAcls, refuseQuestions, type NodeAcls } from '../annotations/acls.js';
import { nodespacesOf } from '../behaviors/nodespaces.js';
import { evict, MappingBase, outerKey } from '../mapping/base.js';
import { setOwnStorage } from '../mapping/store.js';
import { discardIndex } from '../mapping/uuid-index.js';
import { uuidOf } from '../mapping/uuid.js';
import { ownChildrenOf } from '../structure/kinship.js';
import { ownerOf, setOwner, type Owner } from '../structure/owners.js';
import { StoredChildren, storedChildrenOf } from './children.js';
import { entriesOf } from './entries.js';
import { canHaveRows, hasOwnMap, storageKeyOf } from './places.js';
import type { RowOwner } from './row-owner.js';

/** What a row keeps beside its record. */
export interface Columns {
  /** `undefined` for the root. */
  readonly parent: object | undefined;
  readonly key: string;
  /** The positions of the children that are in the record, in order. */
  readonly valuePositions: readonly number[];
  /** A copy that would outlive its lists has none. */
  readonly acls: NodeAcls | undefined;
  /** For a read-only copy: what a question about permissions throws. */
  readonly refusal: ((node: object) => Error) | undefined;
}

/** A node, and those below it that are in its record. */
function nodesInRecord(node: object): object[] {
  if (storedChildrenOf(node)?.hasOnlyLoadedRows && !nodespacesOf.get(node)) return [node];
  const nodes = new Set([node]);
  for (const each of nodes) {
    for (const child of ownChildrenOf(each)) {
      if (each !== node || storageKeyOf(child) === undefined) nodes.add(child);
    }
  }
  return [...nodes];
}

export function ownRecord(owner: Owner): string[] {
  const uuids: string[] = [];
  for (const member of nodesInRecord(owner.node)) {
    const present = ownerOf(member);
    // A row that has moved into the record may yet move out again, and is then the row that it was.
    if (present?.node !== member || present.tree !== owner.tree) setOwner(member, owner);
    const uuid = uuidOf(member);
    if (uuid !== undefined) uuids.push(uuid);
  }
  return uuids;
}

function replaceStorage(node: MappingBase, owner: RowOwner, positions: readonly number[]): void {
  const isForMap = hasOwnMap(node);
  const children = new StoredChildren(node, owner, isForMap);
  const values = node.storage.size === 0 ? [] : entriesOf(node);
  values.forEach(({ key, value }, index) => children.noteValue(key, value, positions[index] ?? 0));
  setOwnStorage(node, children);
  if (isForMap) Object.defineProperty(node, 'storage', { value: children });
}

export function install(owner: RowOwner, { parent, key, valuePositions, acls, refusal }: Columns): string[] {
  const node = owner.node as LocationLike;
  if (refusal) refuseQuestions(node, acls, refusal);
  else if (acls?.size) loadAcls(node, acls);
  if (parent) {
    node.__parent__ = parent;
    node.__name__ = (parent instanceof MappingBase ? parent[outerKey](key) : undefined) ?? key;
  } else {
    if (!IRoot.providedBy(node)) alsoProvides(node, IRoot);
    if (key !== '') node.__name__ = key;
  }
  if (canHaveRows(node)) replaceStorage(node, owner, valuePositions);
  // The one that reading made takes the record for a whole tree.
  discardIndex(node);
  return ownRecord(owner);
}

/** They stay with the attempt that loaded them, and the next one loads its own. */
function dropStoredNodesBelow(top: object): void {
  const pending = [top];
  for (const node of pending) {
    if (!canHaveRows(node)) continue;
    for (const { key, value, isRow } of entriesOf(node)) {
      if (!isRow) continue;
      if (!ownerOf(value)?.isStored) {
        pending.push(value as object);
        continue;
      }
      node.storage.delete(key);
      node[evict](key);
    }
  }
}

export function disown(owners: readonly Owner[]): void {
  for (const { node, isStored } of owners) {
    if (!isStored) for (const member of nodesInRecord(node)) setOwner(member, undefined);
  }
  for (const { node } of owners) {
    if (!storedChildrenOf(node)?.isChanged) continue;
    for (const { value, isRow } of entriesOf(node)) {
      if (!isRow || ownerOf(value)?.node === value) continue;
      const child = value as LocationLike;
      discardIndex(child);
      dropStoredNodesBelow(child);
      child.__parent__ = null;
    }
  }
}
