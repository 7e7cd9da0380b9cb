import { Ascent } from '@adaptree/component/internal';
import { defineInterface, type Interface } from '@adaptree/interface';
import { describe, isObject } from '@adaptree/interface/internal';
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

/** The nearest root. `below` collects the objects on the way, from `start` upwards. */
export function rootOf(start: unknown, below?: unknown[]): object {
  for (const up = new Ascent(start); up.node !== null; up.step()) {
    if (IRoot.providedBy(up.node)) return up.node as object;
    below?.push(up.node);
  }
  const message = `Not enough context to determine location root of ${describeUnplaced(start)}.\n${MARK_ROOT}`;
  throw new LocationContextError(message, start);
}

export function pathOf(object: unknown): string {
  const way: unknown[] = [];
  rootOf(object, way);
  const segments = way.map((node) => {
    const name = nameOf(node);
    if (typeof name === 'string' && name !== '') return escapeName(name);
    const culprit = node === object ? 'it' : `its ancestor ${describeUnplaced(node)}`;
    const message = `${describeUnplaced(object)} has no path, as ${culprit} is unnamed: its __name__ must be a non-empty string.`;
    throw new LocationContextError(message, object);
  });
  return `/${segments.reverse().join('/')}`;
}
