import { parentOf } from '@adaptree/component/internal';
import { realLocation } from '@adaptree/interface/internal';
import { ILocation, type LocationLike } from '@adaptree/location';
import { onRefusal } from '../structure/change.js';
import { noteDeparture } from '../structure/departures.js';
import { leaveParents, refuseCycle } from '../structure/kinship.js';
import { placements } from '../structure/placements.js';
import { ceaseToBeRoot } from '../structure/roots.js';
import { childMoved, keyOf, type MappingBase } from './base.js';
import { joinIndexes, shareIndex, splitIndex } from './uuid-index.js';

/** The node that is moving within one tree, whose index therefore stays as it is. */
let stayingInTree: unknown;

function assignParent(child: LocationLike, parent: unknown): void {
  if (child.__parent__ != null) placements.departures++;
  if (parent != null) placements.arrivals++;
  child.__parent__ = parent;
}

function setParent(child: LocationLike, parent: unknown): void {
  const before = child.__parent__;
  assignParent(child, parent);
  onRefusal(() => assignParent(child, before));
}

function setName(child: LocationLike, name: string): void {
  const before = child.__name__;
  child.__name__ = name;
  onRefusal(() => (child.__name__ = before));
}

/** Takes a child from where it is, and tells whether it stays in the same tree. */
function takeOver(parent: MappingBase, name: string, child: LocationLike): boolean {
  const { __parent__: oldParent, __name__: oldName = null } = child;
  const staysInTree = shareIndex(parent, child);
  const outer = stayingInTree;
  stayingInTree = staysInTree ? child : undefined;
  try {
    if (leaveParents(child)) {
      const listener = parent[childMoved] ? parent : (oldParent as Partial<MappingBase>);
      listener[childMoved]?.(child, { oldParent, oldName, newParent: parent, newName: name });
    }
  } finally {
    stayingInTree = outer;
  }
  return staysInTree;
}

/** Runs `store`, which puts `child` where `replaced` was, and then gives both their new places. */
export function adopt(parent: MappingBase, name: string, child: unknown, replaced: unknown, store: () => void): void {
  if (!ILocation.providedBy(child)) {
    store();
    if (child !== replaced) disown(parent, replaced);
    return;
  }
  refuseCycle(parent, child);
  const wasInPlace = child === replaced && child.__parent__ === parent;
  // A parent that was only named, by the constructor say, must not be taken for one that holds the child.
  const namesParent = !wasInPlace && realLocation(child.__parent__) === parent;
  if (namesParent && parent[keyOf](child) === undefined) setParent(child, null);
  store();
  // `Nodespaces`, further in, has adopted it already.
  const isPlaced = child.__parent__ === parent && child.__name__ === name;
  if (wasInPlace || isPlaced) return;
  if (child !== replaced) disown(parent, replaced);

  if (child.__parent__ !== parent) ceaseToBeRoot(child);
  const staysInTree = child.__parent__ != null && takeOver(parent, name, child);
  if (!staysInTree) joinIndexes(parent, child);
  setParent(child, parent);
  setName(child, name);
}

/** Takes the parent from a child that is no longer stored. It keeps its name, to be put somewhere else under it. */
export function disown(parent: MappingBase, child: unknown): void {
  if (parentOf(child) !== parent || !ILocation.providedBy(child)) return;
  setParent(child, null);
  noteDeparture(child);
  if (child !== stayingInTree) splitIndex(parent, child);
}
