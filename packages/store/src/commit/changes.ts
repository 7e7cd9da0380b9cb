// What a transaction has changed. It is found in one go, so that it shows the tree at one moment.
import { describe } from '@adaptree/interface/internal';
import { TreeError, UnsupportedOperationError } from '@adaptree/tree';
import {
  checkStored,
  fill,
  isRowOf,
  MappingBase,
  outerKey,
  setKeeper,
  uuidOf,
  writeRecord,
} from '@adaptree/tree/internal';
import { StoreError } from '../errors.js';
import type { Entry } from '../nodes/children.js';
import { entriesOf, type LoadedTree } from '../nodes/loaded-tree.js';
import { canHaveRows, nodesInRecord, rowOf, storedChildrenOf, type Row } from '../nodes/row.js';
import { isTooLong, MOST_CODE_POINTS } from '../tables/keys.js';

/** A child in memory, with its row unless it is in its parent's record. */
export interface Child extends Entry {
  readonly row: Row | undefined;
}

/** A row that is new, or has another record. */
export interface Edit {
  readonly record: string;
  readonly uuids: readonly string[];
}

export interface Changes {
  readonly edits: Map<Row, Edit>;
  /** For each node that is new, or whose children have come, gone or moved: those that are in memory. */
  readonly listings: Map<Row, readonly Child[]>;
  /** The tops of the stored subtrees that have gone. */
  readonly removed: readonly Row[];
}

export function isEmpty({ edits, listings, removed }: Changes): boolean {
  return edits.size === 0 && listings.size === 0 && removed.length === 0;
}

function entriesInMemory({ node, stored }: Row): Entry[] {
  const children = storedChildrenOf(node);
  if (children) return children.inOrder();
  if (!(node instanceof MappingBase)) return [];
  // Children that factories promise could not be made later, in a read.
  if (!stored) node[fill]();
  return entriesOf(node).map((entry) => ({ ...entry, slot: Infinity, isFloating: true }));
}

function checkRowChild(parent: object, { key, value }: Entry): void {
  if (!canHaveRows(parent)) {
    const problem = `${describe(parent)} has a storage of its own making, so its child ${describe(key)} cannot be a row.`;
    const advice = 'Give its class OdictStorage or DictStorage, or keep the node in a field of another.';
    throw new UnsupportedOperationError(`${problem} ${advice}`, parent);
  }
  parent[checkStored](key, value);
  checkNameLength(key, parent);
}

/** Assigning `__parent__` or `__name__` moves nothing, and must not be taken for a removal, nor pass unnoticed. */
function checkStillPlaced(parent: MappingBase, { key, value }: Entry): void {
  const child = rowOf(value)?.node as MappingBase | undefined;
  if (!child || (child.__parent__ === parent && (child.__name__ === key || parent[outerKey](key) !== key))) return;
  const problem = `The child ${describe(key)} of ${describe(parent)} was assigned another parent or name.`;
  throw new TreeError(`${problem} Use tx.moveTo(), tx.rename() or tx.remove().`, parent);
}

export function checkNameLength(name: string, place: object): void {
  if (!isTooLong(name)) return;
  throw new StoreError(
    `The name ${describe(name)} in ${describe(place)} has more than ${MOST_CODE_POINTS} code points. Shorten it.`,
  );
}

function childrenOf(row: Row): Child[] {
  const { node, tree } = row;
  return entriesInMemory(row).map((entry) => {
    const { key, value, slot, isFloating } = entry;
    const isRow = isRowOf(node, value);
    if (!isFloating) checkStillPlaced(node as MappingBase, entry);
    else if (isRow) checkRowChild(node, entry);
    return { key, value, slot, isFloating, row: isRow ? tree.claim(value) : undefined };
  });
}

function editOf(row: Row, record: string): Edit {
  const uuids: string[] = [];
  for (const member of nodesInRecord(row.node)) {
    setKeeper(member, row);
    const uuid = uuidOf(member);
    // An untouched `attrs` is left out of the record, and has another uuid next time.
    if (uuid !== undefined && record.includes(JSON.stringify(uuid))) uuids.push(uuid);
  }
  return { record, uuids };
}

/** The record that a row would get now, unless it is the one that it has. */
export function changedRecordOf(row: Row): string | undefined {
  return row.tracked ? row.tracked.changedRecord() : writeRecord(row.node, row.tree);
}

function namingItsNode(row: Row): string | undefined {
  try {
    return changedRecordOf(row);
  } catch (error) {
    if (error instanceof Error) error.message += `\nThis is the record of ${describe(row.node)}.`;
    throw error;
  }
}

export function findChanges(tree: LoadedTree): Changes {
  const listings = new Map<Row, readonly Child[]>();
  const listed = new Set([tree.root!]);
  for (const row of listed) {
    const children = childrenOf(row);
    for (const child of children) if (child.row) listed.add(child.row);
    if (row.stored ? storedChildrenOf(row.node)?.isChanged : canHaveRows(row.node)) listings.set(row, children);
  }

  const edits = new Map<Row, Edit>();
  for (const row of listed) {
    const record = namingItsNode(row);
    if (record !== undefined) edits.set(row, editOf(row, record));
  }
  const removed: Row[] = [];
  for (const row of tree.rows.values()) if (!listed.has(row) && listed.has(row.storedParent!)) removed.push(row);
  return { edits, listings, removed };
}
