import { InvalidArgumentError } from '@adaptree/interface';
import { describe, getOrCreate } from '@adaptree/interface/internal';
import { accessAt, chainOf } from '../base/field-getters.js';
import type { Field } from '../base/field.js';

const essentialMembers = new WeakMap<object, readonly string[]>();
/** The names that were warned of, by class. Objects that get their properties one by one share a warning. */
const warned = new WeakMap<object, Set<string>>();

/**
 * Marks the prototype of a base class of nodes. A field property that hides a member of such a node
 * gets a warning, and one that has an `essential` name is refused.
 */
export function protectMembers(prototype: object, essential: readonly string[]): void {
  essentialMembers.set(prototype, essential);
}

/** Refuses, or warns of, a field property of `owner` that would hide a member of a node. */
export function checkHiddenMember(owner: object, name: string, field: Field): void {
  const bases = [...chainOf(Object.getPrototypeOf(owner))];
  const root = bases.findIndex((base) => essentialMembers.has(base));
  if (root < 0) return;
  const subject = `The field ${describe(name)}${field.interface ? ` of ${field.interface.id}` : ''}`;
  const advice = 'Rename the field, or give it no field property, as with the option omit.';
  if (essentialMembers.get(bases[root]!)!.includes(name)) {
    throw new InvalidArgumentError(`${subject} would hide node.${name}, which a node cannot do without. ${advice}`);
  }
  const hidden = bases.slice(0, root + 1).filter((base) => Object.hasOwn(base, name));
  // To replace an inherited field property hides nothing more.
  if (hidden.length === 0 || hidden.some((base) => accessAt(base, name))) return;
  const Class = Object.hasOwn(owner, 'constructor') ? owner : bases[0]!;
  const names = getOrCreate(warned, Class, () => new Set());
  if (!names.has(name)) console.warn(`${subject} hides node.${name} on the nodes that have it. ${advice}`);
  names.add(name);
}
