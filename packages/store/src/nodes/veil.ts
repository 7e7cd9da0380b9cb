import { findUpwards } from '@adaptree/component/internal';
import type { Viewer } from '../permissions/viewer.js';
import { Look } from './look.js';
import { rowAround, type Row, type TreeOfRows, type VeilOfRows } from './row.js';

/**
 * Keeps hidden nodes from the members of other nodes. They are in memory when they lead to a visible one, or when a
 * move or a handler has needed them.
 */
export class Veil implements VeilOfRows {
  private isInOwnUse = false;
  private readonly revealed = new Set<Row | undefined>();

  constructor(
    private readonly tree: TreeOfRows,
    private readonly viewer: Viewer,
    private readonly callers: { readonly isInOnCommit: boolean },
  ) {}

  /** A handler of `onCommit` has `tx.unrestricted`, so nothing is hidden from the members that it uses. */
  get isLifted(): boolean {
    return this.isInOwnUse || this.callers.isInOnCommit;
  }

  /** What the transaction has put in its place is hidden only if it was so where it is stored, too. */
  hidesAny(children: Iterable<{ value: unknown; isFloating?: boolean }>): boolean {
    const look = new Look(this.tree, this.viewer);
    for (const { value, isFloating } of children) {
      const row = rowAround(value);
      if (!row?.isStored || this.revealed.has(row) || look.sees(row.node)) continue;
      if (!isFloating || !look.sawAsStored(row)) return true;
    }
    return false;
  }

  /** For a node of `tx.unrestricted.load`, which its ancestors must list. What a handler loads is for itself alone. */
  reveal(node: object): void {
    if (this.isLifted) return;
    findUpwards(node, (each) => {
      const row = rowAround(each);
      if (!row || row.node !== each) return false;
      const isKnown = this.revealed.has(row);
      this.revealed.add(row);
      return isKnown;
    });
  }

  /** Runs the store's own use of the members. It must be synchronous, and send no event. */
  lifted<T>(work: () => T): T {
    const { isInOwnUse } = this;
    this.isInOwnUse = true;
    try {
      return work();
    } finally {
      this.isInOwnUse = isInOwnUse;
    }
  }
}
