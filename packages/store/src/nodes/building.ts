// From a row of the table to a node.
import { alsoProvides } from '@adaptree/interface';
import { describe } from '@adaptree/interface/internal';
import { IRoot } from '@adaptree/location';
import {
  discardIndex,
  MappingBase,
  outerKey,
  ownStorages,
  readRecord,
  setKeeper,
  uuidOf,
} from '@adaptree/tree/internal';
import { valuePositionsOf, type NodeRow } from '../tables/format.js';
import { decodeName } from '../tables/keys.js';
import { StoredChildren } from './children.js';
import { entriesOf, type LoadedTree } from './loaded-tree.js';
import { canHaveRows, hasOwnMap, nodesInRecord, Row } from './row.js';

export interface Built {
  readonly row: Row;
  /** The nodes of its record that are sites, those above first. They have no registries yet. */
  readonly sites: readonly object[];
}

function replaceStorage(node: MappingBase, tree: LoadedTree, stored: NodeRow): void {
  const isForMap = hasOwnMap(node);
  const children = new StoredChildren(node, tree, isForMap);
  const positions = valuePositionsOf(stored);
  for (const [index, { key, value }] of entriesOf(node).entries()) {
    children.noteStored(key, value, positions[index] ?? 0, false);
  }
  ownStorages.set(node, children);
  if (isForMap) Object.defineProperty(node, 'storage', { value: children });
}

function readAt(tree: LoadedTree, stored: NodeRow, parent: Row | undefined): ReturnType<typeof readRecord> {
  try {
    return readRecord(stored.record, tree);
  } catch (error) {
    // The error knows its place in the record, but not whose record that is.
    const place = parent ? `the child ${describe(decodeName(stored.name))} of ${describe(parent.node)}` : 'the root';
    if (error instanceof Error) error.message += `\nThis is the record of ${place}, with the id ${stored.id}.`;
    throw error;
  }
}

/** The node has its name and its parent, which does not list it yet. */
export function build(tree: LoadedTree, stored: NodeRow, parent: Row | undefined): Built {
  const { node, sites } = readAt(tree, stored, parent);
  const row = new Row(tree, stored.id, node, stored, parent);
  const location = node as MappingBase;
  if (parent) {
    const key = decodeName(stored.name);
    location.__parent__ = parent.node;
    location.__name__ = (parent.node instanceof MappingBase ? parent.node[outerKey](key) : undefined) ?? key;
  } else {
    if (!IRoot.providedBy(node)) alsoProvides(node, IRoot);
    if (stored.name !== '') location.__name__ = decodeName(stored.name);
  }
  if (canHaveRows(node)) replaceStorage(node, tree, stored);
  // The one that reading made takes the record for a whole tree.
  discardIndex(node);
  const members = nodesInRecord(node);
  for (const member of members) setKeeper(member, row);
  row.uuids = members.flatMap((member) => uuidOf(member) ?? []);
  return { row, sites };
}
