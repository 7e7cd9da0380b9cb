import { parentOf } from '@adaptree/component/internal';
import { defineInterface, type Interface } from '@adaptree/interface';
import { adopt, disown } from '../mapping/adoption.js';
import { ATTRS, innerKey, isReserved, keyOf, MappingBase } from '../mapping/base.js';
import { membersOf } from '../mapping/members.js';
import { builtIn } from '../mapping/plumbing.js';
import { shallowCopy } from '../mapping/shallow-copy.js';
import { storeChild, unstoreChild } from '../mapping/store.js';
import type { Behavior } from '../mapping/types.js';
import { addShownState } from '../structure/appearance.js';
import { held } from '../structure/kinship.js';
import { Slot } from '../structure/slot.js';

/** The members that `Nodespaces` adds. */
export interface NodespacesMembers {
  /** What is stored under keys shaped `__x__`. Change it through the node. */
  readonly nodespaces: ReadonlyMap<string, unknown>;
}

/** A node with `Nodespaces`. */
export const INodespaces: Interface<NodespacesMembers> = defineInterface<NodespacesMembers>(
  'adaptree.tree.INodespaces',
  {
    members: membersOf<NodespacesMembers>({ attributes: ['nodespaces'] }),
  },
);

/** Attributes are part of their node, so a shallow copy gets its own. */
export const nodespacesOf = new Slot<Map<string, unknown>>('nodespaces', (spaces, copy) => {
  const own = new Map(spaces);
  const attrs = spaces.get(ATTRS);
  if (parentOf(attrs) !== null) own.set(ATTRS, Object.assign(shallowCopy(attrs as object), { __parent__: copy }));
  return own;
});

export function isNodespaceKey(key: unknown): key is string {
  return typeof key === 'string' && key.length > 4 && key.startsWith('__') && key.endsWith('__');
}

export function spacesOf(node: object): Map<string, unknown> {
  return nodespacesOf.get(node) ?? nodespacesOf.set(node, new Map());
}

function shownSpaces(node: object): Record<string, unknown> {
  const { [ATTRS]: attrs, ...others } = Object.fromEntries(nodespacesOf.get(node) ?? []);
  // Merely reading `attrs` makes an empty one.
  const isEmpty = attrs instanceof MappingBase && attrs.keys().next().done;
  return { attrs: isEmpty ? undefined : attrs, ...others };
}

/** Keys shaped `__x__` live in `nodespaces`. What they hold is adopted, but not listed. */
export const Nodespaces: Behavior<NodespacesMembers> = builtIn('Nodespaces', { provides: [INodespaces] }, (Base) => {
  class Spaced extends Base {
    get nodespaces(): ReadonlyMap<string, unknown> {
      return spacesOf(this);
    }

    override get(key: string): unknown {
      return isNodespaceKey(key) ? nodespacesOf.get(this)?.get(key) : super.get(key);
    }

    override has(key: string): boolean {
      return isNodespaceKey(key) ? spacesOf(this).has(key) : super.has(key);
    }

    override set(key: string, child: unknown): this {
      if (!isNodespaceKey(key)) return super.set(key, child);
      setNodespace(this, key, child);
      return this;
    }

    override delete(key: string): boolean {
      if (!isNodespaceKey(key)) return super.delete(key);
      const child = spacesOf(this).get(key);
      const had = unstoreChild(spacesOf(this), key);
      disown(this, child);
      return had;
    }

    override [innerKey](key: string): string | undefined {
      return isNodespaceKey(key) ? undefined : super[innerKey](key);
    }

    override [isReserved](key: string): boolean {
      return isNodespaceKey(key) || super[isReserved](key);
    }

    override [keyOf](child: { __name__?: unknown }): string | undefined {
      const name = child.__name__;
      if (!isNodespaceKey(name)) return super[keyOf](child);
      return parentOf(child) === this && spacesOf(this).get(name) === child ? name : undefined;
    }

    override *[held](): Iterable<unknown> {
      yield* super[held]();
      yield* nodespacesOf.get(this)?.values() ?? [];
    }
  }
  addShownState(Spaced.prototype, shownSpaces);
  return Spaced;
});

export function setNodespace(node: MappingBase, key: string, child: unknown): void {
  const spaces = spacesOf(node);
  adopt(node, key, child, spaces.get(key), () => storeChild(spaces, key, child));
}
