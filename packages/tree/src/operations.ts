import { parentOf } from '@adaptree/component/internal';
import { copyLocations } from '@adaptree/location/internal';
import { badArgument, describe, unwrap } from '@adaptree/interface/internal';
import { ILocation, type LocationLike } from '@adaptree/location';
import { UnsupportedOperationError } from './errors.js';
import { innerKey, keyOf, MappingBase, publicKey } from './mapping/base.js';
import { checkNameIsFree, freeName } from './mapping/names.js';
import { isOrdered, moveChild } from './mapping/store.js';
import type { Mapping } from './mapping/types.js';
import { change } from './structure/change.js';
import { leaveParents, refuseCycle } from './structure/kinship.js';
import { ceaseToBeRoot } from './structure/roots.js';

function checkNode(node: LocationLike, argument: string): void {
  if (!ILocation.providedBy(node)) throw badArgument(argument, 'a node or another location', node);
}

function checkTarget(target: unknown, argument: string): MappingBase {
  if (target instanceof MappingBase) return unwrap(target);
  throw badArgument(argument, 'a node that holds its children by name', target);
}

function checkName(name: unknown, argument: string): string {
  if (typeof name === 'string' && name !== '') return name;
  throw badArgument(argument, 'a non-empty string', name, name === null ? ' Pass one: the node has none.' : '');
}

/** Stores a node, which leaves its old parent even if the new one does not adopt. */
function relocate(node: LocationLike, target: MappingBase, name: string): void {
  change(() => {
    target.set(name, node);
    if (parentOf(node) !== target) leaveParents(node);
  });
}

/**
 * Moves a node into `target`, under `name` or else its own, and gives the name used.
 * A taken name gets a number: `a.txt` becomes `a-2.txt`, then `a-3.txt`.
 */
export function moveTo(node: LocationLike, target: Mapping, name?: string): string {
  checkNode(node, 'moveTo: the node');
  const parent = checkTarget(target, 'moveTo: the target');
  refuseCycle(parent, node);
  const own = parent[keyOf](node);
  const used = freeName(parent, checkName(name ?? node.__name__, 'moveTo: the name'), own);
  if (used !== own) relocate(node, parent, used);
  return used;
}

/** Stores a deep copy of a node in `target`, named as by `moveTo`, and gives the name used. */
export function copyTo(node: LocationLike, target: Mapping, name?: string): string {
  checkNode(node, 'copyTo: the node');
  const parent = checkTarget(target, 'copyTo: the target');
  const used = freeName(parent, checkName(name ?? node.__name__, 'copyTo: the name'));
  const copy = copyLocations([node])[0]!;
  ceaseToBeRoot(copy);
  parent.set(used, copy);
  return used;
}

/**
 * Gives a child another name in its parent, where it keeps its position, and returns the name used.
 * @throws NameTakenError if a sibling has that name.
 */
export function rename(node: LocationLike, name: string): string {
  checkNode(node, 'rename: the node');
  const parent = unwrap(parentOf(node));
  const own = parent instanceof MappingBase ? parent[keyOf](node) : undefined;
  if (!(parent instanceof MappingBase) || own === undefined) {
    throw new UnsupportedOperationError(`Cannot rename ${describe(node)}: no node holds it by name.`, node);
  }
  const inner = parent[innerKey](checkName(name, 'rename: the name'));
  const used = publicKey(parent, inner, name);
  if (used === own) return used;
  checkNameIsFree(parent, name);

  const { storage } = parent;
  const index = isOrdered(storage) ? storage.indexOf(parent[innerKey](own)!) : -1;
  change(() => {
    parent.set(name, node);
    if (isOrdered(storage) && index >= 0 && storage.has(inner!)) moveChild(storage, inner!, index);
  });
  return node.__name__ ?? used;
}
