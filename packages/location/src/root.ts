import { Ascent, findUpwards } from '@adaptree/component/internal';
import { defineInterface, type Interface } from '@adaptree/interface';
import { describe, foreignCopyHint, isObject } from '@adaptree/interface/internal';
import { LocationContextError } from './errors.js';
import { escapeName } from './names.js';

/** Marks the top of a tree, where paths start. */
export const IRoot: Interface = defineInterface('adaptree.location.IRoot');

export const MARK_ROOT =
  'Mark the top of its tree with alsoProvides(top, IRoot), or its class with @implementer(IRoot).';

export function nameOf(object: unknown): string | null {
  return (object as { __name__?: string | null } | undefined)?.__name__ ?? null;
}

/** Names an object whose path is what failed, and so cannot be part of the message. */
export function describeUnplaced(object: unknown): string {
  if (!isObject(object)) return describe(object);
  const name = nameOf(object);
  return `${describe(object.constructor ?? Object)}${name === null ? '' : ` ${describe(name)}`}`;
}

function failWithoutRoot(start: unknown): never {
  const advice = foreignCopyHint(start).trim() || MARK_ROOT;
  throw new LocationContextError(
    `Not enough context to determine location root of ${describeUnplaced(start)}.\n${advice}`,
    start,
  );
}

function failWithoutName(start: unknown, unnamed: unknown): never {
  // A missing root is the greater fault.
  rootOf(start);
  const culprit = unnamed === start ? 'it' : `its ancestor ${describeUnplaced(unnamed)}`;
  const reason = `${culprit} is unnamed: its __name__ must be a non-empty string.`;
  throw new LocationContextError(`${describeUnplaced(start)} has no path, as ${reason}`, start);
}

export function rootOf(start: unknown): object {
  return findUpwards(start, IRoot.providedBy) ?? failWithoutRoot(start);
}

export function pathOf(start: unknown): string {
  let path = '';
  for (const up = new Ascent(start); up.node !== null; up.step()) {
    if (IRoot.providedBy(up.node)) return path || '/';
    const name = nameOf(up.node);
    if (typeof name !== 'string' || name === '') failWithoutName(start, up.node);
    path = '/' + escapeName(name) + path;
  }
  return failWithoutRoot(start);
}
