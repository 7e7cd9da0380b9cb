import { getOrCreate } from '@adaptree/interface/internal';
import type { Row } from '../nodes/row.js';
import { areSameAcls } from '../permissions/acl-text.js';
import type { Change, ChangeKind, Transaction } from '../types.js';
import { hasOtherRecord, RowChange } from './change.js';
import type { Draft } from './draft.js';
import { isReordered } from './order.js';

/**
 * The net effect between two drafts of a tree. A commit's goes from the stored tree to the last draft, and a round's from
 * the round before. Whoever follows a transaction as it runs keeps the last draft that it saw, and so gets each change once.
 */
export class ChangeSet {
  private found: Map<Row, Change> | undefined = undefined;
  private formerChildren: { rowsLoaded: number; byParent: Map<Row, Row[]> } | undefined = undefined;

  constructor(
    readonly before: Draft,
    readonly after: Draft,
    /** What the changes give as their `tx`. */
    readonly tx: Transaction = after.tree.transaction!.unrestricted,
  ) {}

  /** Parents first. Among those of one depth the removals lead, as they free names. */
  get changes(): ReadonlyMap<Row, Change> {
    return (this.found ??= this.find());
  }

  /** The changes of the rows in memory that have moved or gone along with a top, parents first. */
  *below(top: Row): Generator<[Row, Change]> {
    const { before, after } = this;
    const childrenOf = this.groupByFormerParent();
    const hasMoved = after.listed.has(top);
    const { kind } = this.changes.get(top)!;
    const parents = [top];
    for (const parent of parents) {
      for (const row of childrenOf.get(parent) ?? []) {
        if (after.listed.has(row) !== hasMoved || (hasMoved && this.hasOtherPlace(row))) continue;
        parents.push(row);
        const isInOtherOrder = hasMoved && isReordered(before, after, row);
        yield [row, new RowChange(kind, row, this, isInOtherOrder)];
      }
    }
  }

  private groupByFormerParent(): Map<Row, Row[]> {
    const { before, after, formerChildren } = this;
    const rowsLoaded = after.tree.loaded.length;
    if (formerChildren?.rowsLoaded === rowsLoaded) return formerChildren.byParent;
    before.catchUp();
    after.catchUp();
    const byParent = new Map<Row, Row[]>();
    for (const row of before.listed.keys()) {
      const parent = before.placeOf(row)?.parent;
      if (parent && !before.trashEntryOf(row)) getOrCreate(byParent, parent, () => []).push(row);
    }
    this.formerChildren = { rowsLoaded, byParent };
    return byParent;
  }

  private hasOtherPlace(row: Row): boolean {
    const { before, after } = this;
    if (!before.places.has(row) && !after.places.has(row)) return false;
    if (before.trashEntryOf(row) !== after.trashEntryOf(row)) return true;
    const [from, to] = [before.placeOf(row), after.placeOf(row)];
    return from?.parent !== to?.parent || from?.key !== to?.key;
  }

  /** Whatever crosses the border of the trash by a move of its own is a top for those who follow the changes. */
  private kindOfMove(row: Row): ChangeKind {
    const [wasInTree, isInTree] = [this.before.isInTree(row), this.after.isInTree(row)];
    if (isInTree) return wasInTree ? 'moved' : 'untrashed';
    return wasInTree || this.after.trashEntryOf(row) ? 'trashed' : 'moved';
  }

  /** Of a row that is listed afterwards. */
  private kindOf(row: Row, isInOtherOrder: boolean): ChangeKind | undefined {
    const { before, after } = this;
    if (!before.listed.has(row)) return after.trashEntryOf(row) ? 'trashed' : 'added';
    if (this.hasOtherPlace(row)) return this.kindOfMove(row);
    if (isInOtherOrder || hasOtherRecord(before, after, row)) return 'edited';
    return areSameAcls(before.aclsOf(row), after.aclsOf(row)) ? undefined : 'edited';
  }

  private find(): Map<Row, Change> {
    const { before, after } = this;
    before.catchUp();
    after.catchUp();
    const found: { row: Row; depth: number; change: Change }[] = [];
    for (const row of before.listed.keys()) {
      if (after.listed.has(row)) continue;
      const above = after.listed.get(before.placeOf(row)!.parent);
      if (!above && !before.trashEntryOf(row)) continue;
      found.push({ row, depth: (above?.depth ?? 0) + 1, change: new RowChange('removed', row, this, false) });
    }
    for (const [row, { depth }] of after.listed) {
      const isInOtherOrder = after.listings.has(row) && before.listed.has(row) && isReordered(before, after, row);
      const kind = this.kindOf(row, isInOtherOrder);
      if (kind) found.push({ row, depth, change: new RowChange(kind, row, this, isInOtherOrder) });
    }
    return new Map(found.sort((a, b) => a.depth - b.depth).map(({ row, change }) => [row, change]));
  }
}
