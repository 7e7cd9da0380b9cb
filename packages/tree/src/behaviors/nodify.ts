import { findUpwards } from '@adaptree/component/internal';
import { defineInterface, type Class, type Interface } from '@adaptree/interface';
import { checkObject, describe, realLocation } from '@adaptree/interface/internal';
import { ILocation, LocationIterator, type Location } from '@adaptree/location';
import { copyLocations } from '@adaptree/location/internal';
import { KeyError } from '../errors.js';
import { detachments, MappingBase, ownChild } from '../mapping/base.js';
import { INode } from '../mapping/interfaces.js';
import { testFor } from '../mapping/kinds.js';
import { membersOf } from '../mapping/members.js';
import { builtIn } from '../mapping/plumbing.js';
import { treeRepr } from '../mapping/repr.js';
import { shallowCopy } from '../mapping/shallow-copy.js';
import { isOrdered } from '../mapping/store.js';
import type { AnyNode, Behavior, NodifyMembers } from '../mapping/types.js';
import { assign, change } from '../structure/change.js';
import { Storage } from './storage.js';

/** The type of `Nodify`. */
export interface NodifyBehavior extends Behavior {
  readonly '~members': NodifyMembers<this['~child']>;
}

/** A node with `Nodify`: an `INode` with all the members of one. */
export const INodify: Interface<AnyNode> = defineInterface<AnyNode>('adaptree.tree.INodify', {
  extends: [INode],
  members: membersOf<AnyNode>({
    attributes: ['size', 'name', 'parent', 'root', 'nodeRepr'],
    methods: [
      'has',
      'values',
      'entries',
      'forEach',
      'clear',
      'getOrThrow',
      'pop',
      'popItem',
      'setDefault',
      'update',
      'acquire',
      'detach',
      'filteredValues',
      'filteredEntries',
      'copy',
      'deepCopy',
      'treeRepr',
      'printTree',
    ],
  }),
});

export function missingKey(node: object, key: unknown): KeyError {
  return new KeyError(`${describe(node)} has no child ${describe(key)}.`, node, key);
}

export function topOf(node: unknown): unknown {
  return findUpwards(node, (each) => ((each as Partial<Location>).__parent__ ?? null) === null);
}

/** Whether the storage can answer for the listing, as no behavior changes it. */
function listsItsStorage(node: MappingBase): boolean {
  return node.keys === MappingBase.prototype.keys;
}

/** Makes a node of `get`, `set`, `delete` and `keys`: the `Map` methods, its place, copies and printing. */
export const Nodify: NodifyBehavior = builtIn(
  'Nodify',
  { requires: [Storage], provides: [INodify, INode] },
  (Base) =>
    class extends Base {
      get size(): number {
        return (listsItsStorage(this) ? this.storage.size : undefined) ?? [...this.keys()].length;
      }

      *entries(): Generator<[string, unknown]> {
        for (const key of this.keys()) {
          const child = ownChild(this, key);
          if (child !== undefined || this.has(key)) yield [key, child];
        }
      }

      *values(): Generator<unknown> {
        for (const [, child] of this.entries()) yield child;
      }

      [Symbol.iterator](): Generator<[string, unknown]> {
        return this.entries();
      }

      forEach(callback: (child: unknown, key: string, node: this) => void, thisArg?: unknown): void {
        for (const [key, child] of this.entries()) callback.call(thisArg, child, key, this);
      }

      clear(): void {
        change(() => [...this.keys()].forEach((key) => this.delete(key)));
      }

      getOrThrow(key: string): unknown {
        const child = this.get(key);
        if (child === undefined && !this.has(key)) throw missingKey(this, key);
        return child;
      }

      pop(key: string, ...fallback: unknown[]): unknown {
        if (!this.has(key)) {
          if (fallback.length === 0) throw missingKey(this, key);
          return fallback[0];
        }
        const child = ownChild(this, key);
        this.delete(key);
        return child;
      }

      popItem(): [string, unknown] {
        const { storage } = this;
        const isIndexed = listsItsStorage(this) && isOrdered(storage);
        const key: string | undefined = isIndexed ? storage.keyAt(storage.size - 1) : [...this.keys()].at(-1);
        if (key === undefined) throw new KeyError(`${describe(this)} has no children.`, this, undefined);
        return [key, this.pop(key)];
      }

      setDefault(key: string, child: unknown): unknown {
        if (!this.has(key)) this.set(key, child);
        return this.get(key);
      }

      update(entries: Iterable<readonly [string, unknown]> | Record<string, unknown>): this {
        checkObject(entries, 'update: the entries');
        const pairs =
          Symbol.iterator in entries ? [...(entries as Iterable<[string, unknown]>)] : Object.entries(entries);
        change(() => pairs.forEach(([key, child]) => this.set(key, child)));
        return this;
      }

      get name(): string | null {
        return this.__name__;
      }

      get parent(): unknown {
        return this.__parent__;
      }

      get root(): unknown {
        return topOf(this);
      }

      get path(): (string | null)[] {
        return Array.from(LocationIterator(this), (node: Partial<Location>) => node.__name__ ?? null).reverse();
      }

      acquire(kind: Class): unknown {
        return findUpwards(this.__parent__, testFor(kind, 'acquire: the kind'));
      }

      detach(key: string): unknown {
        return change(() => {
          const child = this.pop(key);
          assign(detachments.on(realLocation(child)), 'isDetached', true);
          return child;
        });
      }

      *filteredEntries(kind: Class): Generator<[string, unknown]> {
        const matches = testFor(kind, 'The kind to filter by');
        for (const entry of this.entries()) if (matches(entry[1])) yield entry;
      }

      *filteredValues(kind: Class): Generator<unknown> {
        for (const [, child] of this.filteredEntries(kind)) yield child;
      }

      sublocations(): Generator<unknown> {
        return this.filteredValues(ILocation);
      }

      copy(): this {
        return shallowCopy(realLocation(this));
      }

      deepCopy(): this {
        return copyLocations([this])[0]!;
      }

      get nodeRepr(): string {
        return `${this.constructor.name}: ${this.__name__}`;
      }

      treeRepr(): string {
        return treeRepr(this as unknown as AnyNode);
      }

      printTree(): void {
        console.log(this.treeRepr().slice(0, -1));
      }
    },
);
