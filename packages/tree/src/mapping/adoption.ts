import { parentOf } from '@adaptree/component/internal';
import { ILocation, type LocationLike } from '@adaptree/location';
import { assign, noteOn, type Move } from '../structure/change.js';
import { leaveParents, refuseCycle } from '../structure/kinship.js';
import { keyOf, type MappingBase } from './base.js';
import { joinIndexes, shareIndex, splitIndex } from './uuid-index.js';

/** The node that is moving within one tree, whose index therefore stays as it is. */
let stayingInTree: unknown;

/** Runs `store`, which puts `child` where `replaced` was, and then gives both their new places. */
export function adopt(parent: MappingBase, name: string, child: unknown, replaced: unknown, store: () => void): void {
  const isLocation = ILocation.providedBy(child);
  if (isLocation) refuseCycle(parent, child);
  const wasInPlace = child === replaced && parentOf(child) === parent;
  // A parent that was only named, by the constructor say, must not be taken for one that holds the child.
  if (isLocation && !wasInPlace && parentOf(child) === parent && parent[keyOf](child) === undefined) {
    assign<LocationLike, '__parent__'>(child, '__parent__', null);
  }
  store();
  // `Nodespaces`, further in, has adopted it already.
  const isPlaced = parentOf(child) === parent && (child as LocationLike).__name__ === name;
  if (wasInPlace || isPlaced) return;
  if (child !== replaced) disown(parent, replaced);
  if (!isLocation) return;

  const { __parent__: oldParent, __name__: oldName = null } = child;
  const staysInTree = shareIndex(parent, child);
  const outer = stayingInTree;
  stayingInTree = staysInTree ? child : undefined;
  try {
    if (leaveParents(child)) {
      const note = noteOn(child);
      const move: Move = { way: [oldParent, oldName, parent, name], unannounced: new Set(['removed', 'added']) };
      assign(note, 'moves', [...(note.moves ?? []), move]);
    }
  } finally {
    stayingInTree = outer;
  }
  const location: LocationLike = child;
  if (!staysInTree) joinIndexes(parent, child);
  assign(location, '__parent__', parent);
  assign(location, '__name__', name);
}

/** Takes the parent from a child that is no longer stored. It keeps its name, to be put somewhere else under it. */
export function disown(parent: MappingBase, child: unknown): void {
  if (parentOf(child) !== parent || !ILocation.providedBy(child)) return;
  assign<LocationLike, '__parent__'>(child, '__parent__', null);
  if (child !== stayingInTree) splitIndex(parent, child);
}
