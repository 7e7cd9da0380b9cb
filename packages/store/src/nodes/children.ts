import { copyHook, type CopyOf, type RegisterCallback } from '@adaptree/copy';
import { describe } from '@adaptree/interface/internal';
import { NameTakenError } from '@adaptree/tree';
import { assign, loadsInPart, onRefusal, OrderedMap, outerKey } from '@adaptree/tree/internal';
import type { MappingBase, OrderedStorage, PartialStorage } from '@adaptree/tree/internal';
import type { LoadedTree } from './loaded-tree.js';
import { notLoaded } from './needs.js';
import type { Row } from './row.js';

/** A child that is in memory. */
export interface Entry {
  readonly key: string;
  readonly value: unknown;
  /** Its stored position. One that is floating stands right before that position instead, or last for `Infinity`. */
  readonly slot: number;
  /** Whether this transaction has put it there. The commit finds it a position. */
  readonly isFloating: boolean;
}

export function nameTaken(parent: MappingBase, key: string): NameTakenError {
  const name = describe(parent[outerKey](key) ?? key);
  const advice = `To see or replace it, await tx.get(node, ${name}) before you set that name.`;
  return new NameTakenError(`${describe(parent)} already has a child ${name}, which was not loaded. ${advice}`, parent);
}

/**
 * The storage of a stored node: the children that are loaded or new, in their true order, and what is known of the rest.
 * Nothing is written before the commit, so what the database says of the rest holds for the whole transaction.
 */
export class StoredChildren implements PartialStorage, OrderedStorage {
  readonly [loadsInPart] = true;
  readonly node: MappingBase;
  private readonly tree: LoadedTree;
  readonly entries = new OrderedMap<string, Entry>();
  isChanged = false;
  /** Every stored child up to this position has been loaded. */
  loadedUpTo = -Infinity;
  /** The names for which it is known what is stored, besides those of the children that are where they were loaded. */
  private lookedUp: Set<string> | undefined = undefined;
  private rowsLoaded = 0;
  private rowsStored: number | undefined = undefined;

  constructor(
    readonly keeper: Row,
    /** Whether it stands in for a `Map` of the node's own. */
    private readonly isForMap: boolean,
  ) {
    this.node = keeper.node as MappingBase;
    this.tree = keeper.tree;
    this.tree.incomplete++;
  }

  /** Whether all children in memory are rows, where they were loaded. That is so for most nodes. */
  get hasOnlyLoadedRows(): boolean {
    return !this.isChanged && this.entries.size === this.rowsLoaded;
  }

  get isComplete(): boolean {
    return this.loadedUpTo === Infinity;
  }

  get isCounted(): boolean {
    return this.isComplete || this.rowsStored !== undefined;
  }

  get known(): PartialStorage['known'] {
    return { get: (key) => this.entries.get(key)?.value, has: (key) => this.entries.has(key) };
  }

  decides(key: string): boolean {
    return this.entries.has(key) || this.wasLookedUp(key) || typeof key !== 'string';
  }

  /** If not, a child under that key rests on the hope that the name is free. */
  wasLookedUp(key: string): boolean {
    return this.isComplete || this.lookedUp?.has(key) === true || this.entries.get(key)?.isFloating === false;
  }

  inOrder(): Entry[] {
    return this.entries.values();
  }

  entryAt(index: number): Entry | undefined {
    return this.entries.get(this.entries.keyAt(index)!);
  }

  // What loading has found out.

  noteLookedUp(key: string): void {
    (this.lookedUp ??= new Set()).add(key);
  }

  noteStored(key: string, value: unknown, position: number, isRow: boolean): void {
    const { entries } = this;
    const isBefore = (other: string): boolean => entries.get(other)!.slot <= position;
    const isLast = entries.size === 0 || isBefore(entries.keyAt(entries.size - 1)!);
    entries.insert(isLast ? entries.size : entries.countLeading(isBefore), key, {
      key,
      value,
      slot: position,
      isFloating: false,
    });
    if (isRow) this.rowsLoaded++;
    if (this.rowsLoaded === this.rowsStored) this.noteLoadedUpTo(Infinity);
  }

  noteCount(rows: number): void {
    this.rowsStored = rows;
    if (this.rowsLoaded === rows) this.noteLoadedUpTo(Infinity);
  }

  noteLoadedUpTo(position: number): void {
    if (position <= this.loadedUpTo) return;
    this.loadedUpTo = position;
    if (position !== Infinity) return;
    this.lookedUp = undefined;
    this.tree.incomplete--;
  }

  // What the node asks.

  get size(): number {
    if (!this.isCounted) throw notLoaded(this.tree, { kind: 'count', node: this.node });
    return this.entries.size + (this.isComplete ? 0 : this.rowsStored! - this.rowsLoaded);
  }

  get(key: string): unknown {
    return this.entryOf(key)?.value;
  }

  has(key: string): boolean {
    return this.entryOf(key) !== undefined;
  }

  keys(): string[] {
    this.requireUpTo(Infinity);
    return this.entries.keys();
  }

  indexOf(key: string): number {
    const entry = this.entryOf(key);
    if (entry) this.requireUpTo(entry.slot);
    return this.entries.indexOf(key);
  }

  keyAt(index: number): string | undefined {
    if (index < 0 || (this.isCounted && index >= this.size)) return undefined;
    this.requireUpTo(this.entryAt(index)?.slot ?? Infinity);
    return this.entries.keyAt(index);
  }

  *valuesInMemory(): Generator<unknown> {
    for (const { value } of this.entries.valuesInMemory()) yield value;
  }

  requireAllFor(top: object): void {
    if (!this.isComplete) throw notLoaded(this.tree, { kind: 'subtree', node: top });
  }

  requireUuid(uuid: string | undefined): void {
    if (uuid === undefined) return this.requireAllFor(this.tree.root?.node ?? this.node);
    if (!this.isComplete && !this.tree.uuidsLookedUp.has(uuid)) throw notLoaded(this.tree, { kind: 'uuid', uuid });
  }

  // What the node changes.

  set(key: string, value: unknown): void {
    const before = this.entries.get(key);
    if (before && Object.is(before.value, value)) return;
    const index = before ? this.entries.indexOf(key) : this.entries.size;
    this.tree.noteArrival(value);
    if (before) this.delete(key);
    this.put(index, { key, value, slot: before?.slot ?? Infinity, isFloating: true });
  }

  delete(key: string): boolean {
    const entry = this.entryOf(key);
    if (!entry) return false;
    this.take(entry);
    this.tree.noteDeparture(this.node, entry.value);
    return true;
  }

  insert(index: number, key: string, value: unknown): void {
    this.set(key, value);
    this.move(key, index);
  }

  move(key: string, index: number): void {
    const follower = this.keyAt(index < this.indexOf(key) ? index : index + 1);
    this.placeBefore(key, follower);
  }

  /** Puts a key right before another, or last. Unlike `move`, it needs only those two to be loaded. */
  placeBefore(key: string, follower: string | undefined): void {
    const entry = this.entries.get(key)!;
    this.take(entry);
    const slot = follower === undefined ? Infinity : this.entries.get(follower)!.slot;
    const index = follower === undefined ? this.entries.size : this.entries.indexOf(follower);
    this.put(index, { ...entry, slot, isFloating: true });
  }

  markPosition(key: string): (heir: string) => void {
    const index = this.entries.indexOf(key);
    const slot = this.entries.get(key)?.slot;
    return (heir) => {
      const entry = this.entries.get(heir);
      if (!entry || slot === undefined) return;
      this.take(entry);
      this.put(index, { ...entry, slot, isFloating: true });
    };
  }

  /** A copy is an ordinary node. */
  [copyHook](_toplevel: unknown, _register: RegisterCallback, copyOf: CopyOf): unknown {
    this.requireAllFor(this.node);
    const copy = this.isForMap ? new Map<string, unknown>() : new OrderedMap<string, unknown>();
    for (const { key, value } of this.inOrder()) copy.set(key, copyOf(value));
    return copy;
  }

  private entryOf(key: string): Entry | undefined {
    const entry = this.entries.get(key);
    if (entry || this.decides(key)) return entry;
    throw notLoaded(this.tree, { kind: 'child', node: this.node, key, name: this.node[outerKey](key) ?? key });
  }

  private requireUpTo(slot: number): void {
    if (slot > this.loadedUpTo) throw notLoaded(this.tree, { kind: 'children', node: this.node });
  }

  private put(index: number, entry: Entry): void {
    this.noteChange();
    this.entries.insert(index, entry.key, entry);
    onRefusal(() => this.entries.delete(entry.key));
  }

  private take(entry: Entry): void {
    this.noteChange();
    if (!entry.isFloating) this.noteLookedUp(entry.key);
    const index = this.entries.indexOf(entry.key);
    this.entries.delete(entry.key);
    onRefusal(() => this.entries.insert(index, entry.key, entry));
  }

  private noteChange(): void {
    this.tree.checkChange(this.node);
    if (!this.isChanged) assign(this, 'isChanged', true);
  }
}
