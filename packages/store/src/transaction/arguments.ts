// The checks of what a transaction's calls are given.
import { findUpwards } from '@adaptree/component/internal';
import { badArgument, realLocation, unwrap } from '@adaptree/interface/internal';
import { ILocation, type LocationLike } from '@adaptree/location';
import { isMapping } from '@adaptree/serializer/contract';
import type { Mapping } from '@adaptree/tree';
import { foreignNode } from '../nodes/refusals.js';
import { rowAround, type TreeOfRows } from '../nodes/row.js';

/** The tree of the nearest node at or above this one that has an owner. */
export function treeOf(node: unknown): TreeOfRows | undefined {
  const owned = findUpwards(node, (each) => rowAround(unwrap(each)) !== undefined);
  return owned === undefined ? undefined : rowAround(unwrap(owned))!.tree;
}

export function checkCount(value: number, argument: string): number {
  if (value === Infinity || (Number.isInteger(value) && value >= 0)) return value;
  throw badArgument(argument, 'a whole number that is not negative, or Infinity', value);
}

/** A node of this transaction, or of none. */
export function checkLocation(tree: TreeOfRows, node: unknown, argument: string): LocationLike {
  if (!ILocation.providedBy(node)) throw badArgument(argument, 'a node or another location', node);
  const real = realLocation(node);
  if ((treeOf(real) ?? tree) !== tree) throw foreignNode(real);
  return real;
}

export function checkMapping(tree: TreeOfRows, node: unknown, argument: string): Mapping {
  if (!isMapping(node)) throw badArgument(argument, 'a node that holds its children by name', node);
  return checkLocation(tree, unwrap(node), argument) as Mapping;
}
