// Annotations and lists of permissions go on any location, also on one of a class that is not ours.
import { badArgument, describe, isObject, unwrap } from '@adaptree/interface/internal';
import { ILocation, IRoot } from '@adaptree/location';
import { UnsupportedOperationError } from '../errors.js';
import { ownerOf } from '../structure/owners.js';

/** What is kept on a node, for messages: its kind and its id. */
export type Subject = readonly [kind: string, id: string];

function badNode(node: unknown, [kind, id]: Subject): Error {
  return badArgument(`The holder of the ${kind} ${describe(id)}`, 'a node or another location', node);
}

/** The object behind any proxies, which has the data. */
export function realNode(node: object, subject: Subject): object {
  if (isObject(node)) return unwrap(node);
  throw badNode(node, subject);
}

export function checkIsLocation(node: object, subject: Subject): void {
  // The root of a tree need not be a location itself.
  if (!ILocation.providedBy(node) && !IRoot.providedBy(node)) throw badNode(node, subject);
}

export function checkIsReadable(node: object, [kind, id]: Subject): void {
  if (!ownerOf(node)?.isUnreadable) return;
  const problem = `Cannot change the ${kind} ${describe(id)} of ${describe(node)}: its record could not be read.`;
  throw new UnsupportedOperationError(`${problem} Register its class first.`, node);
}

export function checkNotFrozen(node: object, [kind, id]: Subject, advice: string): void {
  if (Object.isExtensible(node)) return;
  const problem = `Cannot change the ${kind} ${describe(id)} of ${describe(node)}`;
  throw new UnsupportedOperationError(`${problem}, which is frozen or sealed. ${advice}`, node);
}
