// A query judges the nodes of a writing transaction as they are in memory, so nothing is written early.
import { getOrCreate, isSameList } from '@adaptree/interface/internal';
import { entriesOf as childrenOf, entriesToStore, idInLink } from '@adaptree/serializer/contract';
import type { LoadedTree } from '../../nodes/loaded-tree.js';
import { rowOf, type Row } from '../../nodes/row.js';
import type { IdOfTarget, IndexDefinition } from '../model/definition.js';
import type { ValueTest } from '../model/tests.js';
import { entriesOf, type Entry, type Scalar } from '../values/entries.js';

/** What a row had in an index when that was last asked. */
interface Computed {
  readonly row: Row;
  scalars: readonly Scalar[] | undefined;
  entries: readonly Entry[];
}

const NONE: readonly Entry[] = [];
const memories = new WeakMap<LoadedTree, Memory>();

export class Memory {
  /** Splitting and encoding cost far more than `value` does, and are done again only when that gives another result. */
  private readonly computed = new Map<IndexDefinition, Map<Row, Computed>>();
  /** The same in the order of the tree's rows, which spares a look-up for each. */
  private readonly inOrder = new Map<IndexDefinition, Computed[]>();
  /** The new nodes whose children have been looked at. */
  private readonly listed = new Set<unknown>();
  private readonly idOfTarget: IdOfTarget = (link) =>
    idInLink(link) ?? (link.target ? this.tree.idOf(link.target) : undefined);

  private constructor(readonly tree: LoadedTree) {}

  /** Every new node in the tree has a row from then on. */
  static of(tree: LoadedTree): Memory {
    const memory = getOrCreate(memories, tree, () => new Memory(tree));
    memory.claimNewNodes();
    return memory;
  }

  /** A bad value counts as none here. It is the commit that fails. */
  entriesOf(index: IndexDefinition, rows: readonly Row[]): (readonly Entry[])[] {
    return this.tree.host.run(() => rows.map((row) => this.refresh(index, this.computedFor(index, row))));
  }

  /** An assignment sends no event, so each query looks at every row. This is all that it does for most of them. */
  rowsPassing({ index, accepts }: ValueTest): Row[] {
    const inOrder = getOrCreate(this.inOrder, index, (): Computed[] => []);
    return this.tree.host.run(() => {
      const passing: Row[] = [];
      let at = 0;
      for (const row of this.tree.rows.values()) {
        if (inOrder[at]?.row !== row) inOrder[at] = this.computedFor(index, row);
        if (this.refresh(index, inOrder[at++]!).some(accepts)) passing.push(row);
      }
      return passing;
    });
  }

  private computedFor(index: IndexDefinition, row: Row): Computed {
    const computed = getOrCreate(this.computed, index, () => new Map<Row, Computed>());
    return getOrCreate(computed, row, (): Computed => ({ row, scalars: undefined, entries: NONE }));
  }

  private refresh(index: IndexDefinition, known: Computed): readonly Entry[] {
    const scalars = this.scalarsOf(index, known.row);
    if (!scalars) return NONE;
    if (!known.scalars || !isSameList(known.scalars, scalars)) {
      known.scalars = scalars;
      known.entries = entriesOf(index, scalars);
    }
    return known.entries;
  }

  private scalarsOf(index: IndexDefinition, { node }: Row): Scalar[] | undefined {
    try {
      return index.scalarsOf(node, this.idOfTarget);
    } catch {
      return [];
    }
  }

  /** After the first time, it looks only below the nodes that may have changed since. */
  private claimNewNodes(): void {
    const { tree, listed } = this;
    const pending = tree.touched ? [...tree.touched] : Array.from(tree.rows.values(), ({ node }) => node);
    for (const node of pending) {
      const row = rowOf(node);
      if (!row) continue;
      const isFirstLook = !row.isStored && !listed.has(node);
      const children = isFirstLook ? tree.inSiteOf(node, () => entriesToStore(node)) : childrenOf(node);
      if (isFirstLook) listed.add(node);
      for (const { value, isRow, isFloating } of children) {
        if (!isRow || !isFloating || listed.has(value)) continue;
        if (!tree.claim(value as object).isStored) pending.push(value as object);
      }
    }
    tree.touched = new Set();
  }
}
