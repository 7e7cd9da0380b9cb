// From a row of the table to a node.
import { alsoProvides } from '@adaptree/interface';
import { describe } from '@adaptree/interface/internal';
import { IRoot } from '@adaptree/location';
import {
  discardIndex,
  MappingBase,
  outerKey,
  TrackedRecord,
  setKeeper,
  setOwnStorage,
  uuidOf,
} from '@adaptree/tree/internal';
import { valuePositionsOf, type NodeRow } from '../tables/format.js';
import { decodeName } from '../tables/keys.js';
import { StoredChildren } from './children.js';
import { entriesOf, type LoadedTree } from './loaded-tree.js';
import { canHaveRows, hasOwnMap, nodesInRecord, Row } from './row.js';

function replaceStorage(node: MappingBase, row: Row): void {
  const isForMap = hasOwnMap(node);
  const children = new StoredChildren(row, isForMap);
  const positions = valuePositionsOf(row.stored!);
  for (const [index, { key, value }] of entriesOf(node).entries()) {
    children.noteStored(key, value, positions[index] ?? 0, false);
  }
  setOwnStorage(node, children);
  if (isForMap) Object.defineProperty(node, 'storage', { value: children });
}

function readAt(tree: LoadedTree, stored: NodeRow, parent: Row | undefined): TrackedRecord {
  try {
    return new TrackedRecord(stored.record, tree);
  } catch (error) {
    // The error knows its place in the record, but not whose record that is.
    const place = parent ? `the child ${describe(decodeName(stored.name))} of ${describe(parent.node)}` : 'the root';
    if (error instanceof Error) error.message += `\nThis is the record of ${place}, with the id ${stored.id}.`;
    throw error;
  }
}

/** The node has its name and its parent, which does not list it yet. Its sites have no registries yet. */
export function build(tree: LoadedTree, stored: NodeRow, parent: Row | undefined): Row {
  const tracked = readAt(tree, stored, parent);
  const { node } = tracked;
  const row = new Row(tree, stored.id, node, stored, parent, tracked);
  const location = node as MappingBase;
  if (parent) {
    const key = decodeName(stored.name);
    location.__parent__ = parent.node;
    location.__name__ = (parent.node instanceof MappingBase ? parent.node[outerKey](key) : undefined) ?? key;
  } else {
    if (!IRoot.providedBy(node)) alsoProvides(node, IRoot);
    if (stored.name !== '') location.__name__ = decodeName(stored.name);
  }
  if (canHaveRows(node)) replaceStorage(node, row);
  // The one that reading made takes the record for a whole tree.
  discardIndex(node);
  for (const member of nodesInRecord(node)) {
    setKeeper(member, row);
    const uuid = uuidOf(member);
    if (uuid !== undefined) row.uuids.push(uuid);
  }
  return row;
}
