class Cell<K, V> {
  left: Cell<K, V> | null = null;
  right: Cell<K, V> | null = null;
  up: Cell<K, V> | null = null;
  /** How many cells this one and those below it are. */
  count = 1;
  readonly priority = nextPriority();

  constructor(
    readonly key: K,
    public value: V,
  ) {}
}

let seed = 0x2545f491;

/** Xorshift, so that runs repeat. Thirty bits fit an engine's small integers. */
function nextPriority(): number {
  seed ^= seed << 13;
  seed ^= seed >>> 17;
  seed ^= seed << 5;
  return seed >>> 2;
}

function countOf(cell: Cell<unknown, unknown> | null): number {
  return cell === null ? 0 : cell.count;
}

/**
 * The one structure for ordered children: a map whose entries also have positions. It is a treap that counts its
 * subtrees, so that inserting, removing, and going from a key to its index or back each take O(log n).
 */
export class OrderedMap<K, V> {
  private readonly cells = new Map<K, Cell<K, V>>();
  private top: Cell<K, V> | null = null;

  get size(): number {
    return this.cells.size;
  }

  has(key: K): boolean {
    return this.cells.has(key);
  }

  get(key: K): V | undefined {
    return this.cells.get(key)?.value;
  }

  /** A new key goes last, and a known one keeps its place. */
  set(key: K, value: V): void {
    const cell = this.cells.get(key);
    if (cell) cell.value = value;
    else this.insert(this.size, key, value);
  }

  /** Puts a key that is not here yet at an index. */
  insert(index: number, key: K, value: V): void {
    const cell = new Cell(key, value);
    this.cells.set(key, cell);
    if (this.top === null) {
      this.top = cell;
      return;
    }
    for (let here = this.top, rest = index; cell.up === null;) {
      here.count++;
      const before = countOf(here.left);
      const next = rest <= before ? (here.left ??= cell) : (here.right ??= cell);
      if (rest > before) rest -= before + 1;
      if (next === cell) cell.up = here;
      here = next;
    }
    while (cell.up !== null && cell.up.priority < cell.priority) this.lift(cell);
  }

  delete(key: K): boolean {
    const cell = this.cells.get(key);
    if (!cell) return false;
    this.cells.delete(key);
    while (cell.left && cell.right) this.lift(cell.left.priority > cell.right.priority ? cell.left : cell.right);
    this.replace(cell, cell.left ?? cell.right);
    for (let above = cell.up; above !== null; above = above.up) above.count--;
    return true;
  }

  /** Gives a key that is here the index that it is to have afterwards. */
  move(key: K, index: number): void {
    const value = this.get(key) as V;
    this.delete(key);
    this.insert(index, key, value);
  }

  indexOf(key: K): number {
    let cell = this.cells.get(key);
    if (!cell) return -1;
    let index = countOf(cell.left);
    for (; cell.up !== null; cell = cell.up) if (cell.up.right === cell) index += countOf(cell.up.left) + 1;
    return index;
  }

  keyAt(index: number): K | undefined {
    for (let cell = this.top, rest = index; cell !== null;) {
      const before = countOf(cell.left);
      if (rest === before) return cell.key;
      cell = rest < before ? cell.left : cell.right;
      if (rest > before) rest -= before + 1;
    }
    return undefined;
  }

  /** How many keys pass a test that holds for the first so many and for none after them. */
  countLeading(test: (key: K) => boolean): number {
    let count = 0;
    for (let cell = this.top; cell !== null;) {
      const passes = test(cell.key);
      if (passes) count += countOf(cell.left) + 1;
      cell = passes ? cell.right : cell.left;
    }
    return count;
  }

  /** The keys in order, as they are now. */
  keys(): K[] {
    const keys: K[] = [];
    const pending: Cell<K, V>[] = [];
    for (let cell = this.top; cell !== null || pending.length > 0; cell = cell.right) {
      for (; cell !== null; cell = cell.left) pending.push(cell);
      cell = pending.pop()!;
      keys.push(cell.key);
    }
    return keys;
  }

  /** The keys in the order in which they came. Unlike `keys`, it costs nothing to start. */
  unorderedKeys(): IterableIterator<K> {
    return this.cells.keys();
  }

  /** Rotates a cell above its parent. */
  private lift(cell: Cell<K, V>): void {
    const parent = cell.up!;
    const isLeft = parent.left === cell;
    const inner = isLeft ? cell.right : cell.left;
    this.replace(parent, cell);
    if (isLeft) {
      parent.left = inner;
      cell.right = parent;
    } else {
      parent.right = inner;
      cell.left = parent;
    }
    if (inner) inner.up = parent;
    parent.up = cell;
    cell.count = parent.count;
    parent.count = countOf(parent.left) + countOf(parent.right) + 1;
  }

  private replace(old: Cell<K, V>, cell: Cell<K, V> | null): void {
    const { up } = old;
    if (cell) cell.up = up;
    if (up === null) this.top = cell;
    else if (up.left === old) up.left = cell;
    else up.right = cell;
  }
}
