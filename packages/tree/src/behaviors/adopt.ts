import { parentOf } from '@adaptree/component/internal';
import { defineInterface, type Class, type Interface } from '@adaptree/interface';
import { checkArray, describe, foreignCopyHint } from '@adaptree/interface/internal';
import { ILocation } from '@adaptree/location';
import { ChildConstraintError, TreeError } from '../errors.js';
import { adopt, disown } from '../mapping/adoption.js';
import { checkStored, innerKey, keyInside, outerKey, publicKey, storedAt, type MappingBase } from '../mapping/base.js';
import { INode } from '../mapping/interfaces.js';
import { isOfKind } from '../mapping/kinds.js';
import { membersOf } from '../mapping/members.js';
import { builtIn } from '../mapping/plumbing.js';
import type { Behavior } from '../mapping/types.js';
import { ownerOf } from '../structure/owners.js';
import { Storage } from './storage.js';

/** Throws unless an entry that did not come through `set` looks as adoption would have left it. */
export function checkAdopted(node: MappingBase, key: string, child: unknown): void {
  if (!ILocation.providedBy(child)) return;
  const isNamed = child.__name__ === key || node[outerKey](key) !== key;
  if (parentOf(child) === node && isNamed) return;
  throw new TreeError(`The child ${describe(key)} of ${describe(node)} has another parent or name.`, node);
}

/** A node with `Adopt`. */
export const IAdopt: Interface = defineInterface('adaptree.tree.IAdopt');

/**
 * A stored location gets its name and parent, and leaves its old parent. A removed or replaced one loses its parent.
 * Putting a node inside itself is refused.
 */
export const Adopt: Behavior = builtIn(
  'Adopt',
  { requires: [Storage], provides: [IAdopt] },
  (Base) =>
    class extends Base {
      override set(key: string, child: unknown): this {
        const inner = keyInside(Base, this, key);
        adopt(this, publicKey(this, inner, key), child, storedAt(this, inner), () => super.set(key, child));
        return this;
      }

      override delete(key: string): boolean {
        const child = storedAt(this, keyInside(Base, this, key));
        const had = super.delete(key);
        if (had) disown(this, child);
        return had;
      }

      override [checkStored](key: string, child: unknown): void {
        // Not `super`, for the reason at `keyInside`.
        Base.prototype[checkStored].call(this, key, child);
        checkAdopted(this, key, child);
      }
    },
);

/** The members that `NodeChildValidate` adds. */
export interface NodeChildValidateMembers {
  /** A child must provide one of these interfaces or be an instance of one of these classes. `null` allows anything. */
  childConstraints: readonly (Interface | Class)[] | null;
}

/** A node with `NodeChildValidate`. */
export const INodeChildValidate: Interface<NodeChildValidateMembers> = defineInterface<NodeChildValidateMembers>(
  'adaptree.tree.INodeChildValidate',
  { members: membersOf<NodeChildValidateMembers>({ attributes: ['childConstraints'] }) },
);

function allows(node: object, child: unknown): boolean {
  const { childConstraints: kinds } = node as NodeChildValidateMembers;
  if (kinds === null) return true;
  checkArray(kinds, 'childConstraints');
  for (let index = 0; index < kinds.length; index++) {
    if (isOfKind(child, kinds[index]!, 'Each of childConstraints')) return true;
  }
  // What it stands in for was let in.
  return ownerOf(child)?.isUnreadable === true && parentOf(child) === node;
}

function refusal(node: object, key: string, child: unknown): ChildConstraintError {
  const names = (node as NodeChildValidateMembers).childConstraints!.map(({ name }) => name);
  const allowed = names.length > 0 ? `takes only ${names.join(' or ')}` : 'takes no children';
  const message = `Cannot store ${describe(child)} as ${describe(key)}: ${describe(node)} ${allowed}.${foreignCopyHint(child)}`;
  return new ChildConstraintError(message, node);
}

/** Children must meet `childConstraints`, which is `[INode]` unless a subclass or an instance says otherwise. */
export const NodeChildValidate: Behavior<NodeChildValidateMembers> = builtIn(
  'NodeChildValidate',
  { provides: [INodeChildValidate] },
  (Base) => {
    class Validating extends Base {
      override set(key: string, child: unknown): this {
        if (!allows(this, child)) throw refusal(this, publicKey(this, super[innerKey](key), key), child);
        return super.set(key, child);
      }

      override [checkStored](key: string, child: unknown): void {
        Base.prototype[checkStored].call(this, key, child);
        if (!allows(this, child)) throw refusal(this, key, child);
      }
    }
    Object.assign(Validating.prototype, { childConstraints: Object.freeze([INode]) });
    return Validating;
  },
);
