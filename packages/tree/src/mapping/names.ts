import { describe } from '@adaptree/interface/internal';
import { NameTakenError } from '../errors.js';
import { innerKey, isReserved, publicKey, type MappingBase } from './base.js';

export function checkNameIsNotReserved(node: MappingBase, name: string): void {
  if (!node[isReserved](name)) return;
  const message = `${describe(node)} reserves the name ${describe(name)}: it would not list a child of that name.`;
  throw new NameTakenError(`${message} Choose another.`, node);
}

/** Throws unless a child stored under this name would be listed, and would replace nothing. */
export function checkNameIsFree(node: MappingBase, name: string): void {
  checkNameIsNotReserved(node, name);
  if (node.has(name)) throw new NameTakenError(`${describe(node)} already has a child ${describe(name)}.`, node);
}

/** Up to here every number is tried. Beyond, a search keeps thousands of copies from taking quadratic time. */
const MOST_NUMBERS_TRIED = 100;

function freeNumber(isTaken: (number: number) => boolean): number {
  let taken = 1;
  let free = 2;
  while (isTaken(free)) {
    taken = free;
    free = free < MOST_NUMBERS_TRIED ? free + 1 : free * 2;
  }
  while (free - taken > 1) {
    const middle = Math.floor((taken + free) / 2);
    if (isTaken(middle)) taken = middle;
    else free = middle;
  }
  return free;
}

/** The wanted name, with a number if it is taken or reserved. `own` is the key of the child that asks, if it has one. */
export function freeName(node: MappingBase, wanted: string, own?: string): string {
  const isTaken = (name: string): boolean => name !== own && node.has(name);
  const isWantedReserved = wanted !== own && node[isReserved](wanted);
  let name = wanted;
  if (isWantedReserved || isTaken(wanted)) {
    // Before its dot, a number would leave `__a.b__` reserved.
    const dot = isWantedReserved ? -1 : wanted.lastIndexOf('.');
    const end = dot > 0 ? dot : wanted.length;
    const numbered = (number: number): string => `${wanted.slice(0, end)}-${number}${wanted.slice(end)}`;
    name = numbered(freeNumber((number) => isTaken(numbered(number))));
    checkNameIsNotReserved(node, name);
  }
  return publicKey(node, node[innerKey](name), name);
}
