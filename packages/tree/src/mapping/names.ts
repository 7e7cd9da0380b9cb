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

function numbered(name: string, number: number, at: number): string {
  return `${name.slice(0, at)}-${number}${name.slice(at)}`;
}

/** The wanted name, with a number if it is taken or reserved. `own` is the key of the child that asks, if it has one. */
export function freeName(node: MappingBase, wanted: string, own?: string, promised?: ReadonlySet<string>): string {
  const isTaken = (name: string): boolean =>
    name !== own && (node[isReserved](name) || promised?.has(name) || node.has(name));
  let name = wanted;
  if (isTaken(wanted)) {
    const dot = wanted.lastIndexOf('.');
    // No number before its dot would free `__a.b__`.
    const keepsExtension = dot > 0 && !node[isReserved](numbered(wanted, 2, dot));
    const at = keepsExtension ? dot : wanted.length;
    const number = freeNumber((each) => isTaken(numbered(wanted, each, at)));
    name = numbered(wanted, number, at);
  }
  return publicKey(node, node[innerKey](name), name);
}
