import { copyHook, type CopyOf, type RegisterCallback } from '@adaptree/copy';
import { CountedTree, type Item } from './counted-tree.js';

interface Entry<K, V> extends Item {
  readonly key: K;
  value: V;
}

/** How an `OrderedMap` keeps its entries. */
interface Entries<K, V> {
  readonly size: number;
  find(key: K): Entry<K, V> | undefined;
  at(index: number): Entry<K, V> | undefined;
  indexOf(entry: Entry<K, V>): number;
  insert(index: number, entry: Entry<K, V>): void;
  delete(entry: Entry<K, V>): void;
  /** To be read before the next change. */
  inOrder(): readonly Entry<K, V>[];
  inAnyOrder(): Iterable<Entry<K, V>>;
}

/** Most nodes have few children, and up to this many, searching an array costs less than keeping an index. */
const MOST_SEARCHED = 16;

class FewEntries<K, V> implements Entries<K, V> {
  private readonly list: Entry<K, V>[] = [];

  get size(): number {
    return this.list.length;
  }

  find(key: K): Entry<K, V> | undefined {
    for (const entry of this.list) if (entry.key === key) return entry;
    return undefined;
  }

  at(index: number): Entry<K, V> | undefined {
    return this.list[index];
  }

  indexOf(entry: Entry<K, V>): number {
    return this.list.indexOf(entry);
  }

  insert(index: number, entry: Entry<K, V>): void {
    if (index === this.list.length) this.list.push(entry);
    else this.list.splice(index, 0, entry);
  }

  delete(entry: Entry<K, V>): void {
    this.list.splice(this.list.indexOf(entry), 1);
  }

  inOrder(): readonly Entry<K, V>[] {
    return this.list;
  }

  inAnyOrder(): Iterable<Entry<K, V>> {
    return this.list;
  }
}

class ManyEntries<K, V> implements Entries<K, V> {
  private readonly byKey = new Map<K, Entry<K, V>>();
  private readonly order = new CountedTree<Entry<K, V>>();

  constructor(entries: readonly Entry<K, V>[]) {
    entries.forEach((entry, index) => this.insert(index, entry));
  }

  get size(): number {
    return this.byKey.size;
  }

  find(key: K): Entry<K, V> | undefined {
    return this.byKey.get(key);
  }

  at(index: number): Entry<K, V> | undefined {
    return this.order.at(index);
  }

  indexOf(entry: Entry<K, V>): number {
    return this.order.indexOf(entry);
  }

  insert(index: number, entry: Entry<K, V>): void {
    this.byKey.set(entry.key, entry);
    this.order.insert(index, entry);
  }

  delete(entry: Entry<K, V>): void {
    this.byKey.delete(entry.key);
    this.order.delete(entry);
  }

  inOrder(): readonly Entry<K, V>[] {
    return this.order.toArray();
  }

  inAnyOrder(): Iterable<Entry<K, V>> {
    return this.byKey.values();
  }
}

/**
 * The one structure for ordered children: a map whose entries also have positions. Inserting, removing, and going from
 * a key to its index or back each take O(log n).
 */
export class OrderedMap<K, V> {
  /** Made for the first entry, as most nodes are leaves. */
  private entries: Entries<K, V> | undefined = undefined;

  get size(): number {
    return this.entries?.size ?? 0;
  }

  has(key: K): boolean {
    return this.entries?.find(key) !== undefined;
  }

  get(key: K): V | undefined {
    return this.entries?.find(key)?.value;
  }

  /** A new key goes last, and a known one keeps its place. */
  set(key: K, value: V): void {
    const entry = this.entries?.find(key);
    if (entry) entry.value = value;
    else this.insert(this.size, key, value);
  }

  /** Puts a key that is not here yet at an index. */
  insert(index: number, key: K, value: V): void {
    this.entries ??= new FewEntries();
    if (this.entries instanceof FewEntries && this.entries.size === MOST_SEARCHED) {
      this.entries = new ManyEntries<K, V>(this.entries.inOrder());
    }
    this.entries.insert(index, { key, value, leaf: null });
  }

  delete(key: K): boolean {
    const entry = this.entries?.find(key);
    if (entry) this.entries!.delete(entry);
    return entry !== undefined;
  }

  /** Gives a key that is here the index that it is to have afterwards. */
  move(key: K, index: number): void {
    const value = this.get(key) as V;
    this.delete(key);
    this.insert(index, key, value);
  }

  indexOf(key: K): number {
    const entry = this.entries?.find(key);
    return entry ? this.entries!.indexOf(entry) : -1;
  }

  keyAt(index: number): K | undefined {
    return this.entries?.at(index)?.key;
  }

  /** How many keys pass a test that holds for the first so many and for none after them. */
  countLeading(test: (key: K) => boolean): number {
    let least = 0;
    let most = this.size;
    while (least < most) {
      const middle = Math.floor((least + most) / 2);
      if (test(this.keyAt(middle) as K)) least = middle + 1;
      else most = middle;
    }
    return least;
  }

  /** The keys in order, as they are now. */
  keys(): K[] {
    return this.entries?.inOrder().map((entry) => entry.key) ?? [];
  }

  /** The values in order, as they are now. */
  values(): V[] {
    return this.entries?.inOrder().map((entry) => entry.value) ?? [];
  }

  /** The keys with their values, in order, as they are now. */
  pairs(): [K, V][] {
    return this.entries?.inOrder().map((entry) => [entry.key, entry.value]) ?? [];
  }

  /** Unlike `keys`, it costs nothing to start. */
  *unorderedKeys(): Generator<K> {
    for (const entry of this.entries?.inAnyOrder() ?? []) yield entry.key;
  }

  *valuesInMemory(): Generator<V> {
    for (const entry of this.entries?.inAnyOrder() ?? []) yield entry.value;
  }

  /** Filling a new map is far cheaper than copying the parts of this one. */
  [copyHook](_toplevel: unknown, _register: RegisterCallback, copyOf: CopyOf): OrderedMap<K, V> {
    const copy = new OrderedMap<K, V>();
    if (this.entries === undefined) return copy;
    // The second argument names the part, for the path in a `CopyError`.
    const copyPart = copyOf as <T>(part: T, name?: unknown) => T;
    for (const { key, value } of this.entries.inOrder()) copy.insert(copy.size, copyPart(key), copyPart(value, key));
    return copy;
  }
}
