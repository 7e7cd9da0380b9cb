/** What a `CountedTree` holds. It knows its leaf, so that its index can be found from below. */
export interface Item {
  leaf: Leaf<this> | null;
}

interface Leaf<T> {
  readonly items: T[];
  up: Branch<T> | null;
}

interface Branch<T> {
  readonly blocks: Block<T>[];
  /** How many items each block has below it. They stand together, so that a search reads no block that it passes. */
  readonly counts: number[];
  up: Branch<T> | null;
}

type Block<T> = Leaf<T> | Branch<T>;

/** Wide blocks keep the tree shallow: in a long list, the time goes into fetching each level from memory. */
const MOST_IN_BLOCK = 64;

function sumOf(counts: readonly number[], end: number): number {
  let sum = 0;
  for (let position = 0; position < end; position++) sum += counts[position]!;
  return sum;
}

function countOf<T>(block: Block<T>): number {
  return 'items' in block ? block.items.length : sumOf(block.counts, block.counts.length);
}

function widthOf<T>(block: Block<T>): number {
  return 'items' in block ? block.items.length : block.blocks.length;
}

/** Moves the second half of a block into a new one. */
function cutInHalf<T extends Item>(block: Block<T>): Block<T> {
  const half = MOST_IN_BLOCK / 2;
  if ('items' in block) {
    const leaf: Leaf<T> = { items: block.items.splice(half), up: block.up };
    for (const item of leaf.items) item.leaf = leaf;
    return leaf;
  }
  const branch: Branch<T> = { blocks: block.blocks.splice(half), counts: block.counts.splice(half), up: block.up };
  for (const each of branch.blocks) each.up = branch;
  return branch;
}

/**
 * A list as a B-tree that counts its items, so that inserting, removing, and going from an item to its index or back
 * each take O(log n). Blocks are split when full and dropped when empty, but never merged.
 */
export class CountedTree<T extends Item> {
  private top: Block<T> = { items: [], up: null };

  at(index: number): T | undefined {
    const { leaf, offset } = this.find(index);
    return leaf.items[offset];
  }

  indexOf(item: T): number {
    const leaf = item.leaf!;
    let index = leaf.items.indexOf(item);
    for (let block: Block<T> = leaf; block.up !== null; block = block.up) {
      index += sumOf(block.up.counts, block.up.blocks.indexOf(block));
    }
    return index;
  }

  insert(index: number, item: T): void {
    const { leaf, offset } = this.find(index);
    leaf.items.splice(offset, 0, item);
    item.leaf = leaf;
    for (let block: Block<T> = leaf; block.up !== null; block = block.up) {
      block.up.counts[block.up.blocks.indexOf(block)]!++;
    }
    for (let block: Block<T> = leaf; widthOf(block) > MOST_IN_BLOCK; block = block.up!) this.split(block);
  }

  delete(item: T): void {
    const leaf = item.leaf!;
    leaf.items.splice(leaf.items.indexOf(item), 1);
    for (let block: Block<T> = leaf; block.up !== null; block = block.up) {
      const { blocks, counts }: Branch<T> = block.up;
      const position = blocks.indexOf(block);
      counts[position]!--;
      if (counts[position] === 0) {
        blocks.splice(position, 1);
        counts.splice(position, 1);
      }
    }
    while ('blocks' in this.top && this.top.blocks.length === 1) {
      this.top = this.top.blocks[0]!;
      this.top.up = null;
    }
  }

  toArray(): T[] {
    const items: T[] = [];
    const pending = [this.top];
    while (pending.length > 0) {
      const block = pending.pop()!;
      if ('items' in block) items.push(...block.items);
      else pending.push(...block.blocks.toReversed());
    }
    return items;
  }

  /** An index out of range gives the first or the last leaf, and an offset out of its range. */
  private find(index: number): { leaf: Leaf<T>; offset: number } {
    let block = this.top;
    let offset = index;
    while ('blocks' in block) {
      const { blocks, counts } = block;
      let position = 0;
      while (position < counts.length - 1 && offset >= counts[position]!) {
        offset -= counts[position]!;
        position++;
      }
      block = blocks[position]!;
    }
    return { leaf: block, offset };
  }

  private split(block: Block<T>): void {
    if (block.up === null) {
      block.up = { blocks: [block], counts: [0], up: null };
      this.top = block.up;
    }
    const { blocks, counts } = block.up;
    const position = blocks.indexOf(block);
    const sibling = cutInHalf(block);
    blocks.splice(position + 1, 0, sibling);
    counts.splice(position, 1, countOf(block), countOf(sibling));
  }
}
