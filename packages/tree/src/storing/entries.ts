// The children in memory, as a commit sees them.
import { describe } from '@adaptree/interface/internal';
import { TreeError, UnsupportedOperationError } from '../errors.js';
import { checkStored, fill, MappingBase, outerKey } from '../mapping/base.js';
import { ownerOf } from '../structure/owners.js';
import { storedChildrenOf, type Entry } from './children.js';
import { canHaveRows, isRowOf } from './places.js';

export interface ChildEntry extends Entry {
  /** If not, it is in its parent's record. */
  readonly isRow: boolean;
}

export function entriesOf(node: object): ChildEntry[] {
  const children = storedChildrenOf(node);
  if (children) {
    return children.inOrder().map(({ key, value, slot, isFloating }) => {
      return { key, value, slot, isFloating, isRow: isRowOf(node, value) };
    });
  }
  return canHaveRows(node) ? entriesInStorage(node) : [];
}

function entriesInStorage(node: MappingBase): ChildEntry[] {
  const { storage } = node;
  return Array.from(storage.keys(), (key) => {
    const value = storage.get(key);
    return { key, value, slot: Infinity, isFloating: true, isRow: isRowOf(node, value) };
  });
}

function allEntriesOf(node: MappingBase): ChildEntry[] {
  return storedChildrenOf(node) ? entriesOf(node) : entriesInStorage(node);
}

/** The entries of a node's storage that are no rows. */
export function entriesInRecord(node: object): [key: string, value: unknown][] {
  if (storedChildrenOf(node)?.hasOnlyLoadedRows || !(node instanceof MappingBase)) return [];
  return allEntriesOf(node)
    .filter(({ isRow }) => !isRow)
    .map(({ key, value }) => [key, value]);
}

function checkStorage(node: MappingBase): void {
  const children = storedChildrenOf(node);
  if (!children || node.storage === children) return;
  const problem = `The storage of ${describe(node)} was replaced, and a store cannot tell what became of its children.`;
  throw new UnsupportedOperationError(`${problem} Load them, and use clear(), delete() and set().`, node);
}

function checkNewRow(parent: MappingBase, { key, value }: Entry): void {
  if (canHaveRows(parent)) return parent[checkStored](key, value);
  const problem = `${describe(parent)} has a storage of its own making, so its child ${describe(key)} cannot be a row.`;
  const advice = 'Give its class OdictStorage or DictStorage, or keep the node in a field of another.';
  throw new UnsupportedOperationError(`${problem} ${advice}`, parent);
}

/** Assigning `__parent__` or `__name__` moves nothing, and must not be taken for a removal, nor pass unnoticed. */
function checkStillPlaced(parent: MappingBase, { key, value }: Entry): void {
  if (ownerOf(value)?.node !== value || value === undefined) return;
  const child = value as MappingBase;
  if (child.__parent__ === parent && (child.__name__ === key || parent[outerKey](key) !== key)) return;
  const problem = `The child ${describe(key)} of ${describe(parent)} was assigned another parent or name.`;
  throw new TreeError(`${problem} Use tx.moveTo(), tx.rename() or tx.remove().`, parent);
}

export function entriesToStore(node: object): ChildEntry[] {
  if (!(node instanceof MappingBase)) return [];
  checkStorage(node);
  // Children that factories promise could not be made later, in a read.
  if (!ownerOf(node)?.isStored) node[fill]();
  const entries = allEntriesOf(node);
  for (const entry of entries) {
    if (!entry.isFloating) checkStillPlaced(node, entry);
    else if (entry.isRow) checkNewRow(node, entry);
  }
  // A storage of the node's own making is all in its record.
  return canHaveRows(node) ? entries : [];
}
