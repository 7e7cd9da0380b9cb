import { copyHook, type CopyOf, type RegisterCallback } from '@adaptree/copy';
import { isObject } from '@adaptree/interface/internal';
import { changed, innerKey, MappingBase, outerKey, reordered } from '../mapping/base.js';
import { freeName } from '../mapping/names.js';
import { loadsInPart, type PartialStorage } from '../mapping/partial.js';
import { ownStorageOf, type OrderedStorage } from '../mapping/store.js';
import { joinLoaded } from '../mapping/uuid-index.js';
import { assign, beforeChangeEnds, onRefusal } from '../structure/change.js';
import { ownChildrenOf, reach } from '../structure/kinship.js';
import { OrderedMap } from '../structure/ordered-map.js';
import { isRowOf } from './places.js';
import { lacking, type Need } from './needs.js';
import type { RowOwner } from './row-owner.js';
import { Ranges } from './ranges.js';

/** A child that is in memory. */
export interface Entry {
  readonly key: string;
  readonly value: unknown;
  /** Its stored position. One that is floating stands right before that position instead, or last for `Infinity`. */
  readonly slot: number;
  /** Whether this transaction has put it there. The commit finds it a position. */
  readonly isFloating: boolean;
}

/** The storage that a store has given a node. A new node has none, nor has one that cannot have rows below it. */
export function storedChildrenOf(node: unknown): StoredChildren | undefined {
  const storage = isObject(node) ? ownStorageOf(node) : undefined;
  return storage instanceof StoredChildren ? storage : undefined;
}

/**
 * The storage of a stored node: the children that are loaded or new, in their true order, and what is known of the rest.
 * No row is written before the commit, so what the database says of the rest holds for the whole transaction.
 */
export class StoredChildren implements PartialStorage, OrderedStorage {
  readonly [loadsInPart] = true;
  readonly entries = new OrderedMap<string, Entry>();
  isChanged = false;
  /** Every stored child up to this position has been loaded. */
  loadedUpTo = -Infinity;
  /** The stored positions of the children that are in the record, by their keys. */
  valuePositions: Map<string, number> | undefined = undefined;
  /** Further stretches of positions in which every stored child has been loaded. */
  private loadedRanges: Ranges | undefined = undefined;
  /** The names for which it is known what is stored, besides those of the children that are where they were loaded. */
  private lookedUp: Set<string> | undefined = undefined;
  private rowsLoaded = 0;
  private rowsStored: number | undefined = undefined;
  /** How many rows were loaded when none of the children was found to be hidden. */
  private rowsShown = 0;

  constructor(
    readonly node: MappingBase,
    readonly owner: RowOwner,
    /** Whether it stands in for a `Map` of the node's own. */
    private readonly isForMap: boolean,
  ) {}

  // What the store asks.

  /** Whether all children in memory are rows, where they were loaded. That is so for most nodes. */
  get hasOnlyLoadedRows(): boolean {
    return !this.isChanged && this.entries.size === this.rowsLoaded;
  }

  /** Whether the node lists just what is in here. Any other has to be loaded whole and asked. */
  get isListing(): boolean {
    return this.node.keys === MappingBase.prototype.keys;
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
    return this.knows(key) && !this.isHidden(this.entries.get(key));
  }

  /** Whether the database need not be asked for a key. */
  knows(key: string): boolean {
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

  /** The key of a name, if a listed child can have it. */
  keyFor(name: string): string | undefined {
    return this.node[innerKey](name);
  }

  nameFor(key: string): string {
    return this.node[outerKey](key) ?? key;
  }

  /** The name that a copy would get once other copies have taken some. */
  freeName(wanted: string, promised: ReadonlySet<string>): string {
    return freeName(this.node, wanted, undefined, promised);
  }

  /** Whether every stored child between two positions has been loaded. */
  hasLoadedBetween(low: number, high: number): boolean {
    return (
      Math.max(low, this.loadedUpTo) >= high || this.loadedRanges?.covers(Math.max(low, this.loadedUpTo), high) === true
    );
  }

  // What loading has found out.

  noteLookedUp(key: string): void {
    (this.lookedUp ??= new Set()).add(key);
  }

  noteValue(key: string, value: unknown, position: number): void {
    (this.valuePositions ??= new Map()).set(key, position);
    this.insertStored(key, value, position);
  }

  noteRow(key: string, child: object, position: number): void {
    joinLoaded(this.node, child);
    this.insertStored(key, child, position);
    this.rowsLoaded++;
    if (this.rowsLoaded === this.rowsStored) this.noteLoaded(-Infinity, Infinity);
  }

  noteCount(rows: number): void {
    this.rowsStored = rows;
    if (this.rowsLoaded === rows) this.noteLoaded(-Infinity, Infinity);
  }

  /** Every stored child after one position, up to another, has been loaded. */
  noteLoaded(after: number, upTo: number): void {
    if (upTo <= this.loadedUpTo) return;
    if (after > this.loadedUpTo) return (this.loadedRanges ??= new Ranges()).add(after, upTo);
    this.loadedUpTo = upTo;
    if (upTo !== Infinity) return;
    this.lookedUp = undefined;
    this.owner.noteAllLoaded();
  }

  /** The number of children, hidden ones included. They must have been counted. */
  get count(): number {
    return this.entries.size + (this.isComplete ? 0 : this.rowsStored! - this.rowsLoaded);
  }

  // What the node asks.

  get size(): number {
    if (!this.isCounted || this.hasLoadedHidden()) throw this.notLoaded({ kind: 'count', node: this.node });
    return this.count;
  }

  get(key: string): unknown {
    return this.entryOf(key)?.value;
  }

  has(key: string): boolean {
    return this.entryOf(key) !== undefined;
  }

  keys(): string[] {
    if (!this.isComplete || this.hasHidden()) throw this.notLoaded({ kind: 'children', node: this.node });
    return this.entries.keys();
  }

  indexOf(key: string): number {
    const entry = this.entryOf(key);
    if (entry) this.requireUpTo(entry.slot);
    return this.entries.indexOf(key);
  }

  keyAt(index: number): string | undefined {
    if (index < 0 || (this.isCounted && index >= this.count && !this.hasLoadedHidden())) return undefined;
    this.requireUpTo(this.entryAt(index)?.slot ?? Infinity);
    return this.entries.keyAt(index);
  }

  *valuesInMemory(): Generator<unknown> {
    for (const { value } of this.entries.valuesInMemory()) yield value;
  }

  requireAllFor(top: object): void {
    if (!this.isComplete) throw this.notLoaded({ kind: 'subtree', node: top });
  }

  requireUuid(uuid: string | undefined): void {
    if (uuid === undefined) return this.requireAllShownFor(this.owner.root);
    if (!this.isComplete && !this.owner.hasLookedUp(uuid)) throw this.notLoaded({ kind: 'uuid', uuid });
  }

  requireShown(node: object, uuid: string): void {
    if (this.owner.veil?.hidesAny([{ value: node }])) throw this.notLoaded({ kind: 'uuid', uuid });
  }

  // What the node changes.

  set(key: string, value: unknown): void {
    const before = this.entries.get(key);
    if (before && Object.is(before.value, value)) return;
    if (this.isHidden(before)) throw this.owner.nameTaken(key);
    const index = before ? this.entries.indexOf(key) : this.entries.size;
    this.owner.checkArrival(value);
    this.watchForMove(value);
    if (before) this.delete(key);
    this.put(index, { key, value, slot: before?.slot ?? Infinity, isFloating: true });
  }

  delete(key: string): boolean {
    const entry = this.entryOf(key);
    if (!entry) return false;
    this.take(entry);
    if (isRowOf(this.node, entry.value)) this.owner.noteDeparture(entry.value);
    this.watchForMove(entry.value);
    return true;
  }

  insert(index: number, key: string, value: unknown): void {
    this.set(key, value);
    this.move(key, index);
  }

  move(key: string, index: number): void {
    const follower = this.keyAt(index < this.indexOf(key) ? index : index + 1);
    this.putBefore(key, follower);
  }

  /** `moveBefore` or `moveLast` of `Order`, for which only the two keys need be loaded. */
  placeBefore(key: string, follower: string | undefined): void {
    const { entries, node } = this;
    const next = this.entryAt(entries.indexOf(key) + 1);
    const isThere = next?.key === follower && this.hasLoadedBetween(entries.get(key)!.slot, next?.slot ?? Infinity);
    if (key === follower || isThere) return;
    this.putBefore(key, follower);
    node[changed]();
    node[reordered]();
  }

  private putBefore(key: string, follower: string | undefined): void {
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
    this.requireAllShownFor(this.node);
    const copy = this.isForMap ? new Map<string, unknown>() : new OrderedMap<string, unknown>();
    for (const { key, value } of this.inOrder()) copy.set(key, copyOf(value));
    return copy;
  }

  private insertStored(key: string, value: unknown, slot: number): void {
    const { entries } = this;
    const isBefore = (other: string): boolean => entries.get(other)!.slot <= slot;
    const isLast = entries.size === 0 || isBefore(entries.keyAt(entries.size - 1)!);
    entries.insert(isLast ? entries.size : entries.countLeading(isBefore), key, {
      key,
      value,
      slot,
      isFloating: false,
    });
  }

  private notLoaded(need: Need): Error {
    return lacking(need, this.owner.notLoaded(need));
  }

  private watchForMove(value: unknown): void {
    if (!this.owner.followsMoves || !isObject(value)) return;
    beforeChangeEnds(() => this.owner.followMove(value, reach(value, ownChildrenOf)));
  }

  private entryOf(key: string): Entry | undefined {
    const entry = this.entries.get(key);
    if (entry ? !this.isHidden(entry) : this.knows(key)) return entry;
    throw this.notLoaded({ kind: 'child', node: this.node, key, name: this.nameFor(key) });
  }

  private requireUpTo(slot: number): void {
    if (slot > this.loadedUpTo || this.hasLoadedHidden()) throw this.notLoaded({ kind: 'children', node: this.node });
  }

  /** Handlers hear of hidden nodes too, but a copy or an index must not have them. */
  private requireAllShownFor(top: object): void {
    if (!this.isComplete || this.hasHidden()) throw this.notLoaded({ kind: 'subtree', node: top });
  }

  private isHidden(entry: Entry | undefined): boolean {
    return entry !== undefined && this.owner.veil?.hidesAny([entry]) === true;
  }

  private hasHidden(): boolean {
    const { veil } = this.owner;
    if (!veil) return false;
    const hasHidden = veil.hidesAny(this.inOrder());
    this.rowsShown = hasHidden ? -1 : this.rowsLoaded;
    return hasHidden;
  }

  /** For sizes and positions, which loops ask for. They tell nothing new of a child that was shown a moment ago. */
  private hasLoadedHidden(): boolean {
    return this.rowsShown !== this.rowsLoaded && this.hasHidden();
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
    this.owner.checkChange(this.node);
    this.owner.noteRearranged();
    if (!this.isChanged) assign(this, 'isChanged', true);
  }
}
